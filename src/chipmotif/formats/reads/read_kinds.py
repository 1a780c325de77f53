"""Telling the format of aligned reads from the start of the file."""

import re

from chipmotif.errors import InputError, PathLike
from chipmotif.formats import files

_SAM_HEADER = re.compile(rb"@(HD|SQ|RG|PG|CO)\t")
_SAM_RECORD = re.compile(rb"[^\t]+\t\d+\t[^\t]+\t\d+\t\d+\t(\*|(\d+[MIDNSHP=X])+)\t")


def _htslib_format(start: bytes) -> str | None:
    if start.startswith(b"BAM\x01"):
        return "bam"
    if _SAM_HEADER.match(start) or _SAM_RECORD.match(start):
        return "sam"
    return "cram" if start.startswith(b"CRAM") else None


def read_format(path: PathLike) -> str:
    start = files.peek(path)
    if kind := _htslib_format(start):
        readable = (start[:4],) if kind == "cram" else (start[:4], files.GZIP_MAGIC)
        if not files.first_bytes(path).startswith(readable):
            raise InputError(f"This {kind.upper()} is compressed in a way that htslib cannot read.", "Unpack it.", path)
        return kind
    if start.startswith((b"@", b">")):
        remedy = "Give a BAM. For FASTQ, `chipmotif init DIR` starts a project that `chipmotif run` aligns."
        raise InputError("These are sequences, not aligned reads.", remedy, path)
    return "bed"
