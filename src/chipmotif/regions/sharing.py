"""Which sites only one of several peak sets has, and which all of them have."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from chipmotif.formats.genome.indexed import Genome
from chipmotif.model.axis import Axis
from chipmotif.model.intervals import Intervals, nearest_indices
from chipmotif.model.overlaps import Cover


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
    axis = Axis(genome.contigs.lengths)
    sides = [zip(axis.spans(peaks), axis.spans(_centred(peaks, length, genome))) for peaks in sets]
    spans = [(np.minimum(*starts), np.maximum(*ends)) for starts, ends in sides]
    covers = [Cover.of(*own).merged() for own in spans]
    every = Cover.of(*map(np.concatenate, zip(*covers)))
    alone = [every.counts(*own) == cover.counts(*own) for own, cover in zip(spans, covers)]
    specific = [windows(peaks[chosen], length, genome) for peaks, chosen in zip(sets, alone)]

    # At the i-th start, i + 1 stretches have opened. Where every set has one open, the next end closes the overlap.
    closed = np.searchsorted(every.ends, every.starts, "right")
    in_all = np.arange(1, len(every.starts) + 1) - closed == len(sets)
    starts, ends = every.starts[in_all], every.ends[closed[in_all]]
    if not len(starts):
        return Sharing(length, specific, sets[0][:0])
    ordered = (np.sort(axis.spans(peaks.around_summits(0))[0]) for peaks in sets)
    nearest = [own[nearest_indices(own, (starts + ends) // 2)] for own in ordered]
    summits = np.clip(np.median(nearest, axis=0).astype(np.int64), starts, ends - 1)
    contigs = axis.contig_at(summits)
    summits -= axis.offsets[contigs]
    return Sharing(length, specific, windows(Intervals.of(axis.names[contigs], summits, summits + 1), length, genome))


def _centred(peaks: Intervals, length: int, genome: Genome) -> Intervals:
    starts = peaks.summits - length // 2
    return genome.clipped(replace(peaks, starts=starts, ends=starts + length))
