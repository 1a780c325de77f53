rule experiment_quality:
    """The quality of an experiment with reads."""
    input:
        peaks="results/peaks/{experiment}.narrowPeak",
        calling="results/peaks/{experiment}.json",
        libraries=lambda wildcards: [f"results/reads/{stem}.tags" for stem in members(wildcards)],
        alignments=lambda wildcards: alignment_summaries(members(wildcards)),
    output:
        "results/qc/{experiment}.json",
    wildcard_constraints:
        experiment=one_of(stem for stem, one in plan.experiments.items() if one.replicates),
    log:
        "logs/qc/{experiment}.log",
    params:
        watched("experiment_quality"),
        name=lambda wildcards: plan.experiments[wildcards.experiment].name,
        members=lambda wildcards: [
            (plan.samples[stem].name, role, is_aligned_here(stem)) for stem, role in members(wildcards).items()
        ],
        settings=settings(),
    threads: 1
    resources:
        # 300 MB of libraries, which are loaded one at a time, took 410 MB and 12 s.
        mem_mb=resources.memory(500, per_mb=3, of="libraries"),
        runtime=resources.minutes(10, per_mb=0.02, of="libraries"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/experiment_quality.py"


rule imported_quality:
    """The quality of an experiment that is given as peak files."""
    input:
        **GENOME,
        peaks="results/peaks/{experiment}.narrowPeak",
        summary="results/peaks/{experiment}.json",
        peak_files=of_experiment("peak_files"),
    output:
        "results/qc/{experiment}.json",
    wildcard_constraints:
        experiment=IMPORTED,
    log:
        "logs/qc/{experiment}.log",
    params:
        watched("imported_quality"),
        settings=settings("partial_genome"),
        name=of_experiment("name"),
        columns=of_experiment("peak_columns"),
    threads: 1
    resources:
        mem_mb=resources.memory(600, per_mb=60, of="peak_files"),
        runtime=resources.minutes(10, per_mb=0.5, of="peak_files"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/imported_quality.py"


rule quality_tables:
    input:
        experiments=expand("results/qc/{experiment}.json", experiment=plan.experiments),
        idr=[f"results/idr/{stem}.json" for stem in plan.experiments if plan.has_idr(stem)],
        open_chromatin=["results/regions/dhs_peaks.json"] * (open_chromatin.STEM in plan.samples),
    output:
        samples="results/qc/samples.tsv",
        experiments="results/qc/experiments.tsv",
        multiqc=directory("results/qc/multiqc"),
    log:
        "logs/qc.log",
    params:
        watched("quality_tables"),
        with_idr=[place for place, stem in enumerate(plan.experiments) if plan.has_idr(stem)],
        settings=settings(),
    threads: 1
    resources:
        mem_mb=resources.memory(500, per_mb=20),
        runtime=resources.minutes(10),
    conda:
        ENVIRONMENT
    script:
        "../scripts/quality_tables.py"


rule qc:
    """Stop after quality control. Sequences with an evidence table have none."""
    input:
        rules.quality_tables.output if plan.mode else [],
