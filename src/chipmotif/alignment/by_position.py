"""Base quality and adapter content along the reads, before trimming."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from chipmotif.formats.reads.fastq_mates import Fragment

# A file begins with the edge of the flow cell, which is worse than the rest, so every batch gives some of its reads.
_FRAGMENTS_A_BATCH = 500
_LONGEST_READ, _ASCII = 500, 128
_ADAPTER_START = 12  # bases that must match, as in FastQC; chance gives them once in 17 million places
_LOW_SHARE = 0.1


class ByPosition:
    def __init__(self, adapters: Sequence[str], quality_base: int) -> None:
        self._adapters, self._base = [adapter[:_ADAPTER_START] for adapter in adapters], quality_base
        self._qualities = np.zeros((2, _LONGEST_READ, _ASCII), np.int64)  # counts by mate, position and letter
        self._adapter_starts = np.zeros((2, _LONGEST_READ), np.int64)

    def watching(self, batches: Iterable[Sequence[Fragment]]) -> Iterator[Sequence[Fragment]]:
        for batch in batches:
            for mate in range(2):
                self._count(mate, [one[mate] for one in batch[:_FRAGMENTS_A_BATCH] if len(one) > mate])
            yield batch

    def _count(self, mate: int, reads: Sequence[Any]) -> None:
        texts = [(read.qualities or "")[:_LONGEST_READ] for read in reads]
        lengths = np.array([len(text) for text in texts], np.int64)
        positions = np.arange(lengths.sum()) - np.repeat(np.cumsum(lengths) - lengths, lengths)
        np.add.at(self._qualities[mate], (positions, np.frombuffer("".join(texts).encode("ascii"), np.uint8)), 1)
        for read in reads:
            found = [at for one in self._adapters if (at := read.sequence.find(one, 0, _LONGEST_READ)) >= 0]
            if found:
                self._adapter_starts[mate, min(found)] += 1

    def summary(self) -> list[dict[str, list[float]]]:
        """For each mate: the `mean` quality, the `low` one that a tenth of the bases do not exceed, and the share
        of the reads in which an `adapter` has begun.
        """
        mates = []
        for counts, starts in zip(self._qualities, self._adapter_starts):
            if len(counts := counts[counts.any(axis=1)]):
                totals = counts.sum(axis=1)
                low = (counts.cumsum(axis=1) >= _LOW_SHARE * totals[:, None]).argmax(axis=1)
                mean, adapter = counts @ np.arange(_ASCII) / totals, starts.cumsum()[: len(counts)] / totals[0]
                values = {"mean": (mean - self._base).round(2), "low": low - self._base, "adapter": adapter.round(4)}
                mates.append({key: column.tolist() for key, column in values.items()})
        return mates
