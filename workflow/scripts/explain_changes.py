"""Search the sites that go up in a pair, and those that go down."""

from pathlib import Path
from typing import TYPE_CHECKING

import chipmotif.project.one_blas_thread  # noqa: F401
from chipmotif.analyses.differential import explain_changes
from chipmotif.methods.options import SearchSettings
from chipmotif.project import jobs
from chipmotif.project.tasks import Task

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    task, table = Task(snakemake), Path(snakemake.input.sites)
    search = SearchSettings.of_sections(task.settings["method"], task.settings)
    most, to = task.settings["compare"]["max_sites"], task.destination(table)
    explain_changes(table, task.genome, search, most, snakemake.params.enrich, snakemake.threads, to)
