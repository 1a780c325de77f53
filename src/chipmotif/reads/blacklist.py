"""The blacklist: genomic intervals in which reads, peaks and regions are treated as artefacts."""

from dataclasses import dataclass, replace

import numpy as np

from chipmotif import messages
from chipmotif.errors import PathLike
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.formats.peaks.peak_files import read_peaks
from chipmotif.model.axis import Axis
from chipmotif.model.intervals import Intervals
from chipmotif.model.overlaps import Cover
from chipmotif.reads.library import CHUNK, unpack


@dataclass(frozen=True)
class Blacklist:
    path: PathLike
    listed: Intervals  # under the file's own names

    @classmethod
    def read(cls, path: PathLike | None) -> "Blacklist":
        """Without a path, the list is empty."""
        return cls(path or "", read_peaks(path) if path else Intervals.of([], [], []))

    def on(self, contigs: Contigs) -> Intervals:
        """The blacklisted intervals with the genome's contig names, clipped to its contigs and merged."""
        names = contigs.match(dict.fromkeys(self.listed.contigs), self.path) if len(self.listed) else {}
        known = self.listed[np.array([name in names for name in self.listed.contigs], bool)]
        own = np.array([names[name] for name in known.contigs], object)
        limits = np.array([contigs.lengths[name] for name in own], np.int64)
        cut = replace(known, contigs=own, starts=np.maximum(known.starts, 0), ends=np.minimum(known.ends, limits))
        return cut[cut.lengths > 0].merged()

    def without_tags(self, tags: np.ndarray, axis: Axis, contigs: Contigs) -> np.ndarray:
        """Remove, in place, reads whose 5' base is blacklisted and pairs that overlap a blacklisted interval."""
        if not len(self.listed) or not len(tags):
            return tags
        listed, filled = Cover.of(*axis.spans(self.on(contigs))), 0
        for start in range(0, len(tags), CHUNK):
            chunk = tags[start : start + CHUNK]
            positions, _, lengths = unpack(chunk)
            kept = chunk[listed.counts(positions, positions + np.maximum(lengths, 1)) == 0]
            tags[filled : filled + len(kept)] = kept
            filled += len(kept)
        return tags[:filled]

    def without_intervals(self, intervals: Intervals, contigs: Contigs, kind: str) -> Intervals:
        return intervals[self.clear(intervals, contigs, kind)]

    def clear(self, intervals: Intervals, contigs: Contigs, kind: str) -> np.ndarray:
        """Which `intervals` miss the blacklist. They must already use the genome's contig names."""
        if not len(self.listed):
            return np.ones(len(intervals), bool)
        axis = Axis(contigs.lengths)
        clear = Cover.of(*axis.spans(self.on(contigs))).counts(*axis.spans(intervals)) == 0
        if not clear.all():
            messages.note(f"Left out {(~clear).sum():,} of {len(intervals):,} {kind} that overlap the blacklist.")
        return clear
