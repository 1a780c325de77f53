"""Give each region its evidence in each experiment."""

from functools import cache
from typing import TYPE_CHECKING

import chipmotif.project.running.one_blas_thread  # noqa: F401
from chipmotif import messages
from chipmotif.evidence.region_table import region_evidence
from chipmotif.formats.peak_files import read_peaks
from chipmotif.model.intervals import Intervals
from chipmotif.project.running import jobs

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

tracks = jobs.split(snakemake.input.tracks, snakemake.params.tracks)


@cache
def read_regions() -> Intervals:
    return read_peaks(snakemake.input.regions)


def weigh(number: int, record: messages.Record) -> None:
    genome = jobs.open_genome(snakemake.input, snakemake.params.settings)
    peaks, track = read_peaks(snakemake.input.peaks[number]), next(iter(tracks[number]), None)
    region_evidence(read_regions(), peaks, genome, track, snakemake.params.adjust).write(snakemake.output[number])


jobs.for_each(snakemake, weigh)
