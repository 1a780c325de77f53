"""Spike-ins: finding the contigs that the user names, scaling by them, and noticing one that was not named."""

from collections.abc import Sequence

import numpy as np

from chipmotif import messages
from chipmotif.errors import InputError, listed
from chipmotif.formats.genome.contigs import without_named
from chipmotif.formats.reads.read_files import ReadFile
from chipmotif.model.axis import Axis
from chipmotif.reads.assays import TETHERED, assay_of
from chipmotif.reads.library import Library, united
from chipmotif.reads.organelles import contig_bounds

_FOLD = 3  # binding and sex change a chromosome's share about twofold at most
_TETHERED_FOLD = 10  # CUT&RUN and CUT&Tag can have 90% of their reads in peaks, and few on a contig without sites
_FEWEST_READS = 30  # with fewer, a threefold difference may be chance
_DISTORTION = 1.2  # a smaller error in the control's scale moves few peaks
SCALED_FRAGMENTS = 10_000  # an arbitrary constant, which keeps a track's values readable
_FEWEST_FOR_SCALE = 100  # chance alone moves a smaller count by over 10%


def spike_in_contigs(file: ReadFile, patterns: Sequence[str]) -> np.ndarray:
    """Which of the file's contigs belong to the spike-in. Warns of patterns that match none."""
    unused = [one for one in patterns if len(without_named(file.names, [one])) == len(file.names)]
    if unused and file.names:
        messages.warn(
            f"{file.path}: `reads.spike_in` has {listed(unused)}, but no such contig is among {listed(file.names)}."
            " Check the spelling, and that the reads were aligned to a genome that includes the spike-in."
        )
    native = set(without_named(file.names, patterns))
    return np.array([name not in native for name in file.names], bool)


def spike_in_fragments(libraries: Sequence[Library]) -> int:
    # Libraries of the first release have no such count.
    return sum(library.summary["removed"].get("spike_in", 0) for library in libraries)


def spike_in_scale(chip: Sequence[Library]) -> float:
    """The factor that brings the pooled replicates to `SCALED_FRAGMENTS` of the spike-in."""
    for library in filter(len, chip):
        if not spike_in_fragments([library]):
            remedy = "Check `reads.spike_in` (--spike-in), or set `peaks.track_scale: depth`."
            raise InputError("No fragment is from the spike-in, so it cannot scale the track.", remedy, library.name)
    fragments = spike_in_fragments(chip)
    if 0 < fragments < _FEWEST_FOR_SCALE:
        messages.warn(
            f"The track is scaled by only {fragments} spike-in fragments, so its height is uncertain by about"
            f" {fragments**-0.5:.0%}."
        )
    return SCALED_FRAGMENTS / max(fragments, 1)


def warn_of_uneven_contigs(chip: Sequence[Library], controls: Sequence[Library]) -> None:
    """Warn if some contigs hold so different a share of the ChIP and of the control that the rest is scaled wrongly."""
    if not any(map(len, chip)) or not any(map(len, controls)):
        return
    libraries = [*chip, *controls]
    lengths, renamings = united(library.axis.contigs for library in libraries)
    axis, counts = Axis(lengths), np.zeros((2, len(lengths)))
    for number, (library, renaming) in enumerate(zip(libraries, renamings)):
        indexes = axis.indexes(renaming[name] for name in library.axis.contigs)
        np.add.at(counts[int(number >= len(chip))], indexes, np.diff(contig_bounds(library.tags, library.axis)))
    shares = counts / counts.sum(axis=1, keepdims=True)
    fold = _TETHERED_FOLD if assay_of(chip[0].summary) in TETHERED else _FOLD
    groups = [(shares[side] > fold * shares[1 - side]) & (counts[side] >= _FEWEST_READS) for side in (0, 1)]
    # A large spike-in in one sample also makes the genome itself look uneven. The spike-in differs by the greater fold.
    found = [(shares[:, group].sum(axis=1), group) for group in groups if group.any()]
    found = [(held, group) for held, group in found if 1 - held.min() > _DISTORTION * (1 - held.max())]
    if found:
        held, group = min(found, key=lambda entry: entry[0].min() / entry[0].max())
        messages.warn(
            f"{held[0]:.0%} of the ChIP's reads but {held[1]:.0%} of the control's lie on {listed(axis.names[group])},"
            " so the control is scaled wrongly elsewhere. If that is a spike-in or a contaminant, name its contigs in"
            " `reads.spike_in` (--spike-in)."
        )
