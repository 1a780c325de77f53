"""Reuse or build the genome's BWA index."""

from pathlib import Path
from typing import TYPE_CHECKING

from chipmotif.alignment.index import prepare_index
from chipmotif.project import jobs

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    genome = jobs.open_genome(snakemake.input, {"partial_genome": False})
    existing = next((str(Path(path).with_suffix("")) for path in snakemake.input.existing), None)
    prepare_index(genome, Path(snakemake.output[0]).with_suffix(""), existing, snakemake.params.required)
