"""The search of one experiment by one method, as a job of the workflow."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from chipmotif import messages, run_record
from chipmotif.discovery.search import NOTHING, run_search
from chipmotif.errors import NothingToSearch, PathLike
from chipmotif.evidence.region_table import RegionEvidence
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.methods.interface import Extras
from chipmotif.methods.options import SearchSettings
from chipmotif.model.search_input import SearchInput
from chipmotif.project import jobs
from chipmotif.search_input.inputs import Candidates, Comparing, against_flanks, from_regions


def search_settings(method: str, parameters: Mapping[str, Any]) -> SearchSettings:
    return SearchSettings.of_sections(method, parameters["search"], parameters[method], parameters["seed"])


def read_regions(inputs: Any, parameters: Mapping[str, Any]) -> SearchInput:
    """What a job searches, from its rule's genome, `evidence` and `blacklist`."""
    table, genome = RegionEvidence.read(inputs.evidence), jobs.open_genome(inputs, parameters)
    shared = parameters["search"]
    comparing = Comparing(shared["adjust"], parameters["seed"])
    if not (shared["flanking_background"] and table.bound.any()):
        return from_regions(table, genome, parameters["mode"], parameters["scale"], shared["mask_lowercase"], comparing)
    bound = Candidates.at(table.regions[table.bound], genome, shared["mask_lowercase"])
    avoided = jobs.open_blacklist(inputs).on(genome.contigs)
    return against_flanks(bound, avoided, genome, shared["mask_lowercase"], comparing)


def search_experiment(
    read: Callable[[], SearchInput],
    method: str,
    parameters: Mapping[str, Any],
    inputs: Mapping[str, str],
    folder: PathLike,
    threads: int,
    empty_files: Mapping[str, str] | None = None,
    genome: Contigs | None = None,
) -> None:
    """An experiment with nothing to search gets valid, empty files and a warning, so the others finish.

    `empty_files` are the method's own files for that case, if the rule declares any. `genome` shows the taxon.
    """
    settings = search_settings(method, parameters)
    with messages.recorded() as record, run_record.result_folder(folder, "workflow") as partial:
        try:
            outcome = run_search(read(), settings, threads, genome)
        except NothingToSearch as reason:
            messages.warn(str(reason))
            outcome = replace(NOTHING, extras=Extras(dict(empty_files or {})))
        outcome.write(Path(partial), parameters["rna"], located=bool(parameters["mode"]))
        stated = {key: value for key, value in parameters.items() if key not in ("version", "seed")}
        content = run_record.run_record("workflow", {**stated, "method": method}, settings.seed, inputs, record)
        run_record.write_run_record(partial, content)
