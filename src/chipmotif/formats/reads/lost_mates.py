"""Second mates whose first mate is no longer in the file, as after `samtools view -q 30` without `fixmate`.

A pair is counted by its first mate, so such a read must stand in for it. Mates are matched by the positions that
each gives for both, which needs no names and no order.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from chipmotif import messages
from chipmotif.errors import PathLike, counted
from chipmotif.formats.reads import read_columns as sam
from chipmotif.formats.reads.read_columns import ReadColumns

_MIXER = np.uint64(0x9E3779B97F4A7C15)  # odd, so multiplying by it loses nothing
_NO_MATE_EXPECTED = sam.UNMAPPED | sam.MATE_UNMAPPED | sam.SECONDARY | sam.SUPPLEMENTARY
# If a program moved the reads but not their mates' positions, hardly any match, though both mates are there.
_LONE_FOR_EACH_PAIR = 10
_MANY_LOST = 0.01  # for each whole pair


def _keys(*columns: np.ndarray) -> np.ndarray:
    keys = np.zeros(len(columns[0]), np.uint64)
    for column in columns:
        keys = (keys + column.astype(np.uint64)) * _MIXER
    return keys


def _unmatched(keys: np.ndarray, others: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Which of the sorted `keys` and `others` are left over when equal ones are paired off."""
    rows, is_new = np.arange(len(keys)), np.diff(keys, prepend=keys[:1]) != 0
    at = np.searchsorted(others, keys) + rows - np.maximum.accumulate(rows * is_new)
    paired = at < len(others)
    paired[paired] = others[at[paired]] == keys[paired]
    others_left = np.ones(len(others), bool)
    others_left[at[paired]] = False
    return ~paired, others_left


class _Waiting:
    """Of first mates it holds only the keys, and of second mates the records too."""

    def __init__(self) -> None:
        self.firsts: list[np.ndarray] = []
        self.keys: list[np.ndarray] = []
        self.seconds: list[ReadColumns] = []
        self.pairs = 0

    def add(self, block: ReadColumns, firsts: np.ndarray, seconds: np.ndarray) -> None:
        """`firsts` and `seconds` are numbers of rows, which select faster than masks that alternate."""
        own, mate = (block.contig, block.start), (block.mate_contig, block.mate_start)
        self.firsts.append(_keys(*own, *mate)[firsts])
        self.keys.append(_keys(*mate, *own)[seconds])
        self.seconds.append(block.rows(seconds))

    def has_doubled(self) -> bool:
        """Waiting for this keeps the sorting in proportion, however far apart mates lie."""
        return sum(map(len, self.firsts + self.keys)) >= 2 * (len(self.firsts[0]) + len(self.keys[0]))

    def matched(self) -> ReadColumns:
        """Give up the second mates whose first mate has come."""
        firsts, keys = np.sort(np.concatenate(self.firsts)), np.concatenate(self.keys)
        seconds, order = ReadColumns(*map(np.concatenate, zip(*self.seconds))), np.argsort(keys)
        keys = keys[order]
        lone, lone_firsts = _unmatched(keys, firsts)
        self.firsts = [firsts[lone_firsts]]
        self.keys, self.seconds = [keys[lone]], [seconds.rows(order[lone])]
        self.pairs += int(np.count_nonzero(~lone))
        return seconds.rows(order[~lone])


def with_stand_ins(blocks: Iterable[ReadColumns], path: PathLike) -> Iterator[ReadColumns]:
    """The same records in another order. Second mates without a first mate are no longer flagged as second."""
    waiting = _Waiting()
    for block in blocks:
        mated = (block.flag & (sam.PAIRED | _NO_MATE_EXPECTED)) == sam.PAIRED
        if not mated.any():
            yield block
            continue
        is_second = mated & block.flagged(sam.SECOND_MATE)
        waiting.add(block, np.flatnonzero(mated & ~is_second), np.flatnonzero(is_second))
        yield block.rows(np.flatnonzero(~is_second))
        if waiting.has_doubled():
            yield waiting.matched()
    if not waiting.seconds:
        return
    yield waiting.matched()
    (lone,), (firsts,) = waiting.seconds, waiting.firsts
    if min(len(lone.flag), len(firsts)) > _LONE_FOR_EACH_PAIR * waiting.pairs:
        messages.warn(
            f"{path}: mates are missing, or not where their records say, so only first mates count."
            " `samtools fixmate` mends the records."
        )
    elif len(lone.flag):
        say = messages.warn if len(lone.flag) > _MANY_LOST * waiting.pairs else messages.note
        say(
            f"{path}: mates are missing, as after filtering by MAPQ. For {counted(len(lone.flag), 'pair')} without"
            " the first mate, the second counts."
        )
        lone = lone._replace(flag=lone.flag ^ sam.SECOND_MATE)
    yield lone
