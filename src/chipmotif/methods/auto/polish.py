"""The last step: the weights that best tell bound from unbound sequences, as a probability matrix."""

import numpy as np

from chipmotif._core.scan import fit_logistic
from chipmotif.matrices.flanks import earned_columns, local_frequencies, transplanted
from chipmotif.matrices.scanning import BACKGROUND_SHARE
from chipmotif.methods.auto.refinement import Draft, Refiner

# Values not derived here were chosen by trial, mostly on half of the 52 ChIP-seq sets of docs/benchmarks.md.
ROUNDS = 4  # New weights can change which site of a sequence is best, so the fit is repeated.
RIDGE = 16.0  # This penalty keeps the weights near the counted matrix where the sequences say little.
CHANCE_PER_COLUMN = 0.18  # Noise alone adds about this much to the ridge penalty for each column, so it is discounted.
MAX_SEQUENCES = 20_000  # A larger input is thinned evenly, which bounds the time of a fit.
MIN_SHARE = 0.15  # A motif in fewer bound sequences is not fitted, as it would drift to what the other peaks share.
KEPT_Z = 0.9  # A fit that keeps a smaller share of the counted matrix's z has lost the motif, and is dropped.


def polished(motif: Draft, refiner: Refiner) -> Draft:
    """Ridge logistic regression on each sequence's best site, pulled towards the counted matrix."""
    part, state, counted = refiner.part, refiner.state, motif
    prior = np.log((1 - BACKGROUND_SHARE) * motif.matrix / state.base_frequencies + BACKGROUND_SHARE)
    prior -= prior.mean(1, keepdims=True)
    centred = part.evidence - part.evidence.mean()
    share = (motif.best.scores[part.members][part.bound] >= motif.threshold).mean()
    for _ in range(ROUNDS if share >= MIN_SHARE else 0):
        best = motif.best[part.members]
        places = np.flatnonzero(best.positions >= 0)
        places = places[:: 1 + len(places) // MAX_SEQUENCES]
        sites, targets, weights = best[places], centred[places] > 0, np.abs(centred[places])
        if targets.sum() < 5 or targets.all():
            break
        weights *= targets.sum() / weights[targets].sum()
        offsets = np.zeros(len(places))
        if motif.bonus is not None and refiner.positions is not None:
            offsets = motif.bonus[refiner.positions.bins[sites.positions + sites.width // 2]]
        windows = state.sequences.windows(sites.positions, sites.reverse, sites.width)
        *cells, slope, _, _ = fit_logistic(windows, offsets, targets.astype(float), weights, prior, RIDGE)
        if slope <= 0:
            break
        # As in the James-Stein estimator: departures from the counts shrink by the share that chance explains.
        departures = np.reshape(cells, (-1, 4)) - slope * prior
        kept = max(0.0, 1 - CHANCE_PER_COLUMN * sites.width / max(RIDGE * (departures**2).sum(), 1e-9))
        matrix = _as_matrix(prior + kept * departures / slope, counted.matrix, state.base_frequencies)
        fitted = refiner.scanned(matrix, motif.bonus)
        if fitted.z < KEPT_Z * counted.z:
            break
        motif = fitted
    return _without_surroundings(motif, refiner)


def _as_matrix(cells: np.ndarray, counted: np.ndarray, base_frequencies: np.ndarray) -> np.ndarray:
    """Scaling weights changes no ranking, so take the scale at which they best explain the sites' bases."""
    scales = np.geomspace(0.3, 3, 60)[:, None, None]
    logits = scales * (cells - cells.max(1, keepdims=True)) + np.log(base_frequencies)
    logs = logits - np.log(np.exp(logits).sum(2, keepdims=True))
    return np.exp(logs[(counted * logs).sum((1, 2)).argmax()])


def _without_surroundings(motif: Draft, refiner: Refiner) -> Draft:
    """The matrix without the composition of the DNA around its sites, and without the flanks that show only that."""
    state, data, matrix = refiner.state, refiner.state.data, motif.matrix
    sites = motif.best[data.bound & (motif.best.scores >= motif.threshold)]
    if state.has_real_background:
        # Shuffles share their sources' composition, so a fit against them has taken it out already.
        matrix = transplanted(matrix, local_frequencies(sites, data, state.scanner), state.base_frequencies)
    matrix = matrix[earned_columns(matrix, len(sites), data, state.scanner)]
    return motif if np.array_equal(matrix, motif.matrix) else refiner.scanned(matrix, motif.bonus)
