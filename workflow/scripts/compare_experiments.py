"""Search the specific and the shared sites of experiments, or those of a pair against each other."""

from typing import TYPE_CHECKING

import chipmotif.project.one_blas_thread  # noqa: F401
from chipmotif import settings
from chipmotif.analyses.compare import Comparison, search_pair, search_sets
from chipmotif.methods.options import SearchSettings
from chipmotif.project import jobs
from chipmotif.project.tasks import Task
from chipmotif.search_input.peak_sets import CompareOptions

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    task, names = Task(snakemake), snakemake.params.names
    options = settings.load(CompareOptions, "compare", task.settings["compare"])
    search = SearchSettings.of_sections(task.settings["method"], task.settings)
    comparison = Comparison(task.peak_sets, names, task.genome, options, search, task.path("genes"))
    analysis = search_pair if snakemake.params.as_pair else search_sets
    analysis(comparison, snakemake.threads, task.destination(snakemake.output[0], compared=names))
