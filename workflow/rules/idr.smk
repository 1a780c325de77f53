rule reproducible_peaks:
    """Call relaxed peaks on the replicates and their random halves, and compare them by IDR."""
    input:
        chip=libraries("replicates"),
        controls=libraries("controls"),
        called="results/peaks/{experiment}.narrowPeak",
    output:
        peaks="results/peaks/{experiment}.idr.narrowPeak",
        table="results/idr/{experiment}.tsv",
        summary="results/idr/{experiment}.json",
    wildcard_constraints:
        experiment=one_of(filter(plan.has_idr, plan.experiments)),
    log:
        "logs/idr/{experiment}.log",
    params:
        watched("reproducible_peaks"),
        names=lambda wildcards: [plan.samples[stem].name for stem in plan.experiments[wildcards.experiment].replicates],
        settings=settings("peaks", "idr", "seed"),
    threads: 2
    resources:
        # 300 MB of reads took 900 MB and 17 s. More replicates hold more relaxed lists, and add pairs to fit.
        mem_mb=resources.memory(1000, per_mb=5),
        runtime=resources.minutes(15, per_mb=0.05),
    conda:
        ENVIRONMENT
    script:
        "../scripts/reproducible_peaks.py"


rule choose_peaks:
    """Give the search the reproducible peaks or, if there are too few, the pooled ones."""
    input:
        pooled="results/peaks/{experiment}.narrowPeak",
        reproducible="results/peaks/{experiment}.idr.narrowPeak",
        summary="results/idr/{experiment}.json",
    output:
        peaks="results/searched/{experiment}.narrowPeak",
        summary="results/searched/{experiment}.json",
    log:
        "logs/searched/{experiment}.log",
    params:
        watched("choose_peaks"),
        settings=settings(),
    threads: 1
    resources:
        mem_mb=resources.memory(300, per_mb=3),
        runtime=resources.minutes(5),
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../scripts/choose_peaks.py"


rule idr:
    """Stop after the reproducible peaks."""
    input:
        [f"results/peaks/{stem}.idr.narrowPeak" for stem in plan.experiments if plan.has_idr(stem)],
