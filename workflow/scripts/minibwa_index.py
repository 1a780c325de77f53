"""Build the genome's minibwa index."""

from pathlib import Path
from typing import TYPE_CHECKING

from chipmotif.alignment.index import build_minibwa_index
from chipmotif.project import jobs

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    genome = jobs.open_genome(snakemake.input, {"partial_genome": False})
    build_minibwa_index(genome, Path(snakemake.output[0]).with_suffix(""))
