"""Measure the quality of one experiment that is given as peak files."""

from typing import TYPE_CHECKING

from chipmotif.formats import files
from chipmotif.formats.peaks.peak_files import read_peaks
from chipmotif.peaks.imported import replicate_peaks
from chipmotif.project import jobs
from chipmotif.qc.experiments import experiment_quality
from chipmotif.run_record import FORMAT_VERSION

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    genome = jobs.open_genome(snakemake.input, snakemake.params.settings)
    given = dict(zip(snakemake.input.peak_files, snakemake.params.columns))
    peaks, summary = read_peaks(snakemake.input.peaks), files.read_json(snakemake.input.summary)
    quality = experiment_quality(snakemake.params.name, peaks, summary, [], replicate_peaks(given, genome))
    files.write_json(snakemake.output[0], {"format_version": FORMAT_VERSION, **quality}, indent=None)
