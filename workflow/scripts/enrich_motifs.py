"""Test the known motifs on one experiment."""

from pathlib import Path
from typing import TYPE_CHECKING

import chipmotif.project.one_blas_thread  # noqa: F401
from chipmotif.project import jobs
from chipmotif.project.running.enrichment import enrich_experiment

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    given = {**snakemake.params.settings, "column": snakemake.params.column}
    enrich_experiment(snakemake.input, given, Path(snakemake.output.tables).parent)
