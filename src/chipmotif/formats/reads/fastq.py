"""FASTQ files: single, paired or interleaved, in either encoding of qualities."""

import codecs
import io
import re
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from itertools import islice, zip_longest
from pathlib import Path
from statistics import median_low
from typing import TYPE_CHECKING, Any

from chipmotif.errors import InputError, PathLike
from chipmotif.formats import files

if TYPE_CHECKING:
    from dnaio import SequenceRecord

_SAM_HEADER = re.compile(rb"@(HD|SQ|RG|PG|CO)\t")
_SAMPLED_READS = 10_000
_LONGEST_NAME = 254  # in BAM


def is_fastq(path: PathLike) -> bool:
    start = files.peek(path).removeprefix(codecs.BOM_UTF8)
    return start.startswith(b"@") and not _SAM_HEADER.match(start)


def fragment_name(header: str) -> str:
    """The read's name as a BAM stores it, which is the same for both mates."""
    name = (header.split(None, 1) or ["*"])[0]
    return (name[:-2] if name.endswith(("/1", "/2")) else name)[:_LONGEST_NAME]


class _Text(io.RawIOBase):
    """The file's text with plain line ends, and without the blank last lines that dnaio would refuse."""

    def __init__(self, path: PathLike) -> None:
        self._blocks = self._without_blank_end(files.text_blocks(path))
        self._unread = memoryview(b"")

    @staticmethod
    def _without_blank_end(blocks: Iterator[bytes]) -> Iterator[bytes]:
        held, lines = b"", 0
        for block in blocks:
            text = held + block
            body = text.rstrip(b"\n")
            held, lines = text[len(body) :], lines + body.count(b"\n")
            if body:
                yield body
        yield held[: -lines % 4]  # the last line of a read without bases is blank too

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self._unread = self._unread or memoryview(next(self._blocks, b""))
        count = min(len(buffer), len(self._unread))
        buffer[:count], self._unread = self._unread[:count], self._unread[count:]
        return count


def _records(path: PathLike) -> Iterator["SequenceRecord"]:
    import dnaio

    with io.BufferedReader(_Text(path)) as stream:
        try:
            yield from dnaio.FastqReader(stream)
        except dnaio.FileFormatError as error:
            cause = f"The FASTQ is truncated or damaged ({error.message.splitlines()[0].rstrip('.')})."
            line = None if error.line is None else error.line + 1
            raise InputError(cause, "Copy or download it again; a read takes four lines.", path, line) from None


@dataclass(frozen=True)
class Run:
    """One FASTQ file or a pair of mate files, with the properties inferred from their first reads."""

    paths: tuple[PathLike, ...]
    interleaved: bool
    read_length: int
    quality_base: int

    @classmethod
    def open(cls, *paths: PathLike) -> "Run":
        for path in paths:
            if not is_fastq(path):
                raise InputError("This is not FASTQ.", "Only FASTQ has its mates in reads2.", path)
        if len(paths) == 2 and Path(paths[0]).samefile(paths[1]):
            raise InputError("The file is given as its own mate.", "Put the second mates in reads2.", paths[0])
        with closing(_records(paths[0])) as records:  # type: ignore[type-var]
            reads = list(islice(records, _SAMPLED_READS))
        if re.search(r"\d", reads[0].sequence):
            raise InputError("These are colour-space reads.", "Align them elsewhere, and give the BAM.", paths[0])
        names = [fragment_name(read.name) for read in reads]
        firsts, seconds = names[: len(names) // 2 * 2 : 2], names[1::2]
        interleaved = len(paths) == 1 and firsts == seconds and len(set(firsts)) > 1
        qualities = set("".join(read.qualities or "" for read in reads)) or {"!"}
        # Illumina's old base-64 qualities run from ';' to about 'h'. Phred+33 qualities stay far below '['.
        base = 64 if min(qualities) >= ";" and "[" <= max(qualities) <= "j" else 33
        return cls(paths, interleaved, median_low(map(len, reads)), base)

    @property
    def paired(self) -> bool:
        return self.interleaved or len(self.paths) == 2

    def fragments(self) -> Iterator[tuple["SequenceRecord", ...]]:
        """Each read alone, or with its mate."""
        first = _records(self.paths[0])
        if not self.paired:
            yield from zip(first)
            return
        second = first if self.interleaved else _records(self.paths[1])
        for count, (one, other) in enumerate(zip_longest(first, second)):
            if one is None or other is None:
                shorter, longer = self.paths[:: 1 if one is None else -1] if len(self.paths) == 2 else self.paths * 2
                cause = f"The file ends after {count:,} pairs, but {longer} holds a further read."
                raise InputError(cause, "Copy or download it again; every read needs its mate.", shorter)
            if not one.is_mate(other):
                cause = f"The read {other.id!r} is not the mate of {one.id!r} in {self.paths[0]}."
                line = 8 * count + 5 if self.interleaved else 4 * count + 1
                raise InputError(cause, "Give the files of one run, with reads in one order.", self.paths[-1], line)
            yield one, other


def check_fastq(*paths: PathLike) -> None:
    """Raise an error for any problem that the first reads reveal."""
    for _ in islice(Run.open(*paths).fragments(), _SAMPLED_READS):
        pass
