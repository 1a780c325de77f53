"""Writing a signal in bins of one width as bigWig (Kent et al. 2010).

pyBigWig looks each contig up in a list, which takes quadratic time on an assembly of many scaffolds.
pybigtools needs ten times our memory for 300,000 scaffolds, and pyBigWig cannot open the file that it then writes.
"""

import struct
import zlib
from collections.abc import Iterable, Iterator, Mapping
from typing import IO

import numpy as np

from chipmotif.errors import PathLike
from chipmotif.formats import files
from chipmotif.formats.tracks.bigwig_trees import Block, block_index, name_tree

Piece = tuple[str, np.ndarray, np.ndarray]  # a contig, the starts of some of its bins, and their values

_MAGIC, _VERSION = 0x888FFC26, 4
_HEADER = struct.Struct("<IHHQQQ12xQI8x")
_ZOOM_HEADER = struct.Struct("<I4xQQ")
_TOTALS = struct.Struct("<Q4d")
_SECTION = struct.Struct("<III4xIBxH")
_VARIABLE_STEP = 2
_BLOCK_BYTES = 1 << 15
_FINEST_ZOOM_BINS, _ZOOM_FACTOR, _MAX_ZOOMS = 64, 4, 10
_BINS_AT_A_TIME = 1 << 16
_ITEM = np.dtype([("start", "<u4"), ("value", "<f4")])
_ZOOM_RECORD = np.dtype(
    [(name, "<u4") for name in ("contig", "start", "end", "covered")]
    + [(name, "<f4") for name in ("min", "max", "sum", "squares")]
)

_Run = tuple[int, int, np.ndarray]  # a contig's number, the width of each item, and the items


def _runs(lengths: Mapping[str, int], step: int, pieces: Iterable[Piece]) -> Iterator[_Run]:
    """Each fits one block."""
    numbers = {name: number for number, name in enumerate(lengths)}
    most = (_BLOCK_BYTES - _SECTION.size) // _ITEM.itemsize
    empty = True
    for contig, starts, values in pieces:
        empty = False
        items = np.empty(len(starts), _ITEM)
        items["start"], items["value"] = starts, values
        room = min(step, lengths[contig] - int(starts[-1]))
        whole = len(items) - (room < step)
        for first in range(0, whole, most):
            yield numbers[contig], step, items[first : min(first + most, whole)]
        if room < step:
            yield numbers[contig], room, items[-1:]
    if empty:  # a file without entries has no index, and readers refuse it
        yield 0, 1, np.zeros(1, _ITEM)


def _as_records(runs: list[_Run]) -> np.ndarray:
    contigs, widths, parts = zip(*runs)
    counts = [len(part) for part in parts]
    items = np.frombuffer(b"".join(parts), _ITEM)
    records = np.empty(len(items), _ZOOM_RECORD)
    records["contig"], records["covered"] = np.repeat(contigs, counts), np.repeat(widths, counts)
    records["start"], records["end"] = items["start"], items["start"] + records["covered"]
    records["min"] = records["max"] = items["value"]
    records["sum"] = items["value"] * records["covered"]
    records["squares"] = items["value"] * records["sum"]
    return records


def _zoomed(records: np.ndarray, width: int) -> np.ndarray:
    """A coarser zoom level: the records that start in the same window of `width` bases are merged into one."""
    stretches = records["contig"].astype(np.int64) << 32 | records["start"] // width
    firsts = np.flatnonzero(np.diff(stretches, prepend=-1))
    zoomed = records[firsts]
    for name, join in (("end", np.maximum), ("min", np.minimum), ("max", np.maximum)):
        zoomed[name] = join.reduceat(records[name], firsts)
    for name in ("covered", "sum", "squares"):
        zoomed[name] = np.add.reduceat(records[name], firsts, dtype=float)
    return zoomed


def _write_block(file: IO[bytes], content: bytes) -> tuple[int, int]:
    # zlib is used instead of the faster isal, whose compressed bytes depend on the processor.
    return file.tell(), file.write(zlib.compress(content, 1))


def _write_signal(file: IO[bytes], runs: Iterable[_Run], zoom_width: int) -> tuple[list[Block], np.ndarray]:
    """Returns the blocks, and the records of the finest zoom level."""
    blocks, zoomed = [], []
    waiting: list[_Run] = []
    held = 0
    for contig, width, items in runs:
        start, end = int(items["start"][0]), int(items["start"][-1]) + width
        header = _SECTION.pack(contig, start, end, width, _VARIABLE_STEP, len(items))
        blocks.append(Block(contig, start, contig, end, *_write_block(file, header + items.tobytes())))
        if held >= _BINS_AT_A_TIME:
            zoomed.append(_zoomed(_as_records(waiting), zoom_width))
            waiting, held = [], 0
        waiting.append((contig, width, items))
        held += len(items)
    return blocks, _zoomed(np.concatenate([*zoomed, _as_records(waiting)]), zoom_width)


def _write_zoom(file: IO[bytes], records: np.ndarray, width: int) -> bytes:
    """Returns the level's header."""
    offset, blocks = file.tell(), []
    file.write(struct.pack("<I", len(records)))
    most = _BLOCK_BYTES // _ZOOM_RECORD.itemsize
    for first in range(0, len(records), most):
        own = records[first : first + most]
        bounds = own["contig"][0], own["start"][0], own["contig"][-1], own["end"][-1]
        blocks.append(Block._make([*map(int, bounds), *_write_block(file, own.tobytes())]))
    index = file.tell()
    file.write(block_index(blocks, index))
    return _ZOOM_HEADER.pack(width, offset, index)


def _totals(records: np.ndarray) -> bytes:
    covered, total, squares = (records[name].sum(dtype=float) for name in ("covered", "sum", "squares"))
    return _TOTALS.pack(int(covered), records["min"].min(), records["max"].max(), total, squares)


def write_bigwig(path: PathLike, lengths: Mapping[str, int], step: int, pieces: Iterable[Piece]) -> None:
    """`pieces` must be non-empty and in the order of `lengths`. The last bin of a contig is clipped to its end."""
    widths = [step * _FINEST_ZOOM_BINS * _ZOOM_FACTOR**level for level in range(_MAX_ZOOMS)]
    longest = max(lengths.values())
    widths = widths[:1] + [width for width in widths[1:] if width < longest]
    totals_at = _HEADER.size + len(widths) * _ZOOM_HEADER.size
    names_at = totals_at + _TOTALS.size
    with files.atomic_path(path) as partial, partial.open("wb") as file:
        file.write(bytes(names_at) + name_tree(lengths, names_at))
        signal_at = file.tell()
        file.write(bytes(8))  # a placeholder for the number of blocks
        blocks, records = _write_signal(file, _runs(lengths, step, pieces), widths[0])
        index_at = file.tell()
        file.write(block_index(blocks, index_at))
        totals, zooms = _totals(records), []
        for width in widths:
            records = _zoomed(records, width)
            zooms.append(_write_zoom(file, records, width))
        file.write(struct.pack("<I", _MAGIC))
        file.seek(signal_at)
        file.write(struct.pack("<Q", len(blocks)))
        file.seek(0)
        header = _HEADER.pack(_MAGIC, _VERSION, len(widths), names_at, signal_at, index_at, totals_at, _BLOCK_BYTES)
        file.write(b"".join([header, *zooms, totals]))
