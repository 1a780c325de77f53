"""How common the motifs of a comparison are in each set, beside a baseline of like GC content."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from chipmotif.discovery.description import Described
from chipmotif.matrices.scanning import Scanner, ScoreMatrix
from chipmotif.model.search_input import SearchInput
from chipmotif.model.sequences import Sequences
from chipmotif.model.statistics import midranks
from chipmotif.results.side_by_side import Cell
from chipmotif.search_input.peak_sets import FEWEST_SITES

GC_STRATA = 10


class Probe(NamedTuple):
    """A motif with the one threshold that serves in every set."""

    scores: ScoreMatrix
    threshold: float

    @classmethod
    def of(cls, entry: Described, data: SearchInput) -> "Probe":
        assert entry.result.threshold is not None, "only results of earlier versions lack one"
        return cls(ScoreMatrix.of(entry.motif.matrix, data.base_frequencies()), entry.result.threshold)


def rows_of(
    probes: Mapping[str, Probe], sets: Sequence[Sequences], baseline: Sequences, threads: int
) -> dict[str, list[Cell | None]]:
    """Each motif's cell in each set.

    A whole row has one baseline, which leaves out the motif's own set. With that set in it, all others
    would look depleted.
    """

    def holders(sequences: Sequences) -> dict[str, np.ndarray]:
        if not len(sequences):
            return {motif: np.zeros(0, bool) for motif in probes}
        scanner = Scanner(sequences, True, threads)
        return {motif: scanner.best_sites(one.scores).scores >= one.threshold for motif, one in probes.items()}

    def column(own: Sequences) -> dict[str, Cell]:
        if len(own) < FEWEST_SITES:
            return {}
        is_own = np.arange(len(own) + len(baseline)) < len(own)
        strata = (midranks(np.concatenate([own.gc, baseline.gc])) * GC_STRATA).astype(int)
        both = {motif: np.concatenate([holds, in_baseline[motif]]) for motif, holds in holders(own).items()}
        return {motif: cell_of(holds, is_own, strata) for motif, holds in both.items()}

    if not probes:
        return {}
    in_baseline = holders(baseline)
    columns = [column(own) for own in sets]
    return {motif: [cells.get(motif) for cells in columns] for motif in probes}


def cell_of(holds: np.ndarray, is_own: np.ndarray, strata: np.ndarray) -> Cell:
    """The Mantel-Haenszel ratio of the two shares, and the z of the Cochran-Mantel-Haenszel test."""
    share = round(float(holds[is_own].mean()), 4)
    if (~is_own).sum() < FEWEST_SITES:
        return Cell(share, None, None)
    own, others, own_hits, other_hits = (
        np.bincount(strata, chosen) for chosen in (is_own, ~is_own, holds & is_own, holds & ~is_own)
    )
    total, hits = np.maximum(own + others, 2), own_hits + other_hits
    above, below = (own_hits * others / total).sum(), (other_hits * own / total).sum()
    variance = (own * others * hits * (total - hits) / (total**2 * (total - 1))).sum()
    z = (above - below) / np.sqrt(variance) if variance else 0.0
    # Half a site on each side keeps the ratio finite. Adding zero turns -0.0 into 0.0.
    return Cell(share, round(float(np.log2((above + 0.5) / (below + 0.5))), 3) + 0.0, round(float(z), 2) + 0.0)
