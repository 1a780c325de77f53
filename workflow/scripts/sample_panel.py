"""Sample the summits of every experiment, and of open chromatin."""

from typing import TYPE_CHECKING

from chipmotif.formats.peaks.peak_files import read_peaks
from chipmotif.project import jobs
from chipmotif.search_input.panel import write_panel

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    open_chromatin = read_peaks(snakemake.input.regions[0]) if snakemake.params.is_open else None
    write_panel(snakemake.output[0], [read_peaks(path) for path in snakemake.input.peaks], open_chromatin)
