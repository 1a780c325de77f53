"""The result of a comparison: each set's motifs, with their enrichment in every set. comparison.json stores it."""

from dataclasses import asdict, dataclass
from pathlib import Path

from chipmotif.errors import PathLike
from chipmotif.formats import files, set_folders
from chipmotif.formats.tables import table_of
from chipmotif.results.model import MotifResult, SearchResult
from chipmotif.run_record import FORMAT_VERSION

SET_COLUMNS = ("set", "folder", "kind", "peaks", "sites", "searched", "motifs", "note")
ENRICHMENT_COLUMNS = ("found_in", "motif", "consensus", "match_label", "set", "share", "log2_enrichment", "z")
CLEAR_Z = 3.0  # chance takes about one cell in 400 this far


@dataclass(frozen=True)
class Cell:
    """One motif in one set. The enrichment is None where there are too few sites to compare with."""

    share: float
    log2_enrichment: float | None
    z: float | None

    @property
    def clear(self) -> bool:
        return abs(self.z or 0) >= CLEAR_Z


@dataclass(frozen=True)
class ComparedSet:
    name: str
    folder: str
    peaks: int | None  # None for the shared sites
    sites: int
    searched: int
    note: str  # why it has no motif, if it has none
    cells: dict[str, list[Cell | None]]  # for each of its motifs, one a set; None for a set with too few sites


@dataclass(frozen=True)
class SideBySide:
    title: str
    length: int  # of every site
    sets: list[ComparedSet]  # the shared sites come last
    searches: list[SearchResult]  # one a set

    def motifs(self, index: int) -> list[tuple[MotifResult, list[Cell | None]]]:
        cells = self.sets[index].cells
        return [(motif, cells[motif.id]) for motif in self.searches[index].motifs if motif.id in cells]

    def enrichment_rows(self, most: int | None = None) -> list[list[object]]:
        """Rows of ENRICHMENT_COLUMNS, for the first `most` motifs of each set."""
        return [
            [
                own.name,
                motif.id,
                motif.consensus,
                motif.name,
                other.name,
                *(vars(cell).values() if cell else [None] * 3),
            ]
            for index, own in enumerate(self.sets)
            for motif, cells in self.motifs(index)[:most]
            for other, cell in zip(self.sets, cells)
        ]

    def write(self, folder: Path) -> None:
        sets = [
            vars(one)
            | {"set": one.name, "kind": "shared" if one.peaks is None else "specific"}
            | {"motifs": len(one.cells), "note": one.note or None}
            for one in self.sets
        ]
        files.write_text(folder / set_folders.SETS_TABLE, table_of(SET_COLUMNS, sets))
        rows = [dict(zip(ENRICHMENT_COLUMNS, row)) for row in self.enrichment_rows()]
        files.write_text(folder / set_folders.ENRICHMENT_TABLE, table_of(ENRICHMENT_COLUMNS, rows))
        content = {"format_version": FORMAT_VERSION, "length": self.length, "sets": list(map(asdict, self.sets))}
        files.write_json(folder / set_folders.SUMMARY, content, indent=None)

    @classmethod
    def read(cls, folder: PathLike, title: str) -> "SideBySide":
        content, sets = files.read_json(Path(folder) / set_folders.SUMMARY), []
        for one in content["sets"]:
            cells = {motif: [cell and Cell(**cell) for cell in row] for motif, row in one["cells"].items()}
            sets.append(ComparedSet(**{**one, "cells": cells}))
        searches = [SearchResult.read(Path(folder) / one.folder, one.name) for one in sets]
        return cls(title, content["length"], sets, searches)
