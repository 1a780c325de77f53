"""What the lines of a BED of reads stand for. No single line tells, so the start of the file decides."""

import re
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from chipmotif.errors import InputError, PathLike
from chipmotif.formats.reads import read_columns as sam
from chipmotif.formats.reads.read_columns import ReadColumns

_SAMPLED_BYTES = 1 << 14
# narrowPeak is BED6 plus three statistics and a summit. BED12 is longer, and BEDPE has a position in column 6.
_NARROWPEAK = re.compile(rb"^(?:\S+\t){5}[-+.](?:\t-?[\d.]+(?:e[-+]?\d+)?){4}$", re.MULTILINE)
_BEDGRAPH_TRACK = re.compile(rb"^track\b.*\btype=\"?bedGraph", re.MULTILINE | re.IGNORECASE)
_NUMBER = re.compile(rb"-?(\d+\.?\d*(e[-+]?\d+)?|nan|inf)", re.IGNORECASE)
_BARCODE = re.compile(rb"[ACGTN]{8}")
_FEWEST_LINES = 20  # fewer say nothing about a distribution
# In coverage, each overlap of two reads makes rows that touch. Fragments that never overlap hardly ever touch.
_TOUCHING_SHARE = 0.02
# Even after trimming, many reads have the full length. Of sheared or digested fragments, no length holds a fifth.
_COMMONEST_FRAGMENT_SHARE = 0.2
_LONGEST_SHORT_READ = 310  # Illumina's longest reads have 301 bases, and a deletion adds a few
_LONG_SHARE = 0.05  # more than the spliced or chimeric reads of a ChIP library
_LOWEST_TOP_MAPQ = 20  # aligners give a unique read 25 or more; a constant 0 or a count of mismatches stays below


class BedExtras(NamedTuple):
    """What a BED's records hold besides their ReadColumns."""

    label: np.ndarray  # a hash of the name, without /1 or /2
    mate: np.ndarray  # 1 or 2 for a stranded read whose name ends so, else 0
    score: np.ndarray  # -1 unless it is a whole number from 0 to 255


@dataclass
class BedDialect:
    mates: bool = False  # there are first mates, so a line that is named /2 is not a fragment of its own
    both_mates: bool = False  # the second mates are among them
    stranded_fragments: bool = False  # a line with a strand is a whole fragment
    barcodes: bool = False  # fragments are named by their cell
    mapq: bool = False  # the score is the MAPQ

    def learn(self, text: bytes, block: ReadColumns, extras: BedExtras, path: PathLike) -> None:
        """Decide from the first block of records, which were parsed from `text`."""
        lines = text[:_SAMPLED_BYTES].split(b"\n")[:-1]
        rows = [row for row in map(bytes.split, lines) if len(row) > 2 and _NUMBER.fullmatch(row[1])]
        if _is_coverage(rows, block):
            raise _coverage_error(path)
        stranded = ~block.flagged(sam.PAIRED)
        self.mates = bool((extras.mate == 1).any())
        self.both_mates = self.mates and bool((extras.mate == 2).any())
        with_barcodes = bool(rows) and all(len(row) > 4 and _BARCODE.search(row[3]) for row in rows)
        if stranded.all() and not extras.mate.any():
            from_chromap = bool(rows) and all(len(row) == 7 and row[3] == b"N" for row in rows)
            # A tagAlign has each read's bases where a barcode would be.
            with_barcodes = with_barcodes and len({len(row[3]) for row in rows}) == 1
            self.stranded_fragments = _are_fragments(block.end - block.start, with_barcodes or from_chromap)
        self.barcodes = with_barcodes and (self.stranded_fragments or not stranded.any())
        # Column 5 counts copies beside a barcode, and often in fragments without a strand.
        is_bedpe = bool(rows) and len(rows[0]) > 7 and bool(_NUMBER.fullmatch(rows[0][5]))
        may_be_mapq = not with_barcodes and (is_bedpe or bool(stranded.all()))
        self.mapq = bool(may_be_mapq and extras.score.min() >= 0 and extras.score.max() >= _LOWEST_TOP_MAPQ)


def refuse_other_formats(text: bytes, path: PathLike) -> None:
    """Raise an error if the first lines, `text`, declare peaks or coverage."""
    start = text[:1000].rpartition(b"\n")[0]
    if _NARROWPEAK.search(start):
        remedy = "Put it in the sheet's peaks column, or give it to `chipmotif find`."
        raise InputError("This is a narrowPeak file, not reads.", remedy, path)
    if _BEDGRAPH_TRACK.search(start):
        raise _coverage_error(path)


def _coverage_error(path: PathLike) -> InputError:
    remedy = "Give the BAM, or the BED of reads or fragments, that it was made from."
    return InputError("This is coverage (bedGraph), not reads.", remedy, path)


def _is_coverage(rows: list[list[bytes]], block: ReadColumns) -> bool:
    """Whether the lines hold only numbers after their coordinates, never overlap, and often touch."""
    if len(rows) < _FEWEST_LINES or not all(len(row) > 3 and all(map(_NUMBER.fullmatch, row[3:])) for row in rows):
        return False
    order = np.lexsort((block.start, block.contig))
    gaps = (block.start[order][1:] - block.end[order][:-1])[np.diff(block.contig[order]) == 0]
    return bool(len(gaps) and gaps.min() == 0 and (gaps == 0).mean() >= _TOUCHING_SHARE)


def _are_fragments(lengths: np.ndarray, known_layout: bool) -> bool:
    """Whether lengths vary as those of fragments do. In an unknown layout, some must also be too long for reads."""
    commonest = np.unique(lengths, return_counts=True)[1].max()
    if len(lengths) < _FEWEST_LINES or commonest > _COMMONEST_FRAGMENT_SHARE * len(lengths):
        return False
    return known_layout or bool((lengths > _LONGEST_SHORT_READ).mean() >= _LONG_SHARE)
