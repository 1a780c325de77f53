"""What the figures of reads show: the signal around an experiment's peaks, and the tracks at a locus."""

from dataclasses import dataclass

import numpy as np

from chipmotif.model.intervals import Intervals
from chipmotif.results.model import MotifResult


@dataclass(frozen=True)
class PeakGroup:
    """Peaks that share a block of the heat maps, strongest first."""

    title: str
    peaks: Intervals
    sign: int | None = None  # of their change, in a comparison


@dataclass(frozen=True)
class LibrarySignal:
    name: str
    is_control: bool
    fragments: int
    rows: list[np.ndarray]  # for each group: a row is the mean of a run of its peaks, and a column is a distance
    ends: np.ndarray  # the 5' ends around the motif's sites, for each strand, per site and 20 million fragments
    counted_ends: int
    fingerprint: tuple[np.ndarray, np.ndarray]

    @property
    def label(self) -> str:
        return self.name + " (control)" * self.is_control


@dataclass(frozen=True)
class Signal:
    name: str
    motif: MotifResult | None  # the primary one, or else the first
    groups: list[PeakGroup]
    edges: list[np.ndarray]  # for each group, the first peak of each row, and then the number of its peaks
    libraries: list[LibrarySignal]
    site_bases: np.ndarray  # the codes of each peak's best site and its flanks, best site first
    flank: int
    why_no_sites: str
    note: str = ""


@dataclass(frozen=True)
class Locus:
    name: str  # as typed
    contig: str
    start: int
    end: int


@dataclass(frozen=True)
class LocusTracks:
    """One experiment at a locus. The signals are the highest values in bins of one width."""

    name: str
    factor: str
    chip: np.ndarray | None
    control: np.ndarray | None
    peaks: list[tuple[int, int]]
    motif: MotifResult | None
    sites: list[tuple[int, int]]

    @property
    def highest(self) -> float:
        return max((float(values.max()) for values in (self.chip, self.control) if values is not None), default=0.0)


@dataclass(frozen=True)
class GeneModel:
    """All transcripts of a gene, laid over each other."""

    name: str
    start: int
    end: int
    reverse: bool
    exons: list[tuple[int, int]]
