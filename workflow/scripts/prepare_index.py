"""Link to the user's index if it is this genome's, and else to one from the cache."""

import logging
from pathlib import Path
from typing import TYPE_CHECKING

import chipmotif.project.one_blas_thread  # noqa: F401
from chipmotif.alignment.index import prepare_index
from chipmotif.formats import files
from chipmotif.project import jobs

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0], logging.INFO):
    genome = jobs.open_genome(snakemake.input, {"partial_genome": False})
    [checksum] = files.read_json(snakemake.input.genome_summary)["inputs"].values()
    target = Path(snakemake.output[0]).with_suffix("")
    existing = next((str(Path(path).with_suffix("")) for path in snakemake.input.existing), None)
    prepare_index(target.parent.name, genome, checksum, target, existing, snakemake.params.required, snakemake.threads)
