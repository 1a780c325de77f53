"""Files and reads that a sample has twice."""

import hashlib
import re
from collections.abc import Sequence
from contextlib import closing
from itertools import compress

import numpy as np

from chipmotif import messages
from chipmotif.errors import PathLike
from chipmotif.formats.reads.fastq import Run, records
from chipmotif.formats.reads.fastq_mates import Fragment, plain_name

_LARGEST_MERGED = 1 << 23  # digests; this bounds the memory that a merge takes
_UNIQUE_NAME = re.compile(r"[DES]RR\d+\.|.*:.*:")  # an archive's, or a sequencer's
# Lanes that number their reads from 1 share a few by chance, where the reads pile up.
_MOST_BY_CHANCE = 0.01


def _is_start_of(path: PathLike, other: PathLike) -> bool:
    """Whether `other` begins with all the reads of `path`. Names and qualities may differ, as SRA rewrites them."""
    with closing(records(path)) as reads, closing(records(other)) as others:
        return all((twin := next(others, None)) is not None and twin.sequence == read.sequence for read in reads)


def _repeats(run: Run, other: Run) -> bool:
    heads = list(zip(other.paths, other.heads))
    return all(
        any(head[0].sequence == own[0].sequence and _is_start_of(path, twin) for twin, head in heads)
        for path, own in zip(run.paths, run.heads)
    )


def _warn(copy: Run, kept: Run) -> None:
    messages.warn(f"{copy.paths[0]} holds the same reads as {kept.paths[0]}, so they count once.")


def without_copied_files(runs: Sequence[Run]) -> list[Run]:
    kept: list[Run] = []
    for run in runs:
        if len(run.paths) == 2 and all(one.sequence == other.sequence for one, other in zip(*run.heads)):
            halves = [Run.open(path) for path in run.paths]
            if _repeats(*halves) and _repeats(*halves[::-1]):
                said = f"{run.paths[1]} holds the same reads as {run.paths[0]}, and not their mates."
                messages.warn(f"{said} They are aligned once, as single reads.")
                run = halves[0]
        if original := next((other for other in kept if _repeats(run, other)), None):
            _warn(run, original)
            continue
        for other in [other for other in kept if _repeats(other, run)]:
            _warn(other, run)
            kept.remove(other)
        kept.append(run)
    return kept


class SeenReads:
    """Remembers each fragment in 8 bytes. A copy made by PCR has another name, and so is another read."""

    def __init__(self) -> None:
        self._sorted: list[np.ndarray] = []
        self.copies = 0

    def new_ones(self, batch: Sequence[Fragment]) -> list[Fragment]:
        texts = (f"{plain_name(read)} {read.sequence} {read.qualities}" for read, *_ in batch)
        digests = b"".join(hashlib.blake2b(text.encode(), digest_size=8).digest() for text in texts)
        new, rows = np.unique(np.frombuffer(digests, np.uint64), return_index=True)
        for seen in self._sorted:
            unseen = seen.take(np.searchsorted(seen, new), mode="clip") != new
            new, rows = new[unseen], rows[unseen]
        while self._sorted and len(self._sorted[-1]) <= min(len(new), _LARGEST_MERGED):
            new = np.sort(np.concatenate([self._sorted.pop(), new]))
        if len(new):
            self._sorted.append(new)
        copies = len(batch) - len(rows)
        if copies < _MOST_BY_CHANCE * len(batch) and not _UNIQUE_NAME.match(batch[0][0].id):
            return list(batch)
        self.copies += copies
        return list(compress(batch, np.bincount(rows, minlength=len(batch)).tolist()))
