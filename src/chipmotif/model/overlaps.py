"""Which intervals share a base, by binary search with the contigs laid end to end. Strands play no part."""

from typing import NamedTuple

import numpy as np

from chipmotif.model.axis import Axis
from chipmotif.model.intervals import Intervals


class Cover(NamedTuple):
    """Stretches of one axis. Starts and ends are sorted apart, since counting needs no pairing of them."""

    starts: np.ndarray
    ends: np.ndarray

    @classmethod
    def of(cls, starts: np.ndarray, ends: np.ndarray) -> "Cover":
        return cls(np.sort(starts), np.sort(ends))

    def counts(self, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        """How many stretches overlap each interval: those that start before its end, less those over by its start."""
        return np.searchsorted(self.starts, ends) - np.searchsorted(self.ends, starts, "right")

    def merged(self) -> "Cover":
        gaps = np.flatnonzero(self.starts[1:] >= self.ends[:-1])
        return Cover(np.append(self.starts[:1], self.starts[gaps + 1]), np.append(self.ends[gaps], self.ends[-1:]))

    def plus(self, starts: np.ndarray, ends: np.ndarray) -> "Cover":
        """With more stretches, whose starts and ends must be sorted."""
        return Cover(*(np.insert(own, np.searchsorted(own, new), new) for own, new in zip(self, (starts, ends))))


def overlapping_pairs(queries: Intervals, targets: Intervals) -> tuple[np.ndarray, np.ndarray]:
    """The indices of each query and target that share a base, in order."""
    (starts, ends), (target_starts, target_ends) = _on_one_axis(queries, targets)
    # Either the target starts within the query, or the query starts within the target and after its first base.
    early, late = _within(starts, ends, target_starts), _within(target_starts + 1, target_ends, starts)
    query, target = np.append(early[0], late[1]), np.append(early[1], late[0])
    order = np.lexsort((target, query))
    return query[order], target[order]


def strongest_overlap(queries: Intervals, targets: Intervals) -> np.ndarray:
    """For each query, the overlapping target with the highest signal, or -1."""
    query, target = overlapping_pairs(queries, targets)
    order = np.lexsort((-targets.signal[target], query))
    found, first = np.unique(query[order], return_index=True)
    strongest = np.full(len(queries), -1)
    strongest[found] = target[order][first]
    return strongest


def holding(regions: Intervals, contigs: np.ndarray, positions: np.ndarray) -> np.ndarray:
    """The index of the region that holds each position, or -1. The regions must be disjoint and in order."""
    (places, _), (starts, ends) = _on_one_axis(Intervals.of(contigs, positions, positions), regions)
    passed = np.searchsorted(ends, places, "right")
    return np.where(np.searchsorted(starts, places, "right") > passed, passed, -1)


def _on_one_axis(*sets: Intervals) -> list[tuple[np.ndarray, np.ndarray]]:
    """The spans of each set, on the contigs of the last."""
    room = max(one.ends.max(initial=0) for one in sets) - min(one.starts.min(initial=0) for one in sets)
    return list(map(Axis(dict.fromkeys(sets[-1].contigs, room)).spans, sets))


def _within(starts: np.ndarray, ends: np.ndarray, places: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The indices of each interval and each place that it holds."""
    order = np.argsort(places, kind="stable")
    firsts, lasts = np.searchsorted(places[order], [starts, ends])
    counts = np.maximum(lasts - firsts, 0)
    owners = np.repeat(np.arange(len(starts)), counts)
    return owners, order[np.arange(len(owners)) + (lasts - np.cumsum(counts))[owners]]
