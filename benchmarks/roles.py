"""The 70 ENCODE peak sets as one project, in which each set's motifs are ranked and labelled by the others."""

import os
import statistics
import sys
from collections.abc import Iterator
from pathlib import Path
from unittest import mock

from benchmarks.figures import Figure
from benchmarks.grading import is_match
from benchmarks.measure import measure
from benchmarks.real_data import rows_of, shared
from chipmotif import read_motifs
from chipmotif.results.model import SearchResult

LEAST_FIRST, LEAST_HOLDING, LEAST_PRECISION, LEAST_JOINT = 55, 180, 0.92, 0.82
LEAST_PRIMARY, LEAST_RIGHT = 50, 0.85
TIMEOUT = 3600


def run(folder: Path) -> Iterator[Figure]:
    grader = [sys.executable, shared("tools/judge_workflow.py"), "--keep", folder, "--table", folder / "graded.tsv"]
    with mock.patch.dict(os.environ, PATH=f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"):
        measure(grader, TIMEOUT)
    yield from figures(folder)


def figures(project: Path) -> Iterator[Figure]:
    rows = rows_of(project / "graded.tsv")
    first, listed, hold = (sum(int(row[key]) for row in rows) for key in ("top1", "listed", "hold"))
    joint, empty = statistics.fmean(float(row["joint"]) for row in rows), sum(row["listed"] == "0" for row in rows)
    yield Figure("Right motif first", str(first), f"at least {LEAST_FIRST}", first >= LEAST_FIRST)
    target, met = (
        f"at least {LEAST_HOLDING}, and {LEAST_PRECISION:.0%}",
        hold >= max(LEAST_HOLDING, LEAST_PRECISION * listed),
    )
    yield Figure("Listed motifs that hold", f"{hold} of {listed}", target, met)
    yield Figure("Sets without a motif", str(empty), "none", not empty)
    yield Figure("Joint AUROC", f"{joint:.4f}", f"at least {LEAST_JOINT}", joint >= LEAST_JOINT)

    jaspar = {one.id: one.matrix for one in read_motifs(shared("data/jaspar/JASPAR2026_CORE_vertebrates.meme"))}
    sets = rows_of(shared("data/encode/index.tsv"))
    right: dict[str, bool] = {}
    for row in sets:
        known = [jaspar[key] for key in row["jaspar_ids"].split(",")]
        motifs = SearchResult.read(project / "results/motifs" / row["set"] / "auto").motifs
        if primary := next((one for one in motifs if one.role == "primary"), None):
            right[row["set"]] = is_match(primary.matrix, known)
    met = len(right) >= LEAST_PRIMARY and sum(right.values()) >= LEAST_RIGHT * len(right)
    target = f"{LEAST_RIGHT:.0%} of at least {LEAST_PRIMARY}"
    yield Figure("Primary motifs that are the factor's", f"{sum(right.values())} of {len(right)}", target, met)
    odd_factors = sorted({row["TF"] for row in sets})[1::2]
    other_half = [right[row["set"]] for row in sets if row["TF"] in odd_factors and row["set"] in right]
    yield Figure("The same, for the factors that did not set the limits", f"{sum(other_half)} of {len(other_half)}")
