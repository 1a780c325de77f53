"""UCSC's tables with one row a transcript: BED, genePred with or without its bin, and refFlat."""

from collections.abc import Iterator
from itertools import chain

from chipmotif.errors import InputError, PathLike
from chipmotif.formats import files
from chipmotif.formats.genes.gene_rows import REMEDY, is_no_feature
from chipmotif.formats.genes.models import Labels, Models

_STRANDS = (b"+", b"-", b".")
_GENE_NAME, _EXTENDED = 11, 15  # the place of name2 in an extended genePred, and the columns that it has


def _rows(path: PathLike) -> Iterator[tuple[int, list[bytes]]]:
    lines = chain.from_iterable(block.split(b"\n")[:-1] for block in files.line_blocks(path))
    for number, line in enumerate(lines, 1):
        if not is_no_feature(line):
            cells = [cell.strip(b' "\x1a') for cell in line.strip().split(b"\t" if b"\t" in line else None)]
            if b"strand" not in map(bytes.lower, cells[2:6]):  # a header that has lost its #
                yield number, cells


def _layout(cells: list[bytes]) -> str | None:
    """The place of the strand tells the layouts from each other, and from GTF and GFF3."""

    def has(strand: int, start: int, columns: int) -> bool:
        return (
            len(cells) >= columns
            and cells[strand] in _STRANDS
            and cells[start].isdigit()
            and cells[start + 1].isdigit()
        )

    if has(5, 1, 6):
        return "BED12" if len(cells) >= 12 and cells[9].isdigit() else "BED"
    if has(2, 3, 10):
        return "genePred"
    if has(3, 4, 11):
        return "genePred with a bin" if cells[0].isdigit() else "refFlat"
    return None


def _numbers(cell: bytes, count: bytes) -> list[int]:
    numbers = list(map(int, cell.rstrip(b",").split(b",")))
    if len(numbers) != int(count):
        raise ValueError
    return numbers


def _transcript(cells: list[bytes], layout: str) -> tuple[bytes, Labels, int, int, bytes, list[int]]:
    if layout.startswith("BED"):
        contig, start, end, name, strand, gene = cells[0], int(cells[1]), int(cells[2]), cells[3], cells[5], b""
        blocks = zip(_numbers(cells[11], cells[9]), _numbers(cells[10], cells[9])) if layout == "BED12" else []
        exons = [start + edge for offset, size in blocks for edge in (offset, offset + size)]
    else:
        own = cells[layout != "genePred" :]
        name, contig, strand, start, end = own[0], own[1], own[2], int(own[3]), int(own[4])
        gene = cells[0] if layout == "refFlat" else own[_GENE_NAME] if len(own) >= _EXTENDED else b""
        exons = list(chain.from_iterable(zip(_numbers(own[8], own[7]), _numbers(own[9], own[7]))))
    if strand not in _STRANDS or not 0 <= start < end or any(not start <= edge <= end for edge in exons):
        raise ValueError
    transcript, gene_name = files.decode(name), files.decode(gene or name)
    return contig, (gene_name, gene_name, transcript), start, end, strand, exons


def read_table(path: PathLike) -> Models | None:
    """None if the file is no such table."""
    rows = _rows(path)
    first = next(rows, None)
    if first is None or (layout := _layout(first[1])) is None:
        return None
    models = Models(layout)
    for number, cells in chain([first], rows):
        try:
            contig, labels, start, end, strand, exons = _transcript(cells, layout)
        except (ValueError, IndexError):
            cause = f"The file is {layout}, but this row has no transcript with a strand and with exons inside it."
            raise InputError(cause, REMEDY, path, number) from None
        if strand == b".":
            models.left_out["without a strand"] += 1
        else:
            models.add(contig, labels, start, end, strand == b"-", exons)
    return models
