"""Contigs laid end to end, so that one sorted array holds a genome's reads or intervals."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from chipmotif.model.intervals import Intervals

GAP = 20_000  # empty bases before each contig, so that no kernel or window spans two contigs
_ELSEWHERE = -(2**62)


@dataclass(frozen=True)
class Axis:
    contigs: Mapping[str, int]  # lengths, in the order of the axis
    step: int = 1  # every contig starts at a multiple of it
    covered: tuple[int, ...] | None = None  # how far along each contig there are data; by default to its end

    @cached_property
    def names(self) -> np.ndarray:
        return np.array(list(self.contigs), object)

    @cached_property
    def lengths(self) -> np.ndarray:
        return np.array(list(self.contigs.values()), np.int64)

    @cached_property
    def offsets(self) -> np.ndarray:
        room = np.concatenate([[0], self.lengths])[:-1] + GAP
        return np.cumsum(-(-room // self.step) * self.step)

    @cached_property
    def covered_ends(self) -> np.ndarray:
        return self.offsets + (self.lengths if self.covered is None else np.array(self.covered, np.int64))

    @cached_property
    def _indexes(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.contigs)}

    def indexes(self, names: Iterable[str | None]) -> np.ndarray:
        """The index of each contig name, or -1 for a name that is not on the axis."""
        return np.array([-1 if name is None else self._indexes.get(name, -1) for name in names], np.int64)

    def spans(self, intervals: Intervals) -> tuple[np.ndarray, np.ndarray]:
        """Starts and ends on the axis. Intervals of other contigs lie far before it."""
        shifts = np.append(self.offsets, _ELSEWHERE)[self.indexes(intervals.contigs)]
        return intervals.starts + shifts, intervals.ends + shifts

    def contig_at(self, positions: np.ndarray) -> np.ndarray:
        """The index of the contig that holds each position, or that it is just outside."""
        return np.searchsorted(self.offsets - GAP // 2, positions, "right") - 1
