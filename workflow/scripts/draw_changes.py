"""Draw a pair's change in binding."""

import html
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

from chipmotif.analyses.signal import Member, signal_of_change
from chipmotif.formats import files
from chipmotif.project import jobs
from chipmotif.render.print.differential import change_figures
from chipmotif.render.print.output import write_figures
from chipmotif.render.print.signal import heat_map_figures
from chipmotif.results.differential import ExplainedChange

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    title = html.unescape(snakemake.params.subjects[0])
    change = ExplainedChange.read(Path(snakemake.input.sites).parent, title, enriched=False)
    libraries = zip(snakemake.params.samples, snakemake.input.libraries)
    members = [Member(html.unescape(name), False, path) for name, path in libraries]
    signal = signal_of_change(title, change.test, members, files.read_json(snakemake.input.calling))
    write_figures(snakemake.output[0], chain(change_figures(change), heat_map_figures(signal)))
