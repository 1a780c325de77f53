"""Read each experiment's peak files."""

import logging
from typing import TYPE_CHECKING

from chipmotif import messages
from chipmotif.formats.peak_files import PeakColumns
from chipmotif.formats.run_record import checksums
from chipmotif.peaks.imported import import_peaks
from chipmotif.project.running import jobs

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

given = jobs.split(snakemake.input.peaks, map(len, snakemake.params.columns))


def read(number: int, record: messages.Record) -> None:
    paths, target = given[number], snakemake.output.peaks[number]
    genome = jobs.open_genome(snakemake.input, snakemake.params.settings)
    columns = [PeakColumns(*pair) for pair in snakemake.params.columns[number]]
    summary = import_peaks(paths, genome, target, jobs.open_blacklist(snakemake.input), columns)
    jobs.write_summary(snakemake.output.summaries[number], record, {**summary, "inputs": checksums(paths)})


jobs.for_each(snakemake, read, logging.INFO)  # the user should see how each file was read
