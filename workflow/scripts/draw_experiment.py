"""Draw each experiment's figures."""

import html
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

import chipmotif.project.running.one_blas_thread  # noqa: F401
from chipmotif import messages
from chipmotif.annotate.summary import Annotation
from chipmotif.formats import files
from chipmotif.project.running import jobs
from chipmotif.render.print.annotation import annotation_figures
from chipmotif.render.print.enrichment import known_motif_figures
from chipmotif.render.print.output import write_figures
from chipmotif.render.print.sets import experiment_figures
from chipmotif.results.enrichment import Enrichment
from chipmotif.results.model import SearchResult

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

names = [html.unescape(subject) for subject in snakemake.params.subjects]
methods = len(snakemake.input.searches) // len(names)
searched = jobs.split(snakemake.input.searches, [methods] * len(names))
qualities = jobs.split(snakemake.input.quality, snakemake.params.qualities)


def draw(number: int, record: messages.Record) -> None:
    name, folder = names[number], snakemake.output[number]
    searches = [SearchResult.read(Path(path).parent, name) for path in searched[number]]
    quality = next(map(files.read_json, qualities[number]), None)
    known = [Enrichment.read(Path(path).parent, name) for path in snakemake.input.known[number : number + 1]]
    write_figures(folder, chain(experiment_figures(searches, quality), *map(known_motif_figures, known)))
    for path in snakemake.input.annotation:
        write_figures(folder, annotation_figures([Annotation.read(Path(path).parent, ".", name)]))


jobs.for_each(snakemake, draw)
