"""The evidence that a motif is the protein's own. It comes from the data alone, never from a name or a known motif."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from chipmotif.matrices.centrality import CENTRAL_P, Centrality
from chipmotif.matrices.scanning import Scanner, ScoreMatrix
from chipmotif.model.search_input import SearchInput
from chipmotif.model.statistics import midranks

PRIMARY, PARTNER, COMMON = "primary", "partner", "common"
WINDOW_REACH = 50  # experiments have peaks of other widths, so they are compared this near their summits
# The limits below were chosen on every other factor of the 70 ENCODE sets of docs/benchmarks.md.
CENTRAL = 0.3
# The correlation of having a site with the peak's rank. A large set makes any correlation significant, so both count.
TIED, TIED_Z = 0.15, 3.0
MOST_PEAKS = 0.45  # of those that chance would leave without a site
COMMON_BELOW = 0.5  # a motif is common if its excess over chance is at least half as large elsewhere
LEAST_WEIGHT = 0.4  # so that relatives in the panel cannot put a weak motif above the factor's
# A co-factor's motif can be as enriched as the factor's own, but seldom rises with peak strength. On the ENCODE
# sets, any weight from 6 to 14 ranked the factor first equally often.
STRENGTH_WEIGHT = 8.0
MAX_STRENGTH_RATIO = 2.0  # Promoters give strong peaks in any assay, so their motifs must not win by strength alone.
_OF_SEQUENCES = "Near the middle", "the scores", "sequences"


def strength_bonus(z_squared: float, strength_z: float) -> float:
    """What a motif's tie to peak strength adds to the square of its enrichment's z-score."""
    return min(STRENGTH_WEIGHT * max(strength_z, 0.0) ** 2, MAX_STRENGTH_RATIO * z_squared)


@dataclass(frozen=True)
class Elsewhere:
    """The shares of windows around summits that hold a site."""

    own: float
    chance: float
    reference: float  # in the reference that has the most
    name: str  # of that reference

    @property
    def own_part(self) -> float:
        """(own - reference) / (own - chance), from 0 to 1."""
        return float(np.clip((self.own - self.reference) / max(self.own - self.chance, 1e-3), 0, 1))


@dataclass(frozen=True)
class Evidence:
    centrality: Centrality
    correlation: float  # with peak strength; NaN where the peaks have no scores
    peaks: int
    bound_share: float
    background_share: float
    elsewhere: Elsewhere | None

    @property
    def weight(self) -> float:
        """What the panel leaves of the motif's score."""
        return max(self.elsewhere.own_part, LEAST_WEIGHT) if self.elsewhere else 1.0

    @property
    def is_common(self) -> bool:
        return self.elsewhere is not None and self.elsewhere.own_part < COMMON_BELOW

    @property
    def signs(self) -> tuple[bool, bool, bool]:
        """Of direct binding: the sites are central, tied to the strength of binding, and in most peaks."""
        return (
            self.centrality.value >= CENTRAL and self.centrality.log_p <= math.log(CENTRAL_P),
            self.correlation >= max(TIED, TIED_Z / math.sqrt(self.peaks)),
            self.bound_share - self.background_share >= MOST_PEAKS * (1 - self.background_share),
        )

    def in_words(self, of_peaks: bool) -> str:
        central, tied, most = ("yes" if sign else "no" for sign in self.signs)
        place, ranks, things = ("At the summits", "peak strength", "peaks") if of_peaks else _OF_SEQUENCES
        sentences = [f"{place}: {central} (centrality {self.centrality.value:.2f})."]
        if not math.isnan(self.correlation):
            sentences.append(f"Tied to {ranks}: {tied} (r = {self.correlation:.2f}).")
        sentences.append(
            f"In most {things}: {most} ({self.bound_share:.0%}, against {self.background_share:.0%} of the background)."
        )
        if other := self.elsewhere:
            shares = f"{other.own:.0%} of these summits and {other.reference:.0%} of those of {other.name}"
            sentences.append(f"It lies within {WINDOW_REACH} bases of {shares}, where chance gives {other.chance:.0%}.")
        return " ".join(sentences)


class Weigher:
    """Measures the evidence of any number of motifs on one input."""

    def __init__(self, data: SearchInput, threads: int = 1) -> None:
        self.data, self.threads = data, threads
        # Measured evidence grades every sequence, and peak strength only the bound ones.
        self._graded = np.ones(len(data.bound), bool) if data.background == "evidence" else data.bound
        self._ranks = midranks(data.strength[self._graded])

    @property
    def has_strength(self) -> bool:
        return bool(np.ptp(self._ranks) > 0)

    @cached_property
    def _scanners(self) -> list[Scanner]:
        """Of the input's own windows, and then of each reference's."""
        data, lengths = self.data, self.data.sequences.lengths
        begins, ends = (np.clip(data.summits + step, 0, lengths) for step in (-WINDOW_REACH, WINDOW_REACH + 1))
        windows = [
            data.sequences.take(np.arange(len(lengths)), begins, ends),
            *(one.windows for one in data.references),
        ]
        return [Scanner(one, data.both_strands, self.threads) for one in windows]

    def elsewhere(self, scores: ScoreMatrix, threshold: float) -> Elsewhere | None:
        if not self.data.references:
            return None
        own, *others = (scanner.best_sites(scores).scores >= threshold for scanner in self._scanners)
        share, name = max(
            (round(float(one.weights[holds].sum()), 6), one.name) for one, holds in zip(self.data.references, others)
        )
        return Elsewhere(float(own[self.data.bound].mean()), float(own[~self.data.bound].mean()), share, name)

    def correlation(self, holds: np.ndarray) -> float:
        ranks, holds = self._ranks - self._ranks.mean(), holds[self._graded]
        spread = float(ranks.std() * holds.std())
        return (
            round(float(ranks[holds].sum()) / len(ranks) / spread, 6)
            if spread
            else 0.0
            if self.has_strength
            else math.nan
        )

    def evidence(self, scores: ScoreMatrix, threshold: float, holds: np.ndarray, centrality: Centrality) -> Evidence:
        """`holds` marks the sequences with a site."""
        bound, others = (float(holds[chosen].mean()) for chosen in (self.data.bound, ~self.data.bound))
        if centrality.at_summits:  # strong peaks are often wide, and so hold more sites by chance
            holds = self._scanners[0].best_sites(scores).scores >= threshold
        elsewhere = self.elsewhere(scores, threshold)
        return Evidence(centrality, self.correlation(holds), len(self._ranks), bound, others, elsewhere)


def _is_direct(one: Evidence, first: bool) -> bool:
    """A common motif must lead the list and be unmistakable, as a factor's own is in a panel of its relatives."""
    unmistakable = one.signs[2] or one.correlation >= 2 * TIED
    return sum(one.signs) >= 2 and (not one.is_common or (first and unmistakable))


def roles_of(ranked: list[Evidence]) -> list[str]:
    primary = next((place for place, one in enumerate(ranked) if _is_direct(one, first=place == 0)), None)
    return [PRIMARY if place == primary else COMMON if one.is_common else PARTNER for place, one in enumerate(ranked)]


def not_judged(data: SearchInput) -> str:
    """What the roles of this input's motifs could not rest on."""
    sentences = []
    if data.locations is None:
        sentences.append("From sequences alone, a motif that is common in the genome may pass for the protein's own.")
    elif not data.references:
        sentences.append(
            "Without open chromatin or three unrelated experiments, a motif that is common in this cell type"
            " cannot be told from a partner's or from the protein's own."
        )
    if data.locations is not None and not Weigher(data).has_strength:
        sentences.append("The input has no scores, so no motif could be tied to the strength of binding.")
    return " ".join(sentences)
