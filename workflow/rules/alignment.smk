rule minibwa_index:
    """Build the index for minibwa."""
    input:
        **GENOME,
    output:
        MINIBWA_INDEX,
    log:
        "logs/minibwa_index.log",
    params:
        watched("minibwa_index"),
    threads: 1
    resources:
        mem_mb=resources.memory(500, per_mb=aligner.INDEXING_BYTES_PER_BASE, of="genome"),
        # It took 0.3 s for each Mb of 1.1 Gb, and 0.5 s on a slower machine. The cost grows with the genome.
        runtime=resources.minutes(10, per_mb=0.02, of="genome"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/minibwa_index.py"


rule bwa_index:
    """Link to the user's index if it is this genome's, else build one."""
    input:
        **GENOME,
        existing=lambda wildcards: list(staging.index),
    output:
        BWA_INDEX,
    log:
        "logs/bwa_index.log",
    params:
        watched("bwa_index"),
        required=bool(plan.config["alignment"]["index"]),
    threads: 1
    resources:
        mem_mb=resources.memory(1000, per_mb=2, of="genome"),
        runtime=resources.minutes(10, per_mb=0.05, of="genome"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/bwa_index.py"


rule align_reads:
    """Trim and align one sample's FASTQ files."""
    input:
        genome_summary=GENOME["genome_summary"],  # a linked index has the dates of the user's files
        index_files=lambda wildcards: chosen_index(),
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
        mem_mb=resources.memory(2500, per_mb=1.1, of="index_files"),
        runtime=alignment_minutes,
    conda:
        ENVIRONMENT
    script:
        "../scripts/align_reads.py"
