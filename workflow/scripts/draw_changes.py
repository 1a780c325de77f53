"""Draw a pair's change in binding."""

import html
from pathlib import Path
from typing import TYPE_CHECKING

from chipmotif.project import jobs
from chipmotif.render.print.differential import change_figures
from chipmotif.render.print.output import write_figures
from chipmotif.results.differential import ExplainedChange

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    title = html.unescape(snakemake.params.subjects[0])
    change = ExplainedChange.read(Path(snakemake.input.sites).parent, title, enriched=False)
    write_figures(snakemake.output[0], change_figures(change))
