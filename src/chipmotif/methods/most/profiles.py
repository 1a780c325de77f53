"""The paper's mark distributions: signal summed around sites, smoothed, and scored (equation 2)."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from chipmotif import messages
from chipmotif._core.most import occurrences, profile_sums
from chipmotif.errors import InputError, PathLike
from chipmotif.formats.tracks.signal_tracks import read_track
from chipmotif.methods.most.options import Options
from chipmotif.model.intervals import Intervals
from chipmotif.model.sequences import Sequences

KEPT_FREQUENCIES = 3 / 8
FLAT_KURTOSIS = -1.2
CEILING_PERCENTILE = 99  # of the values above 0
_VALUES_SAMPLED = 2_000_000
_PSEUDOCOUNT = 0.01  # as a share of a flat profile


@dataclass(frozen=True)
class Profiles:
    """Each array's first axes are the word or motif, then the track."""

    means: np.ndarray  # the mean signal per base in each bin
    smoothed: np.ndarray  # f: sums to 1 over the bins
    intensity: np.ndarray  # S_I, in multiples of the track's mean over the regions and their margins
    kurtosis: np.ndarray  # S_K
    asymmetry: np.ndarray  # S_A

    @classmethod
    def of(cls, means: np.ndarray, track_means: np.ndarray) -> "Profiles":
        bins = means.shape[-1]
        shape = smoothed(means)
        places = np.arange(bins) - (shape * np.arange(bins)).sum(-1, keepdims=True)
        kurtosis = (shape * places**4).sum(-1) / (shape * places**2).sum(-1) ** 2 - 3
        left, right = shape[..., : bins // 2], shape[..., ::-1][..., : bins // 2]
        return cls(means, shape, means.mean(-1) / track_means, kurtosis, divergence(_shares(left), _shares(right)))


def _shares(values: np.ndarray) -> np.ndarray:
    return values / values.sum(-1, keepdims=True)


def smoothed(profiles: np.ndarray) -> np.ndarray:
    """Normalised, without the highest 5/8 of the frequencies. No signal at all gives a flat profile."""
    bins = profiles.shape[-1]
    # Mirrored first, since the transform would otherwise bend the two ends towards each other.
    spectrum = np.fft.rfft(np.concatenate([profiles, profiles[..., ::-1]], -1))
    spectrum[..., int(KEPT_FREQUENCIES * bins) + 1 :] = 0
    kept = np.maximum(np.fft.irfft(spectrum)[..., :bins], 0)
    return _shares(_shares(kept + 1e-30) + _PSEUDOCOUNT / bins)


def divergence(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """The symmetrised Kullback-Leibler divergence along the last axis."""
    return ((first - second) * (np.log(first) - np.log(second))).sum(-1) / 2


@dataclass(frozen=True)
class Tracks:
    """The signal of some sequences, with a margin around each."""

    signals: list[np.ndarray]
    means: np.ndarray
    origins: np.ndarray  # where each sequence's first base lies in a signal
    bins: int
    bin_width: int

    @classmethod
    def read(
        cls,
        paths: tuple[PathLike, ...],
        regions: Intervals,
        options: Options,
        contigs: Mapping[str, Mapping[str, str]] | None = None,
    ) -> "Tracks":
        margin = options.profile_bins * options.profile_bin_width // 2 + 1
        sizes = regions.lengths + 2 * margin
        starts = np.cumsum(sizes) - sizes
        signals = [
            _usable(read_track(path, regions, margin, (contigs or {}).get(str(path))), starts, path) for path in paths
        ]
        for start, size in zip(starts[regions.on_minus], sizes[regions.on_minus]):  # to run along their sequences
            for signal in signals:
                signal[start : start + size] = signal[start : start + size][::-1]
        if not options.as_published:
            for signal in signals:
                np.minimum(signal, _ceiling(signal), out=signal)
        means = np.array([signal.mean(dtype=float) for signal in signals])
        return cls(signals, means, starts + margin, options.profile_bins, options.profile_bin_width)

    def take(self, indices: np.ndarray) -> "Tracks":
        return Tracks(self.signals, self.means, self.origins[indices], self.bins, self.bin_width)

    @property
    def distances(self) -> np.ndarray:
        """From a site's middle to each bin's, along the site's strand."""
        return (np.arange(self.bins) - (self.bins - 1) / 2) * self.bin_width

    def around(
        self,
        sequences: Sequences,
        positions: np.ndarray,
        reverse: np.ndarray,
        width: int,
        groups: np.ndarray,
        count: int,
    ) -> Profiles:
        """The profiles of `count` groups of sites."""
        owners, offsets = sequences.locate(positions)
        span = self.bins * self.bin_width
        before = (span - width) // 2  # upstream, so an odd base falls on the same side of the site on both strands
        starts = self.origins[owners] + offsets - np.where(reverse, span - width - before, before)
        windows = starts, reverse.astype(np.uint8), np.ascontiguousarray(groups)
        by_track = [profile_sums(signal, *windows, count, self.bins, self.bin_width) for signal in self.signals]
        sums = np.stack(by_track, 1)
        sizes = np.maximum(np.bincount(groups, minlength=count), 1)
        return Profiles.of(sums / (sizes[:, None, None] * self.bin_width), self.means)

    def around_words(self, sequences: Sequences, numbers: np.ndarray, width: int, both_strands: bool) -> Profiles:
        slots = np.full(4**width, -1, np.int32)
        slots[numbers] = np.arange(len(numbers))
        positions, groups, reverse = occurrences(sequences.codes, sequences.starts, slots, width, both_strands).T
        return self.around(sequences, positions, reverse, width, groups, len(numbers))


def _ceiling(signal: np.ndarray) -> float:
    """A few collapsed repeats, with a thousand times the usual depth, would otherwise make up a whole profile."""
    some = signal[:: len(signal) // _VALUES_SAMPLED + 1]
    return float(np.percentile(some[some > 0], CEILING_PERCENTILE)) if some.any() else np.inf


def _usable(signal: np.ndarray, starts: np.ndarray, path: PathLike) -> np.ndarray:
    """A profile is a distribution, so missing and negative values become 0."""
    np.nan_to_num(signal, copy=False, nan=0, posinf=0, neginf=0)
    blank = int((np.maximum.reduceat(signal, starts) <= 0).sum())
    if blank == len(starts):
        cause = "It covers none of the regions: it has no value above 0 in or near any of them."
        raise InputError(cause, "Give a track of the same genome and chromosomes.", path)
    if 2 * blank > len(starts):
        messages.warn(f"{path}: {blank:,} of {len(starts):,} regions have no signal.")
    if signal.min() < 0:
        messages.warn(f"{path}: negative values count as 0. Coverage suits the profiles better than a log ratio.")
    return np.maximum(signal, 0, out=signal)
