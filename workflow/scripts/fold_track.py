"""Write the track of one experiment's ChIP over its control."""

from typing import TYPE_CHECKING

import chipmotif.project.one_blas_thread  # noqa: F401
from chipmotif.coverage.tracks import counted_reads, density_of, write_fold_track
from chipmotif.formats import files
from chipmotif.project import jobs

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    calling = files.read_json(snakemake.input.calling)
    chip = density_of([counted_reads(path, calling) for path in snakemake.input.chip], False, calling)
    control = density_of([counted_reads(path, calling) for path in snakemake.input.controls], True, calling)
    write_fold_track(snakemake.output[0], chip, control, calling["effective_genome_size"])
