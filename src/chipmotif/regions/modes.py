"""The sets of putative regulatory regions of Georgiev et al. 2010."""

from collections.abc import Sequence
from dataclasses import dataclass

from chipmotif.formats.genome.indexed import Genome
from chipmotif.model.intervals import Intervals
from chipmotif.regions.background import copies_for, matched_background
from chipmotif.regions.choices import RICH_BACKGROUND

MIN_SUMMIT_DISTANCE = 50


@dataclass(frozen=True)
class RegionOptions:
    min_length: int
    max_length: int
    top_peaks: int
    top_dhs: int
    background_per_peak: int | str


def peak_regions(peaks: Intervals, genome: Genome, options: RegionOptions, top: int | None = None) -> Intervals:
    """The strongest peaks, resized around their summits and freed of overlaps. Strongest first."""
    resized = genome.clipped(peaks.resized(options.min_length, options.max_length))
    return resized.separated(MIN_SUMMIT_DISTANCE).by_strength()[:top]


def dhs_regions(open_chromatin: Intervals, genome: Genome, options: RegionOptions) -> Intervals:
    return peak_regions(open_chromatin, genome, options, _top(open_chromatin, options.top_dhs)).by_position()


def ensemble_regions(panel: Sequence[Intervals], genome: Genome, options: RegionOptions) -> Intervals:
    tops = [peak_regions(peaks, genome, options, _top(peaks, options.top_peaks)) for peaks in panel]
    return Intervals.joined(tops).merged()


def flank_regions(
    peaks: Intervals, genome: Genome, options: RegionOptions, seed: int, avoided: Intervals | None = None
) -> Intervals:
    """One experiment's top peaks, and background that overlaps none of its peaks and nothing `avoided`."""
    top = peak_regions(peaks, genome, options, _top(peaks, options.top_peaks))
    asked = options.background_per_peak
    copies = asked if isinstance(asked, int) else copies_for(top.lengths, RICH_BACKGROUND)
    background = matched_background(top, genome, copies, seed, Intervals.joined([peaks, avoided]) if avoided else peaks)
    return Intervals.joined([top, background]).by_position()


def _top(peaks: Intervals, count: int) -> int | None:
    """Peaks without a signal cannot be ranked, and taking the first would keep only the first chromosomes."""
    return count if peaks.scored else None
