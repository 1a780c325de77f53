"""What every search method returns."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from chipmotif.model.motif import Sites

SIGNIFICANT = 0.05
SPARE_MOTIFS = 3  # a method offers this many more than are asked for, since some may be set aside


@dataclass(frozen=True)
class Effort:
    """The settings that all methods share."""

    max_motifs: int
    seed: int
    threads: int


@dataclass(frozen=True)
class Finding:
    """One motif."""

    matrix: np.ndarray
    score: float  # the method's own objective
    log_p: float  # natural log of a p-value that allows for the search
    sites: Sites  # in SearchInput.sequences, background included; scores are bits
    columns: dict[str, Any] = field(default_factory=dict)  # added to motifs.tsv
    view: dict[str, Any] = field(default_factory=dict)  # JSON for the report
    held_out_auroc: float = math.nan  # on sequences that the search did not see
    depleted: bool = False  # its sites go with the unbound sequences
    turned: bool = False  # it is now on the other strand than the method gave it on; a column `word` turns with it


@dataclass(frozen=True)
class Extras:
    """What only one method has to say."""

    files: dict[str, str] = field(default_factory=dict)  # the name and text of each
    view: dict[str, Any] = field(default_factory=dict)  # JSON for the report


@dataclass(frozen=True)
class Discovery:
    """A method's motifs, best first, before they are vetted.

    `extras` gets the listed findings by their indices. The one at place i among them is named `motif_id(i)`.
    """

    findings: list[Finding]
    extras: Callable[[dict[int, Finding]], Extras] = lambda listed: Extras()
    uses_evidence: bool = False  # its p-values test `SearchInput.evidence`, not only which sequences are bound
    significance: float = SIGNIFICANT  # a motif is listed up to this p-value
    turned_view: Callable[[dict[str, Any]], dict[str, Any]] = lambda view: view  # a `Finding.view` on the other strand


def motif_id(index: int) -> str:
    return f"motif{index + 1}"
