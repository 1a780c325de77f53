"""Search the peaks specific to one experiment against those specific to another."""

from pathlib import Path
from typing import TYPE_CHECKING

import chipmotif.project.one_blas_thread  # noqa: F401
from chipmotif import settings
from chipmotif.formats import files
from chipmotif.formats.peaks.peak_files import read_peaks
from chipmotif.methods.motifrg.variants import EMPTY_FILES
from chipmotif.model.search_input import SearchInput
from chipmotif.project import jobs
from chipmotif.project.running.searches import search_experiment
from chipmotif.regions.modes import RegionOptions
from chipmotif.run_record import checksums
from chipmotif.search_input.inputs import from_two_experiments

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

given = {**snakemake.params.settings, "compared": snakemake.params.names}
paths = [snakemake.input.first, snakemake.input.second]


def read() -> SearchInput:
    genome = jobs.open_genome(snakemake.input, given)
    first, second = (read_peaks(path, genome) for path in paths)
    options = settings.load(RegionOptions, "regions", given["regions"])
    names = given["compared"][0], given["compared"][1]
    return from_two_experiments(first, second, names, genome, options, given["search"]["mask_lowercase"])


with jobs.job(snakemake.log[0]):
    inputs = files.read_json(snakemake.input.genome_summary)["inputs"]
    inputs |= checksums([*paths, *jobs.as_list(snakemake.input.known), *jobs.as_list(snakemake.input.table)])
    folder, contigs = Path(snakemake.output[0]).parent, jobs.open_genome(snakemake.input, given).contigs
    search_experiment(read, "motifrg", given, inputs, folder, snakemake.threads, EMPTY_FILES, contigs)
