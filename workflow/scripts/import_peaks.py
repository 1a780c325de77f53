"""Read each experiment's peak files, and measure their quality."""

import logging
from typing import TYPE_CHECKING

from chipmotif import messages
from chipmotif.formats import files
from chipmotif.formats.peak_files import PeakColumns, load_peaks, read_peaks
from chipmotif.formats.run_record import FORMAT_VERSION, checksums
from chipmotif.peaks.imported import import_peaks
from chipmotif.project.running import jobs
from chipmotif.qc.experiments import experiment_quality

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

given = jobs.split(snakemake.input.peaks, map(len, snakemake.params.columns))


def read(number: int, record: messages.Record) -> None:
    paths, target = given[number], snakemake.output.peaks[number]
    genome = jobs.open_genome(snakemake.input, snakemake.params.settings)
    columns = [PeakColumns(*pair) for pair in snakemake.params.columns[number]]
    summary = import_peaks(paths, genome, target, jobs.open_blacklist(snakemake.input), columns)
    jobs.write_summary(snakemake.output.summaries[number], record, {**summary, "inputs": checksums(paths)})
    with messages.silenced():  # importing them said the same
        replicates = {path: load_peaks(path, genome, chosen).peaks for path, chosen in zip(paths, columns) if paths[1:]}
    quality = experiment_quality(snakemake.params.names[number], read_peaks(target), summary, [], replicates)
    files.write_json(snakemake.output.qualities[number], {"format_version": FORMAT_VERSION, **quality}, indent=None)


jobs.for_each(snakemake, read, logging.INFO)  # the user should see how each file was read
