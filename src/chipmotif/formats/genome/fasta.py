"""FASTA, streamed, with any line length."""

import codecs
import re
from collections import Counter, deque
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

import numpy as np

from chipmotif import messages
from chipmotif.errors import InputError, PathLike
from chipmotif.formats import files, limits, tables
from chipmotif.formats.peaks.bigbed import is_bigbed
from chipmotif.model.sequences import Sequences, decode, encode

_IUPAC = b"ACGTUNRYSWKMBDHVX"
_ALLOWED = _IUPAC + _IUPAC.lower() + b"-.*"
_BLANKS = b" \t\n\x1a"
_HEADER_MARK = ord(">")
_MANY_RECORDS = 200_000  # parsing this many takes about as long as counting up to the limit
_BLOCKS_AHEAD = 500  # 2 GB, so that a file which inflates without end still meets the other limits
# Starts with the preceding line break, because a pattern with a fixed first byte is searched several times faster.
_MARKED_LINE = re.compile(rb"\n(?:\xef\xbb\xbf|[ \t])*([>;#].*)(?=\n)")


@dataclass(frozen=True)
class Header:
    line: int
    name: str
    rest: str


def is_fasta(path: PathLike) -> bool:
    if files.first_bytes(path).startswith(b"PK\x03\x04") or is_bigbed(path):
        return False
    start = next(files.text_blocks(path, 1 << 16), b"").replace(codecs.BOM_UTF8, b"")
    lines = (line.strip() for line in start.split(b"\n"))
    return next((line for line in lines if line and line[:1] not in b";#"), b"").startswith(b">")


def _blocks(path: PathLike, size: int) -> Iterator[bytes]:
    """Yield blocks of whole lines. Only a long line of bases may be split between blocks."""
    rest = b""
    for block in files.text_blocks(path, size):
        text = rest + block
        end = text.rfind(b"\n") + 1
        if not end and text[:1].isalpha() and text[-1:].isalpha():
            end = len(text) - 1  # hold one letter back, so that the rest is not mistaken for the start of a line
        rest = text[end:]
        yield text[:end]


def _check_records(before: int, now: int, path: PathLike) -> None:
    """Refuse too many records. Once a file has proved to hold many, they are counted ahead, without parsing them."""
    if before < _MANY_RECORDS <= now:
        ahead = 0
        for block in islice(files.text_blocks(path), _BLOCKS_AHEAD):
            ahead += block.count(b"\n>")
            limits.check(ahead, limits.SEQUENCES, "sequences", path)
    limits.check(now, limits.SEQUENCES, "sequences", path)


def pieces(path: PathLike, size: int = files.BLOCK_BYTES) -> Iterator[Header | bytes]:
    """Each record's header, then its bases in pieces, so that no chromosome need fit in memory."""
    line, records = 1, 0
    for block in _blocks(path, size):
        marked = any(mark in block for mark in b">;#")
        line -= marked
        for index, part in enumerate(_MARKED_LINE.split(b"\n" + block) if marked else [block]):
            if index % 2:
                line += 1
                if part.startswith(b">"):
                    name, *rest = files.decode(part[1:]).split(None, 1) or [""]
                    records += 1
                    _check_records(records - 1, records, path)
                    yield Header(line, name, "".join(rest).strip())
                continue
            bases = part.translate(None, _BLANKS)
            if bases and not records:
                line += part[: len(part) - len(part.lstrip())].count(b"\n")
                raise InputError("This is not FASTA.", "A line that starts with '>' must come first.", path, line)
            if strange := bases.translate(None, _ALLOWED):
                line += part[: part.index(strange[:1])].count(b"\n")
                if strange.startswith(b">"):
                    remedy = "End each file with a line break before joining them."
                    raise InputError("A header starts in the middle of a line.", remedy, path, line)
                cause = f"{files.decode(strange[:4])[0]!r} is not a DNA or RNA letter."
                raise InputError(cause, "Give nucleotide sequences, with N for unknown bases.", path, line)
            if bases:
                yield bases
            line += part.count(b"\n")


def read_fasta(path: PathLike, mask_lowercase: bool = False, drop_gaps: bool = False) -> tuple[Sequences, np.ndarray]:
    """As `read_records`, with a name of its own for each sequence."""
    sequences, scores = read_records(path, mask_lowercase, drop_gaps)
    return replace(sequences, names=unique_names(sequences.names, path)), scores


def read_records(path: PathLike, mask_lowercase: bool = False, drop_gaps: bool = False) -> tuple[Sequences, np.ndarray]:
    """The sequences, and the number that follows each identifier (NaN where none does).

    Alignment gaps become unknown letters, which preserves coordinates. With `drop_gaps`, they are removed instead.
    """
    remedy = "Give the regions to search; a whole genome goes after --genome."
    files.require_file(path)
    # In a file near the limit, bases are over half of the bytes, so it can be refused by its size alone.
    limits.check(Path(path).stat().st_size // 2, limits.SEARCHED_BASES, "bases", path, remedy)
    headers: list[bytes] = []  # those of each block, one a line
    texts: list[bytes] = []  # each block's bases, with ">" in place of each header
    records = total = 0
    # Unlike `pieces`, this checks a whole block at once, which is several times faster on short records.
    for block in _blocks(path, files.BLOCK_BYTES):
        parts = _MARKED_LINE.split(b"\n" + block)
        marked = parts[1::2]
        titles = [line for line in marked if line[0] == _HEADER_MARK]
        parts[1::2] = [b">" if line[0] == _HEADER_MARK else b"" for line in marked]
        text = b"".join(parts).translate(None, _BLANKS)
        if len(text.translate(None, _ALLOWED)) > len(titles) or (not records and text[:1] not in b">"):
            deque(pieces(path), maxlen=0)  # raises the error, with its line
        _check_records(records, records + len(titles), path)
        records, total = records + len(titles), total + len(text) - len(titles)
        limits.check(total, limits.SEARCHED_BASES, "bases", path, remedy)
        headers.append(b"\n".join([*titles, b""]))
        texts.append(text.translate(None, b"-.") if drop_gaps else text)
    if not records:
        raise InputError("The file holds no sequence.", "Check the step that made it.", path)
    words = [line[1:].split(None, 2) for line in files.decode(b"".join(headers)).split("\n")[:-1]]
    names = [one[0] if one else "" for one in words]
    scores = [tables.number(one[1]) if len(one) > 1 else None for one in words]
    # The mark of each following header becomes the unknown letter that ends a sequence.
    text = b"".join([*texts, b">"])
    texts.clear()
    starts = np.flatnonzero(np.frombuffer(text, np.uint8) == _HEADER_MARK)
    return Sequences(names, encode(text, mask_lowercase)[1:], starts), np.array(scores, float)


def unique_names(names: list[str], path: PathLike) -> list[str]:
    """Add .2, .3 and so on to repeated names, so that each site can be traced to one sequence."""
    names = [name or f"sequence{index + 1}" for index, name in enumerate(names)]
    taken = set(names)
    if len(taken) == len(names):
        return names
    messages.warn(f"{path}: {len(names) - len(taken):,} identifiers are repeats; they get .2, .3 and so on.")
    seen: Counter[str] = Counter()
    unique = []
    for name in names:
        seen[name] += 1
        if seen[name] > 1:
            while f"{name}.{seen[name]}" in taken:
                seen[name] += 1
            name = f"{name}.{seen[name]}"
            taken.add(name)
        unique.append(name)
    return unique


def write_fasta(path: PathLike, sequences: Sequences) -> None:
    files.write_text(path, "".join(f">{name}\n{decode(sequences[i])}\n" for i, name in enumerate(sequences.names)))
