"""The filters that look at one alignment record at a time, and the conversion of records to tags."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from chipmotif import messages
from chipmotif.formats.reads import read_columns as sam
from chipmotif.formats.reads.read_columns import ReadColumns
from chipmotif.formats.reads.read_files import ReadFile
from chipmotif.reads.library import pack
from chipmotif.reads.options import ReadOptions

_LONGEST_READ = 1000


@dataclass
class FileTags:
    """The tags of one file that passed these filters. Positions are still relative to each contig's start."""

    file: ReadFile
    # One buffer, since the memory of many small arrays would not go back to the system.
    tags: bytearray = field(default_factory=bytearray)
    contigs: list[np.ndarray] = field(default_factory=list)  # each tag's contig index, in blocks
    records: int = 0
    pairs: int = 0
    removed: Counter[str] = field(default_factory=Counter)
    marked: Counter[int] = field(default_factory=Counter)  # the removed marked duplicates, by contig index
    read_lengths: np.ndarray = field(default_factory=lambda: np.zeros(_LONGEST_READ + 1, np.int64))  # a histogram
    extents: np.ndarray = field(default_factory=lambda: np.zeros(0, np.int64))  # of a BED's reads, by contig

    def __len__(self) -> int:
        return self.records - self.removed.total()

    @property
    def lengths(self) -> dict[str, int]:
        return self.file.lengths or {name: max(1, end) for name, end in zip(self.file.names, self.extents.tolist())}


def _rejections(block: ReadColumns, options: ReadOptions) -> Iterator[tuple[str, np.ndarray]]:
    yield "unmapped", block.flagged(sam.UNMAPPED) | (block.contig < 0) | (block.start < 0)
    yield "secondary", block.flagged(sam.SECONDARY)
    yield "supplementary", block.flagged(sam.SUPPLEMENTARY)
    yield "qc_failed", block.flagged(sam.QC_FAILED)
    second = sam.PAIRED | sam.SECOND_MATE
    yield "second_mate", (block.flag & (second | sam.MATE_UNMAPPED)) == second
    if not options.keep_marked_duplicates:
        yield "marked_duplicate", block.flagged(sam.DUPLICATE)
    if options.max_locations:
        uncounted = (block.locations == 0) & (block.mapq <= sam.AMBIGUOUS_MAPQ)
        yield "multi_mapping", uncounted | (block.locations > options.max_locations)
    if options.min_mapq:
        yield "low_mapq", block.mapq < options.min_mapq


def _between_five_prime_ends(block: ReadColumns) -> np.ndarray:
    """The length from the forward mate's start to the reverse mate's end. It is not positive if they face outward.

    TLEN is that length for most pairs. Where a mate runs past the other's 5' end, some aligners give the span of both
    mates instead, and sign it by which is leftmost.
    """
    spans, stated = block.end - block.start, np.abs(block.insert)
    from_reverse = np.where(block.mate_start >= 0, block.end - block.mate_start, -block.insert)
    mate_is_left = (block.mate_start >= 0) & (block.mate_start < block.start)
    # Without the mate's end, the mate is taken to be as long as the read.
    overlap = block.mate_start + spans - block.start
    encloses = (overlap > 0) & (stated > block.end - block.mate_start)
    dovetailed = np.where(encloses, block.mate_start + stated - block.start, overlap)
    from_forward = np.where(block.insert > 0, stated, np.where(mate_is_left, dovetailed, stated * (stated <= spans)))
    in_doubt = mate_is_left | (stated <= spans)
    from_forward = np.where(in_doubt & (block.mate_end >= 0), block.mate_end - block.start, from_forward)
    return np.where(block.flagged(sam.REVERSE), from_reverse, from_forward)


def _fragments(block: ReadColumns, max_fragment: int) -> tuple[np.ndarray, np.ndarray]:
    """Each record's fragment length, or 0 for a lone read, and whether its pair is discordant.

    Concordance is judged from the mates' positions, since aligners disagree on the proper-pair flag or never set it.
    """
    mated = (block.flag & (sam.PAIRED | sam.MATE_UNMAPPED)) == sam.PAIRED
    mated &= (block.mate_contig >= 0) & ((block.insert != 0) | (block.mate_contig != block.contig))
    reverse, lengths = block.flagged(sam.REVERSE), _between_five_prime_ends(block)
    concordant = (reverse != block.flagged(sam.MATE_REVERSE)) & (block.mate_contig == block.contig)
    concordant &= (lengths > 0) & (lengths <= max_fragment)
    return lengths * (mated & concordant), mated & ~concordant


def _add_block(result: FileTags, block: ReadColumns, options: ReadOptions) -> None:
    result.records += len(block.flag)
    kept = np.ones(len(block.flag), bool)

    def remove(name: str, rejected: np.ndarray) -> None:
        result.removed[name] += int(np.count_nonzero(kept & rejected))
        kept[rejected] = False

    for name, rejected in _rejections(block, options):
        if name == "marked_duplicate":
            indexes, counts = np.unique(block.contig[kept & rejected], return_counts=True)
            result.marked.update(dict(zip(indexes.tolist(), counts.tolist())))
        remove(name, rejected)
    spans, reverse = block.end - block.start, block.flagged(sam.REVERSE)
    positions = block.start + reverse * (spans - 1)
    lengths: np.ndarray | int = 0
    ends, reads = block.end, kept
    if block.flagged(sam.PAIRED).any():
        lengths, discordant = _fragments(block, options.max_fragment)
        # A BED line without a strand is a whole fragment, so it stays one even with `layout: single`.
        whole = (block.insert == spans) & (result.file.format == "bed" and not result.file.dialect.mates)
        if options.layout == "single":
            lengths, discordant = lengths * whole, discordant & whole
        remove("discordant_pair", discordant)
        paired = lengths > 0
        positions = np.where(paired & reverse, np.maximum(block.end - lengths, 0), positions)
        reverse, ends, reads = reverse & ~paired, np.maximum(ends, positions + lengths), kept & ~whole
        result.pairs += int(np.count_nonzero(paired & kept))
    result.read_lengths += np.bincount(np.minimum(spans[reads], _LONGEST_READ), minlength=_LONGEST_READ + 1)
    contigs, count = block.contig[kept], len(result.file.names)
    if not result.file.lengths:
        result.extents = np.pad(result.extents, (0, count - len(result.extents)))
        np.maximum.at(result.extents, contigs, ends[kept])
    result.contigs.append(contigs.astype(np.min_scalar_type(count)))
    result.tags += pack(positions, reverse, lengths)[kept].data


def read_tags(file: ReadFile, options: ReadOptions, threads: int) -> FileTags:
    result = FileTags(file)
    for block in file.blocks(threads, options.layout == "single"):
        _add_block(result, block, options)
    if file.dialect.stranded_fragments and options.layout != "single":
        messages.note(
            f"{file.path}: the lines vary in length as fragments do, so each is taken as a whole fragment."
            " `reads.layout: single` takes them as reads."
        )
    if options.min_mapq and file.format == "bed" and result.records and not file.dialect.mapq:
        messages.warn(f"{file.path} holds no MAPQ, so `reads.min_mapq` cannot apply. Give the BAM to filter by MAPQ.")
    return result
