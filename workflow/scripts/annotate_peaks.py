"""Annotate every experiment's peaks with the motifs of its first method, and with the genes."""

from typing import TYPE_CHECKING

from chipmotif.analyses.annotate import Annotator
from chipmotif.annotate.analysis import AnnotateOptions
from chipmotif.project import jobs
from chipmotif.project.tasks import Task

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    task = Task(snakemake)
    annotator = Annotator(task.genome, task.path("genes"), AnnotateOptions(**task.settings["annotate"]))
    for motifs, peaks, summary in zip(task.paths("motifs"), task.peak_sets, jobs.as_list(snakemake.output.summaries)):
        annotator.annotate(motifs, peaks, snakemake.threads, task.destination(summary, "annotate"))
