"""Counting and testing 100,000 simulated sites in 12 libraries of 20 million single reads."""

import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.figures import Figure
from benchmarks.measure import measure
from chipmotif.analyses.differential import changes_between
from chipmotif.api.arguments import thread_count
from chipmotif.differential.consensus import count_fragments
from chipmotif.differential.normalising import CountedLibrary
from chipmotif.model.axis import Axis
from chipmotif.model.intervals import Intervals
from chipmotif.reads.library import Library, pack
from chipmotif.results.differential import Consensus, Likeness

SITES, LIBRARIES, READS, SPACING = 100_000, 12, 20_000_000, 30_000
AXIS = Axis({"chr1": SITES * SPACING})
SUMMITS = np.arange(SITES) * SPACING + SPACING // 2


def write_libraries(folder: Path) -> None:
    """A fifth of the reads lie in sites, of which every tenth is halved in the first six libraries."""
    rng = np.random.default_rng(1)
    means = rng.lognormal(3.3, 0.8, SITES)
    for number in range(LIBRARIES):
        halved = (np.arange(SITES) % 10 == 0) & (2 * number < LIBRARIES)
        bound = np.repeat(SUMMITS, rng.poisson(means / (1 + halved) * rng.gamma(20, 1 / 20, SITES)))
        places = np.append(bound, rng.integers(SITES * SPACING, size=READS - len(bound))) + AXIS.offsets[0]
        Library(AXIS, np.sort(pack(places, np.arange(READS) % 2 == 1, 0)), {}, True).save(folder / f"{number}.tags")


def count_and_test(folder: Path, threads: int) -> None:
    sites = Intervals.of(["chr1"] * SITES, SUMMITS - 200, SUMMITS + 200)
    counts = [count_fragments(Library.load(folder / f"{number}.tags"), sites, 200) for number in range(LIBRARIES)]
    libraries = [CountedLibrary(str(i), "AB"[2 * i // LIBRARIES], "", READS, 0) for i in range(LIBRARIES)]
    consensus = Consensus(sites, np.column_stack(counts), Likeness(libraries, SITES, 400, 200, [], [], []))
    changes_between(consensus, sites, "AB", "auto", threads).write(folder)


def run(folder: Path) -> Iterator[Figure]:
    write_libraries(folder)
    threads = min(thread_count(None), 4)  # as many as the workflow gives the test
    usage = measure([sys.executable, "-m", __name__, folder, threads], cwd=Path(__file__).parents[1])
    yield Figure.at_most(f"Time on {threads} threads", usage.wall, 180, "s", 0)
    yield Figure("CPU time", f"{usage.cpu:.0f} s")
    yield Figure.at_most("Memory of the largest process", usage.memory / 1e9, 2, "GB")


if __name__ == "__main__":
    count_and_test(Path(sys.argv[1]), int(sys.argv[2]))
