"""Whether a motif is the one that the named factor is known to bind."""

import re
import unicodedata
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from chipmotif import messages
from chipmotif.formats import tables
from chipmotif.formats.motifs.jaspar import Collection
from chipmotif.known.matching import KnownMotifs
from chipmotif.known.naming import NO_KINSHIP
from chipmotif.model.motif import alignment_scores, best_alignment, oriented, similarity
from chipmotif.settings import BUNDLE

SAME = 0.75  # about 1% of pairs from different structural classes reach this
_FAR_BEHIND = 0.2  # ARID3A's six bases reach SAME with TCF7's motif, but lie further than this behind TCF7's own
_TWINS = 0.9  # two known matrices this similar are of one motif
_NEARLY_BEST = 0.1  # a relative's match that is further behind the best one says little of the motif's family
_GREEK = str.maketrans({"α": "a", "β": "b", "γ": "g", "δ": "d", "ε": "e", "κ": "k"})


@dataclass(frozen=True)
class Identity:
    # "factor", "family", "composite" for a motif that it shares with a partner of another class, "other", or
    # "unknown" where the factor has no known motif
    kind: str
    known: str = ""  # the name of the known motif or family that shows it
    # Only for the factor's own motif: the factor as typed, and its known motif as a row of matches.tsv with a matrix.
    factor: str = ""
    match: dict[str, Any] | None = field(default=None, compare=False)

    @property
    def is_own(self) -> bool:
        return self.kind in ("factor", "family")

    @property
    def label(self) -> str:
        """Such as "YY1" or "GAF (Trl)"."""
        return self.factor if _key(self.known) == _key(self.factor) else f"{self.factor} ({self.known})"


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).casefold().translate(_GREEK))


class Factors:
    """The known motifs by the names of their factors."""

    def __init__(self, collection: Collection | None, both_strands: bool = True) -> None:
        self.collection, self.both_strands = collection, both_strands
        # The matrix of two factors of different classes, such as GATA1::TAL1, may be mostly one partner's motif.
        classes = [] if collection is None else zip(collection.ids.tolist(), collection.classes.tolist())
        self._composites = {key for key, names in classes if len(_parts(names)) > 1}
        self._by_name: dict[str, list[int]] = defaultdict(list)
        for index, name in enumerate([] if collection is None else collection.names.tolist()):
            for part in {name, *name.split("::")}:
                self._by_name[_key(part)].append(index)
        for _, (name, symbols) in tables.read_rows(BUNDLE / "resources" / "factor_names.tsv")[1:]:
            self._by_name[_key(name)] += [index for symbol in symbols.split() for index in self._by_name[_key(symbol)]]

    @classmethod
    def chosen(cls, known_motifs: str | None, rna: bool) -> "Factors":
        """`known_motifs` is the file that the searches matched with, if it was not JASPAR."""
        with messages.silenced():  # the searches have said how the file was read
            known = KnownMotifs.chosen(known_motifs, "any", not rna)
        return cls(known.collection if known else None, not rna)

    def named_in(self, text: str) -> str:
        """The first word of a file's or a column's name that is a factor's. A short one must be in capitals."""
        words = re.split(r"[_.\s]", text)
        return next((word for word in words if self._by_name.get(_key(word)) and (len(word) > 3 or word.isupper())), "")

    def own(self, factor: str) -> list[int]:
        """The indexes of the factor's motifs. A tag or a partner may follow its name, as in CTCF-GFP or FOS::JUN."""
        return self._by_name.get(_key(factor)) or self._by_name[_key(self.named_in(re.sub("[-:/+]", " ", factor)))]

    def identity(self, factor: str, matrix: np.ndarray, matches: list[dict[str, Any]]) -> Identity:
        """`matches` are the motif's rows of matches.tsv."""
        own, known = self.own(factor), self.collection
        if not own or known is None:
            return Identity("unknown")
        families = self._families(known, own)
        close = [match for match in matches if match["similarity"] >= SAME]
        best = max((match["similarity"] for match in close), default=0)
        near = [match for match in close if match["similarity"] >= best - _NEARLY_BEST]
        relatives = [match for match in near if match.get("match_id") not in self._composites]
        shared = [min(both) for match in relatives if (both := _parts(match["family"] or "") & families)]
        # A short motif fits a part of many others. So a part counts only where the tested matches point to a relative,
        # or to a matrix that is nearly the factor's, as ZFP42's is YY1's.
        tested = [np.array(match["matrix"]) for match in near or matches[:1] if match.get("matrix")]
        twins = (similarity(one, known.matrix(index), self.both_strands) >= _TWINS for one in tested for index in own)
        least = 0 if shared or any(twins) else max(SAME, best - _FAR_BEHIND)
        likeness = {index: similarity(matrix, known.matrix(index), self.both_strands) for index in own}
        fitting = [i for i in own if likeness[i] >= SAME and self._as_wholes(matrix, known.matrix(i)) >= least]
        fitting.sort(key=lambda index: ("::" in known.names[index], -likeness[index]))  # dimers come last
        if plain := [index for index in fitting if known.ids[index] not in self._composites]:
            name, match = str(known.names[plain[0]]), self._aligned(known, plain[0], matrix, likeness[plain[0]])
            return Identity("factor", name, factor, match)
        if shared:
            return Identity("family", shared[0])
        return Identity("composite", str(known.names[fitting[0]])) if fitting else Identity("other")

    def fits(self, factor: str, known_id: str, matrix: np.ndarray) -> bool:
        """Whether a known motif is the factor's, or a relative's, or so like the factor's that it stands for it."""
        known = self.collection
        if known is None:
            return False
        itself = [
            {"match_id": known_id, "similarity": 1.0, "family": str(known.families[index])}
            for index in np.flatnonzero(known.ids == known_id).tolist()
        ]
        return self.identity(factor, matrix, itself).is_own

    def _families(self, known: Collection, own: list[int]) -> set[str]:
        parts = (_parts(str(known.families[index])) for index in own if known.ids[index] not in self._composites)
        return {family for family in set().union(*parts) if family and not NO_KINSHIP.search(family)}

    def _products(self, matrix: np.ndarray, other: np.ndarray) -> np.ndarray:
        return alignment_scores(matrix - 0.25, other - 0.25, lambda x, y: (x * y).sum(2), self.both_strands)

    def _as_wholes(self, matrix: np.ndarray, other: np.ndarray) -> float:
        """The similarity of matches.tsv, in which a part does not stand for the whole."""
        norms = np.linalg.norm(matrix - 0.25) * np.linalg.norm(other - 0.25)
        return float(self._products(matrix, other).max() / max(float(norms), 1e-9))

    def _aligned(self, known: Collection, index: int, matrix: np.ndarray, likeness: float) -> dict[str, Any]:
        """The match has had no test of its own, so it has no p-value."""
        own = known.matrix(index)
        _, offset, reverse = best_alignment(self._products(matrix, own), own)
        names = {"match": str(known.names[index]), "match_id": str(known.ids[index])}
        place = {"offset": offset, "strand": "+-"[reverse], "matrix": oriented(own, reverse).round(3).tolist()}
        figures = {"similarity": round(likeness, 3), "p_value": None, "e_value": None}
        return {**names, "family": str(known.families[index]) or None, **figures, **place}


def _parts(groups: str) -> set[str]:
    return set(groups.split("::"))
