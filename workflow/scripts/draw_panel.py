"""Draw the heat maps of found and of known motifs against experiments, and the experiments' annotations."""

import html
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

from chipmotif.annotate.summary import Annotation
from chipmotif.known.identity import Factors
from chipmotif.project import jobs
from chipmotif.render.print.annotation import annotation_figures
from chipmotif.render.print.differential import likeness_figures
from chipmotif.render.print.enrichment import family_figures
from chipmotif.render.print.output import write_figures
from chipmotif.render.print.panel import heat_maps
from chipmotif.results.differential import Likeness
from chipmotif.results.enrichment import Enrichment
from chipmotif.results.model import SearchResult
from chipmotif.results.own_names import with_own_names

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    names = list(map(html.unescape, snakemake.params.names))
    paths = jobs.as_list(snakemake.input.searches)
    searches = [SearchResult.read(Path(path).parent, name) for name, path in zip(names, paths)]
    factors = Factors.chosen(next(iter(jobs.as_list(snakemake.input.known_motifs)), None), searches[0].rna)
    searches = [
        with_own_names(one, html.unescape(own), factors) for one, own in zip(searches, snakemake.params.factors)
    ]
    known = [Enrichment.read(Path(path).parent, name) for name, path in zip(names, snakemake.input.known)]
    write_figures(snakemake.output[0], chain(heat_maps(searches), family_figures(known) if known else ()))
    summaries = jobs.as_list(snakemake.input.annotations)
    annotations = [Annotation.read(Path(path).parent, ".", name) for name, path in zip(names, summaries)]
    write_figures(snakemake.output[0], annotation_figures(annotations))
    for path in jobs.as_list(snakemake.input.consensus):
        write_figures(snakemake.output[0], likeness_figures(Likeness.read(Path(path).parent)))
