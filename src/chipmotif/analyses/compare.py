"""A comparison of peak sets, from their sites to its files. The command line and the workflow both come here."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from chipmotif import messages, run_record
from chipmotif.discovery.search import NOTHING, Outcome, run_search
from chipmotif.discovery.set_enrichment import Probe, rows_of
from chipmotif.errors import NothingToSearch
from chipmotif.formats import set_folders
from chipmotif.methods.options import SearchSettings
from chipmotif.results.model import MotifResult, SearchResult
from chipmotif.results.side_by_side import ComparedSet, SideBySide
from chipmotif.search_input.peak_sets import PeakSets

SHARED_NAME = "Shared by all"
# It gets a set's name, its filled folder, its outcome and its messages, and must write the folder's run.json.
Finish = Callable[[str, Path, Outcome, messages.Record], Any]


def run_comparison(
    sets: PeakSets, names: Sequence[str], settings: SearchSettings, threads: int, folder: Path, finish: Finish
) -> None:
    """A set with nothing to search gets valid, empty files and a warning, so the others finish."""
    folders = set_folders.set_folders(names)
    if folders[-1] != set_folders.SHARED:
        messages.note(f"A set is named {set_folders.SHARED!r}, so the sites that all share are in {folders[-1]}/.")
    names = [*names, SHARED_NAME + " sets" * (SHARED_NAME in names)]
    samples = [sets.sample(index).sequences for index in range(len(names))]
    compared = []
    for index, name in enumerate(names):
        messages.status(f"{name} ({index + 1} of {len(names)})")
        destination = run_record.result_folder(folder / folders[index], "compare")
        with messages.about(name), messages.recorded() as record, destination as partial:
            note = ""
            try:
                outcome = run_search(sets.search_input(index, name), settings, threads, sets.genome.contigs)
            except NothingToSearch as reason:
                messages.warn(note := str(reason))
                outcome = NOTHING
            outcome.write(partial, rna=False, located=True)
            finish(name, partial, outcome, record)
        data, shown = outcome.data, [entry.result for entry in outcome.entries if _is_shown(entry.result)]
        probes = {motif.id: Probe.of(motif, data) for motif in shown} if data else {}
        cells = rows_of(probes, samples, sets.baseline(index).sequences, threads)
        peaks = len(sets.sets[index]) if index < len(sets.sets) else None
        searched = int(data.bound.sum()) if data else 0
        note = note or "No enriched motif is significant." * (not shown)
        compared.append(ComparedSet(name, folders[index], peaks, len(sets.sites[index]), searched, note, cells))
    SideBySide("", sets.length, compared, [SearchResult.read(folder / one) for one in folders]).write(folder)


def _is_shown(motif: MotifResult) -> bool:
    """A depleted motif belongs to the other sets, where their own searches find it."""
    return not motif.may_be_chance and motif.bound_share > motif.background_share
