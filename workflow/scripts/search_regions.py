"""Search one experiment's regions with one method."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import chipmotif.project.one_blas_thread  # noqa: F401
from chipmotif.formats import files
from chipmotif.formats.tracks.signal_tracks import check_track
from chipmotif.methods.motifcatcher import workflow as motifcatcher
from chipmotif.model.search_input import SearchInput
from chipmotif.project import jobs
from chipmotif.project.running.searches import read_regions, search_experiment
from chipmotif.run_record import checksums

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

given = motifcatcher.with_runs(snakemake.params.settings, snakemake.input.runs)


def read() -> SearchInput:
    paths = tuple(snakemake.input.signals)
    tracks = {path: check_track(path, jobs.open_genome(snakemake.input, given).contigs) for path in paths}
    return replace(read_regions(snakemake.input, given), signals=paths, signal_contigs=tracks)


with jobs.job(snakemake.log[0]):
    inputs = files.read_json(snakemake.input.genome_summary)["inputs"]
    inputs |= checksums([snakemake.input.evidence, *jobs.as_list(snakemake.input.known)])
    inputs |= checksums([*snakemake.input.signals, *snakemake.input.option_files])
    folder = Path(snakemake.output[0]).parent
    contigs = jobs.open_genome(snakemake.input, given).contigs
    search_experiment(read, snakemake.wildcards.method, given, inputs, folder, snakemake.threads, genome=contigs)
