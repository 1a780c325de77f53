"""Search one experiment with one method."""

from typing import TYPE_CHECKING

import chipmotif.project.one_blas_thread  # noqa: F401
from chipmotif.analyses.search import search
from chipmotif.methods.options import METHODS, SearchSettings
from chipmotif.project import jobs
from chipmotif.project.tasks import Task

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    task, method = Task(snakemake), METHODS[snakemake.wildcards.method]
    given = (
        method.module("workflow").with_runs(task.settings, task.path("runs")) if method.saves_runs else task.settings
    )
    to = task.destination(snakemake.output[0], name=snakemake.params.name)
    search(task.sources, task.genome_if_any, SearchSettings.of_sections(method.name, given), snakemake.threads, to)
