"""Write one library's track."""

from typing import TYPE_CHECKING

import chipmotif.project.one_blas_thread  # noqa: F401
from chipmotif.coverage.tracks import counted_reads, density_of
from chipmotif.formats import files
from chipmotif.project import jobs

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    calling = files.read_json(snakemake.input.calling)
    density = density_of([counted_reads(snakemake.input.library, calling)], snakemake.params.is_control, calling)
    density.write_track(snakemake.output[0])
