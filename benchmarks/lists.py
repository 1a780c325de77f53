"""Whole lists of motifs: half of each ENCODE peak set is searched, and the other half grades every listed motif.

The same peaks are then searched on a genome whose every 200 bases were drawn anew from their own dinucleotides.
There they differ from other places in composition alone, so any listed motif is false.
"""

import shlex
import statistics
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.figures import Figure
from benchmarks.measure import CHIPMOTIF, measure
from benchmarks.real_data import rows_of, shared, targeted
from chipmotif.methods.options import METHODS

LEAST_HOLDING, LEAST_PRECISION, LEAST_JOINT, LEAST_FIRST = 180, 0.92, 0.822, 54
MOST_FALSE_SHARE = 0.1
TIMEOUT = 4 * 3600


def graded(method: str, table: Path, *flags: str) -> dict[str, list[float]]:
    command = f"{shlex.join(CHIPMOTIF)} find {{peaks}} --genome {{genome}} --method {method} --no-report -o {{out}}"
    measure([sys.executable, shared("tools/judge_peaks.py"), command, "--table", table, *flags], TIMEOUT)
    rows = rows_of(table)
    return {key: [float(row[key]) for row in rows] for key in ("top1", "listed", "hold", "joint")}


def run(folder: Path, methods: Sequence[str] = tuple(METHODS)) -> Iterator[Figure]:
    shared("data/encode")
    for method in methods:
        real = graded(method, folder / "real.tsv")
        first, listed, hold = (int(sum(real[key])) for key in ("top1", "listed", "hold"))
        joint = statistics.fmean(real["joint"])
        target = f"at least {LEAST_HOLDING}, and {LEAST_PRECISION:.0%}"
        met = hold >= max(LEAST_HOLDING, LEAST_PRECISION * listed)
        yield targeted(method, Figure("listed motifs that hold", f"{hold} of {listed}", target, met))
        yield targeted(method, Figure("joint AUROC", f"{joint:.4f}", f"at least {LEAST_JOINT}", joint >= LEAST_JOINT))
        yield targeted(method, Figure("right motif first", str(first), f"at least {LEAST_FIRST}", first >= LEAST_FIRST))

        counts = graded(method, folder / "null.tsv", "--null")["listed"]
        false, most = sum(count > 0 for count in counts), int(MOST_FALSE_SHARE * len(counts))
        name = f"{method}: sets with a motif, on a genome without any"
        yield Figure(name, f"{false} of {len(counts)}", f"at most {most}", false <= most)
