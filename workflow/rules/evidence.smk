rule region_evidence:
    input:
        **GENOME,
        regions=regions_of,
        peaks=EXPERIMENTS.paths(lambda stem: [searched_peaks(stem)]),
        tracks=EXPERIMENTS.paths(track_of),
    output:
        EXPERIMENTS.files("results/evidence/{experiment}.tsv"),
    log:
        EXPERIMENTS.files("logs/evidence/{experiment}.log"),
    params:
        tracks=EXPERIMENTS.values(lambda stem: len(track_of(stem))),
        settings=settings("partial_genome"),
        adjust=lambda wildcards: plan.config["search"]["adjust"],
    threads: EXPERIMENTS.threads
    resources:
        mem_mb=resources.memory(800 * EXPERIMENTS.threads, per_mb=60 * EXPERIMENTS.threads, of="regions"),
        runtime=resources.minutes(5, per_mb=0.5 * EXPERIMENTS.size, of="regions"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/region_evidence.py"
