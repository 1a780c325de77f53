"""Write one library's filtered reads as BAM."""

from typing import TYPE_CHECKING

import chipmotif.project.one_blas_thread  # noqa: F401
from chipmotif.coverage.filtered_bam import write_bam
from chipmotif.project import jobs
from chipmotif.reads.library import Library

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    write_bam(snakemake.output[0], Library.load(snakemake.input[0]))
