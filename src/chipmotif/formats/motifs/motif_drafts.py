"""A motif as a file states it, and the step from its counts, probabilities or log odds to a `Motif`."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from chipmotif.errors import InputError, PathLike
from chipmotif.formats import limits, tables
from chipmotif.model.motif import Motif, normalised

KNOWN_FORMATS = (
    "Give matrices over A, C, G and T or U, in the format of MEME, JASPAR, HOMER, TRANSFAC, CIS-BP, HOCOMOCO,"
    " UniPROBE, SwissRegulon, Cluster-Buster or RSAT."
)
_LOGARITHMS = {"natural log": 1.0, "log2": math.log(2), "log10": math.log(10)}
_MEME_LOGARITHM = {"100 log2": math.log(2) / 100}
_ROUNDING = 0.02  # Logarithms with two decimals give probabilities whose sum is this close to 1.
_WIDTH_TO_FIT_BACKGROUND = 8  # A background has four unknowns, so it would fit a narrow matrix by chance.
_LARGEST_WEIGHT = 20  # Log odds and energies stay below this, whatever their base.

Line = tuple[int, str]


@dataclass
class Draft:
    line: int | None
    id: str
    name: str = ""
    rows: list[list[float]] = field(default_factory=list)  # one for each position, in the order A, C, G, T
    n_sites: float | None = None
    width: int | None = None  # as the file states it
    first_negative: Line | None = None

    def numbers(self, cells: Sequence[str], path: PathLike, line: int | None) -> list[float]:
        """The values of some cells of this matrix."""
        values = []
        for cell in cells:
            value = -math.inf if cell.lower() == "-inf" else tables.number(cell)
            if value is None or not value < 1e15:
                raise InputError(f"{cell[:30]!r} is not a count or a probability.", KNOWN_FORMATS, path, line)
            if value < 0 and not self.first_negative:
                self.first_negative = line or 0, cell[:30]
            values.append(value)
        return values

    def state_size(self, width: str | None, n_sites: str | None) -> None:
        stated = tables.number(width or "")
        self.width = int(stated) if stated and math.isfinite(stated) else None
        self.n_sites = tables.number(n_sites or "")


def base_order(labels: Sequence[str]) -> list[int] | None:
    """Where A, C, G and T (or U) are among `labels`, or None if those are not the four bases."""
    letters = [label.upper().replace("U", "T") for label in labels]
    return [letters.index(base) for base in "ACGT"] if sorted(letters) == list("ACGT") else None


def spread_of_totals(matrix: np.ndarray) -> float:
    """How far the smallest row total is below the largest, as a share of it. Empty rows are only padding."""
    totals = matrix.sum(1)
    return float(1 - totals[totals > 0].min() / totals.max()) if totals.max() > 0 else 0.0


def from_logarithms(weights: np.ndarray) -> tuple[np.ndarray, str] | None:
    """The probabilities behind a matrix of logarithms, and what kind they were.

    Files state neither the base of the logarithm nor the background. The right pair is the one for which
    background * base ** weight sums to 1 at every position. The result is None if there is no such pair.
    """
    plain, fitted = [], []
    # Any small numbers, once divided by 100, would pass for the log odds of a nearly flat motif.
    for logarithm, scale in (_LOGARITHMS | (_MEME_LOGARITHM if weights.max() > _LARGEST_WEIGHT else {})).items():
        odds = np.exp(np.minimum(np.maximum(weights, -1e6) * scale, 50))  # The bounds only prevent overflow.
        plain += [(odds / 4, f"{logarithm} odds against equal bases"), (odds, f"{logarithm} probabilities")]
        if len(odds) >= _WIDTH_TO_FIT_BACKGROUND:
            background = np.linalg.lstsq(odds, np.ones(len(odds)), rcond=None)[0]
            if background.min() > 0 and abs(background.sum() - 1) < _ROUNDING:
                fitted.append((odds * background, f"{logarithm} odds against unequal bases"))

    def error(reading: tuple[np.ndarray, str]) -> float:
        return float(np.abs(reading[0].sum(1) - 1).max())

    for readings in (plain, fitted):
        if readings and error(best := min(readings, key=error)) < _ROUNDING:
            return best
    return None


def resembles_weights(draft: Draft) -> bool:
    """Whether a matrix without negative cells may still hold scores: small fractions with very unequal totals."""
    cells = np.array(draft.rows)
    if draft.first_negative or cells.max() > _LARGEST_WEIGHT:
        return False
    return bool((cells % 1).any()) and spread_of_totals(cells) > 0.25


def finished(draft: Draft, path: PathLike) -> tuple[Motif, str]:
    """The motif, and what its numbers were."""
    if not draft.rows or any(len(row) != 4 for row in draft.rows):
        raise InputError(f"{draft.id!r} does not have four numbers at each position.", KNOWN_FORMATS, path, draft.line)
    if draft.width not in (None, len(draft.rows)):
        cause = f"{draft.id!r} should have {draft.width} rows but has {len(draft.rows)}."
        raise InputError(cause, "Check that the file is whole.", path, draft.line)
    if len(draft.rows) > limits.MOTIF_WIDTH:
        raise InputError(f"{draft.id!r} is wider than {limits.MOTIF_WIDTH} positions.", "Trim it.", path, draft.line)
    cells = np.array(draft.rows)
    if draft.first_negative:
        if (reading := from_logarithms(cells)) is None:
            line, cell = draft.first_negative
            cause = (
                f"{cell!r} is not a count or a probability, and {draft.id!r} does not hold log odds"
                " that can be turned back into probabilities."
            )
            raise InputError(cause, "Give the counts or probabilities, such as a pcm or pfm file.", path, line or None)
        cells, kind = reading
    else:
        kind = "counts" if cells.sum(1).max() > 1.5 else "probabilities"
    total = draft.n_sites or float(cells.sum(1).max())
    return Motif(draft.id, normalised(cells), draft.name, round(total) if 1.5 < total < 1e15 else Motif.n_sites), kind
