"""Motifs as probability matrices and IUPAC words, and their sites."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

IUPAC = {
    "A": "A", "C": "C", "G": "G", "T": "T",
    "M": "AC", "R": "AG", "W": "AT", "S": "CG", "Y": "CT", "K": "GT",
    "V": "ACG", "H": "ACT", "D": "AGT", "B": "CGT", "N": "ACGT",
}  # fmt: skip

_COLUMNS = np.array([[(base in bases) / len(bases) for base in "ACGT"] for bases in IUPAC.values()])
_LETTERS = "".join(IUPAC)
FOUR_FIXED_BASES = 3.0  # This is the sum of squares of four fixed bases. A shorter overlap proves nothing.
_COMPLEMENTS = str.maketrans("ACGTMRWSYKVHDBN", "TGCAKYWSRMBDHVN")


@dataclass(frozen=True, eq=False)
class Motif:
    """A named probability matrix: one row a position, with columns A, C, G and T."""

    id: str
    matrix: np.ndarray
    name: str = ""
    n_sites: int = 20  # how many sites the matrix stands for; 20 is MEME's default

    @property
    def width(self) -> int:
        return len(self.matrix)

    @property
    def consensus(self) -> str:
        return consensus(self.matrix)


@dataclass(frozen=True)
class Sites:
    """Sites of one width. A position is a site's leftmost base on the forward strand."""

    positions: np.ndarray
    reverse: np.ndarray
    scores: np.ndarray
    width: int

    @classmethod
    def of_bases(cls, positions: np.ndarray) -> "Sites":
        """Single bases, for erasing stretches of any length."""
        return cls(positions, np.zeros(len(positions), bool), np.zeros(len(positions)), 1)

    def __len__(self) -> int:
        return len(self.positions)

    def __getitem__(self, chosen: np.ndarray) -> "Sites":
        return Sites(self.positions[chosen], self.reverse[chosen], self.scores[chosen], self.width)

    def bases(self) -> np.ndarray:
        """The position of each base of each site."""
        return (self.positions[:, None] + np.arange(self.width)).ravel()

    def without_overlaps(self) -> "Sites":
        """Drop each site that overlaps a better one, as in a palindrome or a repeat."""
        sites = self[np.lexsort((self.reverse, self.positions))]
        kept = np.zeros(len(sites), bool)
        open_ = np.arange(len(sites))
        ranks = np.argsort(np.argsort(-sites.scores, kind="stable"))
        while len(open_):  # each round keeps the sites that beat all their undecided neighbours
            positions, beaten = sites.positions[open_], np.zeros(len(open_), bool)
            for step in range(1, 2 * self.width):
                near = np.flatnonzero(positions[step:] - positions[:-step] < self.width)
                if not len(near):
                    break
                beaten[np.where(ranks[open_[near]] > ranks[open_[near + step]], near, near + step)] = True
            kept[open_[~beaten]] = True
            winners = positions[~beaten]
            before = np.searchsorted(winners, positions - self.width, "right")
            open_ = open_[np.searchsorted(winners, positions + self.width) <= before]  # These overlap no winner.
        return sites[kept]


def word_matrix(word: str) -> np.ndarray:
    return _COLUMNS[[_LETTERS.index(letter) for letter in word]]


def reverse_word(word: str) -> str:
    return word.translate(_COMPLEMENTS)[::-1]


def consensus(matrix: np.ndarray) -> str:
    """The IUPAC letter nearest to each column."""
    nearest = ((matrix[:, None] - _COLUMNS) ** 2).sum(2).argmin(1)
    return "".join(_LETTERS[index] for index in nearest)


def normalised(counts: np.ndarray, pseudocount: float | np.ndarray = 0.0) -> np.ndarray:
    """Counts as probabilities. `pseudocount` is added to each cell; an empty column is uniform."""
    counts = counts + pseudocount
    counts = np.where(counts.sum(1, keepdims=True) > 0, counts, 1.0)
    return counts / counts.sum(1, keepdims=True)


def information(matrix: np.ndarray, frequencies: np.ndarray | float = 0.25) -> np.ndarray:
    """Each column's relative entropy, in bits."""
    return (matrix * np.log2(np.maximum(matrix, 1e-12) / frequencies)).sum(1)


def oriented(matrix: np.ndarray, reverse: bool) -> np.ndarray:
    return matrix[::-1, ::-1] if reverse else matrix


def is_repeat(matrix: np.ndarray) -> bool:
    """Whether the motif mostly equals itself shifted by one to four bases, as runs and microsatellites do."""
    centred = matrix - 0.25
    total = float((centred**2).sum())
    periods = [period for period in range(1, 5) if 2 * period < len(matrix)]
    return any((centred[period:] * centred[:-period]).sum() > 0.58 * total for period in periods)


def alignment_scores(
    first: np.ndarray, second: np.ndarray, score: Callable[[np.ndarray, np.ndarray], np.ndarray], both_strands: bool
) -> np.ndarray:
    """For each strand of `second` (a row) and each ungapped offset, the sum of `score` over the aligned columns."""
    offsets = (np.arange(len(first))[:, None] - np.arange(len(second)) + len(second) - 1).ravel()
    strands = [oriented(second, reverse) for reverse in (False, True)[: 1 + both_strands]]
    return np.array([np.bincount(offsets, score(first[:, None], strand).ravel()) for strand in strands])


def best_alignment(scores: np.ndarray, second: np.ndarray) -> tuple[float, int, bool]:
    """The highest of `alignment_scores`, the column at which `second` then starts, and whether it is reversed."""
    strand, place = divmod(int(scores.argmax()), scores.shape[1])
    return float(scores[strand, place]), place - len(second) + 1, bool(strand)


def similarity(first: np.ndarray, second: np.ndarray, both_strands: bool = True) -> float:
    """The best cosine of the centred matrices. The richer counts only where they overlap, so it matches its parts."""
    whole, partial = sorted((first - 0.25, second - 0.25), key=lambda matrix: float((matrix**2).sum()))
    least = min(float((partial**2).sum()), FOUR_FIXED_BASES)
    overlapped = np.correlate((partial**2).sum(1), np.ones(len(whole)), "full")
    norms = np.sqrt(np.maximum(overlapped, least) * max(float((whole**2).sum()), least))
    products = alignment_scores(partial, whole, lambda x, y: (x * y).sum(2), both_strands)
    return float(np.max(products / np.maximum(norms, 1e-9)))
