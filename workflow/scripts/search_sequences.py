"""Search sequences with one column of an evidence table and one method."""

from pathlib import Path
from typing import TYPE_CHECKING

import chipmotif.project.one_blas_thread  # noqa: F401
from chipmotif.methods.motifcatcher import workflow as motifcatcher
from chipmotif.model.search_input import SearchInput
from chipmotif.project import jobs
from chipmotif.project.running.searches import search_experiment, search_settings
from chipmotif.run_record import checksums
from chipmotif.search_input.sources import Sources, read_input

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

given, method = (
    {**motifcatcher.with_runs(snakemake.params.settings, snakemake.input.runs), "column": snakemake.params.column},
    snakemake.wildcards.method,
)


def read() -> SearchInput:
    evidence = snakemake.input.evidence, given["column"], given["type"]
    extras = tuple(snakemake.input.orthologs), tuple(snakemake.input.signals)
    sources = Sources(snakemake.input.sequences, None, *evidence, given["rna"], *extras)
    return read_input(sources, None, search_settings(method, given).preparation, snakemake.threads)


with jobs.job(snakemake.log[0]):
    folder = Path(snakemake.output[0]).parent
    search_experiment(read, method, given, checksums(snakemake.input), folder, snakemake.threads)
