"""What every search method takes."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from chipmotif.model.intervals import Intervals
from chipmotif.model.sequences import Sequences


@dataclass(frozen=True)
class Orthologs:
    sequences: Sequences
    owners: np.ndarray  # the sequence of the search that each is an ortholog of


@dataclass(frozen=True)
class OrthologsBySpecies(Orthologs):
    species: np.ndarray  # of each, counted from 0
    unseen: np.ndarray  # one row a species: the searched positions that a partial ortholog does not cover


@dataclass(frozen=True)
class Reference:
    """Windows around the summits of unrelated experiments, or of open chromatin."""

    name: str  # as it stands in a sentence
    windows: Sequences
    weights: np.ndarray  # of each window; they add up to 1


@dataclass(frozen=True)
class SearchInput:
    """Bound and unbound sequences together. Every array has one entry a sequence."""

    sequences: Sequences
    evidence: np.ndarray  # higher is more bound; adjusted for length and composition where those differ
    strength: np.ndarray  # the evidence before any adjustment
    bound: np.ndarray  # the foreground, for methods that compare two sets
    reported: np.ndarray  # whose sites go into sites.tsv: never a background's
    summits: np.ndarray  # offsets; the middle where no summit is known
    sources: np.ndarray  # the sequence that each shuffle was made from; the others' own index
    # "shuffled", "matched" (from the genome), "given", "regions" (unbound dhs or ensemble regions),
    # "other_sets" (the sites specific to the other peak sets of a comparison),
    # or "evidence" (none: the input holds unbound sequences as well as bound ones).
    background: str
    both_strands: bool = True
    locations: Intervals | None = None  # of the first len(locations) sequences; shuffles have none
    cut_off: np.ndarray | None = None  # of each reported sequence: the bases of its record that a window left out
    orthologs: OrthologsBySpecies | None = None
    signals: tuple[str, ...] = ()  # bigWig, bedGraph or peak files
    set_names: tuple[str, str] = ("foreground", "background")  # of the bound sequences and the others
    # For each of `signals`, the track's own name for each contig of the genome.
    signal_contigs: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    adjusted: bool = False  # `evidence` is what a regression leaves of `strength`
    scale: str = "graded"  # "log_ratio" where `evidence` is the cERMIT paper's for ChIP-seq
    flanking: bool = False  # the background is the peaks' flanks
    references: tuple[Reference, ...] = ()  # they rank and label the motifs, and no search reads them

    @property
    def originals(self) -> np.ndarray:
        """The indices of the sequences that are not shuffles."""
        return np.flatnonzero(self.sources == np.arange(len(self.sources)))

    def base_frequencies(self) -> np.ndarray:
        counts = self.sequences.base_totals + 1.0
        counts = counts + counts[::-1] if self.both_strands else counts
        return counts / counts.sum()
