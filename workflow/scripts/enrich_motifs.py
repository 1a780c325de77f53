"""Test the known motifs on one experiment."""

from typing import TYPE_CHECKING

from chipmotif.analyses.enrich import enrich
from chipmotif.project import jobs
from chipmotif.project.tasks import Task
from chipmotif.search_input.options import Preparation

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    task, name = Task(snakemake), snakemake.params.name
    to = task.destination(snakemake.output[0], "enrich", name=name)
    enrich(task.sources, task.genome_if_any, Preparation.of(task.settings), snakemake.threads, to)
