"""Read one experiment's peak files."""

import logging
from typing import TYPE_CHECKING

from chipmotif.formats.peaks.peak_files import PeakColumns
from chipmotif.peaks.imported import import_peaks
from chipmotif.project import jobs
from chipmotif.run_record import checksums

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0], logging.INFO) as record:  # the user should see how each file was read
    paths, genome = snakemake.input.peaks, jobs.open_genome(snakemake.input, snakemake.params.settings)
    columns = [PeakColumns(*pair) for pair in snakemake.params.columns]
    summary = import_peaks(paths, genome, snakemake.output.peaks, jobs.open_blacklist(snakemake.input), columns)
    jobs.write_summary(snakemake.output.summary, record, {**summary, "inputs": checksums(paths)})
