if plan.mode:

    rule search_regions:
        input:
            **GENOME,
            evidence="results/evidence/{experiment}.tsv",
            blacklist=avoided_by_flanks,
            known=configured("search", "known_motifs"),
            runs=saved_runs,
            signals=lambda wildcards: plan.signals(wildcards.method),
            option_files=lambda wildcards: plan.option_files(wildcards.method),
        output:
            search_outputs("results/motifs/{experiment}/{method}"),
        log:
            "logs/motifs/{experiment}/{method}.log",
        params:
            settings=lambda wildcards: plan.search_settings(wildcards.method),
        threads: 4
        resources:
            mem_mb=resources.memory(1000, per_mb=250, of="evidence"),
            runtime=resources.minutes(15, per_mb=4, of="evidence"),
        conda:
            ENVIRONMENT
        script:
            "../scripts/search_regions.py"

else:

    rule search_sequences:
        """Search the config's sequences with one column of its evidence table."""
        input:
            sequences=configured("sequences"),
            evidence=configured("evidence", "table"),
            orthologs=configured("orthologs"),
            known=configured("search", "known_motifs"),
            runs=saved_runs,
            signals=lambda wildcards: plan.signals(wildcards.method),
            option_files=lambda wildcards: plan.option_files(wildcards.method),
        output:
            search_outputs("results/motifs/{experiment}/{method}"),
        log:
            "logs/motifs/{experiment}/{method}.log",
        params:
            column=lambda wildcards: plan.experiments[wildcards.experiment].name,
            settings=lambda wildcards: plan.search_settings(wildcards.method),
        threads: 4
        resources:
            mem_mb=resources.memory(1000, per_mb=80),
            runtime=resources.minutes(15, per_mb=1, of="sequences"),
        conda:
            ENVIRONMENT
        script:
            "../scripts/search_sequences.py"


rule motifcatcher_runs:
    """MotifCatcher's search. It stands apart so that a change to the tree or its threshold does not repeat it."""
    input:
        **searched_files(motifcatcher.METHOD, "results/evidence/{experiment}.tsv"),
    output:
        "results/runs/{experiment}.json",
    log:
        "logs/motifs/{experiment}/motifcatcher_runs.log",
    params:
        column=lambda wildcards: plan.experiments[wildcards.experiment].name,
        settings=lambda wildcards: motifcatcher.run_settings(plan.search_settings("motifcatcher")),
    threads: 4
    resources:
        mem_mb=resources.memory(1000, per_mb=250, of="evidence"),
        runtime=resources.minutes(20, per_mb=5, of="evidence"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/motifcatcher_runs.py"


rule merge_motifs:
    input:
        each_experiment("results/motifs/{experiment}/{method}/details.json"),
    output:
        "results/merged_motifs.tsv",
    log:
        "logs/merge_motifs.log",
    params:
        names=lambda wildcards: [one.name for one in plan.experiments.values()],
        settings=settings("methods"),
    threads: 1
    resources:
        mem_mb=resources.memory(500, per_mb=20),
        runtime=resources.minutes(10, per_mb=0.1),
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../scripts/merge_motifs.py"


rule motifs:
    """Stop before the report."""
    input:
        rules.merge_motifs.output,
