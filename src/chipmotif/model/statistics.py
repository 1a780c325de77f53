"""Small statistics that work in log space, and without the cost of importing SciPy."""

import math

import numpy as np


def log_normal_tail(z: float) -> float:
    """The natural log of P(Z >= z)."""
    if z < 30:
        return math.log(math.erfc(z / math.sqrt(2)) / 2)
    return -z * z / 2 - math.log(z * math.sqrt(2 * math.pi)) + math.log1p(-1 / z**2)


def _log_choose(n: int, k: int) -> float:
    return math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)


def log_fisher_p(both: int, first: int, second: int, total: int) -> float:
    """The log of the chance that random sets of `first` and `second` out of `total` share at least `both`."""
    both = max(both, first + second - total)  # they cannot share fewer
    start = _log_choose(first, both) + _log_choose(total - first, second - both) - _log_choose(total, second)
    k = np.arange(both, min(first, second), dtype=float)
    steps = np.log((first - k) * (second - k) / ((k + 1) * (total - first - second + k + 1)))
    return min(0.0, start + float(np.logaddexp.reduce(np.concatenate([[0], np.cumsum(steps)]))))


def log_binomial_tail(hits: int, total: int, share: float) -> float:
    """The natural log of P(X >= hits), or 0 where `hits` is no more than expected."""
    if hits <= total * share:
        return 0.0
    ways = _log_choose(total, hits)
    more = np.arange(hits, total)
    rest = np.cumprod((total - more) / (more + 1) * share / (1 - share)).sum()
    return ways + hits * math.log(share) + (total - hits) * math.log1p(-share) + math.log1p(rest)


def format_p(log_p: float) -> str:
    """A p-value or E-value from its natural log, also where a float would underflow to zero."""
    if math.isnan(log_p):
        return "NA"
    if -600 < log_p < 600 or math.isinf(log_p):
        return f"{math.exp(log_p):.3g}"
    exponent, fraction = divmod(log_p / math.log(10), 1)
    return f"{min(10**fraction, 9.99):.3g}e{int(exponent)}"


def midranks(values: np.ndarray) -> np.ndarray:
    """Ranks scaled to lie between 0 and 1. Ties share the mean of theirs."""
    _, inverse, counts = np.unique(values, return_inverse=True, return_counts=True)
    return ((np.cumsum(counts) - counts / 2) / max(len(values), 1))[inverse]


def auroc(positives: np.ndarray, negatives: np.ndarray) -> float:
    if not len(positives) or not len(negatives):
        return math.nan
    ordered, positives = np.sort(negatives), np.sort(positives)  # look-ups in order are several times faster
    below = np.searchsorted(ordered, positives, "left") + np.searchsorted(ordered, positives, "right")
    return float(below.mean() / 2 / len(ordered))


def roc_curve(positives: np.ndarray, negatives: np.ndarray, points: int = 40) -> tuple[np.ndarray, np.ndarray]:
    """False and true positive rates, from (0, 0) to (1, 1), with more points where rates are low."""
    ordered = np.sort(negatives)[::-1]
    cuts = np.unique(ordered[(np.linspace(0, 1, points) ** 2 * (len(ordered) - 1)).astype(int)])[::-1]

    def rates(scores: np.ndarray) -> np.ndarray:
        # Both sides of each cut, so that a run of ties becomes a diagonal.
        sides = [np.searchsorted(np.sort(scores), cuts, side) for side in ("right", "left")]
        return np.concatenate([[0], 1 - np.column_stack(sides).ravel() / len(scores), [1]])

    return rates(negatives), rates(positives)


def residuals(values: np.ndarray, covariates: list[np.ndarray]) -> np.ndarray:
    """What least squares on the covariates leaves of `values`.

    Gram-Schmidt with NumPy's own sums, since a threaded BLAS would not give the same bits each time.
    """
    basis: list[np.ndarray] = []

    def orthogonal(vector: np.ndarray) -> np.ndarray:
        vector = vector - vector.mean()
        for unit in basis:
            vector = vector - (vector * unit).sum() * unit
        return vector

    for covariate in covariates:
        rest = orthogonal(covariate.astype(float))
        norm = math.sqrt((rest**2).sum())
        if norm > 1e-9 * math.sqrt((covariate.astype(float) ** 2).sum()):
            basis.append(rest / norm)
    return orthogonal(values)
