"""Test each site of a pair of experiments for a change in binding."""

from pathlib import Path
from typing import TYPE_CHECKING

import chipmotif.project.one_blas_thread  # noqa: F401
from chipmotif.analyses.differential import Pair, compare_counts
from chipmotif.project import jobs
from chipmotif.project.tasks import Task

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    task, given = Task(snakemake), snakemake.input
    normalise = task.settings["differential"]["normalise"]
    pair = Pair(snakemake.params.names, Path(given.counts), given.pooled, task.path("genes"), normalise)
    compare_counts(pair, task.genome, snakemake.threads, task.destination(snakemake.output[0]))
