ANNOTATIONS = [f"results/annotation/{stem}/annotation.json" for stem in plan.experiments if plan.mode]

if plan.mode:

    rule annotate:
        """One job serves all experiments, because reading the genes takes longer than annotating a peak set."""
        input:
            **GENOME,
            genes=configured("genes"),
            peaks=peak_files(plan.experiments),
            blacklist=configured("blacklist"),
            motifs=[f"results/motifs/{stem}/{plan.config['methods'][0]}/motifs.meme" for stem in plan.experiments],
        output:
            summaries=ANNOTATIONS,
            tables=[f"results/annotation/{stem}/{name}" for stem in plan.experiments for name in ("peaks.tsv", "spacing.tsv")],
        log:
            "logs/annotate.log",
        params:
            watched("annotate"),
            columns=lambda wildcards: peak_columns(plan.experiments),
            settings=settings("annotate", "partial_genome"),
        threads: 1
        resources:
            mem_mb=resources.memory(2000),
            runtime=resources.minutes(15, per_mb=0.2, of="peaks"),
        conda:
            ENVIRONMENT
        script:
            "../scripts/annotate_peaks.py"
