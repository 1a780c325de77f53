"""A library's signal around summits and sites, and how unevenly it covers the genome."""

import numpy as np

from chipmotif.model.intervals import Intervals
from chipmotif.peaks.density import Density
from chipmotif.reads.library import LENGTH_MASK, POSITION_SHIFT, Library, unpack

REACH, BIN = 1000, 40  # bases around a summit, and in each column of a heat map; the tracks' usual step is 40 too
DISTANCES = np.arange(-REACH, REACH, BIN) + BIN // 2
END_REACH = 200  # bases around a site, which hold the ends of most fragments that cover it
END_DISTANCES = np.arange(-END_REACH, END_REACH + 1)
FINGERPRINT_BIN = 500  # bases, as in deepTools' plotFingerprint


def around_summits(density: Density, peaks: Intervals) -> np.ndarray:
    """One row a peak and one column for each of `DISTANCES`, in the tracks' units."""
    summits = density.axis.spans(peaks)[0] + peaks.summits - peaks.starts
    values = density.at((summits[:, None] + DISTANCES).ravel(), 1) * density.to_fseq_units
    return values.reshape(len(peaks), len(DISTANCES))


def ends_around(library: Library, sites: Intervals) -> np.ndarray:
    """The 5' ends at each of `END_DISTANCES` from the sites' middles: one row for their strand, and one for the other.

    Distances run along the site's own strand. A pair has an end on each strand.
    """
    positions, reverse, lengths = unpack(_tags_near(library, sites))
    paired = lengths > 0
    plus = positions[~reverse]
    minus = np.sort(np.concatenate([positions[reverse], (positions + lengths - 1)[paired]]))
    middles = library.axis.spans(sites)[0] + np.where(sites.on_minus, (sites.lengths - 1) // 2, sites.lengths // 2)
    forward, backward = middles[~sites.on_minus], middles[sites.on_minus]
    return np.array(
        [_pile(own, forward) + _pile(other, backward)[::-1] for own, other in ((plus, minus), (minus, plus))]
    )


def _tags_near(library: Library, sites: Intervals) -> np.ndarray:
    """Unpacking all tags would triple the memory."""
    starts, ends = library.axis.spans(sites)
    longest = int((library.tags & np.uint64(LENGTH_MASK)).max(initial=0))
    edges = np.maximum([starts - END_REACH - longest, ends + END_REACH + 1], 0).astype(np.uint64)
    near = np.zeros(len(library), bool)
    for first, last in np.searchsorted(library.tags, edges << np.uint64(POSITION_SHIFT)).T.tolist():
        near[first:last] = True
    return library.tags[near]


def _pile(ends: np.ndarray, middles: np.ndarray) -> np.ndarray:
    middles = np.sort(middles)
    below = [np.searchsorted(ends, middles + distance).sum() for distance in range(-END_REACH, END_REACH + 2)]
    return np.diff(below)


def fingerprint(density: Density, genome_size: int) -> tuple[np.ndarray, np.ndarray]:
    """The corners of the Lorenz curve: shares of the genome's bins, emptiest first, and of the fragments in them."""
    edges = np.flatnonzero(np.diff(density.centres // FINGERPRINT_BIN, prepend=-1, append=-1))
    counts, bins = np.unique(np.diff(edges), return_counts=True)
    empty = max(genome_size // FINGERPRINT_BIN - bins.sum(), 0)
    across, up = np.cumsum([0, empty, *bins]), np.cumsum([0, 0, *(counts * bins)])
    return across / max(across[-1], 1), up / max(up[-1], 1)
