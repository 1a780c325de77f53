"""Draw one paper's kinds of figure, for all experiments."""

import html
from pathlib import Path
from typing import TYPE_CHECKING

from chipmotif.formats import files
from chipmotif.methods.options import METHODS
from chipmotif.project import jobs
from chipmotif.render.print.output import write_figures
from chipmotif.results.model import SearchResult

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    names, factors = (list(map(html.unescape, texts)) for texts in (snakemake.params.names, snakemake.params.factors))
    folders = [Path(path).parent for path in jobs.as_list(snakemake.input.searches)]
    searches = {folder.parent.name: SearchResult.read(folder, name) for name, folder in zip(names, folders)}
    site_level = [files.read_json(path) for path in jobs.as_list(snakemake.input.site_level)]
    figures = METHODS[snakemake.wildcards.paper].module("figures")
    write_figures(snakemake.output[0], figures.of_panel(searches, factors, site_level))
