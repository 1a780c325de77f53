"""Draw one experiment's figures."""

import html
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

import chipmotif.project.one_blas_thread  # noqa: F401
from chipmotif.analyses.signal import Member, signal_of
from chipmotif.annotate.summary import Annotation
from chipmotif.formats import files
from chipmotif.formats.peaks.peak_files import read_peaks
from chipmotif.known.identity import Factors
from chipmotif.project import jobs
from chipmotif.project.tasks import Task
from chipmotif.render.print.annotation import annotation_figures
from chipmotif.render.print.enrichment import known_motif_figures
from chipmotif.render.print.output import write_figures
from chipmotif.render.print.read_positions import position_figures
from chipmotif.render.print.sets import experiment_figures
from chipmotif.render.print.signal import signal_figures
from chipmotif.results.enrichment import Enrichment
from chipmotif.results.model import SearchResult
from chipmotif.results.own_names import with_own_names

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    task = Task(snakemake)
    name, folder = html.unescape(snakemake.params.subjects[0]), snakemake.output[0]
    searches = [SearchResult.read(Path(path).parent, name) for path in snakemake.input.searches]
    factors = Factors.chosen(task.path("known_motifs"), searches[0].rna)
    searches = [with_own_names(search, html.unescape(snakemake.params.factor), factors) for search in searches]
    quality = next(map(files.read_json, snakemake.input.quality), None)
    known = [Enrichment.read(Path(path).parent, name) for path in snakemake.input.known]
    write_figures(folder, chain(experiment_figures(searches, quality), *map(known_motif_figures, known)))
    if task.path("peaks"):
        names = [(html.unescape(sample), control, aligned) for sample, control, aligned in task.params.members]
        members = [Member(one[0], one[1], path) for one, path in zip(names, task.paths("libraries"))]
        peaks, calling = read_peaks(task.inputs.peaks), files.read_json(task.inputs.calling)
        write_figures(folder, signal_figures(signal_of(searches[0], peaks, task.genome, members, calling)))
        from_fastq = [sample for sample, _, aligned_here in names if aligned_here]
        write_figures(
            folder, position_figures(name, dict(zip(from_fastq, map(files.read_json, task.paths("alignments")))))
        )
    for path in snakemake.input.annotation:
        write_figures(folder, annotation_figures([Annotation.read(Path(path).parent, ".", name)]))
