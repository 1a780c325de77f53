"""Unaligned BAM, in which some sequencing centres deliver reads. It stands for the FASTQ that it was made from."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from chipmotif.errors import PathLike
from chipmotif.formats import files

if TYPE_CHECKING:
    from dnaio import SequenceRecord


def _number(data: bytes, at: int) -> int:
    return int.from_bytes(data[at : at + 4], "little")


def is_unaligned_bam(path: PathLike) -> bool:
    """Whether the file is a BAM that lists no contigs."""
    start = files.peek(path, 8)
    if not start.startswith(b"BAM\x01"):
        return False
    count_at = 8 + _number(start, 4)
    return files.peek(path, count_at + 4)[count_at:] == bytes(4)


def records(path: PathLike) -> Iterator["SequenceRecord"]:
    """The reads that passed the sequencer's filter. Mates are named /1 and /2."""
    from dnaio import SequenceRecord

    from chipmotif.formats.reads.alignments import opened

    with opened(path) as file:
        for record in file.fetch(until_eof=True):
            if not (record.is_secondary or record.is_supplementary or record.is_qcfail):
                bases, mark = record.query_sequence or "", f"/{1 + record.is_read2}" * record.is_paired
                read = SequenceRecord(record.query_name + mark, bases, record.query_qualities_str or "I" * len(bases))
                yield read.reverse_complement() if record.is_reverse else read
