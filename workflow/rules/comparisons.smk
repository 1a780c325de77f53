from chipmotif.formats import set_folders
from chipmotif.methods.options import COMPARING

PAIRS = [folder for folder, comparison in plan.comparisons.items() if comparison.is_pair]


rule compare_experiments:
    """Find the motifs that separate the sites specific to each of two experiments."""
    input:
        unpack(lambda wildcards: compared_files(wildcards.comparison, COMPARING.name)),
    output:
        search_outputs("results/comparisons/{comparison}"),
        [f"results/comparisons/{{comparison}}/{name}" for name in COMPARING.pair_files],
    log:
        "logs/comparisons/{comparison}.log",
    wildcard_constraints:
        comparison=one_of(PAIRS),
    params:
        watched("compare_experiments"),
        as_pair=True,
        names=lambda wildcards: compared_names(wildcards.comparison),
        columns=lambda wildcards: peak_columns(plan.comparisons[wildcards.comparison].experiments),
        settings=compare_settings(COMPARING.name),
    threads: 4
    resources:
        mem_mb=resources.memory(1000, per_mb=10, of="imported"),
        runtime=resources.minutes(15, per_mb=0.01),
    conda:
        ENVIRONMENT
    script:
        "../scripts/compare_experiments.py"


# Each comparison has its own rule, because its outputs are named after its experiments.
for number, compared_folder in enumerate(plan.comparisons, 1):

    rule:
        """Find the motifs of the sites specific to each experiment, and of those that all share."""
        name:
            f"compare_sets_{number}"
        input:
            **compared_files(compared_folder, plan.config["compare"]["method"]),
            genes=configured("genes"),
        output:
            [f"results/comparisons/{compared_folder}/{name}" for name in set_folders.TABLES],
            [
                path
                for one in set_folders.set_folders(compared_names(compared_folder))
                for path in search_outputs(f"results/comparisons/{compared_folder}/{one}")
            ],
            [f"results/comparisons/{compared_folder}/{one}/regions.bed" for one in set_folders.set_folders(compared_names(compared_folder))],
        log:
            f"logs/comparisons/{compared_folder}/sets.log",
        params:
            watched(f"compare_sets_{number}"),
            as_pair=False,
            names=constant(compared_names(compared_folder)),
            columns=constant(peak_columns(plan.comparisons[compared_folder].experiments)),
            settings=compare_settings(plan.config["compare"]["method"]),
        threads: 4
        resources:
            mem_mb=resources.memory(1500, per_mb=10, of="imported"),
            runtime=resources.minutes(10 + 5 * len(plan.comparisons[compared_folder].experiments)),
        conda:
            ENVIRONMENT
        script:
            "../scripts/compare_experiments.py"


rule comparisons:
    """Run only the config's comparisons."""
    input:
        [f"results/comparisons/{folder}/motifs.meme" for folder in PAIRS],
        [f"results/comparisons/{folder}/{set_folders.SUMMARY}" for folder in plan.comparisons],
        [f"results/differential/{pair}/up/motifs.tsv" for pair in plan.counted_pairs],
