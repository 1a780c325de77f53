from chipmotif.project.plan import open_chromatin


rule call_open_chromatin:
    input:
        library=f"results/reads/{open_chromatin.STEM}.tags",
        alignment=lambda wildcards: alignment_summaries([open_chromatin.STEM]),
    output:
        peaks="results/regions/dhs_peaks.narrowPeak",
        summary="results/regions/dhs_peaks.json",
    log:
        "logs/regions/dhs_peaks.log",
    params:
        watched("call_open_chromatin"),
        name=lambda wildcards: plan.samples[open_chromatin.STEM].name,
        settings=settings(),
    threads: 2
    resources:
        mem_mb=resources.memory(800, per_mb=12),
        runtime=resources.minutes(10, per_mb=0.05),
    conda:
        ENVIRONMENT
    script:
        "../scripts/call_open_chromatin.py"


SHARED_PEAKS = {
    "dhs": rules.call_open_chromatin.output.peaks if open_chromatin.STEM in plan.samples else configured("regions", "dhs"),
    "ensemble": [searched_peaks(stem) for stem in plan.experiments],
}

for region_mode, peaks_of_mode in SHARED_PEAKS.items():

    rule:
        name:
            f"{region_mode}_regions"
        input:
            **GENOME,
            blacklist=configured("blacklist"),
            peaks=peaks_of_mode,
        output:
            regions=f"results/regions/{region_mode}.bed",
            summits=f"results/regions/{region_mode}.summits.bed",
            summary=f"results/regions/{region_mode}.json",
        log:
            f"logs/regions/{region_mode}.log",
        params:
            watched(f"{region_mode}_regions"),
            mode=region_mode,
            settings=settings("regions", "partial_genome"),
        threads: 1
        resources:
            mem_mb=resources.memory(1000, per_mb=60 if region_mode == "dhs" else 3, of="peaks"),
            runtime=resources.minutes(10, per_mb=0.5 if region_mode == "dhs" else 0.05, of="peaks"),
        conda:
            ENVIRONMENT
        script:
            "../scripts/shared_regions.py"


rule sample_panel:
    """Summits of every experiment and of open chromatin, by which each search ranks and labels its motifs."""
    input:
        peaks=[searched_peaks(stem) for stem in plan.experiments],
        # An ensemble is not sampled, but programs expect its files wherever there are motifs.
        regions=[f"results/regions/{plan.shared_regions}.summits.bed"] * bool(plan.shared_regions),
    output:
        "results/regions/panel.json",
    log:
        "logs/regions/panel.log",
    params:
        watched("sample_panel"),
        is_open=plan.shared_regions == "dhs",
        settings=settings(),
    threads: 1
    resources:
        mem_mb=resources.memory(1000, per_mb=3),
        runtime=resources.minutes(10, per_mb=0.05),
    conda:
        ENVIRONMENT
    script:
        "../scripts/sample_panel.py"


if plan.mode == "flanks":

    rule flank_regions:
        input:
            **GENOME,
            blacklist=configured("blacklist"),
            peaks=own_peaks,
            imported="results/peaks/{experiment}.narrowPeak",
            track=track_of,
        output:
            regions="results/regions/flanks/{experiment}.bed",
            summary="results/regions/flanks/{experiment}.json",
            evidence="results/evidence/{experiment}.tsv",
        log:
            "logs/regions/flanks/{experiment}.log",
        params:
            watched("flank_regions"),
            columns=own_columns,
            settings=lambda wildcards: plan.flank_settings(),
        threads: 1
        resources:
            mem_mb=resources.memory(800, per_mb=200, of="imported"),
            runtime=resources.minutes(5, per_mb=1, of="imported"),
        conda:
            ENVIRONMENT
        script:
            "../scripts/flank_regions.py"

else:

    rule region_evidence:
        input:
            **GENOME,
            regions=f"results/regions/{plan.mode}.bed",
            summits=f"results/regions/{plan.mode}.summits.bed",
            peaks=lambda wildcards: searched_peaks(wildcards.experiment),
            track=track_of,
        output:
            "results/evidence/{experiment}.tsv",
        log:
            "logs/evidence/{experiment}.log",
        params:
            watched("region_evidence"),
            settings=settings("partial_genome"),
            adjust=lambda wildcards: plan.config["search"]["adjust"],
        threads: 1
        resources:
            mem_mb=resources.memory(800, per_mb=60, of="regions"),
            runtime=resources.minutes(5, per_mb=0.5, of="regions"),
        conda:
            ENVIRONMENT
        script:
            "../scripts/region_evidence.py"
