"""Gaps at which two motifs occur more often than at the neighbouring gaps. docs/annotate.md gives the test."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from chipmotif.annotate import repeats
from chipmotif.formats.genome.indexed import Genome
from chipmotif.matrices.scanning import Scanner, ScoreDistribution, ScoreMatrix
from chipmotif.model.intervals import Intervals
from chipmotif.model.motif import Motif, Sites, oriented
from chipmotif.model.sequences import Sequences
from chipmotif.model.statistics import log_binomial_tail

SIGNIFICANT = 0.05
REACH = 250  # sites further than this from the summit of a broad peak are seldom bound
# The p-values of sites. The first admits a motif of five or six fixed bases. The second admits one of four, because a
# factor that leans on a partner often makes do with half a site.
STRONG_SITE, WEAK_SITE = 1e-3, 5e-3
# Within this many bases of a site, a partial match may be no more than the site's own preferred flank.
FLANK_GAP = 5
NEIGHBOURS = 10  # on each side: one turn of the helix, so that a preference for one face of it evens out
# Real DNA is never quite smooth. A gap must be this much commoner than its neighbours, however many peaks there are.
LEAST_FOLD = 1.5
_PALINDROME = 0.9  # the cosine of a centred matrix and its reverse complement, above which strands mean little
_SUMMIT_BLUR = np.exp(-0.5 * (np.arange(-8, 9) / 2) ** 2)  # no summit is more exact than about 2 bp


@dataclass(frozen=True)
class Spacing:
    first: Motif
    second: Motif
    orientation: str  # same, opposite, or any if a motif is a palindrome
    side: str  # where the second lies: downstream, upstream, or either
    gap: int
    n_pairs: int  # the peaks with such a pair, without the copies
    expected: float  # from the neighbouring gaps
    log_p: float  # allows for every gap, arrangement and pair of motifs
    counts: list[int]  # the peaks with a pair at each gap from 0, in this arrangement, copies included


@dataclass(frozen=True)
class _Located:
    motif: Motif
    sites: Sites  # in the order of position
    holders: np.ndarray
    palindrome: bool
    weak: bool
    around_summit: np.ndarray  # how many sites start at each distance from the summit, from -REACH


def find_spacings(
    motifs: Sequence[Motif], peaks: Intervals, genome: Genome, frequencies: np.ndarray, max_gap: int, threads: int
) -> list[Spacing]:
    """The significant spacings, best first."""
    if not len(peaks) or not motifs:
        return []
    starts, ends = np.maximum(peaks.starts, peaks.summits - REACH), np.minimum(peaks.ends, peaks.summits + REACH)
    # Overlapping peaks would count one pair of sites twice.
    searched = Intervals(peaks.contigs, starts, ends, peaks.summits, peaks.signal).separated(1)
    padded = Intervals.of(searched.contigs, searched.starts - repeats.CONTEXT, searched.ends + repeats.CONTEXT)
    padded = genome.clipped(padded)
    sequences = genome.fetch(padded)
    scanner = Scanner(repeats.without_microsatellites(sequences), True, threads)
    strong, weak = (
        [_locate(motif, p, scanner, sequences, searched, padded.starts, frequencies) for motif in motifs]
        for p in (STRONG_SITE, WEAK_SITE)
    )
    pairs = [*itertools.combinations_with_replacement(strong, 2)]
    for i, j in itertools.combinations(range(len(motifs)), 2):
        pairs += [(strong[i], weak[j]), (weak[i], strong[j])]
    log_tests = math.log(sum(len(_arrangements(*pair)) for pair in pairs) * (max_gap + 1))
    found = (spacing for pair in pairs for spacing in _spacings_of(*pair, strong, sequences, max_gap, log_tests))
    best: dict[tuple[object, ...], Spacing] = {}
    for one in sorted(found, key=lambda spacing: spacing.log_p):
        best.setdefault((one.first, one.second, one.orientation, one.side, one.gap), one)
    return list(best.values())


def _locate(
    motif: Motif,
    p_value: float,
    scanner: Scanner,
    sequences: Sequences,
    searched: Intervals,
    origins: np.ndarray,
    bases: np.ndarray,
) -> _Located:
    scores = ScoreMatrix.of(motif.matrix, bases)
    best = float(scores.to_bits(scores.cells.max(1).sum()))  # a short motif has no site so rare
    sites = scanner.sites_above(scores, min(ScoreDistribution(scores, bases).threshold(p_value), best))
    holders, offsets = sequences.locate(sites.positions)
    starts = origins[holders] + offsets
    sites = sites[(starts >= searched.starts[holders]) & (starts + motif.width <= searched.ends[holders])]
    sites = repeats.without_tandem_copies(sites.without_overlaps(), sequences)
    holders, offsets = sequences.locate(sites.positions)
    around = np.bincount(origins[holders] + offsets - searched.summits[holders] + REACH, minlength=2 * REACH)
    centred = motif.matrix - 0.25
    palindrome = (centred * oriented(centred, True)).sum() >= _PALINDROME * (centred**2).sum()
    return _Located(motif, sites, holders, bool(palindrome), p_value > STRONG_SITE, around)


def _arrangements(first: _Located, second: _Located) -> list[tuple[str, str]]:
    """Those that can be told apart. One motif twice on one strand is the same whichever site is called the first."""
    if first.palindrome and second.palindrome:
        return [("any", "either")]
    if first.palindrome or second.palindrome:
        return [("any", "downstream"), ("any", "upstream")]
    opposite = [("opposite", "downstream"), ("opposite", "upstream")]
    return [("same", "downstream"), *[("same", "upstream")] * (first is not second), *opposite]


def _pairs(first: _Located, second: _Located, most: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each site of `first` with each of `second` that follows it in its peak within `most` bases, and their gap."""
    ends = first.sites.positions + first.sites.width
    low, high = np.searchsorted(second.sites.positions, [ends, ends + most + 1])
    left = np.repeat(np.arange(len(ends)), high - low)
    right = np.arange(len(left)) + np.repeat(high - np.cumsum(high - low), high - low)
    together = first.holders[left] == second.holders[right]
    left, right = left[together], right[together]
    return left, right, second.sites.positions[right] - ends[left]


def _pull(first: _Located, second: _Located, count: int) -> np.ndarray:
    """How common each gap would be if the two motifs kept their distances from the summit but ignored each other."""
    lags = np.convolve(np.correlate(second.around_summit, first.around_summit, "full"), _SUMMIT_BLUR, "same")
    zero, gaps = len(first.around_summit) - 1, np.arange(count)
    sides = zero + first.sites.width + gaps, zero - second.sites.width - gaps
    return lags.take(sides, mode="clip").sum(0) + 1e-9


def _spacings_of(
    first: _Located, second: _Located, every: list[_Located], sequences: Sequences, max_gap: int, log_tests: float
) -> Iterator[Spacing]:
    size = max_gap + NEIGHBOURS + 1
    after, before = _pairs(first, second, size - 1), _pairs(second, first, size - 1)
    one, other, gaps = (np.concatenate([after[i], before[j]]) for i, j in ((0, 1), (1, 0), (2, 2)))
    if not len(gaps):
        return
    reverse = second.sites.reverse[other] if first.palindrome else first.sites.reverse[one]
    follows = np.arange(len(gaps)) < len(after[0])
    if first.palindrome and second.palindrome:
        reverse = ~follows
    downstream, same = follows ^ reverse, first.sites.reverse[one] == second.sites.reverse[other]
    starts = np.minimum(first.sites.positions[one], second.sites.positions[other])

    # The next gap on each side is no neighbour, since two proteins that touch often tolerate a base more or less.
    window = (abs(np.arange(-NEIGHBOURS, NEIGHBOURS + 1)) > 1).astype(float)

    def beside(values: np.ndarray) -> np.ndarray:
        return np.convolve(values, window)[NEIGHBOURS:-NEIGHBOURS]

    pull = _pull(first, second, size)
    # A gap's expected count over its neighbours' total. The pull to the summit may raise it, but never lowers it.
    ratios = np.maximum(pull / beside(pull), 1 / beside(np.ones(size)))
    shares = LEAST_FOLD * ratios / (1 + LEAST_FOLD * ratios)
    for orientation, side in _arrangements(first, second):
        chosen = downstream == (side != "upstream")
        chosen = np.flatnonzero(chosen if orientation == "any" else chosen & (same == (orientation == "same")))
        chosen = chosen[np.unique(first.holders[one[chosen]] * size + gaps[chosen], return_index=True)[1]]
        counts = np.bincount(gaps[chosen], minlength=size)
        others = beside(counts).round().astype(int)
        for gap in np.flatnonzero((counts > LEAST_FOLD * ratios * others)[: max_gap + 1]).tolist():
            test = int(others[gap]), float(shares[gap]), log_tests
            if _log_p(int(counts[gap]), *test) > math.log(SIGNIFICANT):
                continue
            at_gap = chosen[gaps[chosen] == gap]
            left, right = (second, first) if side == "upstream" else (first, second)
            widths = left.sites.width, gap, right.sites.width
            if gap < FLANK_GAP:
                leftmost = np.where(follows[at_gap], first.sites.width, second.sites.width)
                if first.weak or second.weak or any(_bridges(third, starts[at_gap] + leftmost, gap) for third in every):
                    continue
            n_pairs = repeats.count_unrelated(sequences, starts[at_gap], reverse[at_gap], widths)
            if (log_p := _log_p(n_pairs, *test)) <= math.log(SIGNIFICANT):
                expected, shown = float(ratios[gap] * others[gap]), counts[: max_gap + 1].tolist()
                yield Spacing(first.motif, second.motif, orientation, side, gap, n_pairs, expected, log_p, shown)


def _bridges(located: _Located, gap_starts: np.ndarray, gap: int) -> bool:
    """Whether this motif's sites overlap both sites of most pairs, which are then only parts of it."""
    positions = located.sites.positions
    earliest = gap_starts + gap + 1 - located.sites.width
    return bool(np.mean(np.searchsorted(positions, gap_starts) > np.searchsorted(positions, earliest)) > 0.5)


def _log_p(count: int, neighbours: int, share: float, log_tests: float) -> float:
    return log_binomial_tail(count, count + neighbours, share) + log_tests
