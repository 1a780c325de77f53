COUNTED = [stem for stem, one in plan.experiments.items() if one.replicates]
COUNTED_SAMPLES = [sample for one in plan.experiments.values() for sample in one.replicates]
DIRECTIONS = ("up", "down")


wildcard_constraints:
    pair=one_of(plan.counted_pairs),


rule pool_pair:
    """Call peaks on both experiments' libraries together, so that the choice of the tested sites favours neither."""
    input:
        chip=libraries_of_pair("replicates"),
        controls=libraries_of_pair("controls"),
    output:
        "results/consensus/pooled/{pair}.narrowPeak",
    log:
        "logs/consensus/{pair}.log",
    params:
        watched("pool_pair"),
        settings=settings("peaks"),
    threads: 2
    resources:
        mem_mb=resources.memory(600, per_mb=2),
        runtime=resources.minutes(10, per_mb=0.03),
    conda:
        ENVIRONMENT
    script:
        "../scripts/pool_pair.py"


if COUNTED:

    rule consensus:
        """The sites of all experiments with reads, and each library's fragments in them."""
        input:
            **GENOME,
            peaks=[f"results/peaks/{stem}.narrowPeak" for stem in COUNTED],
            pooled=[f"results/consensus/pooled/{pair}.narrowPeak" for pair in plan.counted_pairs],
            libraries=[f"results/reads/{sample}.tags" for sample in COUNTED_SAMPLES],
            summaries=[f"results/reads/{sample}.json" for sample in COUNTED_SAMPLES],
        output:
            [f"results/consensus/{name}" for name in ("peaks.bed", "counts.tsv", "samples.tsv", "consensus.json")],
        log:
            "logs/consensus.log",
        params:
            watched("consensus"),
            labels=library_labels,
            settings=lambda wildcards: {**plan.settings("partial_genome"), "regions": plan.flank_settings()["regions"]},
        threads: 1
        resources:
            mem_mb=resources.memory(1500, per_mb=20, of="peaks"),
            runtime=resources.minutes(10, per_mb=0.005),
        conda:
            ENVIRONMENT
        script:
            "../scripts/count_consensus.py"


rule compare_counts:
    """Test each site of a pair for a change in binding."""
    input:
        **GENOME,
        counts="results/consensus/counts.tsv",
        others=["results/consensus/peaks.bed", "results/consensus/consensus.json"],
        pooled="results/consensus/pooled/{pair}.narrowPeak",
        genes=configured("genes"),
    output:
        "results/differential/{pair}/sites.tsv",
        "results/differential/{pair}/differential.json",
        update("results/differential/{pair}/run.json"),
    log:
        "logs/differential/{pair}/test.log",
    params:
        watched("compare_counts"),
        names=lambda wildcards: compared_names(wildcards.pair),
        settings=settings("differential", "partial_genome"),
    threads: 4
    resources:
        mem_mb=resources.memory(2000, per_mb=20, of="counts"),
        runtime=resources.minutes(10, per_mb=3, of="pooled"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/compare_counts.py"


rule explain_changes:
    """Find the motifs of the sites that go up, and of those that go down."""
    input:
        **GENOME,
        sites="results/differential/{pair}/sites.tsv",
        summary="results/differential/{pair}/differential.json",
        known=configured("search", "known_motifs"),
        option_files=plan.option_files(plan.config["compare"]["method"]),
    output:
        [path for one in DIRECTIONS for path in search_outputs(f"results/differential/{{pair}}/{one}")],
        [f"results/differential/{{pair}}/{one}/regions.bed" for one in DIRECTIONS],
        [
            f"results/differential/{{pair}}/{one}/enrichment/{name}"
            for one in DIRECTIONS
            for name in ("enrichment.tsv", "motifs.meme", "enrichment.json", "run.json")
            if plan.config["enrich"]
        ],
    log:
        "logs/differential/{pair}/motifs.log",
    params:
        watched("explain_changes"),
        enrich=plan.config["enrich"],
        settings=compare_settings(plan.config["compare"]["method"]),
    threads: 4
    resources:
        mem_mb=resources.memory(1500, per_mb=50, of="sites"),
        runtime=resources.minutes(20),
    conda:
        ENVIRONMENT
    script:
        "../scripts/explain_changes.py"


rule draw_changes:
    input:
        sites="results/differential/{pair}/sites.tsv",
        summary="results/differential/{pair}/differential.json",
        searches=[f"results/differential/{{pair}}/{one}/details.json" for one in DIRECTIONS],
        libraries=lambda wildcards: [f"results/reads/{sample}.tags" for sample in replicates_of_pair(wildcards)],
        calling=lambda wildcards: f"results/peaks/{plan.comparisons[wildcards.pair].experiments[0]}.json",
    output:
        figure_folder(
            "results/figures/differential/{pair}",
            "Differential binding",
            lambda wildcards: as_label(plan.comparisons[wildcards.pair].title),
        ),
    log:
        "logs/figures/differential/{pair}.log",
    params:
        watched("draw_changes"),
        subjects=lambda wildcards: [html.escape(plan.comparisons[wildcards.pair].title)],
        samples=lambda wildcards: [html.escape(plan.samples[sample].name) for sample in replicates_of_pair(wildcards)],
        settings=settings(),
    threads: 1
    resources:
        mem_mb=resources.memory(1000, per_mb=3),
        runtime=resources.minutes(10),
    conda:
        ENVIRONMENT
    script:
        "../scripts/draw_changes.py"


rule differential:
    """Run only the tests of the compared pairs that have reads, and the searches of their changes."""
    input:
        [f"results/differential/{pair}/{one}/motifs.tsv" for pair in plan.counted_pairs for one in DIRECTIONS],
