"""`idr` on two simulated replicates of 300,000 peaks."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.figures import Figure
from benchmarks.measure import CHIPMOTIF, measure
from chipmotif.formats.peaks.narrowpeak import write_narrowpeak
from chipmotif.formats.peaks.peak_files import read_peaks
from chipmotif.model.intervals import Intervals

PEAKS, REAL, SPACING, CONTIGS = 300_000, 60_000, 1000, 20
TARGET_SECONDS, TARGET_GB = 20, 1


def run(folder: Path) -> Iterator[Figure]:
    rng = np.random.default_rng(1)
    places, contigs = np.divmod(np.arange(PEAKS), CONTIGS)
    shared = rng.normal(2.5, 0.9, REAL)
    paths = [folder / f"rep{number}.narrowPeak" for number in (1, 2)]
    for path in paths:
        signal = np.exp(np.concatenate([rng.normal(shared, 0.4), rng.normal(size=PEAKS - REAL)]))
        starts = places * SPACING + rng.integers(0, 100, PEAKS)
        peaks = Intervals.of([f"chr{contig + 1}" for contig in contigs], starts, starts + 200, signal=signal)
        write_narrowpeak(path, peaks, signal, signal)
    usage = measure([*CHIPMOTIF, "idr", *paths, "-o", folder / "out"])
    yield Figure.at_most("Wall time", usage.wall, TARGET_SECONDS, "s")
    yield Figure("CPU time", f"{usage.cpu:.1f} s")
    yield Figure.at_most("Peak memory", usage.memory / 1e9, TARGET_GB, "GB")
    noise = read_peaks(folder / "out/peaks.narrowPeak").starts >= REAL // CONTIGS * SPACING
    yield Figure("Peaks at an IDR of 0.05, and the noise among them", f"{len(noise):,}; {noise.mean():.1%}")
