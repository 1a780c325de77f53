include: "figure_names.smk"


rule draw_experiment:
    input:
        **(PEAKS_AND_READS if plan.mode else {}),
        searches=[f"results/motifs/{{experiment}}/{method}/details.json" for method in plan.config["methods"]],
        quality=quality_of,
        known_motifs=configured("search", "known_motifs"),
        known=["results/enrichment/{experiment}/enrichment.json"] * plan.config["enrich"],
        # A panel's annotations share their figures, so that a new experiment does not redraw the others.
        annotation=ANNOTATIONS if len(plan.experiments) == 1 else [],
    output:
        figure_folder(
            "results/figures/experiments/{experiment}",
            "Experiments",
            lambda wildcards: as_label(plan.experiments[wildcards.experiment].name),
        ),
    log:
        "logs/figures/experiments/{experiment}.log",
    params:
        watched("draw_experiment"),
        subjects=lambda wildcards: [escaped_name(wildcards.experiment)],
        factor=lambda wildcards: escaped_factor(wildcards.experiment),
        members=escaped_members,
        settings=settings("partial_genome"),
    threads: 1
    resources:
        mem_mb=resources.memory(800, per_mb=3),
        runtime=resources.minutes(10),
    conda:
        ENVIRONMENT
    script:
        "../scripts/draw_experiment.py"


rule draw_panel:
    input:
        searches=searches_by(FIRST_METHOD),
        known=[f"results/enrichment/{stem}/enrichment.json" for stem in plan.experiments if plan.config["enrich"]],
        annotations=ANNOTATIONS,
        consensus=["results/consensus/consensus.json"] * plan.has_consensus,
        known_motifs=configured("search", "known_motifs"),
    output:
        figure_folder("results/figures/panel", "Panel"),
    log:
        "logs/figures/panel.log",
    params:
        watched("draw_panel"),
        names=escaped_names,
        factors=lambda wildcards: [escaped_factor(stem) for stem in plan.experiments],
        settings=settings(),
    threads: 1
    resources:
        mem_mb=resources.memory(500, per_mb=20),
        runtime=resources.minutes(10, per_mb=0.5),
    conda:
        ENVIRONMENT
    script:
        "../scripts/draw_panel.py"


rule draw_comparison:
    input:
        sets="results/comparisons/{comparison}/comparison.json",
        pair=searches_of_pair,
    output:
        figure_folder(
            "results/figures/comparisons/{comparison}",
            "Comparisons",
            lambda wildcards: as_label(plan.comparisons[wildcards.comparison].title),
        ),
    log:
        "logs/figures/comparisons/{comparison}.log",
    wildcard_constraints:
        comparison=one_of(plan.comparisons),
    params:
        watched("draw_comparison"),
        subjects=lambda wildcards: [html.escape(plan.comparisons[wildcards.comparison].title)],
        names=lambda wildcards: [escaped_name(stem) for stem in plan.comparisons[wildcards.comparison].experiments],
        settings=settings(),
    threads: 1
    resources:
        mem_mb=resources.memory(500),
        runtime=resources.minutes(10),
    conda:
        ENVIRONMENT
    script:
        "../scripts/draw_comparison.py"


if plan.mode:

    rule draw_loci:
        """One job serves all loci, because reading the genes takes longer than drawing one."""
        input:
            **GENOME,
            genes=configured("genes"),
            peaks=[f"results/peaks/{stem}.narrowPeak" for stem in plan.experiments],
            sites=[f"results/motifs/{stem}/{FIRST_METHOD}/sites.bed" for stem in plan.experiments],
            searches=searches_by(FIRST_METHOD),
            tracks=sample_tracks(TRACKED),
        output:
            figure_folder("results/figures/loci", "Loci"),
        log:
            "logs/figures/loci.log",
        params:
            watched("draw_loci"),
            names=escaped_names,
            factors=lambda wildcards: [escaped_factor(stem) for stem in plan.experiments],
            loci=lambda wildcards: [html.escape(locus) for locus in plan.config["loci"]],
            samples=lambda wildcards: [(one.replicates, one.controls) for one in plan.experiments.values()],
            settings=settings("partial_genome"),
        threads: 1
        resources:
            mem_mb=resources.memory(2000, per_mb=10, of="peaks"),
            runtime=resources.minutes(15, per_mb=0.2, of="peaks"),
        conda:
            ENVIRONMENT
        script:
            "../scripts/draw_loci.py"


rule grade_sites:
    """How well each method's motifs predict the summits."""
    input:
        **GENOME,
        peaks="results/peaks/{experiment}.narrowPeak",
        searches=[f"results/motifs/{{experiment}}/{method}/details.json" for method in GRADED_METHODS],
    output:
        "results/site_level/{experiment}.json",
    log:
        "logs/site_level/{experiment}.log",
    params:
        watched("grade_sites"),
        methods=GRADED_METHODS,
        settings=settings("evaluate", "seed", "partial_genome"),
    threads: 1
    resources:
        mem_mb=resources.memory(1000, per_mb=20, of="peaks"),
        runtime=resources.minutes(10),
    conda:
        ENVIRONMENT
    script:
        "../scripts/grade_sites.py"


rule draw_paper:
    """The method runs for this even if the config does not list it."""
    input:
        searches=lambda wildcards: searches_by(wildcards.paper),
        site_level=lambda wildcards: [
            f"results/site_level/{stem}.json" for stem in plan.experiments if METHODS[wildcards.paper].grades_sites and plan.mode
        ],
    output:
        figure_folder("results/figures/{paper}", "After the papers", "{paper}"),
    log:
        "logs/figures/{paper}.log",
    wildcard_constraints:
        paper=one_of(PANEL_METHODS),
    params:
        watched("draw_paper"),
        names=escaped_names,
        factors=lambda wildcards: [html.escape(one.factor) for one in plan.experiments.values()],
        settings=settings(),
    threads: 1
    resources:
        mem_mb=resources.memory(500, per_mb=20),
        runtime=resources.minutes(10, per_mb=2),
    conda:
        ENVIRONMENT
    script:
        "../scripts/draw_paper.py"


rule figures:
    """The figures of the default target, even with `figures: false`."""
    input:
        [f"results/figures/experiments/{stem}" for stem in plan.experiments],
        ["results/figures/panel"] * (len(plan.experiments) > 1),
        comparison_folders(),
        [f"results/figures/differential/{pair}" for pair in plan.counted_pairs],
        ["results/figures/loci"] * bool(plan.mode and (TRACKED or plan.config["loci"])),


for paper in PANEL_METHODS:

    rule:
        """The figures after one method's paper, for all experiments."""
        name:
            f"figure_{paper}"
        input:
            f"results/figures/{paper}",


rule:
    """The comparisons of factors, after the paper of the method that searches pairs."""
    name:
        f"figure_{COMPARING.name}"
    input:
        required_comparisons,
