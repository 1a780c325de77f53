"""bigBed, read as the rows of the BED file that it was made from."""

import re
from pathlib import Path

from chipmotif.errors import InputError, PathLike
from chipmotif.formats import files, limits
from chipmotif.formats.tables import Row

_MAGIC = (b"\xeb\xf2\x89\x87", b"\x87\x89\xf2\xeb")
_UNMARKED_VERSIONS = (b"\x01\0", b"\x02\0", b"\x03\0")  # later ones repeat the magic number at their end
_FIELD = re.compile(r"(\w+)\s*(?:(?:primary|unique|auto|index\S*)\s*)*;")


def is_bigbed(path: PathLike) -> bool:
    return files.first_bytes(path).startswith(_MAGIC)


def read_bigbed(path: PathLike) -> tuple[list[Row], dict[str, int]]:
    """The records, below a header of their autoSql names if the file names every field, and the contigs' lengths."""
    import pyBigWig

    damaged = InputError("This bigBed file is damaged or cut short.", "Download it again.", path)
    with Path(path).open("rb") as raw:
        raw.seek(-4, 2)
        if raw.read() not in _MAGIC and files.first_bytes(path)[4:6] not in _UNMARKED_VERSIONS:
            raise damaged
        raw.seek(16)  # where the header gives the place of the records, which start with their count
        raw.seek(min(int.from_bytes(raw.read(8), "little"), Path(path).stat().st_size))
        count = int.from_bytes(raw.read(8), "little")
    records: list[list[str]] = []
    try:
        with pyBigWig.open(str(Path(path).absolute())) as file:
            lengths, declaration = file.chroms(), file.SQL() or b""
            limits.check(count, limits.SEQUENCES, "peaks", path)
            for contig, length in lengths.items():
                for start, end, rest in file.entries(contig, 0, length) or ():
                    records.append([contig, str(start), str(end), *(rest.split("\t") if rest else ())])
    except (RuntimeError, SystemError, UnicodeDecodeError):
        raise damaged from None
    if not records:  # the format lists only contigs that have records
        raise damaged
    names = _FIELD.findall(re.sub(r'"[^"]*"', "", declaration.decode(errors="replace")))
    header = [(0, ["chrom", "start", "end", *names[3:]])] if len(names) == len(records[0]) else []
    return header + list(enumerate(records, 1)), lengths
