"""UCSC's 2bit genomes. Biopython decodes them, since it reads both byte orders and py2bit does not."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from chipmotif.errors import InputError, PathLike
from chipmotif.formats import files
from chipmotif.formats.genome.fasta import Header

_SIGNATURES = (b"\x43\x27\x41\x1a", b"\x1a\x41\x27\x43")
_LONG_VERSION = (b"\x01\0\0\0", b"\0\0\0\x01")
_LEAST_RECORD_BYTES = 21  # an index entry and a record, with no name and no bases
_PIECE_BASES = 1 << 24  # every piece costs a pass over its chromosome's masked blocks, so pieces are large


def is_twobit(path: PathLike) -> bool:
    return files.first_bytes(path).startswith(_SIGNATURES)


@contextmanager
def _sequences(path: PathLike) -> Iterator[dict[str, Any]]:
    """The file's sequences by name. Their bases are read only when they are sliced."""
    from Bio.SeqIO.TwoBitIO import TwoBitIterator

    if files.first_bytes(path)[4:8] in _LONG_VERSION:
        raise InputError("This 2bit file has 64-bit offsets.", "Convert it to FASTA with twoBitToFa.", path)
    if _declared_count(path) * _LEAST_RECORD_BYTES > Path(path).stat().st_size:  # Biopython would try to read them all
        raise files.truncated(path)
    with Path(path).open("rb") as file:
        try:
            reader: Any = TwoBitIterator
            sequences = {record.id: record.seq for record in reader(file)}
            for sequence in sequences.values():
                # Past the file's end, Biopython reads a length of 0, which UCSC's tools never write, or fails.
                if not bytes(sequence[-1:]):
                    raise files.truncated(path)
        # A damaged count of blocks makes Biopython ask for an array of that size.
        except (ValueError, RuntimeError, AssertionError, OverflowError, MemoryError):
            raise files.truncated(path) from None
        if len(sequences) != _declared_count(path) or any(name.split() != [name] for name in sequences):
            cause = "A contig's name is empty, repeated or holds a blank."
            raise InputError(cause, "Give each contig its own name.", path)
        yield sequences


def _declared_count(path: PathLike) -> int:
    start = files.first_bytes(path)
    return int.from_bytes(start[8:12], "little" if start.startswith(_SIGNATURES[0]) else "big")


def lengths(path: PathLike) -> dict[str, int]:
    with _sequences(path) as sequences:
        return {name: len(sequence) for name, sequence in sequences.items()}


def pieces(path: PathLike, size: int = _PIECE_BASES) -> Iterator[Header | bytes]:
    """As `fasta.pieces`. Masked blocks are in lower case, and unknown blocks are N."""
    with _sequences(path) as sequences:
        for name, sequence in sequences.items():
            yield Header(0, name, "")
            for start in range(0, len(sequence), size):
                yield bytes(sequence[start : start + size])
