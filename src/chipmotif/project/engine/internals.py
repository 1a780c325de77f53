"""What chipmotif needs from Snakemake and no public interface gives. tests/deployment/test_internals.py checks it."""

import base64
import contextlib
import json
import os
import re
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

LOCKS = Path(".snakemake", "locks")  # a run has the files N.input.lock and N.output.lock
LOGS = Path(".snakemake", "log")  # a run's log is named by the time of its start
# These messages have no event of their own. They explain an early end, or a wait.
STOPPING = ("Terminating processes on user request", "Will exit after finishing currently running jobs (scheduler)")
WORTH_SHOWING = ("Nothing to be done", "Creating conda environment", "Pulling singularity image")


def command_line(words: list[str]) -> tuple[Namespace, Callable[[], bool]]:
    """The options, with those of the profiles, and a function that carries them out and returns whether it could."""
    from snakemake.cli import args_to_api, parse_args

    parser, options = parse_args(words)
    return options, lambda: args_to_api(options, parser)


def log_failure(error: Exception) -> None:
    from snakemake.exceptions import print_exception

    print_exception(error)


def is_dry_run(workflow: Any) -> bool:
    return workflow.output_settings.dryrun


def may_run_jobs(workflow: Any) -> bool:
    """False in a dry run, and where Snakemake reads the workflow again for a single job."""
    return workflow.is_main_process and not is_dry_run(workflow)


def conda_prefixes(workflow: Any) -> list[str]:
    return [environment.address for environment in workflow.dag.conda_envs.values()]


def lock_owner(workflow: Any) -> tuple[str, str] | None:
    """The run's scheduler and the folder that it submits jobs from, or None if it takes no locks.

    The scheduler is "local", "slurm" or "other". A Slurm counts as "other" if plain `squeue` may miss its jobs.
    """
    if not workflow.execution_settings.lock:
        return None
    elsewhere = (
        any({"cluster", "clusters", "slurm_cluster"} & set(rule.resources.keys()) for rule in workflow.rules)
        or getattr(workflow.executor_settings, "partition_config", None)
        or os.environ.get("SNAKEMAKE_SLURM_PARTITIONS")
    )
    cluster = "slurm" if workflow.executor_plugin.name == "slurm" and not elsewhere else "other"
    return cluster if workflow.non_local_exec else "local", str(workflow.workdir_init)


class Job(NamedTuple):
    inputs: set[str]
    written: set[str]


def job_record(path: str) -> dict[str, Any]:
    """Snakemake's record of the job that wrote `path`, or nothing. A long key is split into folders."""
    *folders, name = re.findall(".{1,254}", base64.urlsafe_b64encode(os.fsencode(path)).decode())
    with contextlib.suppress(OSError, ValueError):
        return dict(json.loads(Path(".snakemake/metadata", *(f"@{one}" for one in folders), name).read_bytes()))
    return {}


def job_writing(rules: list[Any], path: str) -> Job | None:
    """The job that would write `path` today. If it awaits a checkpoint, its record gives the inputs."""
    rule = next((one for one in rules if one.is_producer(path)), None)
    if rule is None:
        return None
    wildcards = rule.get_wildcards(path)
    inputs, *_, awaits_checkpoint = rule.expand_input(wildcards)
    earlier = job_record(path).get("input") or [] if awaits_checkpoint else []
    written = [*rule.expand_output(wildcards)[0], *rule.expand_log(wildcards)]
    return Job({*map(str, inputs), *earlier}, set(map(str, written)))


def inputs_of_targets(rules: list[Any]) -> list[str]:
    return [str(path) for rule in rules if not rule.output for path in rule.expand_input({})[0]]
