"""How much binding tells about which sequences hold a site, beyond their length and composition.

The model is a logistic regression for the chance that a sequence holds a site:

    logit(chance) = log(length) + covariates . a + evidence * b

Length enters as a known factor, not as a fitted term. So it cannot absorb the evidence, even where
all bound sequences have one length and all others another.
"""

import numpy as np

# Keeps the fit finite where a covariate tells holders from the rest perfectly. Covariates have unit variance.
RIDGE = 1.0
EVIDENCE_RIDGE = 0.01
MAX_STEPS, SETTLED = 25, 1e-3  # Newton's method ends once a step gains less log-likelihood than this
# Larger inputs are thinned evenly to this many holders and as many others, and their gain is scaled up again.
MAX_PER_CLASS = 10_000


class SiteModel:
    def __init__(self, evidence: np.ndarray, lengths: np.ndarray, covariates: list[np.ndarray]) -> None:
        columns = [_standardised(column) for column in [*covariates, evidence]]
        self.design = np.column_stack([np.ones(len(evidence)), *columns])
        self.offsets = np.log(np.maximum(lengths, 1) / max(lengths.mean(), 1))

    def gain(self, holds: np.ndarray) -> float:
        """The log-likelihood that the evidence adds: negative if sites go with low evidence."""
        if holds.all() or not holds.any():
            return 0.0
        rows, weights = _thinned(holds)
        design, targets, offsets = self.design[rows], holds[rows].astype(float), self.offsets[rows]
        ridge = np.array([0.0, *[RIDGE] * (design.shape[1] - 2), EVIDENCE_RIDGE])
        start = np.zeros(design.shape[1] - 1)
        start[0] = np.log(holds.sum() / (~holds).sum())
        without, before = _fitted(design[:, :-1], targets, weights, offsets, ridge[:-1], start)
        fitted, after = _fitted(design, targets, weights, offsets, ridge, np.append(without, 0))
        # BLAS may round the last bits differently from one machine to the next.
        return round(float(np.sign(fitted[-1]) * max(after - before, 0)), 3)


def _standardised(values: np.ndarray) -> np.ndarray:
    return (values - values.mean()) / max(float(values.std()), 1e-9)


def _thinned(holds: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The rows to fit, and how many sequences each stands for."""
    classes = [np.flatnonzero(holds), np.flatnonzero(~holds)]
    kept = [members[:: 1 + len(members) // MAX_PER_CLASS] for members in classes]
    weights = [np.full(len(few), len(members) / len(few)) for few, members in zip(kept, classes)]
    return np.concatenate(kept), np.concatenate(weights)


def _fitted(
    design: np.ndarray,
    targets: np.ndarray,
    weights: np.ndarray,
    offsets: np.ndarray,
    ridge: np.ndarray,
    terms: np.ndarray,
) -> tuple[np.ndarray, float]:
    """The terms with the highest penalised log-likelihood, and its value. The search starts at `terms`."""

    def evaluated(terms: np.ndarray) -> tuple[float, np.ndarray]:
        logits = np.clip(offsets + design @ terms, -40, 40)
        odds = np.exp(logits)
        likelihood = weights @ (targets * logits - np.log1p(odds)) - ridge @ terms**2 / 2
        return float(likelihood), odds / (1 + odds)

    best, chances = evaluated(terms)
    for _ in range(MAX_STEPS):
        slope = design.T @ (weights * (targets - chances)) - ridge * terms
        curvature = design.T @ (design * (weights * chances * (1 - chances))[:, None]) + np.diag(ridge + 1e-9)
        step = np.linalg.solve(curvature, slope)
        if slope @ step / 2 < SETTLED:
            break
        for scale in 0.5 ** np.arange(20):  # a full step may overshoot
            likelihood, following = evaluated(terms + scale * step)
            if likelihood > best:
                terms, best, chances = terms + scale * step, likelihood, following
                break
    return terms, best
