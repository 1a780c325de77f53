"""The tracks and heat maps of an experiment of human size, and the heat map's numbers beside deepTools'."""

import gzip
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks import peers
from benchmarks.figures import Figure
from benchmarks.measure import measure
from chipmotif.analyses.signal import Member, library_signal
from chipmotif.coverage import profiles
from chipmotif.coverage.tracks import counted_reads, density_of, write_fold_track
from chipmotif.model.axis import Axis
from chipmotif.model.intervals import Intervals
from chipmotif.reads.library import Library, pack
from chipmotif.results.signal import PeakGroup

DEEPTOOLS = "deeptools==3.5.6"
READS, PEAKS, FRAGMENT = 20_000_000, 50_000, 200
AXIS = Axis({f"chr{number}": 125_000_000 for number in range(1, 25)})
CALLING = {"organelle_reads": None, "bandwidth": 80, "fragment_length": FRAGMENT, "effective_genome_size": 3 * 10**9}
_IN_PEAKS = 0.1


def _places(count: int, random: np.random.Generator) -> np.ndarray:
    return random.choice(AXIS.offsets, count) + random.integers(5000, AXIS.lengths[0] - 5000, count)


def write_library(path: Path, summits: np.ndarray | None, random: np.random.Generator) -> None:
    centres = _places(READS, random)
    if summits is not None:
        heights, bound = random.lognormal(0, 1, PEAKS), int(READS * _IN_PEAKS)
        centres[:bound] = random.choice(summits, bound, p=heights / heights.sum()) + random.integers(-80, 80, bound)
    reverse = random.random(READS) < 0.5
    tags = np.sort(pack(centres + np.where(reverse, FRAGMENT // 2, -FRAGMENT // 2), reverse, 0))
    Library(AXIS, tags, {"fragment_length": FRAGMENT, "fragment_length_source": "given"}, True).save(path)


def _deeptools_matrix(folder: Path, peaks: Intervals) -> tuple[np.ndarray, float]:
    rows = (f"{contig}\t{at}\t{at + 1}\n" for contig, at in zip(peaks.contigs, peaks.summits))
    (folder / "summits.bed").write_text("".join(rows))
    words = ["reference-point", "-S", "chip.bw", "-R", "summits.bed", "-o", "matrix.gz", "--missingDataAsZero"]
    words += ["-a", str(profiles.REACH), "-b", str(profiles.REACH), "--binSize", str(profiles.BIN), "-p", "1"]
    used = measure([peers.program("computeMatrix", DEEPTOOLS), *words, "--sortRegions", "keep"], 1800, folder)
    with gzip.open(folder / "matrix.gz", "rt") as file:
        return np.loadtxt(file, comments="@", usecols=range(6, 6 + len(profiles.DISTANCES))), used.cpu


def run(folder: Path) -> Iterator[Figure]:
    random = np.random.default_rng(1)
    summits = _places(PEAKS, random)
    contigs = AXIS.contig_at(summits)
    own = summits - AXIS.offsets[contigs]
    peaks = Intervals.of(AXIS.names[contigs], own - 100, own + 100, own)
    members = [Member(name, name == "control", str(folder / f"{name}.tags")) for name in ("chip", "control")]
    for member in members:
        write_library(Path(member.path), None if member.is_control else summits, random)

    start = time.process_time()
    densities = [density_of([counted_reads(one.path, CALLING)], one.is_control, CALLING) for one in members]
    for member, density in zip(members, densities):
        density.write_track(folder / f"{member.name}.bw")
    write_fold_track(folder / "fold.bw", densities[0], densities[1], 3 * 10**9)
    tracks_end = time.process_time()
    for member in members:
        library_signal(member, CALLING, [PeakGroup("All", peaks)], peaks)
    total = time.process_time() - start
    yield Figure.at_most(
        f"Three tracks ({tracks_end - start:.0f} s), and the figures' numbers", total, 60, "s of CPU", 0
    )

    start = time.process_time()
    ours = profiles.around_summits(density_of([counted_reads(members[0].path, CALLING)], False, CALLING), peaks)
    seconds = time.process_time() - start
    theirs, their_seconds = _deeptools_matrix(folder, peaks)
    correlation = np.corrcoef(ours.ravel(), theirs.ravel())[0, 1]
    yield Figure("Correlation with computeMatrix", f"{correlation:.4f}", "at least 0.99", bool(correlation >= 0.99))
    yield Figure.at_most(f"CPU time over its {their_seconds:.1f} s", seconds / their_seconds, 0.2, "times")
