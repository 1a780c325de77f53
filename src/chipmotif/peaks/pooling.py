"""Pooling libraries into sorted fragment centres on one axis."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from chipmotif import messages
from chipmotif.errors import InputError, listed
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.model.axis import Axis
from chipmotif.reads.assays import EXONUCLEASE, assay_of
from chipmotif.reads.fragment_length import FALLBACK, FOOTPRINT_FALLBACK
from chipmotif.reads.library import CHUNK, POSITION_SHIFT, Library, united, unpack
from chipmotif.reads.organelles import contig_bounds

_SHORTEST_DESERT = 10_000
_DESERT_IN_MEAN_GAPS = 20


def pooled_fragment_length(chip: Sequence[Library]) -> int:
    """The mean of the libraries' estimated fragment lengths, weighted by their numbers of reads."""
    known = [library for library in chip if len(library) and library.summary["fragment_length_source"] != "fallback"]
    total = sum(len(library) * library.summary["fragment_length"] for library in known)
    fallback = FOOTPRINT_FALLBACK if any(assay_of(one.summary) == EXONUCLEASE for one in chip) else FALLBACK
    length = round(total / sum(map(len, known))) if known else fallback
    for library in chip:
        if len(library) and library.summary["fragment_length_source"] == "fallback":
            messages.warn(
                f"{library.name}: the strand cross-correlation gives no fragment length, as in a weak or shallow ChIP."
                f" Using {length} bp; `reads.fragment_length` sets another."
            )
    return length


def shift_of(library: Library, pooled_length: int, is_control: bool = False) -> int:
    """From a single read's 5' end to its fragment's centre. A control has too little enrichment to show its own."""
    is_unknown = is_control or library.summary["fragment_length_source"] == "fallback"
    return (pooled_length if is_unknown else library.summary["fragment_length"]) // 2


def shared_axis(libraries: Sequence[Library], step: int) -> tuple[Axis, list[dict[str, str]]]:
    """An axis with the contigs of all libraries, and a map from each library's contig names to the axis's."""
    first, *others = libraries
    if all(list(other.axis.contigs.items()) == list(first.axis.contigs.items()) for other in others):
        return Axis(first.axis.contigs, step), [{} for _ in libraries]
    used = [library for library in libraries if len(library)]
    for other in used[1:]:
        contigs = Contigs(used[0].axis.contigs, used[0].name, from_header=True)
        if not contigs.aliases(other.axis.contigs):
            cause = f"None of its chromosome names ({listed(other.axis.contigs)}) is in {contigs.source}"
            raise InputError(f"{cause} ({listed(contigs.lengths)}).", "Align all samples to one genome.", other.name)
        exact = used[0].exact_lengths and other.exact_lengths
        contigs.match(other.axis.contigs, other.name, other.axis.contigs if exact else None)
    lengths, renamings = united(library.axis.contigs for library in libraries)
    return Axis(lengths, step), renamings


def pooled_tags(libraries: Iterable[Library], renamings: Sequence[Mapping[str, str]], axis: Axis) -> np.ndarray:
    """The libraries' sorted tags, with their positions on `axis`."""
    parts = [np.zeros(0, np.int64)]
    for library, renaming in zip(libraries, renamings):
        if len(library):
            own = library.axis
            moves = axis.offsets[axis.indexes(renaming.get(name, name) for name in own.contigs)] - own.offsets
            counts = np.diff(contig_bounds(library.tags, own))
            parts.append(library.tags.view(np.int64) + np.repeat(moves << POSITION_SHIFT, counts))
    return np.sort(np.concatenate(parts)).view(np.uint64)


def fragment_centres(
    libraries: list[Library], renamings: Sequence[Mapping[str, str]], shifts: Sequence[int], axis: Axis
) -> np.ndarray:
    """Sorted fragment centres. Single reads move 3' by their library's shift, which may take them past a contig's end.

    Empties `libraries` as it goes, so that the reads are not held in memory twice.
    """
    centres = np.empty(sum(map(len, libraries)), np.int64)
    filled = 0
    for renaming, shift in zip(renamings, shifts):
        library = libraries.pop(0)
        own = library.axis
        indexes = axis.indexes(renaming.get(name, name) for name in own.contigs)
        offsets = axis.offsets[indexes]
        for start in range(0, len(library), CHUNK):
            positions, reverse, lengths = unpack(library.tags[start : start + CHUNK])
            ends = own.contig_at(positions[[0, -1]])
            contigs = ends[0] if ends[0] == ends[1] else own.contig_at(positions)
            positions += np.where(lengths > 0, lengths // 2, shift - 2 * shift * reverse) - own.offsets[contigs]
            centres[filled : filled + len(positions)] = np.maximum(positions, 0) + offsets[contigs]
            filled += len(positions)
    centres.sort()
    return centres


def with_coverage(axis: Axis, pools: Sequence[np.ndarray], margin: int, exact_lengths: bool) -> Axis:
    """The axis with its data ending `margin` bases after each contig's last centre in any of the `pools`.

    A BED does not tell where a contig ends. Ending the background windows at the reads makes it agree with its BAM.
    """
    covered = np.zeros(len(axis.contigs), np.int64)
    for centres in filter(len, pools):
        lasts = np.append(np.searchsorted(centres, axis.offsets[1:]), len(centres)) - 1
        covered = np.maximum(covered, np.where(lasts >= 0, centres[lasts] - axis.offsets + margin, 0))
    return replace(axis, covered=tuple((np.minimum(covered, axis.lengths) if exact_lengths else covered).tolist()))


def keep_inside(centres: np.ndarray, axis: Axis) -> None:
    """Move the centres that lie past the end of a contig to its last base."""
    ends = axis.offsets + axis.lengths
    firsts, lasts = np.searchsorted(centres, ends), np.append(np.searchsorted(centres, axis.offsets[1:]), len(centres))
    for contig in np.flatnonzero(firsts < lasts[: len(firsts)]).tolist():
        centres[firsts[contig] : lasts[contig]] = ends[contig] - 1


def effective_size(centres: np.ndarray, axis: Axis) -> int:
    """The effective genome size: the span of the reads, minus the read-free gaps that are too long to be chance.

    Contig lengths play no part, so a header that lists more than was sequenced does no harm.
    """
    if not len(centres):
        return 0
    firsts = np.searchsorted(centres, axis.offsets)
    lasts = np.append(firsts[1:], len(centres)) - 1
    used = lasts >= firsts
    firsts, lasts = firsts[used], lasts[used]
    span = int((centres[lasts] - centres[firsts] + 1).sum())
    # The distance from a contig's start to its first read is doubled, to estimate the margin after its last read.
    margins = 2 * (centres[firsts] - axis.offsets[used])
    before_gaps = np.concatenate(
        [
            start + np.flatnonzero(np.diff(centres[start : start + CHUNK + 1]) > _SHORTEST_DESERT)
            for start in range(0, len(centres), CHUNK)
        ]
    )
    before_gaps = np.setdiff1d(before_gaps, lasts)
    gaps = np.concatenate([centres[before_gaps + 1] - centres[before_gaps], margins])
    size = whole = span + int(margins.sum())
    for _ in range(10):
        longest = max(_SHORTEST_DESERT, _DESERT_IN_MEAN_GAPS * size // len(centres))
        size = whole - int(np.maximum(gaps - longest, 0).sum())
    return size
