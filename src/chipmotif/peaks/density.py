"""F-Seq's Gaussian kernel density, its threshold, and the candidate peaks ("hills") above the threshold."""

import itertools
import math
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from chipmotif._core import peaks as core
from chipmotif.errors import PathLike
from chipmotif.formats.tracks.bigwig_writer import Piece, write_bigwig
from chipmotif.model.axis import Axis

FSEQ_DEPTH = 20_000_000
BANDWIDTH_PER_FRAGMENT = 0.4
_READS_A_CHUNK = 50_000

Scale = float | Callable[[np.ndarray], np.ndarray]  # a factor, or one for each of some sorted positions on the axis


def grid_step(bandwidth: float) -> int:
    """The grid spacing in bases: half a bandwidth, at which the grid underestimates a summit by at most 3%."""
    return max(1, int(bandwidth / 2))


@dataclass(frozen=True)
class Density:
    """The kernel density of fragment centres, in fragments per base, on a grid with the axis's step."""

    centres: np.ndarray
    axis: Axis
    bandwidth: float

    @property
    def to_fseq_units(self) -> float:
        return FSEQ_DEPTH / max(1, len(self.centres))

    def threshold(self, genome_size: int, standard_deviations: float) -> float:
        """mean + standard_deviations * sd for uniform reads, where sd^2 = mean / (2 sqrt(pi) bandwidth) (Campbell)."""
        mean = len(self.centres) / genome_size
        return mean + standard_deviations * math.sqrt(mean / (2 * math.sqrt(math.pi) * self.bandwidth))

    def at(self, positions: np.ndarray, threads: int) -> np.ndarray:
        return core.density_at(self.centres, self.bandwidth, positions, threads)

    def summits_near(self, guesses: np.ndarray, radius: int, threads: int, plateau: float = 0) -> np.ndarray:
        """The density's maximum near each guess. With `plateau`, the kernel is a Gaussian-smoothed box that wide."""
        return core.summits(self.centres, self.bandwidth, plateau, guesses, radius, threads)

    def _chunks(self) -> list[tuple[int, int]]:
        """Ranges of bins that cover the axis, each with a bounded number of reads."""
        inner = self.centres[_READS_A_CHUNK::_READS_A_CHUNK] // self.axis.step
        end = (int(self.axis.offsets[-1]) + int(self.axis.lengths[-1])) // self.axis.step + 1
        return list(itertools.pairwise([0, *inner.tolist(), end]))

    def _on_grid(self, chunk: tuple[int, int], floor: float) -> tuple[np.ndarray, np.ndarray]:
        """The bins above `floor` that start inside a contig, and their values."""
        bins, values = core.density_on_grid(self.centres, self.bandwidth, self.axis.step, *chunk, floor)
        starts = bins * self.axis.step
        contigs = self.axis.contig_at(starts)
        starts -= self.axis.offsets[contigs]
        inside = (starts >= 0) & (starts < self.axis.lengths[contigs])
        return bins[inside], values[inside]

    def hills(self, threshold: float, valley: float, threads: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The starts, summits and ends of the stretches above `threshold`, on the axis."""
        with ThreadPoolExecutor(threads) as pool:
            parts = list(pool.map(lambda chunk: self._on_grid(chunk, threshold), self._chunks()))
        bins, values = (np.concatenate(column) for column in zip(*parts))
        step = self.axis.step
        starts, tops, lasts = bins[core.hills(bins, values, valley)].T * step
        contigs = self.axis.contig_at(starts)
        ends = np.minimum(lasts + step, self.axis.offsets[contigs] + self.axis.lengths[contigs])
        summits = self.summits_near(tops + step // 2, step, threads)
        return starts, np.clip(summits, starts, ends - 1), ends

    def _pieces(self, scale: Scale) -> Iterator[Piece]:
        for chunk in self._chunks() if len(self.centres) else []:
            bins, values = self._on_grid(chunk, 0.0)
            starts = bins * self.axis.step
            contigs = self.axis.contig_at(starts)
            values *= scale(starts) if callable(scale) else scale
            starts -= self.axis.offsets[contigs]
            edges = np.flatnonzero(np.diff(contigs, prepend=-1, append=-1)).tolist()
            for first, last in itertools.pairwise(edges):
                yield self.axis.names[contigs[first]], starts[first:last], values[first:last]

    def write_track(self, path: PathLike, scale: Scale | None = None) -> None:
        """`scale` multiplies the fragments per base. By default it gives F-Seq's units."""
        # A bigWig must list at least one contig, and an empty BED without a genome provides none.
        write_bigwig(path, self.axis.contigs or {"none": 1}, self.axis.step, self._pieces(scale or self.to_fseq_units))
