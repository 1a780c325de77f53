rule:
    name:
        "search_regions" if plan.mode else "search_sequences"
    input:
        **searched_files(),
        panel=PANEL,
        orthologs=configured("orthologs"),
        known=configured("search", "known_motifs"),
        runs=lambda wildcards: [f"results/runs/{wildcards.experiment}.json"] * METHODS[wildcards.method].saves_runs,
        signals=lambda wildcards: plan.signals(wildcards.method),
        option_files=lambda wildcards: plan.option_files(wildcards.method),
    output:
        search_outputs("results/motifs/{experiment}/{method}"),
    log:
        "logs/motifs/{experiment}/{method}.log",
    params:
        watched("search_regions" if plan.mode else "search_sequences"),
        name=of_experiment("name"),
        columns=own_columns,
        settings=lambda wildcards: plan.search_settings(wildcards.method),
    threads: 4
    resources:
        mem_mb=resources.memory(1000, per_mb=250, of="evidence") if plan.mode else resources.memory(1000, per_mb=80),
        runtime=resources.minutes(15, per_mb=4, of="evidence") if plan.mode else resources.minutes(15, 1, "sequences"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/search_motifs.py"


SAVING = next(method for method in METHODS.values() if method.saves_runs)


rule:
    """The slow half of a search. It stands apart so that a change to the later steps does not repeat it."""
    name:
        f"{SAVING.name}_runs"
    input:
        **searched_files(SAVING.name),
    output:
        "results/runs/{experiment}.json",
    log:
        f"logs/motifs/{{experiment}}/{SAVING.name}_runs.log",
    params:
        watched(f"{SAVING.name}_runs"),
        name=of_experiment("name"),
        columns=own_columns,
        method=SAVING.name,
        settings=lambda wildcards: SAVING.module("workflow").run_settings(plan.search_settings(SAVING.name)),
    threads: 4
    resources:
        mem_mb=resources.memory(1000, per_mb=250, of="evidence"),
        runtime=resources.minutes(20, per_mb=5, of="evidence"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/save_runs.py"


rule merge_motifs:
    input:
        each_experiment("results/motifs/{experiment}/{method}/details.json"),
    output:
        "results/merged_motifs.tsv",
        "results/all_motifs.meme",
    log:
        "logs/merge_motifs.log",
    params:
        watched("merge_motifs"),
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
