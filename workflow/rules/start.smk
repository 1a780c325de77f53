"""What happens before the first job: the jobs' environment, the locks, and the checks of the data."""

import sys

from chipmotif.errors import InputError
from chipmotif.project.engine import environment, failures, internals, locks

with failures.one_message():
    ENVIRONMENT = environment.conda_file(WORKFLOW_ROOT) if USES_CONDA else "../../envs/chipmotif.yaml"
    if internals.may_run_jobs(workflow):
        for note in locks.release_dead_runs(asked_to_unlock="--unlock" in sys.argv):
            logger.warning(note)
EARLIER_LOCKS = locks.present()


def tell_of_plan():
    for note in plan.notes:
        logger.warning(f"note: {note}")
    for warning in plan.warnings:
        logger.warning(f"warning: {warning}")


if internals.is_dry_run(workflow):
    tell_of_plan()


def before_first_job():
    if owner := internals.lock_owner(workflow):
        locks.record_owner(EARLIER_LOCKS, *owner)
    tell_of_plan()
    with failures.one_message():
        if USES_CONDA:
            environment.check_data(internals.conda_prefixes(workflow), staging.given, staging.remote_texts())
        elif not IS_INSTALLED:
            cause = "chipmotif is not installed beside Snakemake, so its jobs cannot run."
            raise InputError(cause, "Add `--sdm conda`, or install chipmotif with pip.")
        else:
            from chipmotif.project import preflight

            preflight.check_data(staging.given, staging.remote_texts())
