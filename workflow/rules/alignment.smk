for index_kind in INDEX_RATES:

    rule:
        """Link to the user's index if it is this genome's, and else to one that is built once in the cache."""
        name:
            f"{index_kind}_index"
        input:
            **GENOME,
            existing=list(staging.index) if alignments.kind_of(staging.index) == index_kind else [],
            twin_of=FIRST_INDEX if IN_TWO_PASSES and index_kind == "bwa" else [],
        output:
            aligner.index_files(index_kind),
        log:
            f"logs/{index_kind}_index.log",
        params:
            watched(f"{index_kind}_index"),
            required=bool(plan.config["alignment"]["index"]),
        threads: 8
        resources:
            mem_mb=resources.memory(1000, per_mb=INDEX_RATES[index_kind][0], of="genome"),
            runtime=resources.minutes(10, per_mb=INDEX_RATES[index_kind][1], of="genome"),
        conda:
            ALIGNER_ENVIRONMENT
        script:
            "../scripts/prepare_index.py"


rule align_reads:
    """Trim and align one sample's FASTQ files."""
    input:
        genome_summary=GENOME["genome_summary"],  # a linked index has the dates of the user's files
        index_files=FIRST_INDEX,
        second_index=SECOND_INDEX,
        reads=lambda wildcards: [path for run in fastq_runs(wildcards) for path in run],
    output:
        bam="results/alignments/{sample}.bam",
        bam_index="results/alignments/{sample}.bam.csi",
        summary="results/alignments/{sample}.json",
    log:
        "logs/alignments/{sample}.log",
    params:
        watched("align_reads"),
        files_a_run=lambda wildcards: [len(run) for run in fastq_runs(wildcards)],
        algorithm=plan.config["alignment"]["algorithm"],
        settings=settings("trimming"),
    threads: 8
    resources:
        # The index is shared. One process that also sorts took 1,130 MB beside it, and each of eight more takes 140.
        # The second index has under 0.8 of the first one's size.
        # Knowing the reads that came before takes 8 bytes for each, but ends before the sorting.
        mem_mb=resources.memory(2500, per_mb=2 if IN_TWO_PASSES else 1.1, of="index_files"),
        # This is about four times what one core takes for each MB of gzipped FASTQ.
        runtime=resources.shared_minutes(30, per_mb=0.1 if ALIGNER in ("minibwa", "chromap") else 0.3, of="reads"),
    conda:
        ALIGNER_ENVIRONMENT
    script:
        "../scripts/align_reads.py"
