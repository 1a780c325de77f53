"""Which figures an experiment or a folder of `find` gets. A method's own come from its module `figures`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from chipmotif.errors import InputError, PathLike
from chipmotif.known.identity import Factors
from chipmotif.methods.options import METHODS
from chipmotif.render.print.enrichment import known_motif_figures
from chipmotif.render.print.motifs import search_figures
from chipmotif.render.print.output import write_figures
from chipmotif.render.print.quality import quality_figures
from chipmotif.render.print.sheet import Sheet
from chipmotif.results.enrichment import SUMMARY, Enrichment
from chipmotif.results.model import SearchResult
from chipmotif.results.own_names import with_own_names
from chipmotif.run_record import RunRecord


def experiment_figures(searches: Sequence[SearchResult], quality: Mapping[str, Any] | None) -> Iterator[Sheet]:
    for search in searches:
        yield from search_figures(search)
    if quality:
        yield from quality_figures(quality)


def _folder_figures(search: SearchResult) -> Iterator[Sheet]:
    yield from search_figures(search)
    if (method := METHODS[search.method]).has("figures.py"):
        yield from method.module("figures").of_search(search)


def _subject(run: RunRecord, folder: PathLike) -> str:
    """The records of version 0.2.0 and before have no name."""
    given = run.parameters
    return given.get("name") or given.get("column") or Path(given.get("input") or Path(folder).resolve().parent).name


def draw_folder(folder: PathLike, output: PathLike | None = None, name: str | None = None) -> Path:
    """The figures of one search, or of one test of known motifs. Returns where they are."""
    target = Path(output or Path(folder) / "figures")
    if (Path(folder) / SUMMARY).is_file() and (run := RunRecord.read(folder)).command == "enrich":
        title = name or _subject(run, folder)
        write_figures(target, known_motif_figures(Enrichment.read(folder, title)))
        return target
    if not (Path(folder) / "details.json").is_file():
        remedy = "Give a folder that 'chipmotif find' or 'enrich' wrote. For the workflow, use 'chipmotif run figures'."
        raise InputError("There is no search in this folder.", remedy, folder)
    search = SearchResult.read(folder)
    search = replace(search, name=name or _subject(search.run, folder))
    known = search.run.parameters.get("search", {}).get("known_motifs")
    # The folder may have moved away from the known motifs of its search, and the figures must still be drawn.
    factors = Factors(None) if known and not Path(known).is_file() else Factors.chosen(known, search.rna)
    write_figures(target, _folder_figures(with_own_names(search, "", factors)))
    return target
