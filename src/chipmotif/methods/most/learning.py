"""The paper's figure 4: search the training peaks under many weights, choose on the validation peaks, then test."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from chipmotif import messages
from chipmotif.errors import PathLike
from chipmotif.formats.genome.indexed import Genome
from chipmotif.methods.interface import Effort
from chipmotif.methods.most.options import Options
from chipmotif.methods.most.pipeline import Pipeline
from chipmotif.methods.most.profiles import Tracks
from chipmotif.methods.most.weights import TERMS, Weights
from chipmotif.model.intervals import Intervals
from chipmotif.search_input import inputs
from chipmotif.sites.site_level import TOP_MOTIFS, SummitBins, bin_auroc

SEARCHED_REACH = 100  # on both sides of a summit
GRID = {"intensity": (-1, 0, 0.5, 2), "kurtosis": (-2, 0, 0.5, 2), "asymmetry": (-4, -1, 0, 2), "profile": (0, 0.25, 1)}
LEAST_GAIN = 0.002  # A weight changes only if that raises the AUROC by this much.
CHANCE = 0.5


@dataclass(frozen=True)
class Learned:
    weights: Weights  # each one's median over the folds
    with_signal: np.ndarray  # each fold's test AUROC, under that fold's own weights
    without_signal: np.ndarray


def learn_weights(
    bins: SummitBins,
    genome: Genome,
    signals: tuple[PathLike, ...],
    own_names: Mapping[str, Mapping[str, str]],
    options: Options,
    seed: int,
    threads: int,
) -> Learned:
    start, summits = Weights.chosen(options, signals), bins.peaks.summits
    regions = Intervals.of(bins.peaks.contigs, summits - SEARCHED_REACH, summits + SEARCHED_REACH)
    tracks = Tracks.read(signals, regions, options, own_names)
    candidates = inputs.Candidates.of(genome.fetch(regions), bins.peaks.signal, regions)
    values, with_signal, without_signal = [], [], []
    with messages.progress("Learning weights", bins.folds) as update:
        for number in range(bins.folds):
            validation, test = bins.fold(number)
            training = ~(validation | test)
            data = inputs.against_shuffles(candidates[training], seed)
            pipeline = Pipeline(data, tracks.take(np.flatnonzero(training)), options, Effort(TOP_MOTIFS, seed, threads))
            fold = _Fold(pipeline, bins, validation, test)
            best = fold.best_weights(start)
            values.append(best.values)
            with_signal.append(fold.tested(best))
            without_signal.append(fold.tested(Weights(np.zeros_like(start.values))))
            update(number + 1)
    return Learned(Weights(np.median(values, 0)), np.array(with_signal), np.array(without_signal))


@dataclass(frozen=True)
class _Fold:
    pipeline: Pipeline
    bins: SummitBins
    validation: np.ndarray
    test: np.ndarray

    def _validated(self, weights: Weights) -> tuple[list[np.ndarray], list[float]]:
        matrices = [motif.assembly.matrix for motif in self.pipeline.rank(weights).motifs]
        return matrices, [bin_auroc(self.bins.scores(matrix, self.validation)) for matrix in matrices]

    def _merit(self, weights: Weights) -> float:
        """The mean of the best AUROC among the first one, two and three motifs, which rewards a good one early."""
        aurocs = [*self._validated(weights)[1], *[CHANCE] * TOP_MOTIFS][:TOP_MOTIFS]
        return float(np.maximum.accumulate(aurocs).mean())

    def best_weights(self, start: Weights) -> Weights:
        """One weight at a time, since the whole grid grows as a power of the number of tracks."""
        best, merit = start, self._merit(start)
        for track, term in np.ndindex(start.values.shape):
            for value in GRID[TERMS[term]]:
                if value == start.values[track, term]:
                    continue
                trial = Weights(best.values.copy())
                trial.values[track, term] = value
                if (found := self._merit(trial)) > merit + LEAST_GAIN:
                    best, merit = trial, found
        return best

    def tested(self, weights: Weights) -> float:
        matrices, aurocs = self._validated(weights)
        return bin_auroc(self.bins.scores(matrices[int(np.argmax(aurocs))], self.test)) if matrices else CHANCE
