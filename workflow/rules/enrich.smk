rule enrich_motifs:
    """Known motifs, on what the first method searches. No search reads the result."""
    input:
        **searched_files(plan.config["methods"][0], EXPERIMENTS.files("results/evidence/{experiment}.tsv")),
        known=configured("search", "known_motifs"),
    output:
        [EXPERIMENTS.files(f"results/enrichment/{{experiment}}/{name}") for name in ("motifs.meme", "enrichment.json", "run.json")],
        tables=EXPERIMENTS.files("results/enrichment/{experiment}/enrichment.tsv"),
    log:
        EXPERIMENTS.files("logs/enrichment/{experiment}.log"),
    params:
        columns=EXPERIMENTS.values(lambda stem: plan.experiments[stem].name),
        settings=lambda wildcards: plan.enrichment_settings(),
    threads: EXPERIMENTS.threads
    resources:
        mem_mb=resources.memory(1000, per_mb=250, of="evidence", processes=EXPERIMENTS.threads),
        runtime=resources.minutes(10, per_mb=1, of="evidence"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/enrich_motifs.py"


rule enrich:
    """Every experiment's known motifs, even with `enrich: false`."""
    input:
        [f"results/enrichment/{stem}/enrichment.tsv" for stem in plan.experiments],
