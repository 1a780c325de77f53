include: "track_names.smk"


rule sample_track:
    input:
        library="results/reads/{sample}.tags",
        calling=lambda wildcards: f"results/peaks/{TRACKED[wildcards.sample][0]}.json",
    output:
        "results/tracks/samples/{sample}.bw",
    wildcard_constraints:
        sample=one_of(TRACKED),
    log:
        "logs/tracks/samples/{sample}.log",
    params:
        watched("sample_track"),
        is_control=lambda wildcards: TRACKED[wildcards.sample][1],
        settings=settings(),
    threads: 1
    resources:
        mem_mb=resources.memory(500, per_mb=3),
        runtime=resources.minutes(10, per_mb=0.03),
    conda:
        ENVIRONMENT
    script:
        "../scripts/sample_track.py"


rule fold_track:
    input:
        chip=libraries("replicates"),
        controls=libraries("controls"),
        calling="results/peaks/{experiment}.json",
    output:
        "results/tracks/{experiment}.fold.bw",
    wildcard_constraints:
        experiment=one_of(stem for stem, one in plan.experiments.items() if one.replicates and one.controls),
    log:
        "logs/tracks/{experiment}.fold.log",
    params:
        watched("fold_track"),
        settings=settings(),
    threads: 1
    resources:
        mem_mb=resources.memory(500, per_mb=3),
        runtime=resources.minutes(10, per_mb=0.03),
    conda:
        ENVIRONMENT
    script:
        "../scripts/fold_track.py"


rule filtered_reads:
    input:
        "results/reads/{sample}.tags",
    output:
        "results/filtered/{sample}.bam",
        "results/filtered/{sample}.bam.csi",
    log:
        "logs/filtered/{sample}.log",
    params:
        watched("filtered_reads"),
        settings=settings(),
    threads: 1
    resources:
        mem_mb=resources.memory(1500, per_mb=2),
        runtime=resources.minutes(10, per_mb=0.1),
    conda:
        ENVIRONMENT
    script:
        "../scripts/filtered_reads.py"


rule filtered_bam:
    """Each library's filtered reads as BAM, for other tools."""
    input:
        [f"results/filtered/{stem}.bam" for stem in TRACKED],


if plan.mode:

    rule browser_files:
        input:
            **GENOME,
            peaks=[f"results/peaks/{stem}.narrowPeak" for stem in plan.experiments],
            sites=[f"results/motifs/{stem}/{plan.config['methods'][0]}/sites.bed" for stem in plan.experiments],
            signals=[f"results/{path}" for _, _, signals in browser_tracks(None) for _, path, _ in signals],
        output:
            session="results/igv_session.xml",
            hub="results/hub/hub.txt",
            regions=[f"results/hub/{stem}.{kind}.bb" for stem in plan.experiments for kind in ("peaks", "sites")],
        log:
            "logs/browser_files.log",
        params:
            watched("browser_files"),
            experiments=browser_tracks,
            assembly=lambda wildcards: genome if is_assembly(genome := staging.given.config["genome"]) else "",
            settings=settings("partial_genome"),
        threads: 1
        resources:
            mem_mb=resources.memory(1000),
            runtime=resources.minutes(10, per_mb=0.2, of="peaks"),
        conda:
            ENVIRONMENT
        script:
            "../scripts/browser_files.py"


rule tracks:
    """The files for genome browsers, even with `figures: false`."""
    input:
        ["results/igv_session.xml", "results/hub/hub.txt"] * bool(plan.mode),
