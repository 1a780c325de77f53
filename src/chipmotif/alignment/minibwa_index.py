"""Reading minibwa's index, and writing it in about 3 bytes of memory a base, where minibwa's own builder needs 20.

The files are byte-identical to those of the versions in `PROVEN_FOR`, as tests/alignment/test_index_builder.py shows.
All numbers are little-endian, and bases take two bits each, the first in the lowest bits.
"""

import struct
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import BinaryIO, NamedTuple

import numpy as np

from chipmotif import messages
from chipmotif._core.bwt import BwtBuilder
from chipmotif.errors import PathLike
from chipmotif.formats import files
from chipmotif.formats.genome.indexed import Genome

PROVEN_FOR = ("0.1.7",)
MEMORY_PER_BASE, DISK_PER_BASE = 3.5, 2.3  # bytes
_SEED, _SAMPLE_BITS = 11, 4  # minibwa's: for the bases that stand in for N, and for one suffix in 16
BLOCK = 128  # rows of the transform, stored after the counts of all earlier rows
_COVER_BITS = 6  # the sample is then 3% of the suffixes, and no comparison reads more than 4,096 bases
# Each part scans the whole genome, so more parts save memory and cost time. Sixteen take 2 bytes a base.
_PARTS, _SMALLEST_PART = 16, 1 << 24
_CHUNK = 1 << 24
_CODES = bytes({**dict.fromkeys(range(256), 4), **dict(zip(b"ACGTacgt", [0, 1, 2, 3] * 2))}.values())
_LOW_BITS = np.uint64(0x5555555555555555)


def _packed(codes: np.ndarray) -> np.ndarray:
    """Whole words. The multiplication gathers the low bits of four bytes in the highest one."""
    padded = np.pad(codes, (0, -len(codes) % 32))
    return (padded.view("<u4") * np.uint32(0x01041040) >> 24).astype(np.uint8).view("<u8")


def _stand_ins(first: int, count: int) -> np.ndarray:
    """The bases for the unknown ones with these numbers, from the generator SplitMix64."""
    state = np.arange(first + 1, first + count + 1, dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15) + np.uint64(_SEED)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        state = (state ^ state >> np.uint64(shift)) * np.uint64(factor)
    return ((state ^ state >> np.uint64(31)) & np.uint64(3)).astype(np.uint8)


def _write_bases(genome: Genome, lengths: Mapping[str, int], path: Path) -> np.ndarray:
    """Write the .l2b file, with its runs of unknown and of lower-case bases. Returns the packed bases."""
    words, left, offset, unknown = [], np.zeros(0, np.uint8), 0, 0
    runs: tuple[list[np.ndarray], ...] = [], []
    for name, length in lengths.items():
        edges: tuple[list[np.ndarray], ...] = [], []
        within = [False, False]
        for start in range(0, length, _CHUNK):
            letters = genome.letters(name, start, start + _CHUNK)
            codes = np.frombuffer(letters.translate(_CODES), np.uint8).copy()
            marks = codes == 4, np.frombuffer(letters, np.uint8) - np.uint8(ord("A")) > ord("Z") - ord("A")
            for kind, marked in enumerate(marks):
                edges[kind].append(np.flatnonzero(np.diff(marked, prepend=within[kind])) + offset + start)
                within[kind] = bool(marked[-1])
            count = int(np.count_nonzero(marks[0]))
            codes[marks[0]], unknown = _stand_ins(unknown, count), unknown + count
            codes = np.concatenate([left, codes])
            whole = len(codes) // 32 * 32
            words.append(_packed(codes[:whole]))
            left = codes[whole:]
        for own, found in zip(runs, map(np.concatenate, edges)):
            own.append(found[: len(found) // 2 * 2])  # minibwa records no run that reaches the end of its contig
        offset += length
    packed, (gaps, lower) = np.concatenate([*words, _packed(left)]), map(np.concatenate, runs)
    described = genome.contigs.describe()
    names, comments = (
        "".join(f"{text}\0" for text in texts).encode()
        for texts in (lengths, [described.get(name, "") for name in lengths])
    )
    with path.open("wb") as file:
        counts = len(lengths), offset, len(gaps) // 2, len(lower) // 2, len(names), len(comments), len(packed)
        file.write(struct.pack("<4s4x7Q", b"L2B\1", *counts))
        file.writelines(
            [np.array(list(lengths.values()), "<i8").data, gaps.astype("<i8").data, lower.astype("<i8").data]
        )
        file.writelines([packed.data, names, comments])
    return packed


def _write_blocks(file: BinaryIO, codes: np.ndarray, totals: np.ndarray) -> None:
    """Append blocks, and add their bases to `totals`. Only the file's last block may be short.

    A block has four counts and four words. The highest byte of each count is that of the block's first half.
    """
    words = _packed(np.pad(codes, (0, -len(codes) % BLOCK))).reshape(-1, 4)
    low, high = words & _LOW_BITS, words >> np.uint64(1) & _LOW_BITS
    counts = np.bitwise_count(np.stack([~(low | high) & _LOW_BITS, low & ~high, high & ~low, low & high], 2))
    halves, blocks = counts[:, :2].sum(1, np.uint64), counts.sum(1, np.uint64)
    if 0 < len(codes) % BLOCK <= BLOCK // 2:
        halves[-1] = 0
    file.write(np.hstack([totals + np.cumsum(blocks, 0) - blocks | halves << np.uint64(56), words]).astype("<u8").data)
    totals += blocks.sum(0)
    totals[0] -= np.uint64(-len(codes) % BLOCK)  # the padding counted as A


def _parts(packed: np.ndarray, length: int, threads: int) -> Iterator[tuple[np.ndarray, np.ndarray, int]]:
    # The empty suffix comes first. The base before it is the text's last, the complement of the genome's first.
    yield np.array([3 - (int(packed[0]) & 3)], np.uint8), np.array([-1]), -1
    with messages.progress("Building the index", 2 * length) as update:
        builder = BwtBuilder(packed, length, _COVER_BITS, max(2 * length // _PARTS + 1, _SMALLEST_PART), threads)
        rows = 0
        while not builder.done:
            yield (part := builder.next_part(1 << _SAMPLE_BITS))
            update(rows := rows + len(part[0]))


def _write_transform(packed: np.ndarray, length: int, path: Path, threads: int) -> None:
    """The .mbw file has a header of 48 bytes, the blocks, the totals, and the number and starts of sampled suffixes."""
    totals, left, whole_text_row = np.zeros(4, np.uint64), np.zeros(0, np.uint8), -1
    with path.open("wb") as blocks, path.open("r+b") as samples:
        blocks.seek(48)
        samples.seek(48 + 64 * -(-2 * length // BLOCK) + 32)
        samples.write(struct.pack("<Q", (2 * length >> _SAMPLE_BITS) + 1))
        for bases, starts, row in _parts(packed, length, threads):
            samples.write(starts.astype("<i8").data)
            whole_text_row = max(whole_text_row, row)
            for first in range(0, len(bases), _CHUNK):
                codes = np.concatenate([left, bases[first : first + _CHUNK]])
                whole = len(codes) // BLOCK * BLOCK
                _write_blocks(blocks, codes[:whole], totals)
                left = codes[whole:]
        _write_blocks(blocks, left, totals)
        blocks.write(totals.astype("<u8").data)
        blocks.seek(0)
        blocks.write(struct.pack("<4sI5Q", b"MBW\2", _SAMPLE_BITS, whole_text_row, *np.cumsum(totals).tolist()))


def write_index(genome: Genome, lengths: Mapping[str, int], prefix: Path, threads: int) -> None:
    """Index the contigs that `lengths` names."""
    packed = _write_bases(genome, lengths, Path(f"{prefix}.l2b"))
    _write_transform(packed, sum(lengths.values()), Path(f"{prefix}.mbw"), threads)


class Stored(NamedTuple):
    """An index on disk, whose arrays are mapped and not read."""

    contigs: list[tuple[str, int]]
    gaps: np.ndarray  # one row a run of unknown bases: its start and end among all bases
    packed: np.ndarray  # bytes
    whole_text_row: int
    totals: tuple[int, ...]  # of A, C, G and T, each with those before it
    blocks: np.ndarray  # eight words each
    sample_bits: int
    samples: np.ndarray

    @classmethod
    def read(cls, prefix: PathLike) -> "Stored":
        """Raises ValueError or struct.error if the files are cut short, or belong to different builds."""
        bases, transform = (np.memmap(f"{prefix}{suffix}", np.uint8, "r") for suffix in (".l2b", ".mbw"))
        kind, count, length, gaps, lower, named, described, words = struct.unpack("<4s4x7Q", bases[:64].tobytes())
        other_kind, bits, row, *totals = struct.unpack("<4sI5Q", transform[:48].tobytes())
        parts = np.split(bases, np.cumsum([64, 8 * count, 16 * gaps, 16 * lower, 8 * words, named]))
        end = 48 + 64 * -(-2 * length // BLOCK)
        sizes = len(parts[6]), len(transform), totals[-1]
        if (kind, other_kind) != (b"L2B\1", b"MBW\2") or sizes != (
            described,
            end + 48 + 8 * (2 * length >> bits),
            2 * length,
        ):
            raise ValueError
        contigs = list(zip(files.decode(parts[5].tobytes()).split("\0"), parts[1].view("<i8").tolist()))
        blocks, samples = transform[48:end].view("<u8").reshape(-1, 8), transform[end + 40 :].view("<u8")
        return cls(contigs, parts[2].view("<i8").reshape(-1, 2), parts[4], row, tuple(totals), blocks, bits, samples)
