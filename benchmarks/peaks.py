"""The whole of `chipmotif peaks` beside MACS3, both with their defaults, and BAM reading beside htslib."""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks import peers, ratios
from benchmarks.figures import Figure
from benchmarks.measure import CHIPMOTIF, Usage, measure
from benchmarks.simulated_bams import CHROMOSOMES, Experiment, simulate

MACS3 = "macs3==3.1.0" if sys.version_info >= (3, 12) else "macs3==3.0.4"  # the newest that installs
READS = 20_000_000
NEAR = 100  # bases from a summit to the site that it recovers
TARGET_SPEED = 8
Q_VALUES = (0.05, 0.01)
_PEER_SECONDS = 3600
_HTSLIB = "import sys, pysam; pysam.view('-c', sys.argv[1])"
_COLUMNS = """
import sys
from chipmotif.formats.reads.read_files import ReadFile
for block in ReadFile.open(sys.argv[1]).blocks(): pass
"""


class Recovery(NamedTuple):
    found: int  # sites with a summit near them
    false: int  # summits with no site near them
    error: float  # the median distance from a found site to its summit

    def __str__(self) -> str:
        return f"{self.found:,} sites, {self.false:,} other peaks, median error {self.error:g} bp"


def _distances(places: np.ndarray, others: np.ndarray) -> np.ndarray:
    """From each place to the nearest of the sorted others."""
    padded = np.concatenate([[-np.inf], others, [np.inf]])
    after = np.searchsorted(padded, places)
    return np.minimum(padded[after] - places, places - padded[after - 1])


def _ranked_summits(narrowpeak: Path, experiment: Experiment, q_value: float = 1) -> np.ndarray:
    """The summits of the peaks that pass the q-value, with the lowest p-value first."""
    rows = sorted((line.split("\t") for line in narrowpeak.read_text().splitlines()), key=lambda row: -float(row[7]))
    offsets = {name: index * experiment.chromosome_length for index, name in enumerate(CHROMOSOMES)}
    return np.array([offsets[row[0]] + int(row[1]) + int(row[9]) for row in rows if 10 ** -float(row[8]) <= q_value])


def recovery(narrowpeak: Path, experiment: Experiment, best: int | None = None, q_value: float = 1) -> Recovery:
    """Of the peaks that pass the q-value, or of the `best` among them with the lowest p-values."""
    summits = np.sort(_ranked_summits(narrowpeak, experiment, q_value)[:best])
    errors = _distances(experiment.sites, summits)
    errors = errors[errors <= NEAR]
    false = int((_distances(summits, experiment.sites) > NEAR).sum())
    return Recovery(len(errors), false, float(np.median(errors)) if len(errors) else np.nan)


def peaks_with(false: int, narrowpeak: Path, experiment: Experiment) -> int:
    """How many of the best peaks can be taken with at most this many false ones."""
    missed = _distances(_ranked_summits(narrowpeak, experiment), experiment.sites) > NEAR
    return int((np.cumsum(missed) <= false).sum())


def call(experiment: Experiment, output: Path, threads: int) -> Usage:
    options = ["--control", experiment.control, "--threads", threads, "-o", output]
    return measure([*CHIPMOTIF, "peaks", experiment.chip, *options])


def _accuracy(ours: Path, theirs: Path, experiment: Experiment) -> Iterator[Figure]:
    own, other = recovery(ours, experiment), recovery(theirs, experiment)
    name = f"{len(experiment.sites):,} planted sites, within {NEAR} bp of a summit"
    yield Figure(f"{name}: MACS3", str(other))
    yield Figure(f"{name}: chipmotif", str(own))
    # A looser threshold alone would recover more, so the two are compared at the same number of false peaks.
    own = recovery(ours, experiment, peaks_with(other.false, ours, experiment))
    yield Figure("chipmotif at MACS3's false peaks", str(own), "as many sites as MACS3", own.found >= other.found)
    for q_value in Q_VALUES:
        own = recovery(ours, experiment, q_value=q_value)
        share = own.false / max(own.found + own.false, 1)
        yield Figure(
            f"False peaks at q = {q_value}", f"{share:.2%} ({own})", f"at most {q_value:.0%}", share <= q_value
        )


def reading(bam: Path) -> Iterator[Figure]:
    limit, ours = (measure([sys.executable, "-c", code, bam]) for code in (_HTSLIB, _COLUMNS))
    value = f"{ours.cpu / limit.cpu:.2f} times ({ours.cpu:.2f} s and {limit.cpu:.2f} s)"
    yield Figure("CPU time to decode a BAM, over htslib's to count it", value)


def run(folder: Path) -> Iterator[Figure]:
    macs3 = peers.program("macs3", MACS3)
    whole = simulate(folder, READS)
    inputs = ["-t", whole.chip, "-c", whole.control, "-f", "BAM", "-g", whole.chromosome_length * len(CHROMOSOMES)]
    theirs = measure([macs3, "callpeak", *inputs, "-n", "macs3", "--outdir", folder], _PEER_SECONDS)
    yield ratios.usage("MACS3", theirs)
    ours = call(whole, folder / "whole", 1)
    yield ratios.usage("chipmotif on one thread", ours)
    yield from ratios.against("MACS3", theirs, ours, TARGET_SPEED, memory=1)
    yield from _accuracy(folder / "whole" / "peaks.narrowPeak", folder / "macs3_peaks.narrowPeak", whole)
    yield ratios.usage("chipmotif on two threads", call(whole, folder / "whole", 2))
    yield from reading(whole.chip)
    yield ratios.tenfold("peaks", call(simulate(folder, READS // 10), folder / "tenth", 1), ours)
