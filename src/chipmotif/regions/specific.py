"""The peaks that only one of two experiments has."""

from dataclasses import replace

import numpy as np

from chipmotif.formats.genome.indexed import Genome
from chipmotif.model.intervals import Intervals
from chipmotif.model.overlaps import overlapping_pairs
from chipmotif.regions.modes import RegionOptions, peak_regions


def specific_regions(first: Intervals, second: Intervals, genome: Genome, options: RegionOptions) -> list[Intervals]:
    """Each experiment's top peaks among those that touch none of the other's, as called or as resized.

    All get the median length, since peak width reflects depth and the caller more than the factor.
    """
    lengths = np.concatenate([first.lengths, second.lengths, np.zeros(0 if first or second else 1)])
    length = int(np.clip(np.median(lengths), options.min_length, options.max_length))
    uniform = replace(options, min_length=length, max_length=length)
    regions = []
    for own, other in ((first, second), (second, first)):
        own_spans, other_spans = (_spans(peaks, length, genome) for peaks in (own, other))
        specific = np.ones(len(own), bool)
        specific[overlapping_pairs(own_spans, other_spans)[0]] = False
        regions.append(peak_regions(own[specific], genome, uniform, options.top_peaks if own.scored else None))
    return regions


def _spans(peaks: Intervals, length: int, genome: Genome) -> Intervals:
    resized = genome.clipped(peaks.resized(length, length))
    return replace(peaks, starts=np.minimum(peaks.starts, resized.starts), ends=np.maximum(peaks.ends, resized.ends))
