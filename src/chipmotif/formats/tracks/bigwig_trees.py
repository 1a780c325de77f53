"""The two trees of a bigWig (Kent et al. 2010): a B+ tree of contig names, and an R-tree of blocks."""

import itertools
import struct
from collections.abc import Mapping, Sequence
from typing import NamedTuple

_BRANCHES = 256
_NAMES_MAGIC, _INDEX_MAGIC = 0x78CA8C91, 0x2468ACE0


class Block(NamedTuple):
    """Where a compressed block starts and ends on the genome, and its place in the file."""

    first_contig: int
    start: int
    last_contig: int
    end: int
    offset: int
    size: int


def _spans(count: int) -> list[int]:
    """How many items lie under one entry of each level, from the root down to the leaves."""
    spans = [1]
    while spans[0] * _BRANCHES < count:
        spans.insert(0, spans[0] * _BRANCHES)
    return spans


def _tree(keys: list[list[bytes]], values: list[bytes], offset: int) -> bytes:
    """Serialise a tree, root first, for writing at `offset`. `keys` holds one list of keys for each level."""
    branches = min(_BRANCHES, len(values))
    sizes = [4 + branches * (len(level[0]) + (len(values[0]) if level is keys[-1] else 8)) for level in keys]
    nodes = []
    for depth, level in enumerate(keys):
        leaf = level is keys[-1]
        offset += sizes[depth] * -(-len(level) // _BRANCHES)
        below = values if leaf else [struct.pack("<Q", offset + i * sizes[depth + 1]) for i in range(len(level))]
        entries = [key + value for key, value in zip(level, below)]
        for first in range(0, len(entries), _BRANCHES):
            own = entries[first : first + _BRANCHES]
            nodes.append(b"".join([struct.pack("<BxH", leaf, len(own)), *own]).ljust(sizes[depth], b"\0"))
    return b"".join(nodes)


def name_tree(lengths: Mapping[str, int], offset: int) -> bytes:
    """The B+ tree from contig names to their numbers, which follow the order of `lengths`."""
    contigs = sorted((name.encode(), number, length) for number, (name, length) in enumerate(lengths.items()))
    width = max(len(name) for name, _, _ in contigs)
    names = [name.ljust(width, b"\0") for name, _, _ in contigs]
    values = [struct.pack("<II", number, length) for _, number, length in contigs]
    header = struct.pack("<IIIIQ8x", _NAMES_MAGIC, min(_BRANCHES, len(names)), width, 8, len(names))
    return header + _tree([names[::span] for span in _spans(len(names))], values, offset + len(header))


def block_index(blocks: Sequence[Block], offset: int) -> bytes:
    """The R-tree of `blocks`, which must be sorted, must not overlap, and must end at byte `offset` of the file."""

    def bounds(span: int) -> list[bytes]:
        edges = itertools.pairwise([*range(0, len(blocks), span), len(blocks)])
        return [struct.pack("<4I", *blocks[first][:2], *blocks[last - 1][2:4]) for first, last in edges]

    values = [struct.pack("<QQ", block.offset, block.size) for block in blocks]
    branches = min(_BRANCHES, len(blocks))
    header = struct.pack("<IIQ16sQI4x", _INDEX_MAGIC, branches, len(blocks), bounds(len(blocks))[0], offset, 1)
    return header + _tree([bounds(span) for span in _spans(len(blocks))], values, offset + len(header))
