"""Estimating the fragment length: the median insert size, or the maximum of the strand cross-correlation."""

from typing import Any

import numpy as np

from chipmotif._core import reads as core
from chipmotif.reads.library import CHUNK, LENGTH_MASK, pack, unpack

FALLBACK = 200
FOOTPRINT_FALLBACK = 30  # for ChIP-exo, whose strands lie 10 to 55 bp apart
SHORTEST, LONGEST = 10, 600
_CURVE_END = 1000  # the part beyond LONGEST is the baseline
_PHANTOM_RADIUS = 4
_TN5_OVERLAP = 9
_MIN_STANDARD_ERRORS = 5
_PAIRS_FOR_CURVE = 1_000_000


def _pair_lengths(tags: np.ndarray) -> np.ndarray:
    """A histogram of the pairs' fragment lengths. Bin 0 counts the single reads."""
    histogram = np.zeros(LENGTH_MASK + 1, np.int64)
    for start in range(0, len(tags), CHUNK):
        histogram += np.bincount(unpack(tags[start : start + CHUNK])[2], minlength=len(histogram))
    return histogram


def _ends_of(pairs: np.ndarray) -> np.ndarray:
    left, _, lengths = unpack(pairs)
    return np.sort(np.concatenate([pack(left, False, 0), pack(left + lengths - 1, True, 0)]))


def _without_artefacts(curve: np.ndarray, read_length: int | None) -> np.ndarray:
    """Flatten two artefacts: the phantom peak at the read length, and the spike at 9 bp from Tn5 tagmentation."""
    curve = curve.copy()
    curve[_TN5_OVERLAP] = (curve[_TN5_OVERLAP - 1] + curve[_TN5_OVERLAP + 1]) / 2
    if read_length and SHORTEST < read_length < LONGEST:
        first, last = read_length - _PHANTOM_RADIUS, read_length + _PHANTOM_RADIUS + 1
        curve[first:last] = np.concatenate([curve[first - 5 : first], curve[last : last + 5]]).mean()
    return curve


def top_of(curve: np.ndarray, read_length: int | None) -> int | None:
    """The length at which the smoothed curve is highest, or None if that does not stand out of the noise."""
    curve = _without_artefacts(curve, read_length)[1:]
    lengths = np.arange(SHORTEST, LONGEST + 1)
    # The spread of fragment lengths grows with their mean, so the smoothing kernel widens with the length.
    widths = 3 + 0.12 * lengths
    weights = np.exp(-0.5 * ((np.arange(1, len(curve) + 1) - lengths[:, None]) / widths[:, None]) ** 2)
    weights /= weights.sum(axis=1, keepdims=True)
    tail = curve[LONGEST:]
    excess = (weights * curve).sum(axis=1) - tail.mean()
    # Overdispersion: the variance is at least Poisson's, and duplicate reads raise it.
    dispersion = max(1.0, float(np.mean(np.diff(tail) ** 2)) / 2 / max(float(tail.mean()), 1.0))
    errors = np.sqrt(dispersion * (weights**2 * np.maximum(curve, 1)).sum(axis=1))
    # Short lengths are smoothed least, so they are noisiest. Subtracting two standard errors evens that out.
    best = int(np.argmax(excess - 2 * errors))
    stands_out = excess[best] > _MIN_STANDARD_ERRORS * errors[best]
    return int(lengths[best]) if stands_out and lengths[best] < LONGEST else None


def estimate(tags: np.ndarray, read_length: int | None, given: int | str) -> dict[str, Any]:
    """The entries of a library's summary that concern its fragments."""
    histogram = _pair_lengths(tags)
    singles, pairs = int(histogram[0]), int(histogram[1:].sum())
    if pairs > singles:
        sample = tags[:_PAIRS_FOR_CURVE]
        curve = core.strand_correlation(_ends_of(sample[unpack(sample)[2] > 0]), _CURVE_END)
        length, source = 1 + int(np.searchsorted(np.cumsum(histogram[1:]), pairs / 2)), "pairs"
    else:
        curve = core.strand_correlation(tags[(tags & LENGTH_MASK) == 0] if pairs else tags, _CURVE_END)
        top = top_of(curve, read_length)
        length, source = (top, "cross-correlation") if top else (FALLBACK, "fallback")
    if isinstance(given, int):
        length, source = given, "given"
    return {
        "fragment_length": length,
        "fragment_length_source": source,
        "cross_correlation": curve.astype(np.int64).tolist(),
    }
