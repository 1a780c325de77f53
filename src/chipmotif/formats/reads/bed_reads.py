"""Reads as BED, tagAlign, BEDPE or fragments. The columns are recognised line by line, and their meaning by file."""

from collections.abc import Iterator

import numpy as np

from chipmotif._core import reads as core
from chipmotif.errors import InputError, PathLike
from chipmotif.formats import files
from chipmotif.formats.reads import read_columns as sam
from chipmotif.formats.reads.bed_dialects import BedDialect, BedExtras, refuse_other_formats
from chipmotif.formats.reads.bed_mates import MateJoiner
from chipmotif.formats.reads.read_columns import ReadColumns

_MIXER = np.uint64(0x9E3779B97F4A7C15)  # odd, so multiplying by it loses nothing
_REMEMBERED = 10_000  # fragments of the previous block; in a sorted file, copies lie far closer than this


def bed_blocks(
    path: PathLike,
    names: list[str],
    size: int = files.BLOCK_BYTES,
    dialect: BedDialect | None = None,
    single: bool = False,
) -> Iterator[ReadColumns]:
    """Yield the records in blocks. Contig names are appended to `names` as they appear, and records index that list.

    `dialect` is filled in from the first block. With `single`, a line with a strand is a read whatever its length.
    """
    dialect = dialect or BedDialect()
    joiner, recent = MateJoiner(), np.zeros(0, np.uint64)
    for block, extras in _parsed(path, names, size, dialect):
        if dialect.mapq:
            block = block._replace(mapq=extras.score.astype(np.uint8))  # -1 becomes 255, which is unknown
        if dialect.stranded_fragments and not single:
            block = _as_fragments(block)
        if dialect.barcodes:
            block, recent = _with_copies_marked(block, extras.label, recent)
        if dialect.mates:
            block.flag[extras.mate == 2] |= sam.PAIRED | sam.SECOND_MATE
        if dialect.both_mates:
            named = extras.mate > 0
            yield from joiner.add(block.rows(named), extras.label[named])
            block = block.rows(~named)
        yield block
    yield from joiner.finish()


def _as_fragments(block: ReadColumns) -> ReadColumns:
    """Make each stranded line the record that it would be without its strand."""
    return block._replace(
        flag=np.full_like(block.flag, sam.PAIRED | sam.MATE_REVERSE),
        mate_contig=block.contig,
        insert=block.end - block.start,
        mate_start=block.start,
        mate_end=block.end,
    )


def _with_copies_marked(block: ReadColumns, cells: np.ndarray, recent: np.ndarray) -> tuple[ReadColumns, np.ndarray]:
    """Flag the fragments that their own cell has already given. Also return the next call's `recent`."""
    keys = cells
    for column in (block.contig, block.start, block.end):
        keys = (keys ^ column.astype(np.uint64)) * _MIXER
    keys = np.concatenate([recent, keys])
    marks = np.full(len(keys), sam.DUPLICATE, np.uint16)
    marks[np.unique(keys, return_index=True)[1]] = 0
    return block._replace(flag=block.flag | marks[len(recent) :]), keys[-_REMEMBERED:]


def _parsed(
    path: PathLike, names: list[str], size: int, dialect: BedDialect
) -> Iterator[tuple[ReadColumns, BedExtras]]:
    indexes: dict[bytes, int] = {}
    lines_before, decided = 0, False
    for text in files.line_blocks(path, size):
        if not lines_before:
            refuse_other_formats(text, path)
        arrays, more, found, lines, complete = core.parse_bed(text)
        if not complete:
            line = files.decode(text.split(b"\n")[lines])
            raise InputError(
                f"{line[:80]!r} is not an aligned read.",
                "Give BAM, SAM, CRAM, or BED lines of chromosome, start and end, with 0 <= start <= end.",
                path,
                lines_before + lines + 1,
            )
        lines_before += lines
        for name in found:
            if name not in indexes:
                indexes[name] = len(names)
                names.append(files.decode(name))
        in_file = np.array([*(indexes[name] for name in found), -1], np.int32)
        block, extras = ReadColumns(*arrays), BedExtras(*more)
        if not decided and len(block.flag):
            dialect.learn(_without_remarks(text), block, extras, path)
            decided = True
        yield block._replace(contig=in_file[block.contig], mate_contig=in_file[block.mate_contig]), extras


def _without_remarks(text: bytes) -> bytes:
    """Skip a header of remarks, which in Cell Ranger's fragment files names every contig."""
    start = 0
    while text.startswith(b"#", start):
        start = text.index(b"\n", start) + 1
    return text[start:]
