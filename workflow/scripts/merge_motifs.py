"""Merge the motifs of all methods into one table."""

from pathlib import Path
from typing import TYPE_CHECKING

from chipmotif.formats import files
from chipmotif.project import jobs
from chipmotif.results.groups import merged_table
from chipmotif.results.model import SearchResult

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    methods, paths = snakemake.params.settings["methods"], iter(snakemake.input)
    experiments = {
        name: [SearchResult.read(Path(next(paths)).parent) for _ in methods] for name in snakemake.params.names
    }
    files.write_text(snakemake.output[0], merged_table(experiments, methods))
