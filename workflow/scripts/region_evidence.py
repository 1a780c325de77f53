"""Give each region its evidence in one experiment."""

from dataclasses import replace
from typing import TYPE_CHECKING

from chipmotif.evidence.region_table import region_evidence
from chipmotif.formats.peaks.peak_files import read_peaks
from chipmotif.project import jobs

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    genome = jobs.open_genome(snakemake.input, snakemake.params.settings)
    regions = replace(read_peaks(snakemake.input.regions), summits=read_peaks(snakemake.input.summits).starts)
    peaks = read_peaks(snakemake.input.peaks)
    track = next(iter(snakemake.input.track), None)
    region_evidence(regions, peaks, genome, track, snakemake.params.adjust).write(snakemake.output[0])
