rule prepare_genome:
    """Index the genome, through a link or a working copy."""
    input:
        configured("genome"),
    output:
        **(GENOME | {"genome": PREPARED_GENOME}),
    log:
        "logs/genome.log",
    params:
        watched("prepare_genome"),
        settings=settings(),
    threads: 1
    resources:
        mem_mb=resources.memory(500),
        runtime=resources.minutes(10, per_mb=0.01),
    conda:
        ENVIRONMENT
    script:
        "../scripts/prepare_genome.py"


rule filter_reads:
    input:
        **GENOME,
        reads=aligned_reads,
        blacklist=configured("blacklist"),
    output:
        library="results/reads/{sample}.tags",
        summary="results/reads/{sample}.json",
    log:
        "logs/reads/{sample}.log",
    params:
        watched("filter_reads"),
        settings=lambda wildcards: plan.read_settings(wildcards.sample),
    threads: 2
    resources:
        # 20 million reads took 380 MB. They fill 1,000 MB as BAM, but far less as gzipped BED, which sets the rate.
        mem_mb=resources.memory(500, per_mb=2, of="reads"),
        runtime=resources.minutes(10, per_mb=0.02, of="reads"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/filter_reads.py"
