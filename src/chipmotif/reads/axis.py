"""Contigs laid end to end, so that one sorted array holds a genome's reads."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from chipmotif.formats.genome.contigs import Contigs

GAP = 20_000  # empty bases before each contig, so that no kernel or window spans two contigs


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

    def contig_at(self, positions: np.ndarray) -> np.ndarray:
        """The index of the contig that holds each position, or that it is just outside."""
        return np.searchsorted(self.offsets - GAP // 2, positions, "right") - 1


def united(tables: Iterable[Mapping[str, int]]) -> tuple[dict[str, int], list[dict[str, str]]]:
    """Merge tables of contig lengths, keeping first spellings and greatest lengths. Also map each table's names."""
    lengths: dict[str, int] = {}
    renamings = []
    for table in tables:
        known = Contigs(dict(lengths), "").aliases(table) if lengths else {}
        renamings.append({name: known.get(name, name) for name in table})
        for name, own in renamings[-1].items():
            lengths[own] = max(lengths.get(own, 0), table[name])
    return dict(sorted(lengths.items())), renamings
