"""The plan that every rule reads. Users' text reaches a rule only through functions, so it is never a pattern."""

from chipmotif.methods.options import METHODS
from chipmotif.project.plan import alignments, identity, outline, resources
from chipmotif.project.engine import failures, internals
from chipmotif.project.config.reading import Config
from chipmotif.project.config.inputs import with_local_tables
from chipmotif.project.plan.planning import make_plan, one_of
from chipmotif.project.plan.staged_paths import PREPARED_GENOME, ROOT, RUNS, UNSEEN, lies_in, remove_dead_links, with_mate
from chipmotif.project.plan.staging import Staging

IS_DRY = internals.is_dry_run(workflow)
with failures.while_planning():
    staging = Staging(make_plan(with_local_tables(Config.of_workflow(config, workflow.configfiles), IS_DRY)), IS_DRY)
plan = staging.plan

IMPORTED = one_of(stem for stem, one in plan.experiments.items() if one.peak_files)

GENOME = {
    "genome": ancient(PREPARED_GENOME),  # a link, whose date may be that of the cache; the summary tells of a change
    "genome_index": f"{PREPARED_GENOME}.fai",
    "genome_summary": "results/genome/genome.json",
}


wildcard_constraints:
    sample="[^/]+",
    experiment="[^/]+",
    method=one_of(METHODS),


def watched(name):
    """The first of every rule's `params`. It repeats a job whose inputs have other roles, order or content."""
    return lambda wildcards: identity.of_inputs(getattr(rules, name).input, wildcards, staging.users_files)


def settings(*keys):
    return lambda wildcards: plan.settings(*keys)


def configured(*keys):
    """The files under a key of the config, if any."""

    def paths(wildcards):
        value = plan.config
        for key in keys:
            value = value[key]
        return value or []

    return paths


def link_names(links):
    return one_of(link.removeprefix(f"{ROOT}/") for link in links if len(with_mate(link)) == 1)


def once_seen(sample):
    """The sample, as soon as it is known which of its files are FASTQ."""
    for path in sample.reads:
        if lies_in(path, UNSEEN):
            checkpoints.download_reads.get(name=path.removeprefix(f"{UNSEEN}/").removesuffix("_1"))
    return sample


def of_experiment(field):
    """A field of the plan's `Experiment`."""
    return lambda wildcards: getattr(plan.experiments[wildcards.experiment], field)


def libraries(role):
    """An experiment's filtered `replicates` or `controls`."""
    return lambda wildcards: [f"results/reads/{stem}.tags" for stem in getattr(plan.experiments[wildcards.experiment], role)]


def each_experiment(pattern):
    return expand(pattern, experiment=plan.experiments, method=plan.config["methods"])


def fastq_runs(wildcards):
    return alignments.fastq_runs(once_seen(plan.samples[wildcards.sample]))


def is_aligned_here(stem):
    return bool(alignments.fastq_runs(once_seen(plan.samples[stem])))


def alignment_summaries(stems):
    return [f"results/alignments/{stem}.json" for stem in stems if is_aligned_here(stem)]


def aligned_reads(wildcards):
    """What a sample's filters read: the BAM of its FASTQ files, and the files that came aligned."""
    made = [f"results/alignments/{wildcards.sample}.bam"] if is_aligned_here(wildcards.sample) else []
    return made + alignments.aligned_files(plan.samples[wildcards.sample])


def members(wildcards):
    """The role of each of an experiment's samples, by its stem."""
    experiment = plan.experiments[wildcards.experiment]
    return dict.fromkeys(experiment.replicates, "chip") | dict.fromkeys(experiment.controls, "control")


def report_outline(wildcards):
    return outline.outline(plan, staging.given.config, is_aligned_here)
