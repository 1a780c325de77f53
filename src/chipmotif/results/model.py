"""The result of one search. The tables, the page and the figures all show this, and details.json stores it."""

import math
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any, TypedDict

import numpy as np

from chipmotif.errors import PathLike
from chipmotif.formats import files
from chipmotif.matrices.roles import PRIMARY
from chipmotif.methods.interface import SIGNIFICANT
from chipmotif.methods.options import METHODS
from chipmotif.run_record import FORMAT_VERSION, RunRecord

Json = dict[str, Any]
# For "primary", "partner" (only) and "neither": the `peaks` with such motifs, their `share` and `background_share`.
Binding = dict[str, dict[str, float]]
CLOSE_MATCH = 0.8  # below this similarity, a known motif matches only in part
# The reasons for which a motif is set aside.
CHANCE, COMPOSITION, REPEAT, EARLIER = "chance", "composition", "repeat", "earlier motif"


class ByRank(TypedDict):
    last_rank: list[int]  # of each bin of sequences, strongest first
    share: list[float]  # with a site
    scored: bool  # if not, the bins follow the input's order


class Searched(TypedDict):
    bound: int
    unbound: int
    background: str  # its kind, as in `SearchInput`


@dataclass(frozen=True, eq=False, kw_only=True)
class MotifResult:
    """The fields up to `repeat` are the first columns of motifs.tsv. P-values are text, as they may underflow."""

    id: str
    consensus: str
    width: int
    score: float
    p_value: str | None
    n_sites: int
    best_match: str | None
    match_id: str | None
    match_similarity: float | None
    match_e_value: str | None
    auroc: float
    auroc_held_out: float | None
    bound_share: float
    background_share: float
    centrality: float | None
    centrality_p_value: str | None
    repeat: bool
    own: Json  # the method's own columns
    match_label: str | None = None  # results of version 0.1.0 lack these two
    match_family: str | None = None
    role: str | None = None  # those of version 0.2.0 lack these two; a motif that may be chance has no role
    threshold: float | None = None  # the score in bits from which a match is a site, against `base_frequencies`
    log10_p: float | None
    matrix: np.ndarray
    matches: list[Json]  # the rows of matches.tsv, each with its `matrix`
    roc: dict[str, list[float]]
    by_rank: ByRank
    by_position: dict[str, list[float]]
    view: Json  # for the method's own views
    role_evidence: str = ""

    @property
    def significant(self) -> bool:
        return self.log10_p is not None and self.log10_p <= math.log10(SIGNIFICANT)

    @property
    def may_be_chance(self) -> bool:
        """A motif without a p-value is neither this nor significant: it is shown, but supports no verdict."""
        return self.log10_p is not None and not self.significant

    @property
    def marks_its_set(self) -> bool:
        """In a comparison, a depleted motif belongs to the other sets, where their own searches find it."""
        return not self.may_be_chance and self.bound_share > self.background_share

    @property
    def name(self) -> str | None:
        return self.match_label or self.best_match

    @property
    def matches_closely(self) -> bool:
        return (self.match_similarity or 0) >= CLOSE_MATCH

    @property
    def row(self) -> Json:
        first, last = ({name: getattr(self, name) for name in names} for names in (FIRST_COLUMNS, LAST_COLUMNS))
        return {**first, "repeat": "yes" if self.repeat else "no", **self.own, **last}

    def as_json(self) -> Json:
        return {"row": self.row, **{name: getattr(self, name) for name in _DETAILS}, "matrix": self.matrix.tolist()}

    @classmethod
    def of_json(cls, content: Json) -> "MotifResult":
        own = dict(content["row"])
        values = {name: own.pop(name, None) for name in FIRST_COLUMNS + LAST_COLUMNS}
        values |= {name: content[name] for name in _DETAILS if name in content}
        return cls(**{**values, "own": own, "repeat": values["repeat"] == "yes", "matrix": np.array(content["matrix"])})


_FIELDS = tuple(one.name for one in fields(MotifResult))
FIRST_COLUMNS, _DETAILS = _FIELDS[: _FIELDS.index("own")], _FIELDS[_FIELDS.index("log10_p") :]
LAST_COLUMNS = ("match_label", "match_family", "role", "threshold")  # after a method's own, whose places stay
_LATER = ("binding", "roles_note", "base_frequencies", "panel")  # the keys that details.json gained after version 0.2.0


@dataclass(frozen=True)
class SearchResult:
    rna: bool
    searched: Searched | None  # None where there was nothing to search
    motifs: list[MotifResult]  # the listed ones, best first
    view: Json = field(default_factory=dict)  # for the method's own views
    taxon: Json | None = None  # None unless the names come from JASPAR
    set_aside: list[Json] = field(default_factory=list)  # each has a `row` of set_aside.tsv and a `matrix`
    binding: Binding | None = None  # None where motifs have no roles
    roles_note: str = ""  # what the roles could not rest on
    base_frequencies: list[float] | None = None
    panel: list[str] = field(default_factory=list)  # what the motifs were compared with for their order and roles
    # These describe the folder that the result was read from.
    name: str = ""  # of the experiment, as typed
    run: RunRecord = field(default_factory=RunRecord)

    def as_json(self) -> Json:
        head = {"format_version": FORMAT_VERSION, "taxon": self.taxon, "rna": self.rna, "searched": self.searched}
        motifs = [motif.as_json() for motif in self.motifs]
        return {
            **head,
            "motifs": motifs,
            "view": self.view,
            "set_aside": self.set_aside,
            **{key: getattr(self, key) for key in _LATER},
        }

    @classmethod
    def read(cls, folder: PathLike, name: str = "", run: RunRecord | None = None) -> "SearchResult":
        """`run` stands in for a run.json that is not written yet."""
        run = run or RunRecord.read(folder)
        content = files.read_json(Path(folder) / "details.json")
        motifs = [MotifResult.of_json(motif) for motif in content["motifs"]]
        later = content.get("taxon"), content.get("set_aside", [])
        return cls(
            content["rna"],
            content["searched"],
            motifs,
            content["view"],
            *later,
            name=name,
            run=run,
            **{key: content[key] for key in _LATER if key in content},
        )

    @property
    def method(self) -> str:
        return self.run.parameters["method"]

    @property
    def method_name(self) -> str:
        return METHODS[self.method].title_with(signals=bool(self.view.get("weights")))

    @property
    def of_peaks(self) -> bool:
        """Whether the sequences have places in a genome. Those of a plain FASTA have a middle, but no summit."""
        return "sites.bed" in self.run.files or not self.run.files

    @property
    def lead(self) -> MotifResult | None:
        """The primary motif, or else the first."""
        return min(self.motifs, key=lambda motif: motif.role != PRIMARY, default=None)

    @property
    def unit(self) -> str:
        return "nt" if self.rna else "bp"

    @property
    def why_empty(self) -> str:
        if searched := self.searched:
            return f"No motif was found in {searched['bound']:,} bound and {searched['unbound']:,} unbound sequences."
        return " ".join(["No search was run.", *self.run.warnings[-1:]])

    def title(self, subject: str) -> str:
        return f"{self.name}: {subject} ({self.method_name})"
