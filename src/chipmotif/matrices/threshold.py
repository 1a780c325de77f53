"""Choosing the score from which a match to a matrix counts as a site."""

import numpy as np

from chipmotif.matrices.mean_test import MeanTest
from chipmotif.matrices.scanning import UNITS_PER_BIT


def best_threshold(thresholds: np.ndarray, z: np.ndarray) -> tuple[float, float]:
    """The threshold with the highest z, and that z. The thresholds fall, so a tie goes to the strictest."""
    return (float(thresholds[z.argmax()]), float(z.max())) if len(z) else (np.inf, 0.0)


def threshold_by_evidence(
    scores: np.ndarray, evidence: np.ndarray, test: MeanTest, most_holders: float = np.inf, one_by_one: bool = False
) -> tuple[float, float]:
    """Of the thresholds that at most `most_holders` sequences reach, the one whose sequences have the best evidence.

    `one_by_one` adds up the evidence by sequence instead of by score, which is slower and rounds differently.
    """
    highest = scores.max(initial=-np.inf)
    if highest == -np.inf:
        return np.inf, 0.0
    # Distinct scores lie at least a unit apart, so a histogram orders them. Bin 0 takes the sequences without a site.
    steps = (highest - scores) * UNITS_PER_BIT + 1.5
    steps[steps == np.inf] = 0
    bins = steps.astype(np.intp)
    counts = np.bincount(bins)[1:]
    sizes, thresholds = np.cumsum(counts), np.empty(len(counts) + 1)
    thresholds[bins] = scores
    # The highest score is always tried, because in long sequences even the best match to a short word is common.
    cuts = np.flatnonzero((counts > 0) & (sizes <= max(most_holders, sizes[0])))
    if one_by_one:
        sums = np.cumsum(evidence[np.argsort(-scores, kind="stable")])[sizes[cuts] - 1]
    else:
        sums = np.cumsum(np.bincount(bins, evidence)[1:])[cuts]
    return best_threshold(thresholds[cuts + 1], test.z(sums, sizes[cuts]))
