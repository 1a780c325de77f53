"""Choosing the column that ranks the peaks."""

import re
from dataclasses import dataclass

import numpy as np

from chipmotif.errors import InputError, PathLike
from chipmotif.formats import tables
from chipmotif.formats.peaks import layouts
from chipmotif.formats.peaks.recognition import Recognised

HOW_TO_CHOOSE = (
    "Give a column's number or name, or none, with --score-column, and likewise with --summit-column. In a sample"
    " sheet, these are the columns score_column and summit_column."
)
# Numbers that annotation tools add, which say nothing of a peak's strength.
_ANNOTATIONS = ".*(distance|dist|id|idx|length|width|start|end|strand|chr).*|gc|x?"


@dataclass(frozen=True)
class Scores:
    values: np.ndarray | None  # higher is stronger
    source: str
    warnings: tuple[str, ...] = ()
    candidates: tuple[int, ...] = ()  # the columns among which nothing decides
    stood_in: np.ndarray | None = None  # marks the peaks without a finite number, which got the most extreme one


def numbers(found: Recognised, index: int, path: PathLike) -> np.ndarray:
    """A whole column, with NaN for what is no number."""
    try:
        return np.array([cells[index] for _, cells in found.frame.rows], float)
    except (ValueError, IndexError):
        return np.array(tables.column_numbers(found.frame.rows, index, path), float)


def chosen_scores(found: Recognised, index: int, path: PathLike) -> Scores:
    """The column that the user asked for."""
    column = found.columns[index]
    if column.listed or (scores := _scores(found, index, numbers(found, index, path), path)) is None:
        held = "lists" if column.listed else "one value only" if column.number and column.filled else "no numbers"
        cause = f"The score cannot be {found.title(index)}, which holds {held}, such as {column.texts[0]!r}."
        raise InputError(cause, HOW_TO_CHOOSE, path, found.frame.rows[0][0])
    return scores


def find_scores(found: Recognised, path: PathLike) -> Scores:
    layout, refused = found.layout, []
    for wanted in layout.scores:
        indices = found.indices(wanted)
        if len({found.key(index) for index in indices}) > 1:  # such as one count for each sample
            return _unranked(found, indices, path)
        for index in indices[:1]:
            column = found.columns[index]
            # The workflow passes peaks on as narrowPeak, and its user may have chosen to rank them by their width.
            if (fault := column.why_no_score()) and not (column.width and wanted == 7 and layout.summits == (10,)):
                refused.append(f"{found.title(index)} holds {fault}")
                continue
            values = numbers(found, index, path) if column.number else np.zeros(0)
            if not _is_flag(values) and (scores := _scores(found, index, values, path)):
                return scores
    if layout.guess:
        others = _possible(found, [index for number, index in found.numbered.items() if number > 3])
        if len(others) > 1:
            return Scores(None, "none", candidates=tuple(others))
        if others and (scores := _scores(found, others[0], numbers(found, others[0], path), path)):
            return scores
        refused += [f"{found.title(at)} holds lists" for at in found.numbered.values() if found.columns[at].listed]
    elif not found.numbered:
        unknown = [at for at in range(len(found.columns)) if not re.fullmatch(_ANNOTATIONS, found.key(at))]
        summits = found.indices(*layout.summits)
        if others := _possible(found, [index for index in unknown if index not in summits]):
            return _unranked(found, others, path)
    if refused:
        return Scores(None, "none", (f"{path}: nothing ranks the peaks, since {refused[0]}. {HOW_TO_CHOOSE}",))
    return Scores(None, "none")


def _unranked(found: Recognised, indices: list[int], path: PathLike) -> Scores:
    """Where a header names no score, the peaks serve without one."""
    text = f"{path}: nothing ranks the peaks, though {described(found, indices)} could. {HOW_TO_CHOOSE}"
    return Scores(None, "none", (text,))


def described(found: Recognised, indices: list[int] | tuple[int, ...]) -> str:
    shown = " or ".join(found.title(index) for index in indices[:5])
    return shown + (f" or {len(indices) - 5} more" if len(indices) > 5 else "")


def _is_flag(values: np.ndarray) -> bool:
    return bool(((values == 0) | (values == 1) | np.isnan(values)).all())


def _possible(found: Recognised, indices: list[int]) -> list[int]:
    """Those of the columns that could be a score. Of columns with the same cells, the first stands for all."""
    distinct: dict[tuple[str, ...], int] = {}
    for index in indices:
        column = found.columns[index]
        varies = 2 * len(column.known) > len(column.texts) and np.ptp(column.known) > 0
        is_place = index in (found.frame.contig, found.frame.start, found.frame.end)
        if varies and not (is_place or column.flag or column.serial or column.why_no_score()):
            distinct.setdefault(tuple(column.texts), index)
    return list(distinct.values())


def _scores(found: Recognised, index: int, values: np.ndarray, path: PathLike) -> Scores | None:
    """The values turned so that higher is stronger, or None if too few are numbers or all are the same."""
    finite = values[np.isfinite(values)]
    if 2 * len(finite) <= len(values) or finite.min() == finite.max():
        return None
    source, name, warnings = found.title(index), found.key(index), []
    declared = re.fullmatch(layouts.P_VALUE, name) or index in found.indices(*found.layout.p_values)
    is_change = re.fullmatch(layouts.LOG_FOLD, name) or (name == "fold" and finite.min() < 0)
    if finite.min() >= 0 and finite.max() <= 1 and (declared or found.columns[index].p_value):
        # A p-value of 0 has underflowed, so it ranks just above the smallest other one.
        floor = np.log10(finite[finite > 0].min()) - 1
        with np.errstate(divide="ignore", invalid="ignore"):
            values = -np.maximum(np.log10(values), floor)
        source = f"-log10 of the p-values in {source}"
    elif is_change and finite.max() <= 0:
        values, source = -values, f"the size of the loss in {source}"
    elif is_change and (lost := int((finite < 0).sum())):
        warnings.append(
            f"{path}: {lost:,} of {len(values):,} peaks have a negative change in {source}, and rank last."
            " Search the gained and the lost peaks apart to see the motifs of each."
        )
    if len(unread := np.flatnonzero(np.isnan(values))):
        place = f"{path}, line {found.frame.rows[unread[0]][0]}"
        warnings.append(f"{place}: {len(unread):,} peaks have no number as their signal, and rank last.")
    low, high = (extreme(values[np.isfinite(values)]) for extreme in (np.min, np.max))
    return Scores(
        np.nan_to_num(values, nan=low, posinf=high, neginf=low), source, tuple(warnings), stood_in=~np.isfinite(values)
    )
