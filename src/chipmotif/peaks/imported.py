"""Peaks that another program called."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any

import numpy as np

from chipmotif import messages
from chipmotif.errors import PathLike
from chipmotif.formats.genome.indexed import Genome
from chipmotif.formats.peaks.narrowpeak import write_narrowpeak
from chipmotif.formats.peaks.peak_files import PeakColumns, load_peaks
from chipmotif.model.intervals import Intervals
from chipmotif.model.statistics import midranks
from chipmotif.reads.blacklist import Blacklist


def import_peaks(
    paths: Sequence[PathLike],
    genome: Genome,
    target: PathLike,
    blacklist: Blacklist | None = None,
    columns: Sequence[PeakColumns] = (),
) -> dict[str, Any]:
    """Write the replicates' peaks as one narrowPeak on the genome's names, and return a summary.

    `columns` holds the sheet's choices for each file, if it makes any.
    """
    read = [load_peaks(path, genome, chosen) for path, chosen in zip_longest(paths, columns)]
    kept = [one[blacklist.clear(one.peaks, genome.contigs, "peaks")] for one in read] if blacklist else read
    replicates, names = [one.peaks for one in kept], []
    blacklisted = sum(len(one.peaks) for one in read) - sum(map(len, replicates))
    if len(replicates) == 1:
        ordered = kept[0][replicates[0].position_order()]
        peaks, names = ordered.peaks, ordered.names.tolist()
    else:
        # Signals of different files share no scale, so they become ranks.
        ranked = [replace(one, signal=midranks(np.nan_to_num(one.signal))) for one in replicates]
        peaks = Intervals.joined(ranked).merged()
        messages.note(
            f"The {len(paths)} peak files make {len(peaks):,} peaks together, whose signal is their best rank."
        )
    if not len(peaks):
        messages.warn(
            f"No peaks: {', '.join(map(str, paths))} holds none{' outside the blacklist' * bool(blacklisted)}."
        )
    unknown = np.full(len(peaks), -1.0)
    write_narrowpeak(target, replace(peaks, signal=np.nan_to_num(peaks.signal)), unknown, unknown, names)
    return {"peaks": len(peaks), "blacklisted": blacklisted, "imported": list(map(str, paths))}


def replicate_peaks(columns: Mapping[str, tuple[str | None, str | None]], genome: Genome) -> dict[str, Intervals]:
    """Each file's own peaks, if there are several to compare. `columns` has the sheet's choices by path."""
    if len(columns) < 2:
        return {}
    with messages.silenced():  # importing them said the same
        return {path: load_peaks(path, genome, PeakColumns(*chosen)).peaks for path, chosen in columns.items()}
