"""The evaluation of Zhang et al. 2015: can a motif tell the 100 bases at a summit from the 12 bins beside them?"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from chipmotif import messages, settings
from chipmotif.errors import InputError, NothingToSearch, PathLike, counted
from chipmotif.formats.genome import fasta
from chipmotif.formats.genome.indexed import Genome
from chipmotif.formats.peaks.peak_files import PeakColumns, load_peaks
from chipmotif.matrices.scanning import Scanner, ScoreMatrix
from chipmotif.model import statistics, streams
from chipmotif.model.intervals import Intervals
from chipmotif.model.sequences import UNKNOWN, Sequences
from chipmotif.regions.modes import RegionOptions, peak_regions

BINS, BIN_WIDTH = 13, 100
SUMMIT_BIN = BINS // 2
TOP_MOTIFS = 3  # the factor's own motif may rank below a cofactor's
MARGIN = 64  # beyond the outer bins, for sites that have only their middle inside


@dataclass(frozen=True)
class EvaluateOptions:
    folds: int
    top_peaks: int


@dataclass(frozen=True)
class SummitBins:
    peaks: Intervals  # those with room for all their bins
    windows: np.ndarray  # codes, one row a peak
    parts: np.ndarray  # each peak's part in the cross-validation
    folds: int
    frequencies: np.ndarray

    @classmethod
    def of(cls, peaks: Intervals, genome: Genome, folds: int, seed: int) -> "SummitBins":
        reach = BINS * BIN_WIDTH // 2 + MARGIN
        peaks = peaks[(peaks.summits >= reach) & (peaks.summits + reach <= genome.lengths_of(peaks))]
        if len(peaks) < folds:
            cause = f"Only {len(peaks)} peaks have {reach} bases on both sides of their summit."
            raise NothingToSearch(cause, f"The cross-validation needs at least {folds}.")
        sequences = genome.fetch(Intervals.of(peaks.contigs, peaks.summits - reach, peaks.summits + reach))
        counts = sequences.base_totals
        if not counts.any():
            raise NothingToSearch("The genome holds only unknown bases at the peaks.", "Check its masking.")
        counts = counts + counts[::-1] + 1.0
        parts = np.random.default_rng([seed, streams.FOLDS]).permutation(len(peaks)) % folds
        return cls(peaks, sequences.codes.reshape(len(peaks), -1)[:, :-1], parts, folds, counts / counts.sum())

    def scores(self, matrix: np.ndarray, chosen: np.ndarray | slice = slice(None), threads: int = 1) -> np.ndarray:
        """One row a chosen peak: the bits of the best site whose middle lies in each bin."""
        width = len(matrix)
        extra = max(width // 2 - MARGIN, 0)
        windows = np.pad(self.windows[chosen], ((0, 0), (extra, extra + 1)), constant_values=UNKNOWN)
        pieces = np.lib.stride_tricks.sliding_window_view(windows, BIN_WIDTH + width, axis=1)
        pieces = pieces[:, MARGIN + extra - width // 2 :: BIN_WIDTH][:, :BINS].copy()
        pieces[..., -1] = UNKNOWN
        count = len(pieces) * BINS
        sequences = Sequences([""] * count, pieces.ravel(), np.arange(count + 1) * pieces.shape[-1])
        best = Scanner(sequences, True, threads).best_sites(ScoreMatrix.of(matrix, self.frequencies))
        return best.scores.reshape(-1, BINS)

    def fold(self, number: int) -> tuple[np.ndarray, np.ndarray]:
        """The validation peaks and the test peaks. The rest are for training."""
        return self.parts == (number + 1) % self.folds, self.parts == number


def summit_bins(
    path: PathLike, genome: Genome, options: EvaluateOptions, seed: int, columns: PeakColumns | None = None
) -> SummitBins:
    if fasta.is_fasta(path):
        raise InputError("This is FASTA, which has no summits.", "Give a peak file.", path)
    peaks = load_peaks(path, genome, columns).peaks
    if not len(peaks):
        raise NothingToSearch("The file holds no peaks.", "Check the step that made it.", path)
    peaks = peak_regions(peaks, genome, settings.load(RegionOptions, "regions"))
    if len(peaks) > options.top_peaks:
        messages.note(f"{path}: using {options.top_peaks:,} of {len(peaks):,} peaks (--top-peaks).")
        if not peaks.scored:
            peaks = peaks[np.random.default_rng([seed, streams.UNSCORED_PEAKS]).permutation(len(peaks))]
        peaks = peaks[: options.top_peaks]
    bins = SummitBins.of(peaks, genome, options.folds, seed)
    if dropped := len(peaks) - len(bins.peaks):
        messages.note(f"{path}: left out {counted(dropped, 'peak')} too near a chromosome end for the flanking bins.")
    return bins


def _summits_and_flanks(scores: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return scores[:, SUMMIT_BIN], np.delete(scores, SUMMIT_BIN, 1).ravel()


def bin_auroc(scores: np.ndarray) -> float:
    return statistics.auroc(*_summits_and_flanks(scores))


@dataclass(frozen=True)
class Grades:
    aurocs: np.ndarray  # one row a motif, one column a fold: on the fold's test peaks
    curves: list[tuple[np.ndarray, np.ndarray]]  # each motif's false and true positive rates, on all peaks

    @property
    def chosen(self) -> np.ndarray:
        """In each fold, the best of the first three motifs on the validation peaks, which are the next test peaks."""
        return np.roll(self.aurocs[:TOP_MOTIFS].argmax(0), -1)

    @property
    def of_chosen(self) -> np.ndarray:
        return self.aurocs[self.chosen, np.arange(self.aurocs.shape[1])]


def grade_motifs(matrices: Sequence[np.ndarray], bins: SummitBins, threads: int = 1) -> Grades:
    """`matrices` are best first, and there is at least one."""
    aurocs, curves = [], []
    for matrix in matrices:
        scores = bins.scores(matrix, threads=threads)
        aurocs.append([bin_auroc(scores[bins.parts == part]) for part in range(bins.folds)])
        curves.append(statistics.roc_curve(*_summits_and_flanks(scores)))
    return Grades(np.array(aurocs), curves)


def grade_searches(
    details: Mapping[str, Mapping[str, Any]], peaks: PathLike, genome: Genome, options: EvaluateOptions, seed: int
) -> dict[str, Any]:
    """For each method's details.json, the chosen `motif` and its `auroc` in each fold; null where it has no motif."""
    methods: dict[str, Any] = dict.fromkeys(details)
    if not any(content["motifs"] for content in details.values()):
        return {"peaks": 0, "methods": methods, "reason": None}
    try:
        bins = summit_bins(peaks, genome, options, seed)
    except NothingToSearch as reason:
        return {"peaks": 0, "methods": methods, "reason": str(reason)}
    for method, content in details.items():
        if motifs := content["motifs"][:TOP_MOTIFS]:
            grades = grade_motifs([np.array(motif["matrix"]) for motif in motifs], bins)
            chosen = [motifs[index]["row"]["id"] for index in grades.chosen]
            methods[method] = {"motif": chosen, "auroc": grades.of_chosen.round(4).tolist()}
    return {"peaks": len(bins.peaks), "methods": methods, "reason": None}
