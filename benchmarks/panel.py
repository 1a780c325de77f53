"""The whole workflow on the 15 peak files of chromosome 20, beside the first release."""

import os
import shutil
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from unittest import mock

import yaml

from benchmarks.figures import Figure
from benchmarks.measure import CHIPMOTIF, measure
from benchmarks.peers import FIRST_RELEASE
from benchmarks.real_data import shared
from chipmotif.formats import tables

RUNS, TARGET = 3, 0.8


def write_project(folder: Path) -> Path:
    data = shared("data/human/chr20")
    paths = sorted((data / "peaks").iterdir())
    factors = [path.name.split(".")[0] for path in paths]
    folder.mkdir()
    tables.write_table(folder / "samples.tsv", {"sample": factors, "factor": factors, "peaks": list(map(str, paths))})
    config = {"samples": "samples.tsv", "genome": str(data / "hg19_chr20.fa.gz"), "regions": {"mode": "ensemble"}}
    (folder / "config.yaml").write_text(yaml.safe_dump(config), encoding="utf-8")
    return folder


def run(folder: Path) -> Iterator[Figure]:
    programs = {"today": CHIPMOTIF, **({"release": (FIRST_RELEASE,)} if shutil.which(FIRST_RELEASE) else {})}
    seconds: dict[str, list[float]] = {name: [] for name in programs}
    for turn in range(RUNS):
        for name, program in programs.items():
            project = write_project(folder / f"{name}{turn}")
            with mock.patch.dict(os.environ, CHIPMOTIF_CACHE=str(project / "cache")):  # so each run is a first one
                seconds[name].append(measure([*program, "run", "--cores", 2], cwd=project).cpu)
    ours = median(seconds["today"])
    yield Figure("CPU time", f"{ours:.1f} s")
    if "release" in programs:
        theirs = median(seconds["release"])
        yield Figure.at_most(f"Over the release's {theirs:.1f} s", ours / theirs, TARGET, "times")
    else:
        yield Figure("Over the release's", f"not measured: {FIRST_RELEASE} is not on PATH")
