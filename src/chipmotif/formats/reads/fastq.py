"""FASTQ files: single, paired or interleaved, in either encoding of qualities."""

import codecs
import io
import re
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from statistics import median_low
from typing import TYPE_CHECKING

from chipmotif.errors import InputError, PathLike
from chipmotif.formats import files
from chipmotif.formats.compression import BlockStream, sampled
from chipmotif.formats.reads import fastq_mates, unaligned_bam
from chipmotif.formats.reads.fastq_mates import Fragment, Naming

if TYPE_CHECKING:
    from dnaio import SequenceRecord

_SAM_HEADER = re.compile(rb"@(HD|SQ|RG|PG|CO)\t")
_SAMPLED_READS = 10_000
_SAMPLED_BYTES = 1 << 16
_SIZED_BYTES = 1 << 24


def is_fastq(path: PathLike) -> bool:
    """Whether the file holds reads that are yet to be aligned. Unaligned BAM counts as FASTQ."""
    start = files.peek(path).removeprefix(codecs.BOM_UTF8)
    return (start.startswith(b"@") and not _SAM_HEADER.match(start)) or unaligned_bam.is_unaligned_bam(path)


def first_bases(path: PathLike) -> list[bytes]:
    """The bases of the first few hundred reads, for the plan, which has no dnaio. Unaligned BAM gives none."""
    start = files.peek(path, _SAMPLED_BYTES)
    return [] if start.startswith(b"BAM\x01") else start.splitlines()[1:-1:4]


def estimated_reads(path: PathLike) -> float:
    """How many reads the file holds, to judge by its start."""
    start, share = sampled(path, _SIZED_BYTES)
    # An unaligned record of BAM has neither a contig nor a position, and each is given as -1. So has its mate.
    return (start.count(b"\xff" * 8) / 2 if start.startswith(b"BAM\x01") else start.count(b"\n") / 4) / share


def _without_blank_end(blocks: Iterator[bytes]) -> Iterator[bytes]:
    """dnaio would refuse blank last lines."""
    held, lines = b"", 0
    for block in blocks:
        text = held + block
        body = text.rstrip()
        held, lines = text[len(body) :], lines + body.count(b"\n")
        if body:
            yield body
    yield b"\n" * min(held.count(b"\n"), -lines % 4)  # the last line of a read without bases is blank too


def records(path: PathLike) -> Generator["SequenceRecord", None, None]:
    import dnaio

    if unaligned_bam.is_unaligned_bam(path):
        yield from unaligned_bam.records(path)
        return
    with io.BufferedReader(BlockStream(_without_blank_end(files.text_blocks(path)))) as stream:
        try:
            yield from dnaio.FastqReader(stream)
        except dnaio.FileFormatError as error:
            cause = f"The FASTQ is truncated or damaged ({error.message.splitlines()[0].rstrip('.')})."
            line = None if error.line is None else error.line + 1
            remedy = "Copy or download it again. If its reads are wrapped over lines, unwrap them with `seqtk seq`."
            raise InputError(cause, remedy, path, line) from None


def _head(path: PathLike) -> list["SequenceRecord"]:
    if files.peek(path) and not is_fastq(path):
        raise InputError("This is not FASTQ.", "Only FASTQ has its mates in reads2.", path)
    with closing(records(path)) as stream:
        reads = list(islice(stream, _SAMPLED_READS))
    if not reads:
        raise InputError("The file holds no reads.", "Leave it out of the sheet.", path)
    if re.search(r"\d", reads[0].sequence):
        raise InputError("These are colour-space reads.", "Align them elsewhere, and give the BAM.", path)
    return reads


@dataclass(frozen=True)
class Run:
    """One FASTQ file or a pair of mate files, with the properties inferred from their first reads."""

    paths: tuple[PathLike, ...]
    interleaved: bool
    read_length: int
    quality_base: int
    naming: Naming | None  # None if mates alternate, and their names do not show it
    heads: tuple[list["SequenceRecord"], ...] = field(repr=False, compare=False)  # the first reads of each file
    joined: tuple[int, int] | None = None  # the lengths of the two mates, if one read holds both

    @classmethod
    def open(cls, *paths: PathLike) -> "Run":
        heads = tuple(map(_head, paths))
        if len(paths) == 2 and Path(paths[0]).samefile(paths[1]):
            raise InputError("The file is given as its own mate.", "Put the second mates in reads2.", paths[0])
        if len(paths) == 2 and not fastq_mates.namesakes(*heads):
            cause = f"The read {heads[1][0].id!r} is not the mate of {heads[0][0].id!r} in {paths[0]}."
            raise InputError(cause, "Give the files of one run, in the same order in reads and reads2.", paths[1], 1)
        reads = heads[0]
        naming = fastq_mates.naming_of([read for head in heads for read in head])
        interleaved = len(paths) == 1 and fastq_mates.are_interleaved(reads, naming)
        qualities = set("".join(read.qualities or "" for read in reads)) or {"!"}
        # Illumina's old base-64 qualities run from ';' to about 'h'. Phred+33 qualities stay far below '['.
        base = 64 if min(qualities) >= ";" and "[" <= max(qualities) <= "j" else 33
        return cls(paths, interleaved, median_low(map(len, reads)), base, naming, heads)

    @property
    def paired(self) -> bool:
        return self.interleaved or len(self.paths) == 2 or self.joined is not None

    def fragments(self) -> Iterator[Fragment]:
        """Each read with its mate, or alone. A paired run may hold single reads too."""
        reads = records(self.paths[0])
        if self.joined:
            first, whole = self.joined[0], sum(self.joined)
            return ((read[:first], read[first:]) if len(read) == whole else (read,) for read in reads)
        if self.naming is None:
            return iter(lambda: tuple(islice(reads, 2)), ())
        if len(self.paths) == 2:
            return fastq_mates.from_two_files((reads, records(self.paths[1])), self.naming, self.paths)
        return fastq_mates.from_one_file(reads, self.naming) if self.interleaved else zip(reads)


def check_fastq(*paths: PathLike) -> None:
    """Raise an error for any problem that the first reads reveal."""
    for _ in islice(Run.open(*paths).fragments(), _SAMPLED_READS):
        pass


def check_has_mate(path: PathLike, *candidates: PathLike) -> None:
    """Raise an error unless one of `candidates` has reads of the same names as the file of second mates."""
    seconds = _head(path)
    firsts: Sequence[PathLike] = [one for one in candidates if is_fastq(one)]
    if not any(fastq_mates.namesakes(_head(one), seconds) for one in firsts):
        raise InputError("No file under reads holds the mates of these reads.", "Add the file of first mates.", path)
