"""Test the known motifs on each experiment."""

from pathlib import Path
from types import SimpleNamespace
from typing import TYPE_CHECKING

import chipmotif.project.running.one_blas_thread  # noqa: F401
from chipmotif import messages
from chipmotif.project.running import jobs
from chipmotif.project.running.enrichment import enrich_experiment

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake


def enrich(number: int, record: messages.Record) -> None:
    inputs = SimpleNamespace(**dict(snakemake.input.items()))
    inputs.evidence = jobs.as_list(inputs.evidence)[number]
    given = {**snakemake.params.settings, "column": snakemake.params.columns[number]}
    enrich_experiment(inputs, given, Path(snakemake.output.tables[number]).parent)


jobs.for_each(snakemake, enrich)
