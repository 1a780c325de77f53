"""A library's filtered reads as a sorted BAM. Only their places are kept, so they have no bases and new names."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pysam

from chipmotif.alignment.sorting import sort
from chipmotif.errors import PathLike, writing_in
from chipmotif.reads.library import CHUNK, Library, unpack

_FIRST_MATE, _SECOND_MATE, _REVERSE = 99, 147, 16  # SAM's flags of a proper pair that faces inward, and of a strand
_MAPQ = 60  # the reads have passed the filters, so another tool's limit must not remove them
_USUAL_READ = 50  # bases, for a BED of fragments, which gives no read length


def _records(library: Library) -> Iterator[str]:
    axis, read_length = library.axis, library.summary["read_length"] or _USUAL_READ
    for first in range(0, len(library), CHUNK):
        positions, reverse, lengths = unpack(library.tags[first : first + CHUNK])
        contigs = axis.contig_at(positions)
        positions -= axis.offsets[contigs]
        starts = np.where(reverse, np.maximum(positions + 1 - read_length, 0), positions)
        ends = positions + np.where(lengths > 0, lengths, np.where(reverse, 1, read_length))
        columns = axis.names[contigs], starts, np.minimum(ends, axis.lengths[contigs]), reverse, lengths > 0
        for number, (contig, start, end, minus, paired) in enumerate(zip(*(one.tolist() for one in columns)), first):
            span = end - start
            if not paired:
                yield f"{number}\t{_REVERSE * minus}\t{contig}\t{start + 1}\t{_MAPQ}\t{span}M\t*\t0\t0\t*\t*\n"
                continue
            length = min(read_length, span)
            mate = end - length
            for flag, own, other, size in ((_FIRST_MATE, start, mate, span), (_SECOND_MATE, mate, start, -span)):
                yield f"{number}\t{flag}\t{contig}\t{own + 1}\t{_MAPQ}\t{length}M\t=\t{other + 1}\t{size}\t*\t*\n"


def write_bam(path: PathLike, library: Library, threads: int = 1) -> None:
    """Also writes `path`.csi."""
    header = pysam.AlignmentHeader.from_references(list(library.axis.contigs), library.axis.lengths.tolist())
    with tempfile.TemporaryDirectory(prefix="chipmotif-") as folder, writing_in(folder):
        unsorted = Path(folder) / "unsorted.sam"
        with unsorted.open("w", encoding="utf-8") as file:
            file.write(str(header))
            file.writelines(_records(library))
        sort(unsorted, path, threads)
