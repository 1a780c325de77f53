"""Which sites only one of several peak sets has, and which all of them have.

Overlaps are counted on sorted arrays, since pybedtools answers one query at a time and twenty sets make millions.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from chipmotif.formats.genome.indexed import Genome
from chipmotif.model.intervals import Intervals, nearest_indices


@dataclass(frozen=True)
class Sharing:
    """Sites are windows of one length around summits. Those of one list share no base, and go by position."""

    length: int
    specific: list[Intervals]  # for each set
    shared: Intervals


def typical_length(sets: Sequence[Intervals], shortest: int, longest: int) -> int:
    """The median of the sets' median peak lengths, so that a large set counts no more than a small one."""
    medians = [np.median(peaks.lengths) for peaks in sets if len(peaks)]
    return int(np.clip(np.median(medians or [0]), shortest, longest))


def windows(peaks: Intervals, length: int, genome: Genome) -> Intervals:
    """Of windows that overlap, only the strongest stays. Sharing out their bases would shorten those of dense sets."""
    return _centred(peaks, length, genome).separated(length)


def sharing(sets: Sequence[Intervals], length: int, genome: Genome) -> Sharing:
    """A peak covers both its own bases and its window. It is specific if no other set covers any of those."""
    axis = _Axis(genome)
    spans = [_spans(peaks, length, genome, axis) for peaks in sets]
    covered = [_merged(*own) for own in spans]
    all_starts, all_ends = (np.sort(np.concatenate(side)) for side in zip(*covered))
    specific = []
    for peaks, own, stretches in zip(sets, spans, covered):
        alone = _overlap_counts(*own, all_starts, all_ends) == _overlap_counts(*own, *stretches)
        specific.append(windows(peaks[alone], length, genome))

    # At the i-th start, i + 1 stretches have opened. Where every set has one open, the next end closes the overlap.
    closed = np.searchsorted(all_ends, all_starts, "right")
    in_all = np.arange(1, len(all_starts) + 1) - closed == len(sets)
    starts, ends = all_starts[in_all], all_ends[closed[in_all]]
    if not len(starts):
        return Sharing(length, specific, sets[0][:0])
    ordered = (np.sort(axis.shifts(peaks) + peaks.summits) for peaks in sets)
    nearest = [own[nearest_indices(own, (starts + ends) // 2)] for own in ordered]
    summits = np.clip(np.median(nearest, axis=0).astype(np.int64), starts, ends - 1)
    return Sharing(length, specific, windows(axis.bases_at(summits), length, genome))


class _Axis:
    """The contigs laid end to end, with one base between each two so that nothing merges across them."""

    def __init__(self, genome: Genome) -> None:
        self.names = np.array(list(genome.contigs.lengths), object)
        lengths = np.array(list(genome.contigs.lengths.values()), np.int64) + 1
        self.firsts = np.cumsum(lengths) - lengths
        self._first_of = dict(zip(self.names, self.firsts.tolist()))

    def shifts(self, peaks: Intervals) -> np.ndarray:
        return np.array([self._first_of[name] for name in peaks.contigs], np.int64)

    def bases_at(self, places: np.ndarray) -> Intervals:
        contigs = np.searchsorted(self.firsts, places, "right") - 1
        starts = places - self.firsts[contigs]
        return Intervals.of(self.names[contigs], starts, starts + 1)


def _centred(peaks: Intervals, length: int, genome: Genome) -> Intervals:
    starts = peaks.summits - length // 2
    return genome.clipped(replace(peaks, starts=starts, ends=starts + length))


def _spans(peaks: Intervals, length: int, genome: Genome, axis: _Axis) -> tuple[np.ndarray, np.ndarray]:
    centred, shifts = _centred(peaks, length, genome), axis.shifts(peaks)
    return np.minimum(peaks.starts, centred.starts) + shifts, np.maximum(peaks.ends, centred.ends) + shifts


def _merged(starts: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    starts, ends = np.sort(starts), np.sort(ends)
    gaps = np.flatnonzero(starts[1:] >= ends[:-1])
    return np.concatenate([starts[:1], starts[gaps + 1]]), np.concatenate([ends[gaps], ends[-1:]])


def _overlap_counts(starts: np.ndarray, ends: np.ndarray, opens: np.ndarray, closes: np.ndarray) -> np.ndarray:
    """How many stretches share a base with each interval. `opens` and `closes` are sorted."""
    return np.searchsorted(opens, ends, "left") - np.searchsorted(closes, starts, "right")
