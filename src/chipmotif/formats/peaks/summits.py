"""Choosing the column that gives the summits, and reading merged peaks that list their members."""

from dataclasses import dataclass

import numpy as np

from chipmotif.errors import InputError, PathLike, counted
from chipmotif.formats import tables
from chipmotif.formats.peaks.content import ENOUGH_ROWS, NEARLY_ALL
from chipmotif.formats.peaks.frames import position, region_parts
from chipmotif.formats.peaks.layouts import Members
from chipmotif.formats.peaks.recognition import Recognised
from chipmotif.formats.peaks.scores import HOW_TO_CHOOSE, Scores
from chipmotif.model.intervals import Intervals

MIDPOINTS = "none, so midpoints serve"
# No caller puts most summits in the first fiftieth of their peaks. A count of overlaps, read as an offset, lies there.
_EDGE = 0.02


@dataclass(frozen=True)
class Summits:
    values: np.ndarray  # genome coordinates
    source: str
    warnings: tuple[str, ...] = ()


def chosen_summits(found: Recognised, index: int, peaks: Intervals, path: PathLike) -> Summits:
    """The column that the user asked for."""
    summits = _summits(found, index, peaks, path)
    if isinstance(summits, str):
        cause = f"The summit cannot be {found.title(index)}, which holds {summits or 'no positions'}."
        raise InputError(cause, HOW_TO_CHOOSE, path, found.frame.rows[0][0])
    return summits


def find_summits(found: Recognised, peaks: Intervals, path: PathLike) -> Summits:
    indices, warnings = [index for index in found.indices(*found.layout.summits) if index != found.frame.contig], []
    if found.layout.guess:  # a coordinate that lies inside every peak is no accident
        inner = [index for number, index in found.numbered.items() if number > 3 and found.columns[index].inner]
        indices = inner if len(inner) == 1 else []
    for index in indices:
        if found.key(index) == "peak" and found.columns[index].serial:  # it numbers the peaks
            continue
        if isinstance(summits := _summits(found, index, peaks, path), Summits):
            return summits
        if summits:
            warnings.append(f"{path}: {found.title(index)} is not used as the summit, since it holds {summits}.")
    return Summits(peaks.summits, MIDPOINTS, tuple(warnings[:1]))


def _middle(text: str) -> float | None:
    ends = [position(part) for part in region_parts(text)[1:3]]
    return (ends[0] + ends[1]) // 2 if ends and ends[0] is not None and ends[1] is not None else None


def _positions(found: Recognised, index: int) -> np.ndarray:
    texts = [cells[index] if index < len(cells) else "" for _, cells in found.frame.rows]
    try:
        return np.array(texts, float)
    except ValueError:
        return np.array(list(map(_middle if found.columns[index].region else position, texts)), float)


def _summits(found: Recognised, index: int, peaks: Intervals, path: PathLike) -> Summits | str:
    """The summits, or what the column holds instead. That is empty if it holds no positions at all."""
    given, layout = _positions(found, index), found.layout
    stated = np.isfinite(given) & (given != -1)
    if not stated.any():
        return ""
    readings = {"": given - layout.one_based, ", from the peak's start": given - layout.offsets_from + peaks.starts}
    fits = {how: stated & (values >= peaks.starts) & (values < peaks.ends) for how, values in readings.items()}
    # Both readings can fit at the very start of a contig. An unnamed column 10 is then narrowPeak's offset.
    how = max(sorted(fits, reverse=index in found.indices(10)), key=lambda how: fits[how].sum())
    outside = int(stated.sum() - fits[how].sum())
    if not fits[how].any() or outside > max(1, (1 - NEARLY_ALL) * stated.sum()):
        return f"positions outside {outside:,} of the {len(peaks):,} peaks"
    if how and np.median(peaks.lengths) > 2:
        if given[stated].max() <= 1:
            return "only 0 and 1"
        if stated.sum() >= ENOUGH_ROWS and np.median((given / peaks.lengths)[stated]) < _EDGE and given.max() < 50:
            return "small counts"
    source = "the middle of " * found.columns[index].region + found.title(index) + how
    strays = f"{path}: the summit lies outside the peak in {counted(outside, 'row')}, so the midpoint serves there."
    warnings = (strays,) * bool(outside)
    return Summits(np.where(fits[how], readings[how], peaks.summits).astype(np.int64), source, warnings)


def _member_summit(start: str, summit: str) -> float | None:
    """`summit` is an offset from `start`, or SEACR's stretch of highest signal."""
    first, offset = tables.number(start), tables.number(summit)
    return first + offset if first is not None and offset is not None and offset >= 0 else _middle(summit)


def strongest_members(found: Recognised, members: Members, peaks: Intervals) -> tuple[Scores, Summits]:
    """Each merged peak takes the score and the summit of its strongest member, as in `Intervals.merged`."""
    groups = [found.indices(wanted) for wanted in (members.scores, members.starts, members.summits)]
    best, summits = np.full(len(peaks), np.nan), peaks.summits.copy()
    for row, (_, cells) in enumerate(found.frame.rows):
        scores, starts, offsets = (
            [part for at in group if at < len(cells) for part in cells[at].split(members.separator)] for group in groups
        )
        values = enumerate(map(tables.number, scores))
        known = [(score, -member) for member, score in values if score is not None and abs(score) < np.inf]
        if not known:
            continue
        best[row], member = max(known)
        if len(scores) == len(starts) == len(offsets):
            summit = _member_summit(starts[-member], offsets[-member])
            if summit is not None and peaks.starts[row] <= summit < peaks.ends[row]:
                summits[row] = summit
    titles = [", ".join(map(found.title, group[:3])) + " and others" * (len(group) > 3) for group in groups]
    ranked = Scores(None, "none")
    if len(np.unique(best[~np.isnan(best)])) > 1:
        ranked = Scores(np.nan_to_num(best, nan=np.nanmin(best)), f"the highest value in {titles[0]}")
    if np.array_equal(summits, peaks.summits):
        return ranked, Summits(summits, MIDPOINTS)
    return ranked, Summits(summits, f"that of the strongest member, in {titles[2]}")
