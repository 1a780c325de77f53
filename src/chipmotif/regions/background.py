"""Background regions that match peaks in length, GC content and CpG content."""

from dataclasses import replace

import numpy as np

from chipmotif.formats.genome.indexed import Genome
from chipmotif.model import streams
from chipmotif.model.axis import Axis
from chipmotif.model.composition import dinucleotides, gc_and_cpg
from chipmotif.model.intervals import Intervals
from chipmotif.model.overlaps import Cover

TILES_PER_COPY, MAX_TILES = 4, 12  # in each stretch
GAP_TO_PEAK = 100
MAX_UNKNOWN_SHARE = 0.1
MAX_FLANK_GAP = 200
_PEAKS_PER_BATCH = 1000


def copies_for(lengths: np.ndarray, enough: int) -> int:
    """How many background sequences each bound one gets, so that there are about `enough` in all.

    Few peaks need more, or chance in the background hides their motif. Beyond a few megabases, more
    costs time and adds no precision.
    """
    wanted = int(np.clip(enough // max(len(lengths), 1), 3, 10))
    return int(np.clip(6_000_000 // max(lengths.sum(), 1), 1, wanted))


def matched_background(
    peaks: Intervals, genome: Genome, per_peak: int, seed: int, avoided: Intervals | None = None
) -> Intervals:
    """Up to `per_peak` regions for each peak, of its length and as near to its GC and CpG content as can be.

    Candidates tile both flanks of the peak, which share its repeats and its isochore, and one
    random stretch of the genome. No region overlaps a peak, an `avoided` interval or another region,
    and each has its peak's summit offset and strand.
    """
    if not len(peaks):
        return peaks
    rng = np.random.default_rng([seed, streams.MATCHED_BACKGROUND])
    axis = Axis(genome.contigs.lengths)
    taken = Cover.of(*axis.spans(Intervals.joined([peaks, avoided or peaks[:0]])))
    chosen, count = [], min(TILES_PER_COPY * per_peak, MAX_TILES)
    for first in range(0, len(peaks), _PEAKS_PER_BATCH):
        batch = peaks[first : first + _PEAKS_PER_BATCH]
        span = count * batch.lengths
        far = rng.choice(len(axis.names), len(batch), p=axis.lengths / axis.lengths.sum())
        far_starts = (rng.random(len(batch)) * np.maximum(axis.lengths[far] - span, 0)).astype(np.int64)
        stretches = [
            (batch.contigs, batch.starts - GAP_TO_PEAK - span),
            (batch.contigs, batch.ends + GAP_TO_PEAK),
            (axis.names[far], far_starts),
        ]
        tiled = [_tiles(batch, contigs, starts, count, genome) for contigs, starts in stretches]
        tiles, contents = Intervals.joined([tiles for tiles, _ in tiled]), np.concatenate([rows for _, rows in tiled])
        owners = np.tile(np.repeat(np.arange(len(batch)), count), len(stretches))
        mismatch = np.hypot(*(contents - gc_and_cpg(dinucleotides(genome.fetch(batch)))[owners]).T)
        starts, ends = axis.spans(tiles)
        for _ in range(per_peak):
            mismatch[taken.counts(starts, ends) > 0] = np.nan
            order = np.lexsort((mismatch, owners))
            best = order[np.unique(owners[order], return_index=True)[1]]
            best = _apart(best[~np.isnan(mismatch[best])], starts, ends)
            chosen.append(tiles[best])
            taken = taken.plus(starts[best], ends[best])
    return Intervals.joined(chosen).by_position()


def flanking_background(peaks: Intervals, genome: Genome, seed: int, avoided: Intervals | None = None) -> Intervals:
    """For each peak, a region of its length up to 200 bases away on a random side, as in Yao et al. 2014.

    The other side serves where the first leaves the contig, is unknown, or overlaps a peak, an `avoided`
    interval or another region. A peak with neither gets none.
    """
    rng = np.random.default_rng([seed, streams.FLANKING_BACKGROUND])
    axis = Axis(genome.contigs.lengths)
    steps = rng.choice([-1, 1], len(peaks)) * (peaks.lengths + rng.integers(MAX_FLANK_GAP + 1, size=len(peaks)))
    lacking, chosen = np.ones(len(peaks), bool), peaks[:0]
    for step in (steps, -steps):
        flanks = Intervals.of(peaks.contigs, peaks.starts + step, peaks.ends + step, peaks.summits + step)
        flanks = replace(flanks, reverse=peaks.reverse)
        inside = genome.clipped(flanks)
        known = genome.fetch(inside).base_counts.sum(1) >= (1 - MAX_UNKNOWN_SHARE) * peaks.lengths
        taken = Cover.of(*axis.spans(Intervals.joined([peaks, avoided or peaks[:0], chosen])))
        starts, ends = axis.spans(flanks)
        usable = lacking & known & (inside.lengths == peaks.lengths) & (taken.counts(starts, ends) == 0)
        free = _apart(np.flatnonzero(usable), starts, ends)
        lacking[free], chosen = False, Intervals.joined([chosen, flanks[free]])
    return chosen.by_position()


def _apart(candidates: np.ndarray, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """The candidates, by position, that overlap no earlier one."""
    ordered = candidates[np.argsort(starts[candidates], kind="stable")]
    return ordered[starts[ordered] >= np.maximum.accumulate(np.append(0, ends[ordered]))[:-1]]


def _tiles(
    peaks: Intervals, contigs: np.ndarray, starts: np.ndarray, count: int, genome: Genome
) -> tuple[Intervals, np.ndarray]:
    """`count` tiles of each peak's length from its entry in `starts` on.

    Each comes with its row of `gc_and_cpg`, which is NaN where the tile is unusable.
    """
    stretches = genome.clipped(Intervals.of(contigs, starts, starts + count * peaks.lengths))
    sequences = genome.fetch(stretches)
    owners = np.repeat(np.arange(len(peaks)), count)
    lengths = peaks.lengths[owners]
    first = starts[owners] + np.tile(np.arange(count), len(peaks)) * lengths
    tiles = Intervals.of(contigs[owners], first, first + lengths)
    tiles = replace(tiles, summits=first + (peaks.summits - peaks.starts)[owners])
    tiles = replace(tiles, reverse=None if peaks.reverse is None else peaks.reverse[owners])

    inside = np.flatnonzero((tiles.starts >= stretches.starts[owners]) & (tiles.ends <= stretches.ends[owners]))
    begins = (sequences.starts[owners] + tiles.starts - stretches.starts[owners])[inside]
    pairs = dinucleotides(sequences, begins, begins + lengths[inside])
    known = pairs.sum(1) >= (1 - MAX_UNKNOWN_SHARE) * (lengths[inside] - 1)
    contents = np.full((len(tiles), 2), np.nan)
    contents[inside[known]] = gc_and_cpg(pairs[known])
    return tiles, contents
