"""The known motifs of one experiment: testing them, their files, and the families that several experiments show."""

import itertools
import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from chipmotif import messages, run_record
from chipmotif.errors import NothingToSearch, PathLike
from chipmotif.formats import files, tables
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.formats.motifs import motif_export
from chipmotif.formats.motifs.jaspar import RELEASE, Collection
from chipmotif.known import short_list
from chipmotif.known.matching import KnownMotifs
from chipmotif.known.naming import family_name
from chipmotif.known.short_list import ABSENT, LISTED, REPEAT, Known
from chipmotif.known.taxon import choose_taxon
from chipmotif.matrices.scanning import UNIFORM
from chipmotif.model.motif import Motif, consensus, similarity
from chipmotif.model.search_input import SearchInput
from chipmotif.model.statistics import format_p
from chipmotif.results.model import Json
from chipmotif.search_input.inputs import warn_if_thin
from chipmotif.search_input.options import SearchOptions

TABLE, SUMMARY = "enrichment.tsv", "enrichment.json"
COLUMNS = (
    "motif", "name", "family", "consensus", "status", "explained_by", "log2_enrichment", "p_value", "q_value",
    "adjusted_p_value", "bound_share", "background_share", "centrality", "threshold",
)  # fmt: skip
MOST_FAMILIES = 40  # this many rows fill a page
_SAME_FAMILY = 0.8  # the similarity from which two listed motifs share a row of the heat map
_NO_RNA_MOTIFS = "JASPAR's motifs are of DNA, so no known motif was tested on this RNA."


@dataclass(frozen=True)
class Enrichment:
    name: str
    rows: list[Json] = field(default_factory=list)  # those of the table; once read back, only the significant ones
    matrices: dict[str, list[list[float]]] = field(default_factory=dict)  # of the listed motifs
    tested: Json | None = None  # the motifs and sequences; None if there was nothing to test
    warnings: list[str] = field(default_factory=list)

    @classmethod
    def read(cls, folder: PathLike, name: str) -> "Enrichment":
        content, run = files.read_json(Path(folder) / SUMMARY), run_record.read_run_record(folder)
        return cls(name, content["rows"], content["matrices"], content["tested"], run["warnings"])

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


def require_motifs(options: SearchOptions, rna: bool) -> None:
    if rna and not options.known_motifs:
        raise NothingToSearch(_NO_RNA_MOTIFS, "Give motifs of RNA with --known-motifs or search.known_motifs.")


def run_enrichment(
    name: str, data: SearchInput, options: SearchOptions, genome: Contigs | None, threads: int
) -> Enrichment:
    require_motifs(options, not data.both_strands)
    collection, source = _collection(options, data, genome)
    warn_if_thin(data)
    every = short_list.enriched(collection, data, threads)
    rows = [_row(one, collection, not data.both_strands) for one in every]
    matrices = {row["motif"]: one.matrix.round(6).tolist() for row, one in zip(rows, every) if one.status == LISTED}
    tested = {"motifs": len(every), "source": source, "background": data.background, "rna": not data.both_strands}
    counts = {"bound": int(data.bound.sum()), "others": int((~data.bound).sum())}
    return Enrichment(
        name, rows, matrices, {**tested, **counts, "frequencies": data.base_frequencies().round(4).tolist()}
    )


def _collection(options: SearchOptions, data: SearchInput, genome: Contigs | None) -> tuple[Collection, str]:
    """The motifs to test, and a phrase that says what they are."""
    taxon = None if options.known_motifs else choose_taxon(options.taxon, genome, data)
    known = KnownMotifs.chosen(options.known_motifs, taxon.name if taxon else "any", data.both_strands)
    if known is None:
        raise NothingToSearch("The file holds no motifs.", "Give another, or leave it out.", options.known_motifs)
    if taxon is None:
        return _with_distinct_ids(known.collection), Path(str(options.known_motifs)).name
    scope = "all taxa" if taxon.name == "any" else taxon.name
    said = f"JASPAR's motifs of {scope} are tested, because {taxon.reason}."
    if taxon.source == "assumed":
        messages.warn(f"{said} A listed factor may be another species'. Choose a taxon with --taxon or search.taxon.")
    else:
        messages.note(said)
    return known.collection, f"{RELEASE.replace('R2', 'R 2')} CORE, {scope}"


def _with_distinct_ids(collection: Collection) -> Collection:
    """`explained_by` must name one row, so a repeated identifier gets a number."""
    ids: dict[str, None] = {}
    for given in collection.ids.tolist():
        choices = itertools.chain([given], (f"{given}_{number}" for number in itertools.count(2)))
        ids[next(choice for choice in choices if choice not in ids)] = None
    return replace(collection, ids=np.array(list(ids)))


def _row(one: Known, collection: Collection, rna: bool) -> Json:
    word = consensus(one.matrix)
    return {
        "motif": str(collection.ids[one.index]),
        "name": str(collection.names[one.index]),
        "family": family_name(str(collection.families[one.index])),
        "consensus": word.replace("T", "U") if rna else word,
        "status": one.status,
        "explained_by": str(collection.ids[one.explained_by.index]) if one.explained_by else None,
        "log2_enrichment": round(one.log2_enrichment, 2) + 0.0,  # adding zero turns -0.0 into 0.0
        "p_value": format_p(one.tested.log_p),
        "q_value": format_p(one.log_q),
        "adjusted_p_value": format_p(one.log_adjusted_p) if one.status == LISTED else None,
        "bound_share": round(one.bound_share, 4),
        "background_share": round(one.background_share, 4),
        "centrality": None if math.isnan(one.centrality) else round(one.centrality, 3),
        "threshold": None if math.isnan(one.threshold) else round(one.threshold, 2),
    }


@dataclass(frozen=True)
class Family:
    """A row of the heat map: listed motifs that are alike. All its cells are of the one motif that leads it."""

    lead: Json
    matrix: np.ndarray
    cells: list[Json | None]  # the lead's row in each experiment where it is significant

    @property
    def label(self) -> str:
        return f"{self.lead['name']} ({self.lead['family']})" if self.lead["family"] else self.lead["name"]


def families(experiments: list[Enrichment]) -> list[Family]:
    """Every experiment's first motif gets its row before any second one. Rows follow the experiments that list them."""
    listed = [(rank, place, row) for place, one in enumerate(experiments) for rank, row in enumerate(one.listed)]
    found: list[tuple[int, Family]] = []
    for _, place, row in sorted(listed, key=lambda entry: entry[:2]):
        own = experiments[place]
        matrix = own.matrix(row)
        # A row stands for this motif only if it also shows in this motif's experiment.
        shown = (family for _, family in found if family.cells[place])
        if not any(similarity(matrix, family.matrix, not own.rna) >= _SAME_FAMILY for family in shown):
            found.append((place, Family(row, matrix, [one.significant.get(row["motif"]) for one in experiments])))
        if len(found) == MOST_FAMILIES:
            break
    return [family for _, family in sorted(found, key=lambda entry: entry[0])]
