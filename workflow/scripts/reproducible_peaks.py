"""Find one experiment's reproducible peaks."""

from typing import TYPE_CHECKING

import chipmotif.project.one_blas_thread  # noqa: F401
from chipmotif import settings
from chipmotif.peaks.calling import PeakOptions
from chipmotif.project import jobs
from chipmotif.reads.library import Library
from chipmotif.reproducibility.pairs import IdrOptions
from chipmotif.reproducibility.replicates import reproduce

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]) as record:
    given, output = snakemake.params.settings, snakemake.output
    chip = dict(zip(snakemake.params.names, map(Library.load, snakemake.input.chip), strict=True))
    controls = [Library.load(path) for path in snakemake.input.controls]
    calling, options = (
        settings.load(PeakOptions, "peaks", given["peaks"]),
        settings.load(IdrOptions, "idr", given["idr"]),
    )
    called = snakemake.input.called
    summary = reproduce(
        chip, controls, called, calling, options, given["seed"], output.peaks, output.table, snakemake.threads
    )
    jobs.write_summary(output.summary, record, summary)
