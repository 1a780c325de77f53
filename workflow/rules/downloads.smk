"""Links under results/inputs, for inputs that are downloaded or that have braces in their paths."""

import os

from chipmotif.project.plan.staged_paths import record_of

# The script reads its options here, since a change of a parameter would repeat all that follows.
config["downloads"] = plan.config["downloads"]
workflow.global_resources.setdefault("downloads", plan.config["downloads"]["at_once"])

if workflow.is_main_process:
    remove_dead_links()


rule download:
    output:
        f"{ROOT}/{{name}}",
        record_of(f"{ROOT}/{{name}}"),
    log:
        "logs/inputs/{name}.log",
    wildcard_constraints:
        name=link_names(staging.sources),
    params:
        request=lambda wildcards: staging.request(f"{ROOT}/{wildcards.name}"),
    localrule: True
    resources:
        downloads=1,
        mem_mb=300,
    conda:
        ENVIRONMENT
    script:
        "../scripts/download.py"


rule download_run:
    output:
        f"{RUNS}/{{name}}_1",
        f"{RUNS}/{{name}}_2",
        record_of(f"{RUNS}/{{name}}_1"),
    log:
        "logs/inputs/runs/{name}.log",
    params:
        request=lambda wildcards: staging.request(f"{RUNS}/{wildcards.name}_1"),
    localrule: True
    resources:
        downloads=1,
        mem_mb=300,
    conda:
        ENVIRONMENT
    script:
        "../scripts/download.py"


checkpoint download_reads:
    """Reads whose name does not tell whether they are aligned."""
    output:
        f"{UNSEEN}/{{name}}_1",
        f"{UNSEEN}/{{name}}_2",
        record_of(f"{UNSEEN}/{{name}}_1"),
    log:
        "logs/inputs/reads/{name}.log",
    params:
        request=lambda wildcards: staging.request(f"{UNSEEN}/{wildcards.name}_1"),
    localrule: True
    resources:
        downloads=1,
        mem_mb=300,
    conda:
        ENVIRONMENT
    script:
        "../scripts/download.py"


rule link_input:
    output:
        f"{ROOT}/{{name}}",
    log:
        "logs/inputs/{name}.log",
    wildcard_constraints:
        name=link_names(staging.originals),
    params:
        original=lambda wildcards: os.path.realpath(staging.originals[f"{ROOT}/{wildcards.name}"]),
    localrule: True
    resources:
        mem_mb=300,
    conda:
        ENVIRONMENT
    script:
        "../scripts/link_input.py"


rule list_sources:
    input:
        records=list(map(record_of, staging.sources)),
        earlier=configured("downloads", "same_as"),
    output:
        "results/sources.tsv",
    log:
        "logs/sources.log",
    params:
        watched("list_sources"),
        wholes=lambda wildcards: staging.wholes,
    localrule: True
    resources:
        mem_mb=300,
    conda:
        ENVIRONMENT
    script:
        "../scripts/list_sources.py"


rule downloads:
    """Stop after the downloads, for instance to do them on a node that has a network."""
    localrule: True
    input:
        list(staging.sources),
        rules.list_sources.output if staging.sources else [],
