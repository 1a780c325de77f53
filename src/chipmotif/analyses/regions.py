"""The workflow's files of regions, and of their evidence."""

import contextlib
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from chipmotif import messages
from chipmotif.errors import NothingToSearch, PathLike
from chipmotif.formats.genome.indexed import Genome
from chipmotif.formats.peaks.peak_files import load_peaks
from chipmotif.model.intervals import Intervals
from chipmotif.reads.blacklist import Blacklist
from chipmotif.regions import modes
from chipmotif.regions.choices import RegionOptions
from chipmotif.search_input.options import Preparation
from chipmotif.search_input.sources import Sources, read_input


def shared_regions(
    mode: str, paths: Sequence[PathLike], genome: Genome, options: RegionOptions, blacklist: Blacklist
) -> Intervals:
    """The regions of open chromatin or of the ensemble, which all experiments have in common."""
    # Open chromatin may be the user's own file. An ensemble reads peaks that the workflow wrote.
    read = [load_peaks(path, genome, ranked=False, announce=mode == "dhs").peaks for path in paths]
    panel = [blacklist.without_intervals(peaks, genome.contigs, "peaks") for peaks in read]
    regions = (
        modes.dhs_regions(panel[0], genome, options)
        if mode == "dhs"
        else modes.ensemble_regions(panel, genome, options)
    )
    return blacklist.without_intervals(regions, genome.contigs, "regions")  # some have grown into it


def searched_regions(sources: Sources, genome: Genome, how: Preparation) -> tuple[Intervals, Intervals]:
    """All the regions that a search of these peaks covers, by position, and the bound ones among them."""
    regions, bound = Intervals.of([], [], []), np.zeros(0, bool)
    with messages.silenced(), contextlib.suppress(NothingToSearch):  # the search says the same
        data = read_input(sources, genome, replace(how, shared=replace(how.shared, adjust=False)), threads=1)
        if data.locations is not None:
            regions, bound = data.locations, data.bound[: len(data.locations)]
    return regions.by_position(), regions[bound]
