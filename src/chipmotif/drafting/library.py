"""What an archive says of one library, and the row of the sheet that is made of it."""

from dataclasses import dataclass, field
from typing import Literal

# In the order in which controls are preferred. `mock` is a pull-down without a target, such as one with IgG.
Role = Literal["input", "mock", "chip"]


@dataclass(frozen=True)
class PeakFile:
    accession: str
    assembly: str
    size: int | None


@dataclass(frozen=True)
class Stated:
    """The design, where the archive records it and nothing need be guessed."""

    factor: str  # empty for a control
    replicate: str
    experiment: str
    controls: tuple[str, ...] = ()  # accessions of experiments or of files
    peaks: tuple[PeakFile, ...] = ()  # the experiment's, best first


@dataclass(frozen=True)
class Library:
    accession: str
    title: str
    reads: tuple[str, ...]  # accessions; none if the archive offers no reads
    study: str = ""
    organisms: tuple[str, ...] = ()  # a library with a spike-in may list two
    strategy: str = ""  # the assay, in the archive's words
    traits: dict[str, str] = field(default_factory=dict)  # the submitter's characteristics, such as the antibody
    size: int | None = None  # in bytes
    stated: Stated | None = None


@dataclass(eq=False)
class Row:
    library: Library
    role: Role = "chip"
    factor: str = ""
    replicate: str = ""
    words: tuple[str, ...] = ()  # those of the title that may tell its condition
    assay: str = "chip"
    name: str = ""
    condition: str = ""
    controls: list["Row"] = field(default_factory=list)
    peaks: PeakFile | None = None
    doubts: list[str] = field(default_factory=list)
    left_out: str = ""  # the reason why the row is a comment
