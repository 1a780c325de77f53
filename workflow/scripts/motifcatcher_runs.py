"""MotifCatcher's runs for one experiment."""

from typing import TYPE_CHECKING

import chipmotif.project.one_blas_thread  # noqa: F401
from chipmotif.methods.motifcatcher import workflow as motifcatcher
from chipmotif.model.search_input import SearchInput
from chipmotif.project import jobs
from chipmotif.project.running.searches import read_regions, search_settings
from chipmotif.search_input.sources import Sources, read_input

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

given = snakemake.params.settings


def read() -> SearchInput:
    if given["mode"]:
        return read_regions(snakemake.input, given)
    evidence = snakemake.input.evidence, snakemake.params.column, given["type"]
    sources = Sources(snakemake.input.sequences, None, *evidence, given["rna"])
    return read_input(sources, None, settings.preparation, snakemake.threads)


with jobs.job(snakemake.log[0]):
    settings = search_settings(motifcatcher.METHOD, given)
    motifcatcher.write_runs(read, settings, snakemake.output[0], snakemake.threads)
