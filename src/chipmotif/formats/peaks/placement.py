"""Fitting peaks to a genome: its contig names, its contigs' ends, and the check for another assembly."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from chipmotif import messages
from chipmotif.errors import InputError, PathLike, counted
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.formats.genome.indexed import Genome
from chipmotif.model.intervals import Intervals

# A few peaks past a contig's end are tolerated. This many peaks, or this many contigs, indicate another assembly.
_FOREIGN_PEAKS, _FOREIGN_CONTIGS = 10, 5
_OVERHANG = 1000  # bases by which shifted or widened peaks may pass the end


def _check_assembly(peaks: Intervals, genome: Genome, path: PathLike) -> None:
    """Raise an error if many peaks lie beyond the ends of contigs that do not look deliberately truncated."""
    beyond = peaks[peaks.starts > genome.lengths_of(peaks) + _OVERHANG]
    ends: dict[str, set[int]] = {}
    for name, end in zip(beyond.contigs, beyond.ends.tolist()):
        ends.setdefault(name, set()).add(end)
    ends = {name: found for name, found in ends.items() if not genome.contigs.is_cut(name, max(found))}
    count = sum(map(len, ends.values()))
    if count >= _FOREIGN_PEAKS or len(ends) >= _FOREIGN_CONTIGS:
        name = max(sorted(ends), key=lambda name: len(ends[name]))
        raise genome.contigs.other_assembly(
            f"{count:,} peaks lie beyond the end of their chromosome. {name} reaches {max(ends[name]):,} bp here"
            f" but has {genome.contigs.lengths[name]:,} bp",
            path,
        )


def check_ends(last_starts: Mapping[str, int], genome: Contigs, path: PathLike) -> None:
    """Raise an error if a track's rows go on past the end of a contig that does not look deliberately truncated."""
    for name, start in last_starts.items():
        if start > genome.lengths[name] + _OVERHANG and not genome.is_cut(name, start):
            raise genome.other_assembly(f"{name} reaches {start:,} bp here but has {genome.lengths[name]:,} bp", path)


def on_genome(
    peaks: Intervals, genome: Genome, path: PathLike, lengths: dict[str, int]
) -> tuple[Intervals, np.ndarray]:
    """The peaks that the genome covers, and their indices."""
    names = genome.contigs.match(dict.fromkeys(peaks.contigs), path, lengths)
    indices = np.flatnonzero([name in names for name in peaks.contigs])
    known = peaks[indices]
    known = replace(known, contigs=np.array([names[name] for name in known.contigs], object))
    _check_assembly(known, genome, path)
    clipped = genome.clipped(known)
    inside = clipped.lengths > 0
    source = genome.contigs.source
    if not inside.any():
        raise InputError(
            f"Every peak lies beyond the end of its chromosome in {source}.", "Use their own genome.", path
        )
    if len(known) < len(peaks):
        messages.warn(
            f"{path}: left out {counted(len(peaks) - len(known), 'peak')} on chromosomes that {source} lacks."
        )
    if not inside.all():
        first = known[~inside][:1]
        messages.warn(
            f"{path}: left out {(~inside).sum():,} of {len(peaks):,} peaks that lie beyond the end of their chromosome"
            f" ({first.names[0]}, of {genome.lengths_of(first)[0]:,} bp). If {source} holds whole chromosomes,"
            " it is another assembly."
        )
    if cut := int((clipped.lengths < known.lengths)[inside].sum()):
        messages.note(f"{path}: clipped {cut:,} peaks at the end of their chromosome.")
    return clipped[inside], indices[inside]
