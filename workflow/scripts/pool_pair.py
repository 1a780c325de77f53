"""Call peaks on the libraries of two experiments together."""

from typing import TYPE_CHECKING

import chipmotif.project.one_blas_thread  # noqa: F401
from chipmotif import messages, settings
from chipmotif.peaks.calling import PeakOptions, call_peaks
from chipmotif.project import jobs
from chipmotif.reads.library import Library

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]), messages.silenced():  # each experiment's own call has warned of its libraries
    chip = [Library.load(path) for path in snakemake.input.chip]
    controls = [Library.load(path) for path in snakemake.input.controls]
    options = settings.load(PeakOptions, "peaks", snakemake.params.settings["peaks"])
    call_peaks(chip, controls, options, snakemake.output[0], None, snakemake.threads)
