"""Placing each peak's summit, by the fragments' centres or by their ends."""

from dataclasses import replace

import numpy as np

from chipmotif.model.intervals import Intervals
from chipmotif.peaks.density import BANDWIDTH_PER_FRAGMENT, Density
from chipmotif.reads.library import unpack

_EDGE_PER_FRAGMENT = 0.1  # fragment lengths vary, which blurs the edges of the plateau of centres around a site
# If fragments merely cover a site, their ends and their centres are equally dense at it, whatever their lengths. Noise
# and smoothing bring that ratio to 1.1 to 1.3 in sonicated libraries. An enzyme that cuts at the site gave 2.
_ENDS_DENSER = 1.5
_COMPARED_PEAKS = 500  # the strongest, which settle a median


def fragment_ends(tags: np.ndarray) -> np.ndarray:
    """Where the DNA was cut: the 5' end of each single read, and both ends of each pair. Sorted."""
    positions, _, lengths = unpack(tags)
    return np.sort(np.concatenate([positions, (positions + lengths - 1)[lengths > 0]]))


def ends_are_sharper(peaks: Intervals, centres: Density, ends: Density, fragment_length: int, threads: int) -> bool:
    """Whether the same fragments' ends pile up clearly higher than their centres, in the typical strong peak."""
    if not len(peaks):
        return False
    guesses = peaks.summits[np.argsort(-peaks.signal, kind="stable")[:_COMPARED_PEAKS]]

    def heights(density: Density) -> np.ndarray:
        fine = replace(density, bandwidth=max(density.bandwidth / 2, 1))  # a wide kernel would add both ends up
        return fine.at(fine.summits_near(guesses, fragment_length, threads), threads)

    return 2 * int(np.count_nonzero(heights(ends) > _ENDS_DENSER * heights(centres))) > len(guesses)


def by_ends(peaks: Intervals, ends: Density, fragment_length: int, threads: int) -> Intervals:
    """Move each summit to where most fragments end. A place outside the peak is a neighbour's, and is not taken."""
    summits = ends.summits_near(peaks.summits, fragment_length, threads)
    return replace(peaks, summits=np.where((summits >= peaks.starts) & (summits < peaks.ends), summits, peaks.summits))


def by_centres(peaks: Intervals, density: Density, threads: int) -> Intervals:
    """Move each summit to the base that most fragments cover, unless another peak is within two fragment lengths.

    Fragment centres spread evenly over one fragment length around a site, so the density has a flat top whose
    highest base is random. A box kernel of that width locates the site by the edges of the plateau instead.
    """
    fragment = density.bandwidth / BANDWIDTH_PER_FRAGMENT
    soft = replace(density, bandwidth=max(_EDGE_PER_FRAGMENT * fragment, 1))
    gaps = np.diff(peaks.summits, prepend=-np.inf, append=np.inf)
    alone = np.minimum(gaps[:-1], gaps[1:]) > 2 * fragment
    summits = peaks.summits.copy()
    summits[alone] = soft.summits_near(summits[alone], int(density.bandwidth), threads, plateau=fragment)
    return replace(peaks, summits=np.clip(summits, peaks.starts, peaks.ends - 1))
