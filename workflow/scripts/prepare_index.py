"""Link to the user's index if it is this genome's, and else to one from the cache."""

import logging
from pathlib import Path
from typing import TYPE_CHECKING

import chipmotif.project.one_blas_thread  # noqa: F401
from chipmotif.alignment.index import prepare_index, prepare_twin
from chipmotif.formats import files
from chipmotif.project import jobs

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0], logging.INFO):
    target = Path(snakemake.output[0]).with_suffix("")
    if snakemake.input.twin_of:
        prepare_twin(Path(snakemake.input.twin_of[0]).with_suffix(""), target)
    else:
        genome = jobs.open_genome(snakemake.input, {"partial_genome": False})
        [checksum] = files.read_json(snakemake.input.genome_summary)["inputs"].values()
        existing = next((str(Path(path).with_suffix("")) for path in snakemake.input.existing), None)
        required = snakemake.params.required
        prepare_index(target.parent.name, genome, checksum, target, existing, required, snakemake.threads)
