"""Aligned reads as NumPy columns: the form that every reader hands to the read filters."""

from typing import NamedTuple

import numpy as np

PAIRED = 0x1
UNMAPPED = 0x4
MATE_UNMAPPED = 0x8
REVERSE = 0x10
MATE_REVERSE = 0x20
SECOND_MATE = 0x80
SECONDARY = 0x100
QC_FAILED = 0x200
DUPLICATE = 0x400
SUPPLEMENTARY = 0x800

AMBIGUOUS_MAPQ = 1  # BWA gives 0, and Bowtie 2 gives 0 or 1, to a read with equally good locations


class ReadColumns(NamedTuple):
    """A block of records."""

    contig: np.ndarray  # an index into the file's names, or -1
    start: np.ndarray  # of the aligned part; 0-based, half-open
    end: np.ndarray
    flag: np.ndarray  # SAM's
    mapq: np.ndarray  # 255 where unknown
    locations: np.ndarray  # how many the aligner found, or 0 where it does not say
    mate_contig: np.ndarray
    insert: np.ndarray  # SAM's TLEN
    mate_start: np.ndarray  # -1 where unknown
    mate_end: np.ndarray  # -1 where unknown, as in a BAM without MC tags

    def flagged(self, bits: int) -> np.ndarray:
        return (self.flag & bits) != 0

    def rows(self, chosen: np.ndarray) -> "ReadColumns":
        return ReadColumns(*(column[chosen] for column in self))
