"""How the near variants of a motif's word fare in the two sets."""

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np

from chipmotif.formats import tables
from chipmotif.matrices.words import WordIndex
from chipmotif.methods.interface import motif_id
from chipmotif.methods.motifrg.regression import Regression, counts_of
from chipmotif.model.motif import IUPAC, reverse_word

COLUMNS = (
    "variant", "position", "bases", "in_motif", "z", "foreground_sequences", "background_sequences",
    "foreground_share", "background_share", "foreground_sites", "background_sites",
)  # fmt: skip


def tally(counts: np.ndarray, model: Regression) -> dict[str, Any]:
    """Only z is weighted and adjusted. The rest are plain counts."""
    row: dict[str, Any] = {"z": round(float(model.fit_counts(counts).z), 3)}
    for name, members in (("foreground", model.foreground), ("background", ~model.foreground)):
        holders = int(np.count_nonzero(counts[members]))
        row[f"{name}_sequences"], row[f"{name}_share"] = holders, round(holders / int(members.sum()), 4)
        row[f"{name}_sites"] = int(counts[members].sum())
    return row


def variants_of(word: str, index: WordIndex, model: Regression, min_z: float) -> list[dict[str, Any]]:
    """The word, each base at each of its positions, and the changes of two neighbours that reach `min_z`."""
    changes = [(0, ""), *_changes(word)]
    words = [word[:column] + bases + word[column + len(bases) :] for column, bases in changes]
    rows = []
    for (column, bases), variant, z in zip(changes, words, model.fit_words(index, words).z):
        if len(bases) < 2 or abs(z) >= min_z:
            in_motif = all(base in IUPAC[letter] for base, letter in zip(bases, word[column:]))
            change = {"position": column + 1 if bases else None, "bases": bases or None, "in_motif": in_motif}
            rows.append({"variant": variant, **change, **tally(counts_of(index, variant), model)})
    return rows


def _changes(word: str) -> Iterator[tuple[int, str]]:
    yield from itertools.product(range(len(word)), "ACGT")
    for column in range(len(word) - 1):
        others = [[base for base in "ACGT" if base not in IUPAC[letter]] for letter in word[column : column + 2]]
        yield from ((column, "".join(bases)) for bases in itertools.product(*others))


def turned_view(view: dict[str, Any]) -> dict[str, Any]:
    """The word and its variants on the other strand, in the order of `variants_of`."""
    word, *changed = ({**row, "variant": reverse_word(row["variant"])} for row in view["variants"])
    for row in changed:
        row["position"] = len(view["word"]) + 2 - row["position"] - len(row["bases"])
        row["bases"] = reverse_word(row["bases"])
    changed.sort(key=lambda row: (len(row["bases"]), row["position"], row["bases"]))
    return {**view, "word": word["variant"], "variants": [word, *changed]}


def variants_table(by_motif: list[list[dict[str, Any]]]) -> str:
    rows = [
        {**row, "motif": motif_id(index), "in_motif": "yes" if row["in_motif"] else "no"}
        for index, variants in enumerate(by_motif)
        for row in variants
    ]
    return tables.format_table({name: [row[name] for row in rows] for name in ("motif", *COLUMNS)})
