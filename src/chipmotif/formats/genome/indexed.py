"""An indexed genome. The index and any working copy go to the cache or the run's folder, never beside the input."""

import functools
import itertools
import mmap
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from chipmotif import messages
from chipmotif.errors import InputError, PathLike
from chipmotif.formats import files, limits
from chipmotif.formats.genome import fasta, twobit
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.model.intervals import Intervals
from chipmotif.model.sequences import Sequences

_NOT_FOR_HTSLIB = re.compile(rb"[\0\r\x1a]|\n[;# \t]|>\s")
_ONE_HEADER = re.compile(rb"\n*>[^\n]*\n")

_COMPLEMENTS = bytes.maketrans(b"ACGTUacgtu", b"TGCAAtgcaa")


@dataclass(frozen=True)
class Genome:
    path: Path  # a plain FASTA with its .fai beside it, as `prepare_genome` leaves it
    contigs: Contigs

    @classmethod
    def open(cls, path: PathLike, source: PathLike | None = None, partial: bool = False) -> "Genome":
        """Open a prepared genome. `source` is the user's name for it, for messages."""
        return cls(Path(path), _prepared_contigs(path, source or path, partial))

    def lengths_of(self, intervals: Intervals) -> np.ndarray:
        return np.array([self.contigs.lengths[name] for name in intervals.contigs], np.int64)

    def clipped(self, intervals: Intervals) -> Intervals:
        """`intervals` clipped to their contigs. An interval wholly outside its contig becomes empty."""
        lengths = self.lengths_of(intervals)
        starts, ends = np.clip(intervals.starts, 0, lengths), np.clip(intervals.ends, 0, lengths)
        return replace(intervals, starts=starts, ends=ends, summits=np.clip(intervals.summits, starts, ends - 1))

    @cached_property
    def _file(self) -> Any:
        """The FASTA, opened only once because its index may list 300,000 scaffolds. Not thread-safe."""
        import pysam

        return pysam.FastaFile(str(self.path))

    def close(self) -> None:
        if file := vars(self).pop("_file", None):
            file.close()

    def letters(self, contig: str, start: int, end: int) -> bytes:
        """As the FASTA has them."""
        return self._file.fetch(contig, start, end).encode()

    def fetch(self, intervals: Intervals, mask_lowercase: bool = False) -> Sequences:
        places = zip(intervals.contigs, intervals.starts.tolist(), intervals.ends.tolist())
        bases = [self._file.fetch(contig, start, end).encode() for contig, start, end in places]
        names = intervals.names
        for index in intervals.on_minus.nonzero()[0].tolist():
            bases[index] = bases[index].translate(_COMPLEMENTS)[::-1]
            names[index] += "(-)"  # as bedtools getfasta -s marks them
        return Sequences.from_bases(names, bases, mask_lowercase)


def prepare_genome(source: PathLike, target: PathLike) -> None:
    """Make `target` and `target`.fai: a link to `source` if htslib can read it as it is, else a copy.

    An existing index beside `source` is ignored, because it may be out of date.
    """
    require_genome(source)
    with files.atomic_path(target) as genome, files.atomic_path(f"{target}.fai") as index:
        if not _link_and_index(Path(source), genome, index):
            _copy_and_index(source, genome, index)
        _check_sizes(_indexed_lengths(index), source)


def contig_lengths(source: PathLike) -> dict[str, int]:
    return dict(read_contigs(source).lengths)


def read_contigs(source: PathLike, partial: bool = False) -> Contigs:
    """The contigs of a genome that is not prepared, which takes reading all of it."""
    require_genome(source)
    lengths, descriptions = (twobit.lengths(source), {}) if twobit.is_twobit(source) else _fasta_contigs(source)
    _check_sizes(lengths, source)
    return Contigs(lengths, str(source), partial, describe=descriptions.copy)


def _fasta_contigs(source: PathLike) -> tuple[dict[str, int], dict[str, str]]:
    """The length and the description of each contig that has bases."""
    lengths: dict[str, int] = {}
    descriptions: dict[str, str] = {}
    header = fasta.Header(0, "", "")
    for piece in _checked_pieces(source):
        if isinstance(piece, fasta.Header):
            header = piece
        else:
            lengths[header.name] = lengths.get(header.name, 0) + len(piece)
            descriptions[header.name] = header.rest
    return lengths, descriptions


def _prepared_contigs(path: PathLike, source: PathLike, partial: bool) -> Contigs:
    describe = functools.partial(_indexed_descriptions, Path(path).absolute())
    return Contigs(_indexed_lengths(f"{path}.fai"), str(source), partial, describe=describe)


def _indexed_descriptions(path: Path) -> dict[str, str]:
    """The text after each contig's name. Its header is the line that ends where the index puts its first base."""
    descriptions = {}
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        for line in Path(f"{path}.fai").read_bytes().splitlines():
            name, _, offset = line.split(b"\t")[:3]
            end = int(offset) - 1
            header = content[content.rfind(b"\n", 0, end) + 1 : end]
            descriptions[files.decode(name)] = files.decode(header[len(name) + 1 :]).strip()
    return descriptions


def require_genome(source: PathLike) -> None:
    if twobit.is_twobit(source):
        return
    if not fasta.is_fasta(source):
        next(files.text_blocks(source), None)  # raises a more specific error if the file type is recognised
        raise InputError("The genome is not FASTA.", "A line that starts with '>' must come first.", source)
    list(itertools.islice(fasta.pieces(source), 2))  # checks the letters, since htslib would index proteins too


def _indexed_lengths(index: PathLike) -> dict[str, int]:
    rows = (line.split("\t") for line in files.decode(Path(index).read_bytes()).split("\n") if line)
    return {row[0]: int(row[1]) for row in rows}


def _check_sizes(lengths: dict[str, int], source: PathLike) -> None:
    if not any(lengths.values()):
        raise InputError("The genome holds no bases.", "Check the step that made it.", source)
    limits.check(len(lengths), limits.SEQUENCES, "sequences", source)
    limits.check(max(lengths.values()), limits.CONTIG_LENGTH, "bases in one sequence", source, "Split it in parts.")


def _checked_pieces(source: PathLike) -> Iterator[fasta.Header | bytes]:
    names = {""}
    for piece in (twobit if twobit.is_twobit(source) else fasta).pieces(source):
        if isinstance(piece, fasta.Header):
            if piece.name in names:
                cause = f"The name {piece.name!r} is empty or repeated."
                raise InputError(cause, "Give each contig its own name.", source, piece.line)
            names.add(piece.name)
        yield piece


def _link_and_index(source: Path, genome: Path, index: Path) -> bool:
    import pysam

    start = files.first_bytes(source, 1 << 16)
    if not start.startswith(b">") or not start.isascii() or _NOT_FOR_HTSLIB.search(start):
        return False
    genome.symlink_to(source.resolve())
    try:
        pysam.faidx(str(genome), "--fai-idx", str(index))
        clean = _describes(index, source)
    except pysam.SamtoolsError:
        clean = False
    if not clean:
        genome.unlink()
    return clean


def _describes(index: Path, source: Path) -> bool:
    """Whether the index accounts for every byte. htslib skips a repeated name, and miscounts around blanks."""
    end = 0
    with source.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        for line in index.read_bytes().splitlines():
            length, offset, bases, width = map(int, line.split(b"\t")[1:])
            if not bases or width > bases + 1 or not _ONE_HEADER.fullmatch(content, end, offset):
                return False
            end = offset + length + (length - 1) // bases
        return not content[end : end + 100].strip(b"\n")


def _copy_and_index(source: PathLike, genome: Path, index: Path) -> None:
    """Write a FASTA with each contig on one line, so that its index entries are simple to compute."""
    messages.status(f"Making a working copy of {source}")
    offsets: dict[str, int] = {}
    lengths: list[int] = []
    with genome.open("wb") as out:
        for piece in _checked_pieces(source):
            if isinstance(piece, bytes):
                lengths[-1] += out.write(piece)
                continue
            header = " ".join([piece.name, *piece.rest.split()])  # the description may name the chromosome
            out.write(b"\n" * bool(offsets) + f">{header}\n".encode())
            offsets[piece.name] = out.tell()
            lengths.append(0)
        out.write(b"\n")
    entries = [f"{name}\t{n}\t{at}\t{n}\t{n + 1}\n" for (name, at), n in zip(offsets.items(), lengths) if n]
    index.write_text("".join(entries), encoding="utf-8")
