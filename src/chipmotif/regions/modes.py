"""The sets of putative regulatory regions of Georgiev et al. 2010."""

from collections.abc import Sequence

from chipmotif.formats.genome.indexed import Genome
from chipmotif.model.intervals import Intervals
from chipmotif.regions.choices import RegionOptions

MIN_SUMMIT_DISTANCE = 50

ENSEMBLE_PEAKS = 5000  # of each experiment, as in the paper


def peak_regions(peaks: Intervals, genome: Genome, options: RegionOptions, top: int | None = None) -> Intervals:
    """The strongest peaks, resized around their summits and freed of overlaps. Strongest first.

    Peaks without a signal are all kept, since taking the first would keep only the first chromosomes.
    """
    resized = genome.clipped(peaks.resized(options.min_length, options.max_length))
    return resized.separated(MIN_SUMMIT_DISTANCE).by_strength()[: top if peaks.scored else None]


def dhs_regions(open_chromatin: Intervals, genome: Genome, options: RegionOptions) -> Intervals:
    return peak_regions(open_chromatin, genome, options, options.top_dhs).by_position()


def ensemble_regions(panel: Sequence[Intervals], genome: Genome, options: RegionOptions) -> Intervals:
    tops = [peak_regions(peaks, genome, options, options.most_peaks or ENSEMBLE_PEAKS) for peaks in panel]
    return Intervals.joined(tops).merged()
