"""Search the sites specific to each experiment of a comparison, and those that all share."""

from pathlib import Path
from typing import TYPE_CHECKING

import chipmotif.project.one_blas_thread  # noqa: F401
from chipmotif import messages, run_record, settings
from chipmotif.analyses.compare import run_comparison
from chipmotif.discovery.search import Outcome
from chipmotif.formats import files
from chipmotif.formats.peaks.peak_files import read_peaks
from chipmotif.project import jobs
from chipmotif.project.running.searches import search_settings
from chipmotif.regions.modes import RegionOptions
from chipmotif.search_input.peak_sets import CompareOptions, PeakSets

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

given = {**snakemake.params.settings, "compared": snakemake.params.names}

with jobs.job(snakemake.log[0]):
    options = settings.load(CompareOptions, "compare", given["compare"])
    search, genome = search_settings(options.method, given), jobs.open_genome(snakemake.input, given)
    inputs = files.read_json(snakemake.input.genome_summary)["inputs"]
    inputs |= run_record.checksums([*snakemake.input.peaks, *jobs.as_list(snakemake.input.known), *search.files()])
    stated = {key: value for key, value in given.items() if key not in ("version", "seed")}

    def finish(name: str, folder: Path, outcome: Outcome, record: messages.Record) -> None:
        parameters = {**stated, "input": name, "method": options.method}
        run_record.write_run_record(folder, run_record.run_record("workflow", parameters, search.seed, inputs, record))

    peaks = [read_peaks(path, genome) for path in snakemake.input.peaks]
    sets = PeakSets(
        peaks, genome, options, settings.load(RegionOptions, "regions", given["regions"]), search.preparation
    )
    run_comparison(sets, given["compared"], search, snakemake.threads, Path(snakemake.output.summary).parent, finish)
