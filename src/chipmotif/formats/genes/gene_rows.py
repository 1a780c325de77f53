"""The rows of a GTF or GFF3, and their attributes.

gffutils is not used, because it builds a database first, which takes minutes for a mammal.
"""

import re
from collections.abc import Iterator
from functools import cache
from itertools import chain
from urllib.parse import unquote

from chipmotif import messages
from chipmotif.errors import InputError, PathLike, counted
from chipmotif.formats import files, limits

# The line's number, the contig, the type, the 0-based start, the end, the strand, the attributes and the source.
Row = tuple[int, bytes, bytes, int, int, bytes, bytes, bytes]

FORMATS = "Genes may be GTF, GFF3, BED12, genePred or refFlat."
REMEDY = f"Correct or delete the row; if it is the last, the file may be cut short. {FORMATS}"
_STRANDS = {b"+", b"-", b".", b"?"}
_SEQUENCE_REGION = re.compile(rb"##sequence-region\s+(\S+)\s+1\s+(\d{1,12})\s*")
_NO_FEATURE = re.compile(rb'["\s]*(#|$)|(track|browser)\s')


def read_rows(path: PathLike, lengths: dict[str, int]) -> Iterator[Row]:
    """Every feature, checked. `lengths` receives the lengths of contigs that the header declares."""
    last: Row | None = None  # it is held back, since the next line may continue it
    broken = []
    for number, line in enumerate(chain.from_iterable(one.split(b"\n")[:-1] for one in files.line_blocks(path)), 1):
        try:
            contig, source, kind, first, final, _, strand, _, attributes = line.split(b"\t", 8)
            start, end = int(first) - 1, int(final)
            usual = 0 <= start < end <= limits.CONTIG_LENGTH and strand in _STRANDS and contig[:1].isalnum()
        except ValueError:
            usual = False
        if not usual:
            if line.startswith((b"##FASTA", b">")):  # GFF3 may end with the genome itself
                break
            if region := _SEQUENCE_REGION.fullmatch(line):
                lengths[files.decode(region[1])] = int(region[2])
            if is_no_feature(line):
                continue
            if last and _continues(line, last[1]):
                last = (*last[:6], last[6] + b" " + line.strip(), last[7])
                broken.append(number)
                continue
            contig, kind, start, end, strand, attributes, source = _unusual_row(line, path, number)
        if attributes[:1] == b'"':  # a spreadsheet has quoted the cell, and doubled the quotes within it
            attributes = attributes.rstrip()[1:-1].replace(b'""', b'"')
        if last:
            yield last
        last = number, contig, kind, start, end, strand, attributes, source
    if last and last[6].startswith(b"gene_id") and last[6].count(b'"') % 2:
        cause = "The last row ends within a quoted name, so the file is truncated."
        raise InputError(cause, "Copy or download it again.", path, last[0])
    if broken:
        others = f" So do {counted(len(broken) - 1, 'later line')}." * (len(broken) > 1)
        messages.note(f"{path}, line {broken[0]}: this continues the attributes of the row before it.{others}")
    if last:
        yield last


def is_no_feature(line: bytes) -> bool:
    return bool(_NO_FEATURE.match(line.removeprefix(b"\xef\xbb\xbf").strip(b"\x1a")))


def _continues(line: bytes, contig: bytes) -> bool:
    """Whether a line is the rest of a description with a line break in it, and not the start of a damaged row."""
    words = line.split()
    has_coordinates = sum(word.isdigit() for word in words[3:5]) == 2
    return b"\t" not in line.strip() and not has_coordinates and not contig.startswith(words[0])


def _unusual_row(line: bytes, path: PathLike, number: int) -> tuple[bytes, bytes, int, int, bytes, bytes, bytes]:
    """A row with blanks for tabs or around its cells. Any other fault is an error."""
    line = line.removeprefix(b"\xef\xbb\xbf").strip()
    cells = [cell.strip() for cell in line.split(b"\t" if b"\t" in line else None, 8)]
    if len(cells) == 8 and cells[6] in _STRANDS and b"\t" in line and not cells[2].endswith((b"exon", b"CDS")):
        cells.append(b"")
    if len(cells) < 9:
        raise InputError(f"GTF and GFF3 have 9 columns, and this row has {len(cells)}.", REMEDY, path, number)
    contig, source, kind, first, final, _, strand = (cell.strip(b'"') for cell in cells[:7])
    shown = [files.decode(cell[:30]) for cell in (first, final, strand)]
    if not all(re.fullmatch(rb"-?\d{1,12}", cell) for cell in (first, final)):
        cause = f"Columns 4 and 5 must be a start and an end, and they hold {shown[0]!r} and {shown[1]!r}."
    elif strand not in _STRANDS:
        cause = f"Column 7 must be the strand, and it holds {shown[2]!r}."
    elif int(first) > int(final) + 1 or (int(first) > int(final) and kind == b"exon") or int(final) < 0:
        cause = f"The start, {shown[0]}, lies after the end, {shown[1]}."
    else:
        return contig, kind, max(int(first) - 1, 0), int(final), strand, cells[8], source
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
