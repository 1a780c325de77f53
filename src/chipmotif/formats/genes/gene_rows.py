"""The rows of a GTF or GFF3, and their attributes.

gffutils is not used, because it builds a database first, which takes minutes for a mammal.
"""

import re
from collections.abc import Iterator
from functools import cache
from urllib.parse import unquote

from chipmotif.errors import InputError, PathLike
from chipmotif.formats import files, limits

# The line's number, the contig, the type, the 0-based start, the end, the strand and the attributes.
Row = tuple[int, bytes, bytes, int, int, bytes, bytes]

REMEDY = "Give a GTF or GFF3 as its source wrote it, or download it again."
_STRANDS = {b"+", b"-", b".", b"?"}
_SEQUENCE_REGION = re.compile(rb"##sequence-region\s+(\S+)\s+1\s+(\d{1,12})\s*")
_NO_FEATURE = re.compile(rb'["\s]*(#|$)|(track|browser)\s')


def read_rows(path: PathLike, lengths: dict[str, int]) -> Iterator[Row]:
    """Every feature, checked. `lengths` receives the lengths of contigs that the header declares."""
    number, last = 0, (0, b"")
    for block in files.line_blocks(path):
        for line in block.split(b"\n")[:-1]:
            number += 1
            try:
                contig, _, kind, first, final, _, strand, _, attributes = line.split(b"\t", 8)
                start, end = int(first) - 1, int(final)
                usual = 0 <= start < end <= limits.CONTIG_LENGTH and strand in _STRANDS and contig[:1].isalnum()
            except ValueError:
                usual = False
            if not usual:
                if line.startswith((b"##FASTA", b">")):  # GFF3 may end with the genome itself
                    return
                if region := _SEQUENCE_REGION.fullmatch(line):
                    lengths[files.decode(region[1])] = int(region[2])
                if _NO_FEATURE.match(line.removeprefix(b"\xef\xbb\xbf").strip(b"\x1a")):
                    continue
                contig, kind, start, end, strand, attributes = _unusual_row(line, path, number)
            if attributes[:1] == b'"':  # a spreadsheet has quoted the cell, and doubled the quotes within it
                attributes = attributes.rstrip()[1:-1].replace(b'""', b'"')
            last = number, attributes
            yield number, contig, kind, start, end, strand, attributes
    if last[1].startswith(b"gene_id") and last[1].count(b'"') % 2:
        raise InputError("The last row ends within a quoted name, so the file is truncated.", REMEDY, path, last[0])


def _unusual_row(line: bytes, path: PathLike, number: int) -> tuple[bytes, bytes, int, int, bytes, bytes]:
    """A row with blanks for tabs or around its cells. Any other fault is an error."""
    line = line.removeprefix(b"\xef\xbb\xbf").strip()
    cells = [cell.strip() for cell in line.split(b"\t" if b"\t" in line else None, 8)]
    if len(cells) == 8 and cells[6] in _STRANDS and b"\t" in line and not cells[2].endswith((b"exon", b"CDS")):
        cells.append(b"")
    if len(cells) < 9:
        raise InputError(f"GTF and GFF3 have 9 columns, and this row has {len(cells)}.", REMEDY, path, number)
    contig, _, kind, first, final, _, strand = (cell.strip(b'"') for cell in cells[:7])
    shown = [files.decode(cell[:30]) for cell in (first, final, strand)]
    if not all(re.fullmatch(rb"-?\d{1,12}", cell) for cell in (first, final)):
        cause = f"Columns 4 and 5 must be a start and an end, and they hold {shown[0]!r} and {shown[1]!r}."
    elif strand not in _STRANDS:
        cause = f"Column 7 must be the strand, and it holds {shown[2]!r}."
    elif int(first) > int(final) + 1 or (int(first) > int(final) and kind == b"exon") or int(final) < 0:
        cause = f"The start, {shown[0]}, lies after the end, {shown[1]}."
    else:
        return contig, kind, max(int(first) - 1, 0), int(final), strand, cells[8]
    raise InputError(cause, REMEDY, path, number)


def is_gff3(attributes: bytes) -> bool:
    """GFF3 writes key=value, and GTF writes key "value"."""
    return bool(re.match(rb'\s*[^\s=;"]+=', attributes))


@cache
def pattern(key: str, gff3: bool) -> re.Pattern[bytes]:
    """Its first group is the key's value. It starts with the key itself, which makes the search far faster."""
    value = "=([^;\t]*)" if gff3 else r' +"?((?<=")[^"]*|[^";\s]+)'
    return re.compile(f"{key}(?<![^; ]{key}){value}".encode())


def text(value: bytes, gff3: bool) -> str:
    return unquote(files.decode(value)).strip() if gff3 else files.decode(value)


def attribute(attributes: bytes, gff3: bool, *keys: str) -> str:
    """The value of the first of `keys` that has one."""
    for key in keys:
        if (found := pattern(key, gff3).search(attributes)) and found[1]:
            return text(found[1], gff3)
    return ""
