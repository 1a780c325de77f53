"""Joining the mates of a BED that has a line for each, as `bedtools bamtobed` writes it."""

import numpy as np

from chipmotif.formats.reads import read_columns as sam
from chipmotif.formats.reads.read_columns import ReadColumns


class MateJoiner:
    """Holds each read back until its mate has come, so the lines may be in any order."""

    def __init__(self) -> None:
        self._blocks: list[ReadColumns] = []
        self._labels: list[np.ndarray] = []

    def add(self, reads: ReadColumns, labels: np.ndarray) -> list[ReadColumns]:
        """Take reads whose flags mark the second mates, and return the records of some of the complete pairs."""
        self._blocks.append(reads)
        self._labels.append(labels)
        # Waiting until the held reads have doubled keeps the sorting in proportion, however far apart mates lie.
        return self._joined() if sum(map(len, self._labels)) >= 2 * len(self._labels[0]) else []

    def finish(self) -> list[ReadColumns]:
        """The remaining pairs, and the reads without a mate as single reads."""
        if not self._blocks:
            return []
        pairs = self._joined()
        (lone,) = self._blocks
        return [*pairs, lone._replace(flag=lone.flag & sam.REVERSE)]

    def _joined(self) -> list[ReadColumns]:
        reads, labels = ReadColumns(*map(np.concatenate, zip(*self._blocks))), np.concatenate(self._labels)
        is_second = reads.flagged(sam.SECOND_MATE)
        order = np.lexsort((is_second, labels))
        before, after = order[:-1], order[1:]
        mated = (labels[before] == labels[after]) & ~is_second[before] & is_second[after]
        waiting = np.ones(len(labels), bool)
        waiting[before[mated]] = waiting[after[mated]] = False
        self._blocks, self._labels = [reads.rows(waiting)], [labels[waiting]]
        first, second = reads.rows(before[mated]), reads.rows(after[mated])
        return [_with_mate(first, second), _with_mate(second, first)]


def _with_mate(reads: ReadColumns, mates: ReadColumns) -> ReadColumns:
    return reads._replace(
        flag=reads.flag | sam.PAIRED | mates.flagged(sam.REVERSE) * np.uint16(sam.MATE_REVERSE),
        mate_contig=mates.contig,
        insert=np.where(reads.flagged(sam.REVERSE), mates.start - reads.end, mates.end - reads.start),
        mate_start=mates.start,
        mate_end=mates.end,
    )
