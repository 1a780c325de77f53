rule enrich_motifs:
    """Known motifs, on what the first method searches. No search reads the result."""
    input:
        **searched_files(plan.config["methods"][0]),
        panel=PANEL,
        known=configured("search", "known_motifs"),
    output:
        [f"results/enrichment/{{experiment}}/{name}" for name in ("enrichment.tsv", "motifs.meme", "enrichment.json", "run.json")],
    log:
        "logs/enrichment/{experiment}.log",
    params:
        watched("enrich_motifs"),
        name=of_experiment("name"),
        columns=own_columns,
        settings=lambda wildcards: plan.enrichment_settings(),
    threads: 1
    resources:
        mem_mb=resources.memory(1000, per_mb=250, of="evidence"),
        runtime=resources.minutes(10, per_mb=1, of="evidence"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/enrich_motifs.py"


rule enrich:
    """Every experiment's known motifs, even with `enrich: false`."""
    input:
        [f"results/enrichment/{stem}/enrichment.tsv" for stem in plan.experiments],
