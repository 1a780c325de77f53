"""The plan that every rule reads. Users' text reaches a rule only through functions, so it is never a pattern."""

import gc
import sys

from chipmotif.errors import InputError
from chipmotif.formats import set_folders
from chipmotif.methods.options import METHODS
from chipmotif.project.plan import alignments, outline, resources
from chipmotif.project.running import environment, failures, locks
from chipmotif.methods.motifcatcher import workflow as motifcatcher
from chipmotif.project.plan.batches import Batch
from chipmotif.project.config.reading import Config
from chipmotif.project.config.inputs import with_local_tables
from chipmotif.project.plan.planning import make_plan, one_of
from chipmotif.project.plan.staged_paths import PREPARED_GENOME, ROOT, RUNS, UNSEEN, lies_in, remove_dead_links, with_mate
from chipmotif.project.plan.staging import Staging

with failures.while_planning():
    staging = Staging(make_plan(with_local_tables(Config.of_workflow(config, workflow.configfiles), workflow.output_settings.dryrun)))
plan = staging.plan
if len(plan.experiments) > 100:
    # Snakemake builds millions of lasting objects, and by default Python spends an eighth of a dry run rechecking them.
    gc.set_threshold(200_000)

with failures.one_message():
    ENVIRONMENT = environment.conda_file(WORKFLOW_ROOT) if USES_CONDA else "../../envs/chipmotif.yaml"
    if workflow.is_main_process and not workflow.output_settings.dryrun:
        for note in locks.release_dead_runs(asked_to_unlock="--unlock" in sys.argv):
            logger.warning(note)
EARLIER_LOCKS = locks.present()

EXPERIMENTS = Batch.of(plan.experiments, plan.mode)
IMPORTED = Batch.of((stem for stem, one in plan.experiments.items() if one.peak_files), plan.mode)

GENOME = {
    "genome": PREPARED_GENOME,
    "genome_index": f"{PREPARED_GENOME}.fai",
    "genome_summary": "results/genome/genome.json",
}


wildcard_constraints:
    sample="[^/]+",
    experiment="[^/]+",
    method=one_of(METHODS),


def before_first_job():
    if workflow.execution_settings.lock:
        locks.record_owner(EARLIER_LOCKS, locks.scheduler_of(workflow), workflow.workdir_init)
    for note in plan.notes:
        logger.warning(f"note: {note}")
    for warning in plan.warnings:
        logger.warning(f"warning: {warning}")
    with failures.one_message():
        if USES_CONDA:
            environment.check_data([one.address for one in workflow.dag.conda_envs.values()], staging.given, staging.remote_texts())
        elif not IS_INSTALLED:
            cause = "chipmotif is not installed beside Snakemake, so its jobs cannot run."
            raise InputError(cause, "Add `--sdm conda`, or install chipmotif with pip.")
        else:
            from chipmotif.project.running import preflight

            preflight.check_data(staging.given, staging.remote_texts())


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


def libraries(role):
    """An experiment's filtered `replicates` or `controls`."""
    return lambda wildcards: [f"results/reads/{stem}.tags" for stem in getattr(plan.experiments[wildcards.experiment], role)]


def searched_peaks(stem):
    return f"results/{'searched' if plan.searches_idr(stem) else 'peaks'}/{stem}.narrowPeak"


def regions_of(wildcards):
    return f"results/regions/flanks/{wildcards.experiment}.bed" if plan.mode == "flanks" else f"results/regions/{plan.mode}.bed"


def track_of(stem):
    return [f"results/tracks/{stem}.bw"] if plan.experiments[stem].replicates else []


def avoided_by_flanks(wildcards, method=None):
    search = plan.search_settings(method or wildcards.method)["search"]
    return configured("blacklist")(wildcards) if search["flanking_background"] else []


def searched_files(method, evidence):
    """The inputs of a job that searches with this method. `evidence` serves where there are regions."""
    if plan.mode:
        return {**GENOME, "evidence": evidence, "blacklist": lambda wildcards: avoided_by_flanks(wildcards, method)}
    return {"sequences": configured("sequences"), "evidence": configured("evidence", "table")}


def saved_runs(wildcards):
    return [f"results/runs/{wildcards.experiment}.json"] if wildcards.method == "motifcatcher" else []


def search_outputs(folder):
    names = ["motifs.meme", "motifs.jaspar", "motifs.homer", "motifs.transfac", "motifs.tsv", "matches.tsv", "sites.tsv"]
    return [f"{folder}/{name}" for name in [*names, *["sites.bed"] * bool(plan.mode), "details.json", "run.json"]]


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


def compared(side):
    return lambda wildcards: f"results/peaks/{plan.comparisons[wildcards.comparison].experiments[side]}.narrowPeak"


def compared_names(folder):
    return [plan.experiments[stem].name for stem in plan.comparisons[folder].experiments]


def compared_set_files(folder):
    sets = set_folders.set_folders(compared_names(folder))
    return [path for one in sets for path in search_outputs(f"results/comparisons/{folder}/{one}")]


def compare_settings(wildcards):
    return {**plan.search_settings(plan.config["compare"]["method"]), **plan.settings("regions", "compare")}


def compare_option_files(wildcards):
    method = METHODS[plan.config["compare"]["method"]]
    return [path for key in method.file_options if (path := plan.config[method.name][key])]


def compared_pairs():
    return [folder for folder, comparison in plan.comparisons.items() if comparison.is_pair]


def report_outline(wildcards):
    return outline.outline(plan, staging.given.config, is_aligned_here)
