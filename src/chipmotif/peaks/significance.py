"""The background at a summit, Poisson p-values, and Benjamini-Hochberg q-values."""

import math

import numpy as np

from chipmotif.model.axis import Axis

CONTROL_WINDOWS = (1000, 5000, 10_000)
SURROUNDINGS = 10_000


def in_window(centres: np.ndarray, axis: Axis, summits: np.ndarray, width: int) -> tuple[np.ndarray, np.ndarray]:
    """The fragments in a window around each summit, and the bases of it that the data cover."""
    contigs = axis.contig_at(summits)
    starts = np.maximum(summits - width // 2, axis.offsets[contigs])
    ends = np.minimum(summits - width // 2 + width, axis.covered_ends[contigs])
    return np.searchsorted(centres, ends) - np.searchsorted(centres, starts), ends - starts


def control_rate(control: np.ndarray, axis: Axis, summits: np.ndarray, tested_width: int) -> np.ndarray:
    """The control's highest rate, in fragments per base, among the windows around each summit."""
    # Wide windows dilute an artefact as narrow as a peak, so the tested window is included too. It holds few
    # reads, so its count is lowered by two Poisson standard deviations: count - 2 sqrt(count).
    counts, widths = in_window(control, axis, summits, tested_width)
    return np.maximum((counts - 2 * np.sqrt(counts)) / widths, wide_rate(control, axis, summits))


def wide_rate(control: np.ndarray, axis: Axis, positions: np.ndarray) -> np.ndarray:
    """The highest rate among the `CONTROL_WINDOWS` around each position."""
    return np.max([np.divide(*in_window(control, axis, positions, width)) for width in CONTROL_WINDOWS], axis=0)


def surrounding_rate(centres: np.ndarray, axis: Axis, summits: np.ndarray, tested_width: int) -> np.ndarray:
    """A library's rate around each summit, without the peak."""
    counts, widths = in_window(centres, axis, summits, SURROUNDINGS)
    own_counts, own_widths = in_window(centres, axis, summits, 2 * tested_width)
    return (counts - own_counts) / np.maximum(widths - own_widths, 1)


def poisson_log_p(counts: np.ndarray, means: np.ndarray) -> np.ndarray:
    """-log10 P(X >= count) for counts above their means, however small that is, and 0 for the others."""
    result = np.zeros(len(counts))
    above = counts > means
    k, mean = counts[above], means[above]
    # P(X >= k) = P(X = k) * (1 + mean / (k + 1) + mean^2 / ((k + 1)(k + 2)) + ...)
    sums, terms, active = np.ones(len(k)), np.ones(len(k)), np.arange(len(k))
    taken = 0
    while len(active):
        taken += 1
        terms = terms * mean[active] / (k[active] + taken)
        sums[active] += terms
        active, terms = active[terms > 1e-14], terms[terms > 1e-14]
    distinct, inverse = np.unique(k, return_inverse=True)
    log_factorials = np.array([math.lgamma(count + 1) for count in distinct.tolist()])[inverse]
    result[above] = (mean + log_factorials - k * np.log(mean) - np.log(sums)) / math.log(10)
    return result


def log_q_values(log_p: np.ndarray, tests: float) -> np.ndarray:
    """Benjamini-Hochberg q-values on the -log10 scale. Of the `tests`, those not in `log_p` count as p = 1."""
    order = np.argsort(log_p, kind="stable")
    ranks = np.arange(len(log_p), 0, -1)
    adjusted = log_p[order] - np.log10(max(tests, len(log_p)) / ranks)
    log_q = np.empty(len(log_p))
    log_q[order] = np.maximum.accumulate(np.maximum(adjusted, 0))
    return log_q
