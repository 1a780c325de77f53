"""The slow half of a method's search of one experiment."""

from functools import partial
from typing import TYPE_CHECKING

import chipmotif.project.one_blas_thread  # noqa: F401
from chipmotif.methods.options import METHODS, SearchSettings
from chipmotif.project import jobs
from chipmotif.project.tasks import Task
from chipmotif.search_input.sources import read_input

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    task, method = Task(snakemake), METHODS[snakemake.params.method]
    settings = SearchSettings.of_sections(method.name, task.settings)
    read = partial(read_input, task.sources, task.genome_if_any, settings.preparation, snakemake.threads)
    method.module("workflow").write_runs(read, settings, snakemake.output[0], snakemake.threads)
