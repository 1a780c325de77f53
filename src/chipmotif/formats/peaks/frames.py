"""Finding a peak table's header, and the columns that say where each peak lies."""

import itertools
import math
import re
from dataclasses import dataclass, replace

import numpy as np

from chipmotif.errors import InputError, PathLike
from chipmotif.formats import limits, tables
from chipmotif.formats.tables import Row
from chipmotif.model.intervals import Intervals

MAX_COORDINATE = 1 << 40
STRANDS = ("+", "-", ".", "?", "*")
# chr1:100-200, Signac's chr1-100-200 and chr1_100_200. The strand may follow, as (-) or :-.
REGION = re.compile(r"(?:\S*::)?(\S+)[:_-]([0-9][0-9,]*)[_-]([0-9][0-9,]*)(?:[(:]([-+.*])\)?)?")

_POINT = re.compile(r"([^\s:]+):([0-9]+)()(?::([-+.*]))?")  # GEM's binding events
_CONTIG = ("chr", "chrom", "chromosome", "seqnames", "seqname", "contig")
_START = ("start", "chromstart", "begin")
_END = ("end", "chromend", "stop")
_SAM_HEADER = ("@HD", "@SQ", "@RG", "@PG", "@CO")
_TITLE_ROWS = 3
# A line without two numbers in succession, a comment, a header of SAM or UCSC, or pandas' column numbers.
_NO_PEAK = re.compile(r'\n(?!(?![\t ",;|]*+(?:[#@]|track|browser|0\W1\W2\b)).+?[\t ",;|:_]\d++[\t ",;|_-]++\d)')


@dataclass(frozen=True)
class Frame:
    """A table's rows, and where their coordinates are. Column indices count from 0."""

    rows: list[Row]
    kind: str  # "bed", "named", "regions", or a key of `layouts.FIXED`
    contig: int = 0  # for "regions", all three are the column that holds the strings
    start: int = 1
    end: int = 2
    header: tuple[str, ...] = ()


def key(name: str) -> str:
    """A column's name without case or punctuation, which R and others rewrite freely."""
    return re.sub(r"[\W_]+", "", name.casefold())


def refuse_too_many(text: str, path: PathLike) -> None:
    """Count the lines that are plainly peaks, which is much faster than reading them."""
    if (lines := text.count("\n") + 1) > limits.SEQUENCES:
        limits.check(lines - sum(1 for _ in _NO_PEAK.finditer("\n" + text)), limits.SEQUENCES, "peaks", path)


def find_frame(path: PathLike, rows: list[Row]) -> tuple[Frame, dict[str, int]]:
    """The frame of a file's rows, and the contig lengths that its header declares."""
    rows = [row for row in rows if not (row[1][0].startswith(("track", "browser")) and _is_browser_line(row[1]))]
    sam = list(itertools.takewhile(lambda row: row[1][0] in _SAM_HEADER, rows))
    frame = _frame(path, rows[len(sam) :])
    body = itertools.takewhile(lambda row: row[1][0] != "##FASTA", frame.rows)  # a GFF may end with its sequences
    rows = [row for row in body if not tables.is_comment(row[1])]
    declared = (re.match(r"@SQ SN:(\S+).* LN:([0-9]{1,12})", " ".join(cells)) for _, cells in sam)
    lengths = {match[1]: int(match[2]) for match in declared if match}
    return Frame(rows, "interval list") if sam else replace(frame, rows=rows), lengths


def _is_browser_line(cells: list[str]) -> bool:
    return cells[0].split(" ")[0] in ("track", "browser") and not _is_interval(cells)


def _is_interval(cells: list[str], first: int = 0) -> bool:
    return len(cells) >= first + 3 and all(tables.number(cell) is not None for cell in cells[first + 1 : first + 3])


def _are_intervals(rows: list[Row], first: int) -> bool:
    pairs = [cells[first + 1 : first + 3] for _, cells in rows if not tables.is_comment(cells)]
    whole = all(len(pair) == 2 and re.fullmatch("[0-9]{1,12} [0-9]{1,12}", " ".join(pair)) for pair in pairs)
    return whole and all(int(start) <= int(end) for start, end in pairs)


def _frame(path: PathLike, rows: list[Row]) -> Frame:
    titles: list[list[str]] = []
    for index, (_, cells) in enumerate(rows):
        keys = [key(cell) for cell in cells]
        found = [next((keys.index(name) for name in names if name in keys), -1) for names in (_CONTIG, _START, _END)]
        if -1 not in found:
            below = [row for row in rows[index + 1 :] if row[1] != cells]
            shift = int(_has_row_names(below, len(cells), *found[1:]))
            contig, start, end = (column + shift for column in found)
            return Frame(below, "named", contig, start, end, ("",) * shift + tuple(cells))
        if tables.is_comment(cells) or cells == [str(number) for number in range(max(len(cells), 3))]:
            continue  # pandas writes the columns' numbers where they have no names
        if frame := _unnamed_frame(rows[index:]) or _region_frame(rows[index:], titles[-1] if titles else []):
            return frame
        titles.append(cells)
        if len(titles) > _TITLE_ROWS:
            break
    if titles:
        line = next(line for line, cells in rows if not tables.is_comment(cells))
        remedy = "Give BED, narrowPeak, GFF, regions such as chr1:100-200, or a table with chrom, start and end."
        raise InputError("This is not a peak file.", remedy, path, line)
    return Frame([], "bed")


def _unnamed_frame(rows: list[Row]) -> Frame | None:
    cells = rows[0][1]
    if _is_interval(cells, 1) and all(_has_bin(cells) for _, cells in rows[:20]):
        return Frame(rows, "bed", 1, 2, 3)
    if region_parts(cells[0]) and not any(_are_intervals(rows[:20], first) for first in (0, 1)):
        return None  # a region string with its statistics, rather than a contig or a peak that is named like one
    # With chromosomes named 1, 2 and so on, a row of HOMER starts like BED. But no two of its names are the same.
    firsts = [cells[0] for _, cells in rows[:100]]
    starts_with_name = len(set(firsts)) == len(firsts) > 1 and cells[4:5] in (["+"], ["-"])
    if _is_interval(cells) and not (starts_with_name and _is_interval(cells, 1)):
        return Frame(rows, "bed")
    numbered_bed = cells[0].isdigit() and len(cells) > 6 and cells[6] in STRANDS
    if _is_interval(cells, 1) and len(cells) > 4 and cells[4] in (*STRANDS, "0", "1") and not numbered_bed:
        return Frame(rows, "HOMER", 1, 2, 3)
    if _is_interval(cells, 1) and cells[0].isdigit():  # the row numbers of R or pandas
        return Frame(rows, "bed", 1, 2, 3)
    if len(cells) >= 8 and _is_interval(cells, 2) and cells[6] in STRANDS:
        return Frame(rows, "GFF", 0, 3, 4)
    return None


def _has_bin(cells: list[str]) -> bool:
    """Whether the row starts with the bin under which UCSC's database indexes its interval."""
    if len(cells) < 4 or not all(re.fullmatch("[0-9]{1,12}", cells[index]) for index in (0, 2, 3)):
        return False
    first, last = int(cells[2]), int(cells[3]) - 1
    levels = ((585, 17), (73, 20), (9, 23), (1, 26), (0, 29))  # the first bin of each level, and its bins' size in bits
    bins = (offset + (first >> bits) for offset, bits in levels if first >> bits == last >> bits)
    return int(cells[0]) == next(bins, None)


def _is_region(text: str) -> bool:
    match = REGION.fullmatch(text)
    return match is not None and float(match[2].replace(",", "")) <= float(match[3].replace(",", ""))


def _region_frame(rows: list[Row], header: list[str]) -> Frame | None:
    cells = rows[0][1]
    if len(cells) > 1 and _is_region(",".join(cells)) and not any(map(_is_region, cells)):
        # The thousands separators of chr1:1,000-2,000 were taken for the table's.
        return Frame([(line, [",".join(cells)]) for line, cells in rows], "regions", 0, 0, 0)
    header = [""] * (len(header) == len(cells) - 1 > 0) + header  # R gives its row names no header
    names = tuple(header) if len(header) == len(cells) else ()
    for index, cell in enumerate(cells):
        if _is_region(cell) or (names and key(names[index]) == "position" and _POINT.fullmatch(cell)):
            return Frame(rows, "regions", index, index, index, names)
    return None


def _has_row_names(rows: list[Row], width: int, start: int, end: int) -> bool:
    """Whether rows start with R's row names. R gives them no header, so each row is one cell longer than the header."""

    def shifted(cells: list[str]) -> bool:
        first, last = (tables.number(cells[index + 1]) for index in (start, end))
        return first is not None and last is not None and first <= last

    sample = [cells for _, cells in rows[:100]]
    distinct = len({cells[0] for cells in sample}) == len(sample)
    return distinct and all(len(cells) == width + 1 and shifted(cells) for cells in sample)


def position(text: str) -> float | None:
    """Parse a coordinate. Coordinates are integers, so a comma before three digits is a thousands separator."""
    return tables.number(re.sub(r",(?=\d{3}(,|$))", "", text) if "," in text else text)


def _coordinate(text: str, path: PathLike, line: int) -> int:
    if text.isascii() and text.isdigit() and len(text) < 13:
        return int(text)
    value = position(text)
    if value is None or abs(value) > MAX_COORDINATE or value != math.floor(value):
        raise InputError(f"{text!r} is not a coordinate.", "Starts and ends must be whole numbers.", path, line)
    return int(value)


def region_parts(text: str) -> list[str]:
    """The contig, start, end and strand of a region string, or nothing if it is none."""
    match = REGION.fullmatch(text) or _POINT.fullmatch(text)
    return [match[1], match[2], match[3] or match[2], match[4] or "."] if match else []


def typed_intervals(frame: Frame, path: PathLike) -> Intervals:
    """The coordinates as they are typed, so a start may still count from 1, and may equal its end."""
    rows, (contig_at, start_at, end_at) = frame.rows, (frame.contig, frame.start, frame.end)
    if frame.kind == "regions":
        rows = [(line, region_parts("".join(cells[contig_at : contig_at + 1]))) for line, cells in rows]
        contig_at, start_at, end_at = 0, 1, 2
    needed = max(contig_at, start_at, end_at) + 1
    contigs, starts, ends = [], [], []
    for line, cells in rows:
        if len(cells) < needed or not cells[contig_at]:
            raise InputError("The row lacks a chromosome, a start or an end.", "Mend or remove it.", path, line)
        start, end = _coordinate(cells[start_at], path, line), _coordinate(cells[end_at], path, line)
        if end < start:
            raise InputError(f"The end, {end}, is before the start, {start}.", "Swap them.", path, line)
        contigs.append(cells[contig_at])
        starts.append(start)
        ends.append(end)
    return Intervals.of(contigs, np.array(starts, np.int64), np.array(ends, np.int64))
