"""Matching the peaks of two replicates, and giving each pair its IDR."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from chipmotif.errors import PathLike, counted
from chipmotif.formats import tables
from chipmotif.formats.peaks.narrowpeak import write_narrowpeak
from chipmotif.model import streams
from chipmotif.model.intervals import Intervals
from chipmotif.model.overlaps import holding
from chipmotif.reproducibility import copula

FEWEST_PAIRS = 20  # five for each parameter of the mixture
_MOST_FITTED = 20_000  # so many pairs fix a share to within 0.01, and more would only cost time
# Unrelated ranks fit a mixture whose two components are alike, and it may call every pair reproducible. So the ranks
# must first be correlated by this many standard errors, which chance gives once in a thousand times.
_LEAST_Z = 3.09
# A faint correlation throughout, as between a ChIP and its input, is fitted as one large reproducible component. Truly
# reproducible pairs are correlated by 0.8 or more, and so give a correlation that is near their share, or above it.
_LEAST_CORRELATION_PER_SHARE = 0.5
_SMALLEST_IDR = 1e-300  # keeps its logarithm finite
PLOTTED_PAIRS = 1000


@dataclass(frozen=True)
class IdrOptions:
    threshold: float


@dataclass(frozen=True)
class Pairs:
    """The places where both replicates have a peak, by position. Arrays with two rows have one for each replicate."""

    peaks: Intervals
    signals: np.ndarray
    ranks: np.ndarray  # 1 is the strongest
    local_idr: np.ndarray  # NaN without a model, as is the global IDR
    global_idr: np.ndarray
    model: copula.Mixture | None
    no_fit: str  # why there is no model, as a clause
    threshold: float

    @property
    def passed(self) -> np.ndarray:
        return self.global_idr <= self.threshold

    def summary(self) -> dict[str, Any]:
        return {
            "pairs": len(self.peaks),
            "reproducible": int(self.passed.sum()),
            "model": self.model and {key: round(value, 4) for key, value in self.model._asdict().items()},
            "no_fit": self.no_fit or None,
        }

    def plotted(self) -> dict[str, Any]:
        """The ranks of evenly spread pairs, and whether each is reproducible."""
        shown = _spread(self.ranks, PLOTTED_PAIRS)
        return {"ranks": self.ranks[:, shown].tolist(), "passed": self.passed[shown].astype(int).tolist()}

    def write_peaks(self, path: PathLike) -> None:
        """The columns of the p-value and the q-value hold the local and the global IDR."""
        local, overall = (
            np.abs(np.log10(np.maximum(idr[self.passed], _SMALLEST_IDR))) for idr in (self.local_idr, self.global_idr)
        )
        write_narrowpeak(path, self.peaks[self.passed], local, overall)

    def write_table(self, path: PathLike) -> None:
        def known(values: np.ndarray) -> Any:
            return values if self.model else [None] * len(values)

        columns = {
            "chrom": self.peaks.contigs.tolist(),
            "start": self.peaks.starts,
            "end": self.peaks.ends,
            "summit": self.peaks.summits,
            "signal_1": self.signals[0],
            "signal_2": self.signals[1],
            "rank_1": self.ranks[0],
            "rank_2": self.ranks[1],
            "local_idr": known(self.local_idr),
            "global_idr": known(self.global_idr),
        }
        tables.write_table(path, columns)


def _matched(first: Intervals, second: Intervals) -> tuple[Intervals, np.ndarray, np.ndarray]:
    """The runs of overlapping peaks that both replicates share, and each one's best signal and summit in them."""
    regions = Intervals.joined([first, second]).merged()
    signals, summits = np.full((2, len(regions)), np.nan), np.zeros((2, len(regions)), np.int64)
    for row, replicate in enumerate((first, second)):
        peaks = replicate.by_strength()
        places, strongest = np.unique(holding(regions, peaks.contigs, peaks.starts), return_index=True)
        signals[row, places], summits[row, places] = peaks.signal[strongest], peaks.summits[strongest]
    shared = ~np.isnan(signals).any(0)
    return regions[shared], signals[:, shared], summits[:, shared]


def _ranks(signals: np.ndarray, seed: int) -> np.ndarray:
    """Ties are broken at random, since any fixed order would be the same in both replicates and pass for agreement."""
    rng = np.random.default_rng([seed, streams.TIED_RANKS])
    return np.array([np.argsort(np.lexsort((rng.random(len(row)), -row))) + 1 for row in signals])


def _spread(ranks: np.ndarray, most: int) -> np.ndarray:
    """At most `most` pairs, at even steps from the strongest to the weakest."""
    order = np.argsort(ranks.sum(0), kind="stable")
    count = min(most, len(order))
    return order[((np.arange(count) + 0.5) * len(order) / max(count, 1)).astype(int)]


def _fitted(ranks: np.ndarray, quantiles: np.ndarray) -> tuple[copula.Mixture | None, str]:
    """The model, or the reason why there is none."""
    from scipy.special import ndtri

    count = ranks.shape[1]
    if count < FEWEST_PAIRS:
        return None, f"they share {counted(count, 'peak')}, and a fit needs at least {FEWEST_PAIRS}"
    x, y = ndtri(quantiles)
    correlation = (x * y).sum() / (x * x).sum()
    if correlation * math.sqrt(count - 1) < _LEAST_Z:
        return None, f"the ranks of their {count:,} shared peaks agree no better than chance"
    model = copula.fit(quantiles[:, _spread(ranks, _MOST_FITTED)])
    if correlation < _LEAST_CORRELATION_PER_SHARE * model.share:
        return None, f"the ranks of their {count:,} shared peaks agree too weakly to tell signal from noise"
    return model, ""


def compare(first: Intervals, second: Intervals, options: IdrOptions, seed: int) -> Pairs:
    """A pair spans its peaks. It has their mean signal, and the summit of the replicate that ranks it higher."""
    regions, signals, summits = _matched(first, second)
    ranks = _ranks(signals, seed)
    peaks = replace(regions, summits=np.where(ranks[0] <= ranks[1], *summits), signal=(signals / 2).sum(0))
    quantiles = 1 - ranks / (len(peaks) + 1)
    model, no_fit = _fitted(ranks, quantiles)
    if model is None:
        unknown = np.full(len(peaks), np.nan)
        return Pairs(peaks, signals, ranks, unknown, unknown, None, no_fit, options.threshold)
    local = copula.local_idr(quantiles, model)
    return Pairs(peaks, signals, ranks, local, copula.global_idr(local), model, "", options.threshold)
