"""Reading a bedGraph in blocks, since a whole genome's is too large to hold."""

import io
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from chipmotif.errors import InputError, PathLike
from chipmotif.formats import files
from chipmotif.formats.peaks.frames import MAX_COORDINATE

_NO_DATA = re.compile(rb"^(?:#.*|(?:track|browser)(?:[ \t].*)?|[ \t]*)\n", re.MULTILINE)
_ROW = re.compile(rb"\S+[ \t]+[0-9]+[ \t]+[0-9]+[ \t]+(?:[-+]?[0-9.][-+0-9.e]*|nan?|[-+]?inf)[ \t]*", re.IGNORECASE)
_NO_VALUE = re.compile(rb"[ \t](?:NA|\.)[ \t]*$", re.MULTILINE)
_CELLS = [("contig", object), ("start", np.int64), ("end", np.int64), ("height", float)]
_BLOCK_BYTES = 1 << 22


@dataclass(frozen=True)
class Steps:
    """Stretches of one contig, each with one height. They may overlap, and come in any order."""

    contig: str
    starts: np.ndarray
    ends: np.ndarray
    heights: np.ndarray


def by_contig(contigs: np.ndarray, starts: np.ndarray, ends: np.ndarray, heights: np.ndarray) -> Iterator[Steps]:
    firsts = np.flatnonzero(np.concatenate([[True], contigs[1:] != contigs[:-1]]))[: len(contigs)]
    numbers: dict[str, int] = {}
    of_runs = [numbers.setdefault(name, len(numbers)) for name in contigs[firsts]]
    of_rows = np.repeat(np.array(of_runs, np.int64), np.diff(firsts, append=len(contigs)))
    groups = np.split(np.argsort(of_rows, kind="stable"), np.cumsum(np.bincount(of_rows))[:-1])
    for name, rows in zip(numbers, groups):
        yield Steps(name, starts[rows], ends[rows], heights[rows])


def is_bedgraph(path: PathLike) -> bool:
    """Whether the first rows hold a contig, a start, an end, a number, and nothing else."""
    rows = _NO_DATA.sub(b"", next(files.line_blocks(path, 1 << 16), b"")).splitlines()[:10]
    return bool(rows) and all(map(_ROW.fullmatch, rows))


def read_bedgraph(path: PathLike) -> Iterator[Steps]:
    first_line = 1
    for block in files.line_blocks(path, _BLOCK_BYTES):
        if (rows := _parsed(block)) is None:
            cause = "This row of the bedGraph is not a chromosome, a start, an end after the start, and a number."
            raise InputError(cause, "Mend or remove it.", path, first_line + _first_fault(block))
        yield from by_contig(*(rows[name] for name, _ in _CELLS))
        first_line += block.count(b"\n")


def _parsed(block: bytes) -> np.ndarray | None:
    """The rows of whole lines, or None if one is faulty."""
    rows = _loaded(block)
    if rows is None:  # Few blocks need this, and it takes longer than the parsing.
        rows = _loaded(_NO_VALUE.sub(b" nan", _NO_DATA.sub(b"", block)))
    if rows is None or ((rows["start"] < 0) | (rows["end"] < rows["start"]) | (rows["end"] > MAX_COORDINATE)).any():
        return None
    return rows


def _loaded(block: bytes) -> np.ndarray | None:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # of a block without rows
            return np.loadtxt(io.StringIO(files.decode(block)), _CELLS, comments=None, ndmin=1)
    except (ValueError, OverflowError):
        return None


def _first_fault(block: bytes) -> int:
    """The index of the first faulty line, by bisection."""
    lines = block.splitlines(keepends=True)
    low, high = 0, len(lines)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if _parsed(b"".join(lines[low:middle])) is None else (middle, high)
    return low
