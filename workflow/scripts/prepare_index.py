"""Link to the user's index if it is this genome's, and else to one from the cache."""

import logging
from pathlib import Path
from typing import TYPE_CHECKING

import chipmotif.project.one_blas_thread  # noqa: F401
from chipmotif.alignment.index import prepare_index, prepare_twin
from chipmotif.alignment.index_files import prefix_of
from chipmotif.formats import files
from chipmotif.project import jobs

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0], logging.INFO):
    target = Path(prefix_of(snakemake.output[0]))
    if snakemake.input.twin_of:
        prepare_twin(prefix_of(snakemake.input.twin_of[0]), target)
    else:
        genome = jobs.open_genome(snakemake.input, {"partial_genome": False})
        [checksum] = files.read_json(snakemake.input.genome_summary)["inputs"].values()
        existing = next(map(prefix_of, snakemake.input.existing), None)
        required = snakemake.params.required
        prepare_index(target.parent.name, genome, checksum, target, existing, required, snakemake.threads)
