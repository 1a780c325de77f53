"""Call one experiment's peaks."""

from typing import TYPE_CHECKING

import chipmotif.project.one_blas_thread  # noqa: F401
from chipmotif import settings
from chipmotif.peaks.calling import PeakOptions, call_peaks
from chipmotif.project import jobs
from chipmotif.reads.library import Library

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]) as record:
    chip = [Library.load(path) for path in snakemake.input.chip]
    controls = [Library.load(path) for path in snakemake.input.controls]
    options = settings.load(PeakOptions, "peaks", snakemake.params.settings["peaks"])
    output = snakemake.output
    summary = call_peaks(chip, controls, options, output.peaks, output.track, snakemake.threads, output.artefacts)
    jobs.write_summary(output.summary, record, summary)
