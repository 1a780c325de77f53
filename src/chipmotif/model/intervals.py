"""Peaks and regions. Coordinates are 0-based and half-open throughout chipmotif."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np


@dataclass(frozen=True)
class Intervals:
    contigs: np.ndarray  # names, as an array of objects
    starts: np.ndarray
    ends: np.ndarray
    summits: np.ndarray  # genome coordinates, inside the interval
    signal: np.ndarray  # higher is stronger; NaN where there is none
    # Which lie on the minus strand, or None where strands do not matter. Opposite strands never overlap each other.
    reverse: np.ndarray | None = None

    @classmethod
    def of(
        cls,
        contigs: Sequence[str] | np.ndarray,
        starts: Sequence[int] | np.ndarray,
        ends: Sequence[int] | np.ndarray,
        summits: Sequence[int] | np.ndarray | None = None,
        signal: Sequence[float] | np.ndarray | None = None,
    ) -> "Intervals":
        first, last = np.asarray(starts, np.int64), np.asarray(ends, np.int64)
        return cls(
            np.asarray(contigs, object),
            first,
            last,
            (first + last) // 2 if summits is None else np.asarray(summits, np.int64),
            np.full(len(first), np.nan) if signal is None else np.asarray(signal, float),
        )

    @classmethod
    def joined(cls, parts: Sequence["Intervals"]) -> "Intervals":
        joined = cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)[:-1]))
        if all(part.reverse is None for part in parts):
            return joined
        return replace(joined, reverse=np.concatenate([part.on_minus for part in parts]))

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, chosen: np.ndarray | slice) -> "Intervals":
        reverse = None if self.reverse is None else self.reverse[chosen]
        return Intervals(*(getattr(self, field.name)[chosen] for field in fields(self)[:-1]), reverse=reverse)  # type: ignore[misc]

    @property
    def on_minus(self) -> np.ndarray:
        return np.zeros(len(self), bool) if self.reverse is None else self.reverse

    @property
    def summit_offsets(self) -> np.ndarray:
        """Each summit's distance from the first base of its interval, along the interval's own strand."""
        return np.where(self.on_minus, self.ends - 1 - self.summits, self.summits - self.starts)

    @property
    def lengths(self) -> np.ndarray:
        return self.ends - self.starts

    @property
    def scored(self) -> bool:
        return not np.isnan(self.signal).all()

    @property
    def names(self) -> list[str]:
        return [f"{c}:{s}-{e}" for c, s, e in zip(self.contigs, self.starts.tolist(), self.ends.tolist())]

    def _contig_ranks(self) -> np.ndarray:
        """The two strands of a contig count as two contigs."""
        ranks = {name: rank for rank, name in enumerate(sorted(set(self.contigs)))}
        return 2 * np.array([ranks[name] for name in self.contigs], np.int64) + self.on_minus

    def position_order(self) -> np.ndarray:
        return np.lexsort((self.summits, self.ends, self.starts, self._contig_ranks()))

    def by_position(self) -> "Intervals":
        return self[self.position_order()]

    def by_strength(self) -> "Intervals":
        """Strongest first. Ties go by position, so the order of a file's rows never matters."""
        ordered = self.by_position()
        return ordered[np.argsort(-ordered.signal, kind="stable")]

    def merged(self) -> "Intervals":
        """Overlapping intervals as one, which keeps the summit and signal of its strongest."""
        if not len(self):
            return self
        ordered = self.by_position()
        shift = ordered._contig_ranks() * (int(ordered.ends.max()) + 1)
        reach = np.maximum.accumulate(ordered.ends + shift)
        opens = np.concatenate([[True], (ordered.starts + shift)[1:] >= reach[:-1]])
        firsts = np.flatnonzero(opens)
        strongest = np.lexsort((-ordered.signal, np.cumsum(opens)))[firsts]
        ends = np.maximum.reduceat(ordered.ends, firsts)
        return replace(ordered[strongest], starts=ordered.starts[firsts], ends=ends)

    def separated(self, min_distance: int) -> "Intervals":
        """Intervals that share no base, by position, so that no site is counted twice.

        Of overlapping intervals with summits nearer than `min_distance`, the strongest stays.
        Other overlaps are shared out halfway between the summits.
        """
        ordered = self.by_strength()
        ranks = ordered._contig_ranks()
        order = np.lexsort((ordered.summits, ranks))
        contig, start, end, summit = (a.tolist() for a in (ranks, ordered.starts, ordered.ends, ordered.summits))
        kept: list[int] = []
        for i in order.tolist():
            last = kept[-1] if kept else -1
            overlaps = last >= 0 and contig[last] == contig[i] and start[i] < end[last]
            if overlaps and summit[i] - summit[last] < min_distance:
                kept[-1] = min(i, last)
            else:
                kept.append(i)
        chosen = ordered[np.array(kept, int)]
        clash = (np.diff(ranks[np.array(kept, int)]) == 0) & (chosen.starts[1:] < chosen.ends[:-1])
        halfway = np.clip((chosen.summits[:-1] + chosen.summits[1:] + 1) // 2, chosen.starts[1:], chosen.ends[:-1])
        chosen.ends[:-1][clash] = chosen.starts[1:][clash] = halfway[clash]
        return chosen

    def around_summits(self, reach: int) -> "Intervals":
        """Each summit with `reach` bases on either side. The result may reach past the ends of its contig."""
        return replace(self, starts=self.summits - reach, ends=self.summits + reach + 1)

    def resized(self, shortest: int, longest: int) -> "Intervals":
        """Each end moves in proportion to its distance from the summit, as in Georgiev et al. 2010.

        The result may reach past the ends of its contig.
        """
        lengths = np.clip(self.lengths, shortest, longest)
        left = (self.summits - self.starts + 0.5) * lengths / self.lengths
        starts = self.summits - np.floor(left).astype(np.int64)
        return replace(self, starts=starts, ends=starts + lengths)


def nearest_indices(ordered: np.ndarray, places: np.ndarray) -> np.ndarray:
    """For each place, the index of the nearest of the sorted positions. The left one wins a tie."""
    right = np.minimum(np.searchsorted(ordered, places), len(ordered) - 1)
    left = np.maximum(right - 1, 0)
    return np.where(abs(places - ordered[left]) <= abs(places - ordered[right]), left, right)
