"""The sample sheet."""

import os
import unicodedata
from collections import Counter
from dataclasses import dataclass, replace

from chipmotif import messages, settings
from chipmotif.errors import InputError, PathLike, listed, nearest, raise_all, suggestion
from chipmotif.formats import files, tables
from chipmotif.formats.tables import Table
from chipmotif.project.config import nfcore

_NO_VALUE = {"", "-", "na", "n/a", "none", "nan"}  # mean "empty" in a path or control cell, but not in a name
_NAMES = ("sample", "factor", "condition", "control")
_REMARKS = ("batch", "study", "title", "doubt")  # the user's own columns may well resemble these, or repeat them


@dataclass(frozen=True)
class Sample:
    name: str
    factor: str
    condition: str
    reads: tuple[str, ...]
    reads2: tuple[str, ...]
    peaks: tuple[str, ...]
    controls: tuple[str, ...]
    line: int
    peak_columns: tuple[tuple[str | None, str | None], ...] = ()  # the score's and the summit's, for each of `peaks`
    study: str = ""
    doubt: str = ""
    batch: str = ""


def read_sheet(path: PathLike, assay: str = "chip") -> tuple[dict[str, Sample], list[InputError]]:
    """The samples by name, and every problem with the rows."""
    table = _table(path, assay)
    columns = {name: table.index(name) for name in settings.schema("samples")["properties"]}
    rows = [
        (line, {name: "" if index is None else cells[index] for name, index in columns.items()})
        for line, cells in table.rows
    ]
    for _, row in rows:  # macOS writes accents as separate characters
        row.update({name: unicodedata.normalize("NFC", row[name]) for name in _NAMES})
    _warn_of_slips(rows, path)
    names = {row["sample"] for _, row in rows}
    samples: dict[str, Sample] = {}
    problems = []
    for line, row in rows:
        controls = (row["control"],) if row["control"] in names - {""} else _several(row["control"])
        paths = (_paths(row[column]) for column in ("reads", "reads2", "peaks"))
        sample = Sample(row["sample"], row["factor"], row["condition"], *paths, controls, line)  # type: ignore[call-arg, arg-type]
        chosen = row["score_column"] or None, row["summit_column"] or None
        sample = replace(sample, peak_columns=(chosen,) * len(sample.peaks), study=row["study"], doubt=row["doubt"])
        sample = replace(sample, batch=row["batch"])
        earlier = samples.get(sample.name)
        if problem := _row_problem(sample, earlier):
            problems.append(InputError(*problem, path, line))
        if sample.name:
            samples[sample.name] = _joined(earlier, sample) if earlier else sample
    for sample in samples.values():
        problems += [InputError(*problem, path, sample.line) for problem in _control_problems(sample, samples)]
    if not any(sample.factor for sample in samples.values()):
        problems.append(InputError("No row has a factor.", "Add a row for each ChIP sample.", path))
    return samples, problems


def _warn_of_slips(rows: list[tuple[int, dict[str, str]]], path: PathLike) -> None:
    tables.warn_of_dates(((line, row["factor"]) for line, row in rows), path)
    spellings: dict[tuple[str, str], str] = {}
    for line, row in rows:
        name = f"{row['factor']} {row['condition']}".strip()
        first = spellings.setdefault((_loosely(row["factor"]), _loosely(row["condition"])), name)
        if row["factor"] and first != name:
            messages.warn(
                f"{path}, line {line}: {name!r} and {first!r} differ in case or typing, so they are two experiments."
            )


def _loosely(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold().rstrip(".")


def _table(path: PathLike, assay: str) -> Table:
    known = list(settings.schema("samples")["properties"])

    def is_header(cells: list[str]) -> bool:
        keys = [tables.column_key(cell) for cell in cells]
        return (
            sum(
                (key in known and key not in _REMARKS) or (key in nfcore.COLUMNS and nfcore.is_nfcore(keys))
                for key in keys
            )
            >= 2
        )

    table = tables.read_table(path, is_header, spaces=True)
    if table is None:
        raise InputError("The sheet has no header.", "Its columns are sample, factor, and reads or peaks.", path)
    if nfcore.is_nfcore([tables.column_key(name) for name in table.header]):
        _check_columns(
            nfcore.with_our_columns(table), [*known, *nfcore.DESIGN_COLUMNS], [["sample"], ["reads", "peaks"]]
        )
        return nfcore.translated(table, known, assay)
    _check_columns(table, known, [["sample"], ["factor"], ["reads", "peaks"]])
    _warn_of_merged_replicates(table)
    return table


def _warn_of_merged_replicates(table: Table) -> None:
    if table.index("replicate") is None:
        return
    first: dict[str, str] = {}
    for (line, _), name, replicate in zip(table.rows, table.column("sample"), table.column("replicate")):
        if first.setdefault(name, replicate) != replicate:
            messages.warn(
                f"{table.path}, line {line}: the rows of {name!r} differ in 'replicate', but count as one library."
                " Give each replicate its own sample name."
            )


def _check_columns(table: Table, known: list[str], required: list[list[str]]) -> None:
    """The table needs one column from each list in `required`."""
    keys = [tables.column_key(name) for name in table.header]
    problems = [
        (f"The column {key!r} is repeated.", "Keep one.")
        for key, count in Counter(keys).items()
        if count > 1 and key in known and key not in _REMARKS
    ]
    # Unknown columns are the user's own notes, unless one looks like a misspelling of a missing column.
    absent = [name for name in known if name not in keys and name not in _REMARKS]
    if "replicate" in known:  # then the user may have meant one of nf-core's names
        absent += [theirs for theirs, ours in (("antibody", "factor"), ("fastq_2", "reads2")) if ours in absent]
    misspelt = {
        name: near
        for name in table.header
        if tables.column_key(name) not in known and (near := nearest(name, absent, 0.8))
    }
    problems += [(f"There is no column {name!r}.", f"Did you mean {near!r}?") for name, near in misspelt.items()]
    for needed in required:
        if not set(needed) & {*keys, *misspelt.values()}:
            problems.append((f"The column {' or '.join(map(repr, needed))} is missing.", "Add it."))
    raise_all(InputError(*problem, table.path, table.header_line) for problem in problems)
    if ignored := [name for name, key in zip(table.header, keys) if name and key not in known]:
        messages.note(f"{table.path}: these columns are ignored: {listed(ignored, len(ignored))}.")


def _several(cell: str) -> tuple[str, ...]:
    parts = (part.strip() for part in cell.split(";" if ";" in cell else ","))
    return tuple(part for part in parts if part.casefold() not in _NO_VALUE)


def _paths(cell: str) -> tuple[str, ...]:
    """Split a cell into paths, unless the whole cell, separators included, is the name of one file."""
    whole = files.typed_path(cell)
    return (whole,) if os.path.lexists(whole) else tuple(map(files.typed_path, _several(cell)))


def _row_problem(sample: Sample, earlier: Sample | None) -> tuple[str, str] | None:
    if not sample.name:
        return "The row has no sample name.", "Give it one."
    if bool(sample.reads) == bool(sample.peaks):
        return (
            f"{sample.name!r} has {'both reads and' if sample.reads else 'neither reads nor'} peaks.",
            "Give one of them.",
        )
    if sample.peaks and not sample.factor:
        return f"{sample.name!r} has peaks but no factor.", "Name its factor; a control needs reads."
    if len(sample.reads2) > len(sample.reads):
        return f"{sample.name!r} has more files in reads2 than in reads.", "Put each file of first mates in reads."
    if earlier and _kind(earlier) != _kind(sample):
        cause = (
            f"The name {sample.name!r} is on line {earlier.line} too, with another factor, condition or kind of file."
        )
        return cause, "Give each library its own name."
    if earlier and set(earlier.reads + earlier.peaks) & set(sample.reads + sample.peaks):
        return f"The row repeats a file of line {earlier.line}.", "Remove one of them."
    return None


def _kind(sample: Sample) -> tuple[str, str, bool]:
    return sample.factor, sample.condition, bool(sample.peaks)


def _joined(first: Sample, second: Sample) -> Sample:
    paths = {
        name: getattr(first, name) + getattr(second, name) for name in ("reads", "reads2", "peaks", "peak_columns")
    }
    return replace(first, controls=tuple(dict.fromkeys(first.controls + second.controls)), **paths)


def _control_problems(sample: Sample, samples: dict[str, Sample]) -> list[tuple[str, str]]:
    candidates = [name for name, other in samples.items() if not other.factor]
    problems = []
    for name in sample.controls:
        if name not in samples:
            remedy = suggestion(name, candidates) if candidates else "Add a row for it, with an empty factor."
            problems.append((f"The control {name!r} names no row.", remedy))
        elif samples[name].factor:
            problems.append((f"The control {name!r} has a factor.", "Leave a control's factor empty."))
    if sample.controls and sample.peaks:
        problems.append((f"{sample.name!r} gives peaks, which cannot use a control.", "Leave its control empty."))
    return problems
