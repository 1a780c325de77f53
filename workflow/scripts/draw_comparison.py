"""Draw a comparison of experiments."""

import html
import itertools
from pathlib import Path
from typing import TYPE_CHECKING

from chipmotif.methods.options import COMPARING
from chipmotif.project import jobs
from chipmotif.render.print.output import write_figures
from chipmotif.render.print.side_by_side import side_by_side_figures
from chipmotif.results.model import SearchResult
from chipmotif.results.side_by_side import SideBySide

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    title, *names = map(html.unescape, [*snakemake.params.subjects, *snakemake.params.names])
    sheets = side_by_side_figures(SideBySide.read(Path(snakemake.input.sets).parent, title))
    pair = [SearchResult.read(Path(path).parent, name) for name, path in zip([title, *names], snakemake.input.pair)]
    own = COMPARING.module("figures").comparison_figures(pair[0], pair[1:]) if pair else []
    write_figures(snakemake.output[0], itertools.chain(sheets, own))
