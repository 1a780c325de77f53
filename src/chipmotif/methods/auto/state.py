"""The sequences as the search sees them: what is erased so far, and which are held out."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from chipmotif._core.sequences import without_duplicates
from chipmotif.evidence.scales import tempered
from chipmotif.matrices.conservation import Conservation
from chipmotif.matrices.mean_test import MeanTest
from chipmotif.matrices.scanning import Scanner
from chipmotif.matrices.threshold import threshold_by_evidence
from chipmotif.model import streams
from chipmotif.model.motif import Sites
from chipmotif.model.search_input import SearchInput
from chipmotif.model.sequences import Sequences
from chipmotif.model.statistics import residuals

# Values not derived here were chosen by trial, mostly on half of the 52 ChIP-seq sets of docs/benchmarks.md.
HELD_OUT_SHARE = 0.2  # This share is enough to test a motif on, and leaves most sequences for finding it.
TOP_WEIGHT = 0.7  # The first search stresses the strongest peaks this much, since the factor mostly binds those itself.
MAX_SHARE = 0.6  # A word that a larger share of all sequences holds is too common to mark the bound ones.
MAX_UNBOUND_SHARE = 0.25  # A matrix that matches more of the unbound sequences measures composition, not sites.
DUPLICATE_WIDTH = 50  # Nearly every motif is shorter, so a shared stretch of this length is a copy and not a site.
MIN_FOR_COMPOSITION = 1000  # In fewer sequences, regressing out the composition could remove the motif's evidence too.


@dataclass(frozen=True, eq=False)
class Part:
    """Some of the sequences, and their evidence."""

    members: np.ndarray  # indices
    evidence: np.ndarray
    bound: np.ndarray

    @cached_property
    def test(self) -> MeanTest:
        return MeanTest(self.evidence)

    @cached_property
    def most_holders(self) -> float:
        """How many members a threshold may admit: as many as are bound, and a share of the others."""
        return self.bound.sum() + MAX_UNBOUND_SHARE * (~self.bound).sum()

    def z_of(self, chosen: np.ndarray) -> float:
        return float(self.test.z(self.evidence[chosen].sum(keepdims=True), chosen.sum(keepdims=True))[0])

    def best_cut(self, scores: np.ndarray) -> tuple[float, float]:
        """The score above which the members' evidence is most significant, and its z."""
        return threshold_by_evidence(scores, self.evidence, self.test, self.most_holders)


@dataclass(frozen=True)
class SearchState:
    data: SearchInput
    sequences: Sequences  # with the sites of earlier motifs erased
    whole: Part
    training: Part
    held_out: Part
    emphasis: np.ndarray  # each sequence's extra weight for being a strong peak
    threads: int
    conservation: Conservation | None = None

    @classmethod
    def of(cls, data: SearchInput, seed: int, threads: int) -> "SearchState":
        evidence = _robust(data)
        held = _held_out(data, seed)
        emphasis = _emphasis(data)

        def part(chosen: np.ndarray, values: np.ndarray) -> Part:
            return Part(np.flatnonzero(chosen), values[chosen], data.bound[chosen])

        training = part(~held, evidence + TOP_WEIGHT * evidence.std() * emphasis)
        whole, held_out = part(np.ones(len(held), bool), evidence), part(held, evidence)
        conservation = Conservation(data.orthologs, data.both_strands, threads) if data.orthologs else None
        return cls(data, _distinct(data, seed, threads), whole, training, held_out, emphasis, threads, conservation)

    def strength_z(self, holds: np.ndarray) -> float:
        """The z-score of the peak strength of the bound sequences that hold a motif, among all bound sequences."""
        weights, holds = self.emphasis[self.data.bound], holds[self.data.bound]
        spread = float(weights.std() * holds.std() * np.sqrt(len(holds)))
        return float((weights * holds).sum()) / spread if spread > 1e-9 else 0.0

    @property
    def has_real_background(self) -> bool:
        """Whether bound sequences are compared with a set of other real ones, whose composition may differ."""
        return self.data.background not in ("evidence", "shuffled")

    @cached_property
    def scanner(self) -> Scanner:
        return Scanner(self.sequences, self.data.both_strands, self.threads)

    @cached_property
    def base_frequencies(self) -> np.ndarray:
        return self.data.base_frequencies()

    def without(self, sites: Sites) -> "SearchState":
        """Erase a motif's sites, and drop the emphasis: a co-factor's sites need not lie in the strongest peaks."""
        plain = self.whole.evidence[self.training.members]
        training = self.training if (plain == self.training.evidence).all() else replace(self.training, evidence=plain)
        return replace(self, sequences=self.sequences.erased(sites.positions, sites.width), training=training)


def _distinct(data: SearchInput, seed: int, threads: int) -> Sequences:
    """Keep one random copy of each stretch that sequences share, since copies are not independent evidence."""
    sequences, order = data.sequences, np.random.default_rng([seed, streams.KEPT_DUPLICATE]).permutation(data.originals)
    codes = without_duplicates(sequences.codes, sequences.starts, order, len(order), DUPLICATE_WIDTH, 4, threads)
    return replace(sequences, codes=codes)


def _robust(data: SearchInput) -> np.ndarray:
    """Clip measured evidence at both ends, since a single outlier could make any word in its sequence look enriched."""
    if data.background != "evidence":
        return data.evidence
    evidence = data.evidence
    if len(evidence) >= MIN_FOR_COMPOSITION:
        evidence = residuals(evidence, _composition(data.sequences))
    ordered = np.sort(evidence)
    top = min(10, len(ordered) // 20, int(data.bound.sum()) // 2)
    return np.clip(evidence, ordered[len(ordered) // 20], ordered[-1 - top])


def _emphasis(data: SearchInput) -> np.ndarray:
    """Centred weights that stress the strongest peaks. All 0 without scores, and for measured evidence."""
    weights = np.zeros(len(data.bound))
    if data.background != "evidence" and np.ptp(data.strength[data.bound]) > 0:
        weights[data.bound] = tempered(data.strength[data.bound])
        weights[data.bound] -= weights[data.bound].mean()
    return weights


def _composition(sequences: Sequences) -> list[np.ndarray]:
    """The shares of the bases in each third of a sequence. A probe's brightness depends on them."""
    everyone, shares = np.arange(len(sequences)), []
    for third in range(3):
        begins, ends = sequences.lengths * third // 3, sequences.lengths * (third + 1) // 3
        counts = sequences.take(everyone, begins, ends).base_counts
        shares += [(counts[:, base] + 0.25) / (counts.sum(1) + 1) for base in range(3)]
    return shares


def _held_out(data: SearchInput, seed: int) -> np.ndarray:
    """Mark every fifth sequence in order of strength. A shuffle is held out if the sequence it was made from is."""
    rng = np.random.default_rng([seed, streams.HELD_OUT])
    shuffled = rng.permutation(data.originals)
    ranked = shuffled[np.argsort(-data.strength[shuffled], kind="stable")]
    every = round(1 / HELD_OUT_SHARE)
    held = np.zeros(len(data.sources), bool)
    held[ranked[every // 2 :: every]] = True
    return held[data.sources]
