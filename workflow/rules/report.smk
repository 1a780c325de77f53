rule report:
    input:
        results=lambda wildcards: outline.files_of(report_outline(wildcards)),
        known=configured("search", "known_motifs"),
        figures=lambda wildcards: [f"results/{folder}" for folder in figure_titles(wildcards)],
    output:
        "results/report.html",
        "results/verdicts.tsv",
    log:
        "logs/report.log",
    params:
        watched("report"),
        outline=report_outline,
        figures=figure_titles,
    threads: 1
    resources:
        mem_mb=resources.memory(500, per_mb=20),
        runtime=resources.minutes(10, per_mb=0.5),
    conda:
        ENVIRONMENT
    script:
        "../scripts/report.py"
