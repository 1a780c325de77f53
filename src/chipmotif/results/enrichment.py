"""The known motifs of one experiment: their files, and the families that several experiments show."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from chipmotif import run_record
from chipmotif.errors import PathLike
from chipmotif.formats import files, tables
from chipmotif.formats.motifs import motif_export
from chipmotif.known.short_list import ABSENT, LISTED, REPEAT
from chipmotif.matrices.scanning import UNIFORM
from chipmotif.model.motif import Motif, similarity
from chipmotif.results.groups import AGREEMENT, KINSHIP
from chipmotif.results.model import Json

TABLE, SUMMARY = "enrichment.tsv", "enrichment.json"
COLUMNS = (
    "motif", "name", "family", "consensus", "status", "explained_by", "log2_enrichment", "p_value", "q_value",
    "adjusted_p_value", "bound_share", "background_share", "centrality", "threshold", "expected_share",
)  # fmt: skip
MOST_FAMILIES = 40  # this many rows fill a page


def distinct_names(rows: Sequence[Json]) -> dict[str, str]:
    """Each motif's name, with its identifier where a factor has several. Sox2 and SOX2 count as one name."""
    names = {row["motif"]: row["name"] for row in rows}
    uses = Counter(name.casefold() for name in names.values())
    return {motif: name if uses[name.casefold()] == 1 else f"{name} {motif}" for motif, name in names.items()}


@dataclass(frozen=True)
class Enrichment:
    name: str
    rows: list[Json] = field(default_factory=list)  # those of the table; once read back, only the significant ones
    matrices: dict[str, list[list[float]]] = field(default_factory=dict)  # of the listed motifs
    tested: Json | None = None  # the motifs and sequences; None if there was nothing to test
    warnings: list[str] = field(default_factory=list)

    @classmethod
    def read(cls, folder: PathLike, name: str) -> "Enrichment":
        content, run = files.read_json(Path(folder) / SUMMARY), run_record.RunRecord.read(folder)
        return cls(name, content["rows"], content["matrices"], content["tested"], run.warnings)

    def write(self, folder: Path, rna: bool) -> None:
        tables.write_table(folder / TABLE, {name: [row[name] for row in self.rows] for name in COLUMNS})
        motifs = [Motif(row["motif"], self.matrix(row), "_".join(row["name"].split())) for row in self.listed]
        background = np.array(self.tested["frequencies"]) if self.tested else UNIFORM
        significance = [row["adjusted_p_value"] for row in self.listed]
        files.write_text(folder / "motifs.meme", motif_export.meme_text(motifs, significance, background, rna))
        content = {"tested": self.tested, "matrices": self.matrices, "rows": list(self.significant.values())}
        files.write_json(folder / SUMMARY, {"format_version": run_record.FORMAT_VERSION, **content}, indent=None)

    @cached_property
    def significant(self) -> dict[str, Json]:
        return {row["motif"]: row for row in self.rows if row["status"] != ABSENT}

    @cached_property
    def names(self) -> dict[str, str]:
        return distinct_names(self.rows)

    def named(self, rows: list[Json]) -> list[str]:
        return [self.names[row["motif"]] for row in rows]

    @property
    def listed(self) -> list[Json]:
        return [row for row in self.rows if row["status"] == LISTED]

    @property
    def repeats(self) -> list[Json]:
        return [row for row in self.rows if row["status"] == REPEAT]

    @property
    def rna(self) -> bool:
        return bool(self.tested and self.tested["rna"])

    @property
    def why_empty(self) -> str:
        if not self.tested:
            return " ".join(self.warnings) or "There was nothing to test."
        return f"None of {self.tested['motifs']:,} known motifs is enriched beyond chance, composition and repeats."

    def matrix(self, row: Json) -> np.ndarray:
        return np.array(self.matrices[row["motif"]])

    def explained(self, row: Json) -> list[Json]:
        return [other for other in self.rows if other["explained_by"] == row["motif"]]


@dataclass(frozen=True)
class Family:
    """A row of the heat map: listed motifs that are alike. All its cells are of the one motif that leads it."""

    lead: Json
    matrix: np.ndarray
    cells: list[Json | None]  # the lead's row in each experiment where it is significant
    name: str = ""  # the lead's, made distinct from those of the other rows

    @property
    def label(self) -> str:
        return f"{self.name} ({self.lead['family']})" if self.lead["family"] else self.name

    def holds(self, row: Json, matrix: np.ndarray, rna: bool) -> bool:
        related = row["family"] and row["family"] == self.lead["family"]
        return similarity(matrix, self.matrix, not rna) >= (KINSHIP if related else AGREEMENT)


def families(experiments: list[Enrichment]) -> list[Family]:
    """Every experiment's first motif gets its row before any second one. Rows follow the experiments that list them."""
    listed = [(rank, place, row) for place, one in enumerate(experiments) for rank, row in enumerate(one.listed)]
    found: list[tuple[int, Family]] = []
    for _, place, row in sorted(listed, key=lambda entry: entry[:2]):
        own = experiments[place]
        matrix = own.matrix(row)
        # A row stands for this motif only if it also shows in this motif's experiment.
        shown = (family for _, family in found if family.cells[place])
        if not any(family.holds(row, matrix, own.rna) for family in shown):
            found.append((place, Family(row, matrix, [one.significant.get(row["motif"]) for one in experiments])))
        if len(found) == MOST_FAMILIES:
            break
    names = distinct_names([family.lead for _, family in found])
    ordered = (family for _, family in sorted(found, key=lambda entry: entry[0]))
    return [replace(family, name=names[family.lead["motif"]]) for family in ordered]
