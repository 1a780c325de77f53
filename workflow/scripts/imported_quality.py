"""Measure the quality of each experiment that is given as peak files."""

from typing import TYPE_CHECKING

from chipmotif import messages
from chipmotif.formats import files
from chipmotif.formats.peak_files import PeakColumns, load_peaks, read_peaks
from chipmotif.formats.run_record import FORMAT_VERSION
from chipmotif.project.running import jobs
from chipmotif.qc.experiments import experiment_quality

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

given = jobs.split(snakemake.input.peak_files, map(len, snakemake.params.columns))


def measure(number: int, record: messages.Record) -> None:
    genome = jobs.open_genome(snakemake.input, snakemake.params.settings)
    compared = zip(given[number], snakemake.params.columns[number]) if len(given[number]) > 1 else ()
    with messages.silenced():  # importing them said the same
        replicates = {path: load_peaks(path, genome, PeakColumns(*columns)).peaks for path, columns in compared}
    peaks, summary = read_peaks(snakemake.input.peaks[number]), files.read_json(snakemake.input.summaries[number])
    quality = experiment_quality(snakemake.params.names[number], peaks, summary, [], replicates)
    files.write_json(snakemake.output[number], {"format_version": FORMAT_VERSION, **quality}, indent=None)


jobs.for_each(snakemake, measure)
