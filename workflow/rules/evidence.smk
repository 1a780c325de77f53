rule region_evidence:
    input:
        **GENOME,
        regions=regions_of,
        peaks=lambda wildcards: searched_peaks(wildcards.experiment),
        track=lambda wildcards: track_of(wildcards.experiment),
    output:
        "results/evidence/{experiment}.tsv",
    log:
        "logs/evidence/{experiment}.log",
    params:
        settings=settings("partial_genome"),
        adjust=lambda wildcards: plan.config["search"]["adjust"],
    threads: 1
    resources:
        mem_mb=resources.memory(800, per_mb=60, of="regions"),
        runtime=resources.minutes(5, per_mb=0.5, of="regions"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/region_evidence.py"
