"""The sites of several experiments, and the fragments of a library in them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from chipmotif.formats.genome.indexed import Genome
from chipmotif.model.intervals import Intervals
from chipmotif.model.overlaps import Cover
from chipmotif.model.statistics import midranks
from chipmotif.reads.library import CHUNK, Library, unpack
from chipmotif.regions.sharing import windows


def consensus_sites(pooled: Sequence[Intervals], own: Sequence[Intervals], length: int, genome: Genome) -> Intervals:
    """Windows that share no base. Of those that overlap, the one that ranks highest among its own peaks stays.

    The `pooled` peaks of compared pairs win over the experiments' `own`, since their summits favour neither side.
    """
    ranked = [
        replace(peaks, signal=bonus + midranks(np.nan_to_num(peaks.signal)))
        for bonus, sets in ((1, pooled), (0, own))
        for peaks in sets
        if len(peaks)
    ]
    return windows(Intervals.joined(ranked), length, genome) if ranked else Intervals.of([], [], [])


def common_fragment_length(summaries: Sequence[Mapping[str, Any]]) -> int:
    """One length for all single reads. With its own estimate, a library of longer fragments would count more."""
    estimated = [one for one in summaries if one["fragment_length_source"] != "fallback"]
    return int(np.median([one["fragment_length"] for one in estimated or summaries]))


def count_fragments(library: Library, sites: Intervals, fragment_length: int) -> np.ndarray:
    """The fragments that share a base with each site. A single read is extended from its 5' end."""
    starts, ends = library.axis.spans(sites)
    counts = np.zeros(len(sites), np.int64)
    for first in range(0, len(library), CHUNK):
        positions, reverse, lengths = unpack(library.tags[first : first + CHUNK])
        lefts = np.where(reverse, positions + 1 - fragment_length, positions)
        cover = Cover.of(lefts, lefts + np.where(lengths > 0, lengths, fragment_length))
        near = (ends > cover.starts[0]) & (starts < cover.ends[-1])
        counts[near] += cover.counts(starts[near], ends[near])
    return counts
