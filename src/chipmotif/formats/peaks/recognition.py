"""Matching a table with the known layouts."""

import re
from dataclasses import dataclass, replace

from chipmotif.errors import counted
from chipmotif.formats.peaks import layouts
from chipmotif.formats.peaks.content import Column, second_interval
from chipmotif.formats.peaks.frames import Frame, key
from chipmotif.formats.peaks.layouts import Layout

# Names that give a column's place in BED and say no more. A bigBed often has them whatever its columns hold.
_PLACE_NAMES = "name|score|strand|thick(start|end)|reserved|itemrgb|block(count|sizes)|(chrom|block)starts|field[0-9]+"


@dataclass(frozen=True)
class Recognised:
    frame: Frame
    columns: list[Column]
    layout: Layout
    numbered: dict[int, int]  # the index of each column that the layout gives by number

    def indices(self, *wanted: str | int | None) -> list[int]:
        """The columns that a layout's numbers and patterns stand for."""
        found = []
        for one in wanted:
            if isinstance(one, str):
                found += [index for index, name in enumerate(self.frame.header) if re.fullmatch(one, key(name))]
            elif one in self.numbered:
                found.append(self.numbered[one])
        return found

    def key(self, index: int) -> str:
        return key("".join(self.frame.header[index : index + 1]))

    def title(self, index: int) -> str:
        name = "".join(self.frame.header[index : index + 1]).strip("'")
        return f"column {index + 1}" + (f" ({name})" if name else "")


def recognise(frame: Frame, columns: list[Column]) -> Recognised:
    numbered = {index - frame.contig + 1: index for index in range(len(columns))}
    if frame.kind in layouts.FIXED:
        return Recognised(frame, columns, layouts.FIXED[frame.kind], numbered)
    if frame.header:
        return _by_header(frame, columns, numbered)
    if frame.kind == "regions":
        return Recognised(frame, columns, layouts.REGIONS, dict(enumerate(range(len(columns)), 4)))
    return _by_content(frame, columns, numbered)


def _by_content(frame: Frame, columns: list[Column], numbered: dict[int, int]) -> Recognised:
    appended = second_interval(columns, frame.end + 1)
    own = {number: index for number, index in numbered.items() if appended is None or index < appended}
    extra = [columns[index] for number, index in own.items() if number > 3]
    layout = next((one for one in layouts.UNNAMED if _fits(one.signs.split(), extra)), layouts.OTHER_BED)
    if (more := len(extra) - len(layout.signs.split())) > 0 and layout.name in (
        "BED5",
        "BED6",
        "narrowPeak",
        "broadPeak",
    ):
        layout = replace(layout, name=f"{layout.name} and {counted(more, 'more column')}")
    if appended is not None:
        layout = replace(layout, name=f"{layout.name}, with another file's intervals from column {appended + 1} on")
    return Recognised(frame, columns, layout, own)


def _fits(words: list[str], columns: list[Column]) -> bool:
    closed = words[-1] == "$"
    words = words[: len(words) - closed]
    if len(columns) < len(words) or (closed and len(columns) > len(words)):
        return False
    return all(getattr(column, word) for column, word in zip(columns, words))


def _by_header(frame: Frame, columns: list[Column], numbered: dict[int, int]) -> Recognised:
    keys = [key(name) for name in frame.header]

    def has(sign: str) -> bool:
        return any(re.fullmatch(sign, name) for name in ([*filter(None, keys)][:1] if sign[0] == "^" else keys))

    layout = next((one for one in layouts.NAMED if all(map(has, one.signs.split()))), layouts.OTHER_TABLE)
    found = Recognised(frame, columns, layout, {})
    if widths := [columns[index] for index in found.indices("length", "width") if columns[index].width]:
        layout = replace(layout, one_based=widths[0].inclusive_width)
    if frame.kind == "regions" and layout is layouts.OTHER_TABLE:
        layout = replace(layout, name="region strings in a table")
    # R calls the columns of a file without a header V4, V5 and so on, and keeps those names in its own tables.
    from_r = {int(name[1:]): index for index, name in enumerate(keys) if re.fullmatch("v[0-9]{1,3}", name)}
    if 4 in from_r:
        if 5 in from_r and (strands := found.indices("strand")):  # V6 may have become that column
            from_r.setdefault(6, strands[0])
        inner = _by_content(frame, columns, dict(sorted(from_r.items())))
        name = f"{layout.name}, made from {inner.layout.name}"
        return replace(inner, layout=replace(inner.layout, name=name, one_based=layout.one_based))
    in_bed_order = (frame.start, frame.end) == (frame.contig + 1, frame.contig + 2)
    if layout is layouts.OTHER_TABLE and in_bed_order and len(columns) > frame.end + 1:
        inner, rest = _by_content(frame, columns, numbered), keys[frame.end + 1 :]
        in_place = all(re.fullmatch(_PLACE_NAMES, name) for name in rest) and rest[:1] in ([], ["name"])
        if in_place and rest[1:2] in ([], ["score"]):
            return inner
        if inner.layout.summits and not found.indices(*layout.scores, *layout.summits):
            return inner
    return replace(found, layout=layout)
