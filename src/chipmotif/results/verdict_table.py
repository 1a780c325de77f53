"""verdicts.tsv: the report's overview, with one row for each experiment."""

from collections.abc import Sequence
from typing import Any

from chipmotif.errors import PathLike
from chipmotif.formats.tables import write_table
from chipmotif.results.verdict import Assessment

COLUMNS = (
    "experiment", "verdict", "peaks", "bound_sequences", "motif", "motif_name", "significant", "reason",
    "factor_motif", "replicates",
)  # fmt: skip


def write_verdicts(path: PathLike, assessments: Sequence[Assessment]) -> None:
    rows = [_row(one) for one in assessments]
    write_table(path, {name: [row[index] for row in rows] for index, name in enumerate(COLUMNS)})


def _row(one: Assessment) -> tuple[Any, ...]:
    experiment, top = one.experiment, one.top
    searched = experiment.first.searched
    motif: tuple[str | None, ...] = (None, None, None)
    if top:
        motif = top.consensus.strip("N"), top.name, "yes" if top.significant else "no"
    counts = experiment.peaks, searched["bound"] if searched else 0
    own = one.factor_motif and one.factor_motif.id
    return experiment.name, one.verdict.level, *counts, *motif, one.verdict.reason, own, experiment.replicate_grade
