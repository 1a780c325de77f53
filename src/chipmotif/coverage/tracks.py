"""The density of single libraries, and of a ChIP over its control, as the peak caller of an experiment sees them."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from chipmotif.errors import PathLike
from chipmotif.model.axis import Axis
from chipmotif.peaks import pooling, significance
from chipmotif.peaks.density import Density, grid_step
from chipmotif.reads.library import Library
from chipmotif.reads.organelles import nuclear

Calling = Mapping[str, Any]  # the summary of an experiment's peak calling

# The control's narrowest window is 1 kb, so its rate hardly changes within this many bases.
_BACKGROUND_STEP = 250


def counted_reads(path: PathLike, calling: Calling) -> Library:
    """The library without its organelles, if the peak caller left those out, as the first release never did."""
    library = Library.load(path)
    return library if calling.get("organelle_reads") is None else nuclear(library)


def density_of(libraries: list[Library], is_control: bool, calling: Calling) -> Density:
    """The libraries share the genome's contigs. This empties the list, so that their memory is free."""
    axis = Axis(libraries[0].axis.contigs, grid_step(calling["bandwidth"]))
    shifts = [pooling.shift_of(library, calling["fragment_length"], is_control) for library in libraries]
    centres = pooling.fragment_centres(libraries, [{}] * len(shifts), shifts, axis)
    pooling.keep_inside(centres, axis)
    return Density(centres, axis, calling["bandwidth"])


def write_fold_track(path: PathLike, chip: Density, control: Density, genome_size: int) -> None:
    """The ChIP's density over the control's local rate, which never falls below the genome's mean."""
    depth = len(chip.centres) / max(len(control.centres), 1)

    def over_background(positions: np.ndarray) -> np.ndarray:
        is_first = np.diff(positions // _BACKGROUND_STEP, prepend=-1) > 0
        rates = significance.wide_rate(control.centres, chip.axis, positions[is_first]) * depth
        return 1 / np.maximum(rates, len(chip.centres) / genome_size)[np.cumsum(is_first) - 1]

    chip.write_track(path, over_background)
