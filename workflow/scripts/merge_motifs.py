"""Merge the motifs of all methods into one table, and those of all experiments into one MEME file."""

from pathlib import Path
from typing import TYPE_CHECKING

from chipmotif.formats import files
from chipmotif.project import jobs
from chipmotif.results.groups import joined_motifs, merged_table
from chipmotif.results.model import SearchResult

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    methods, folders = snakemake.params.settings["methods"], [Path(path).parent for path in snakemake.input]
    searches = {f"{folder.parent.name}_{folder.name}": SearchResult.read(folder) for folder in folders}
    in_order = iter(searches.values())
    experiments = {name: [next(in_order) for _ in methods] for name in snakemake.params.names}
    files.write_text(snakemake.output[0], merged_table(experiments, methods))
    files.write_text(snakemake.output[1], joined_motifs(searches))
