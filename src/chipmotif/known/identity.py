"""Whether a motif is the one that the named factor is known to bind."""

import re
import unicodedata
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from chipmotif.formats import tables
from chipmotif.formats.motifs.jaspar import Collection
from chipmotif.known.naming import NO_KINSHIP
from chipmotif.model.motif import similarity
from chipmotif.settings import BUNDLE

SAME = 0.75  # about 1% of pairs from different structural classes reach this
_GREEK = str.maketrans({"α": "a", "β": "b", "γ": "g", "δ": "d", "ε": "e", "κ": "k"})


@dataclass(frozen=True)
class Identity:
    kind: str  # "factor", "family", "other", or "unknown" where the factor has no known motif
    known: str = ""  # the name of the known motif or family that shows it
    # Only for the factor's own motif: that known matrix, and the names of all of the factor's, in lower case.
    matrix: np.ndarray | None = field(default=None, compare=False)
    own_names: frozenset[str] = frozenset()

    def is_named_otherwise(self, label: str | None) -> bool:
        """Whether the factor's own motif bears a label that does not mention the factor."""
        padded = f" {(label or '').casefold().replace(',', ' ')} "
        return self.kind == "factor" and not any(f" {name} " in padded for name in self.own_names)


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).casefold().translate(_GREEK))


class Factors:
    """The known motifs by the names of their factors."""

    def __init__(self, collection: Collection | None) -> None:
        self.collection = collection
        self._by_name: dict[str, list[int]] = defaultdict(list)
        for index, name in enumerate([] if collection is None else collection.names.tolist()):
            for part in {name, *name.split("::")}:
                self._by_name[_key(part)].append(index)
        for _, (name, symbols) in tables.read_rows(BUNDLE / "resources" / "factor_names.tsv")[1:]:
            self._by_name[_key(name)] += [index for symbol in symbols.split() for index in self._by_name[_key(symbol)]]

    def named_in(self, text: str) -> str:
        """The first word of a file's or a column's name that is a factor's. A short one must be in capitals."""
        words = re.split(r"[_.\s]", text)
        return next((word for word in words if self._by_name.get(_key(word)) and (len(word) > 3 or word.isupper())), "")

    def own(self, factor: str) -> list[int]:
        """The indexes of the factor's motifs. A tag or a partner may follow its name, as in CTCF-GFP or FOS::JUN."""
        return self._by_name.get(_key(factor)) or self._by_name[_key(self.named_in(re.sub("[-:/+]", " ", factor)))]

    def identity(self, factor: str, matrix: np.ndarray, matches: list[dict[str, Any]]) -> Identity:
        own = self.own(factor)
        if not own or self.collection is None:
            return Identity("unknown")
        likeness, index = max((similarity(matrix, self.collection.matrix(index)), index) for index in own)
        if likeness >= SAME:
            names = frozenset(name.casefold() for name in self.collection.names[own].tolist())
            return Identity("factor", str(self.collection.names[index]), self.collection.matrix(index), names)
        families = {part for index in own for part in str(self.collection.families[index]).split("::")}
        families = {family for family in families if family and not NO_KINSHIP.search(family)}
        for match in matches:
            if match["similarity"] >= SAME and (shared := families & set((match["family"] or "").split("::"))):
                return Identity("family", min(shared))
        return Identity("other")
