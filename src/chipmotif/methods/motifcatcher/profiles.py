"""A family's familial profile (FP), and its p-value."""

import math
from dataclasses import dataclass, replace

import numpy as np

from chipmotif.matrices.scanning import Scanner, ScoreMatrix, site_counts
from chipmotif.methods.motifcatcher.finder import OOPS, Finder, Fit
from chipmotif.methods.motifcatcher.runs import Run
from chipmotif.model.motif import normalised, oriented
from chipmotif.model.statistics import log_fisher_p

FREQUENCY_STEPS = 10
ENRICHMENT_CUTS = (0, 0.25, 0.5, 0.75)  # quantiles of the scores of the profile's sites
ROUNDING = 0.05  # bits; the scanner's rounding must not put a site's equals below it


@dataclass(frozen=True)
class FamilialProfile:
    leaves: list[int]
    fit: Fit
    matrix: np.ndarray  # of the fit's sites
    frequency_threshold: float
    frequencies: np.ndarray  # of each of the fit's members among the family's related subsets
    log_p: float  # allows for the number of runs; above 0 it still ranks profiles

    def turned(self) -> "FamilialProfile":
        """With its matrix and its sites on the other strand."""
        sites = replace(self.fit.sites, reverse=~self.fit.sites.reverse)
        return replace(self, fit=replace(self.fit, sites=sites), matrix=oriented(self.matrix, True))


def familial_profile(
    leaves: list[int], runs: list[Run], finder: Finder, unbound: Scanner, threshold: float | None, seed: int
) -> FamilialProfile | None:
    """OOPS on the sequences that recur in the family's runs: at `threshold`, or the one with the best E-value."""
    family, count = [runs[leaf] for leaf in leaves], len(finder.sequences)
    frequencies = np.bincount(np.concatenate([run.members for run in family]), minlength=count) / len(family)
    start = min(family, key=lambda run: run.log_e)
    thresholds = np.arange(FREQUENCY_STEPS + 1) / FREQUENCY_STEPS if threshold is None else [threshold]
    subsets = [np.flatnonzero((frequencies >= least) & (frequencies > 0)) for least in thresholds]
    distinct = {len(subset): subset for subset in subsets if len(subset)}
    fits = [finder.fit(subset, start.matrix, OOPS, start.central, count, seed) for subset in distinct.values()]
    best = min(fits, key=lambda fit: fit.log_e, default=None)
    if best is None or not len(best.members):
        return None
    counts = site_counts(finder.sequences, best.sites)
    matrix = normalised((counts + counts[::-1, ::-1]) / 2 if finder.options.palindrome else counts, finder.frequencies)
    windows = finder.sequences.windows(best.sites.positions, best.sites.reverse, best.sites.width)
    # The E-value covers every alignment of one width and one number of sites.
    searches = (finder.options.max_width - finder.options.min_width + 1) * count
    log_p = max(best.log_e + math.log(searches), _log_enrichment_p(best.members, counts, windows, finder, unbound))
    held = frequencies[best.members]
    return FamilialProfile(leaves, best, matrix, float(held.min()), held, log_p + math.log(finder.options.subsets))


def _log_enrichment_p(
    members: np.ndarray, counts: np.ndarray, windows: np.ndarray, finder: Finder, unbound: Scanner
) -> float:
    """Fisher's test of bound against unbound sequences, since no Markov model expects a genome's repeats.

    Each site is scored by the matrix of the other sites, and every other sequence by that of all.
    """
    base_frequencies = finder.frequencies
    others = (counts - 1 + base_frequencies)[np.arange(len(counts)), windows] / len(windows)
    weights = ScoreMatrix.of_weights(np.log2(normalised(counts, base_frequencies) / base_frequencies))
    scores, rivals = finder.scanner.best_sites(weights).scores, unbound.best_sites(weights).scores
    scores[members] = np.log2(others / base_frequencies[windows]).sum(1)
    tests = []
    for cut in np.quantile(scores[members], ENRICHMENT_CUTS, method="lower") - ROUNDING:
        bound = int((scores >= cut).sum())
        tests.append(log_fisher_p(bound, len(scores), bound + int((rivals >= cut).sum()), len(scores) + len(rivals)))
    return min(tests) + math.log(len(tests))
