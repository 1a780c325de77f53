"""The whole workflow on the 15 peak files of chromosome 20, beside the first release."""

import os
import shutil
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from unittest import mock

from benchmarks.chr20 import ensemble
from benchmarks.figures import Figure
from benchmarks.measure import CHIPMOTIF, measure
from benchmarks.peers import FIRST_RELEASE
from benchmarks.real_data import write_project

RUNS, TARGET = 3, 0.8


def run(folder: Path) -> Iterator[Figure]:
    rows, config = ensemble()
    programs = {"today": CHIPMOTIF, **({"release": (FIRST_RELEASE,)} if shutil.which(FIRST_RELEASE) else {})}
    seconds: dict[str, list[float]] = {name: [] for name in programs}
    for turn in range(RUNS):
        for name, program in programs.items():
            project = folder / f"{name}{turn}"
            write_project(project, rows, **config)
            with mock.patch.dict(os.environ, CHIPMOTIF_CACHE=str(project / "cache")):  # so each run is a first one
                seconds[name].append(measure([*program, "run", "--cores", 2], cwd=project).cpu)
    ours = median(seconds["today"])
    yield Figure("CPU time", f"{ours:.1f} s")
    if "release" in programs:
        theirs = median(seconds["release"])
        yield Figure.at_most(f"Over the release's {theirs:.1f} s", ours / theirs, TARGET, "times")
    else:
        yield Figure.lacking("Over the release's", FIRST_RELEASE)
