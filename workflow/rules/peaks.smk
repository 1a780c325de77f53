rule call_peaks:
    input:
        chip=libraries("replicates"),
        controls=libraries("controls"),
    output:
        peaks="results/peaks/{experiment}.narrowPeak",
        artefacts="results/peaks/{experiment}.artefacts.tsv",
        track="results/tracks/{experiment}.bw",
        summary="results/peaks/{experiment}.json",
    wildcard_constraints:
        experiment=one_of(stem for stem, one in plan.experiments.items() if one.replicates),
    log:
        "logs/peaks/{experiment}.log",
    params:
        watched("call_peaks"),
        settings=settings("peaks"),
    threads: 2
    resources:
        # Two libraries of 20 million reads are 300 MB of input, and took 510 MB and 13 s.
        mem_mb=resources.memory(600, per_mb=2),
        runtime=resources.minutes(10, per_mb=0.03),
    conda:
        ENVIRONMENT
    script:
        "../scripts/call_peaks.py"


rule import_peaks:
    """Bring peaks from the sheet into the form that called ones have."""
    input:
        **GENOME,
        peaks=of_experiment("peak_files"),
        blacklist=configured("blacklist"),
    output:
        peaks="results/peaks/{experiment}.narrowPeak",
        summary="results/peaks/{experiment}.json",
    wildcard_constraints:
        experiment=IMPORTED,
    log:
        "logs/peaks/{experiment}.log",
    params:
        watched("import_peaks"),
        settings=settings("partial_genome"),
        columns=of_experiment("peak_columns"),
    threads: 1
    resources:
        mem_mb=resources.memory(500, per_mb=60, of="peaks"),
        runtime=resources.minutes(10, per_mb=0.5, of="peaks"),
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../scripts/import_peaks.py"


rule peaks:
    """Stop after peak calling."""
    input:
        each_experiment("results/peaks/{experiment}.narrowPeak"),
