"""Telling the format of aligned reads from the start of the file."""

import re

from chipmotif.errors import InputError, PathLike
from chipmotif.formats import files

_SAM_HEADER = re.compile(rb"@(HD|SQ|RG|PG|CO)\t")
_SAM_RECORD = re.compile(rb"[^\t]+\t\d+\t[^\t]+\t\d+\t\d+\t(\*|(\d+[MIDNSHP=X])+)\t")


def read_format(path: PathLike) -> str:
    start = files.peek(path)
    if start.startswith(b"BAM\x01"):
        return "bam"
    if start.startswith(b"CRAM"):
        return "cram"
    if _SAM_HEADER.match(start) or _SAM_RECORD.match(start):
        return "sam"
    if start.startswith((b"@", b">")):
        remedy = "Give a BAM. For FASTQ, `chipmotif init DIR` starts a project that `chipmotif run` aligns."
        raise InputError("These are sequences, not aligned reads.", remedy, path)
    return "bed"
