"""How well a motif explains the data: prediction, occurrence and position."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from chipmotif.discovery.ranking import Measured
from chipmotif.discovery.vetting import Vetted
from chipmotif.known.matching import KnownMotifs, Match
from chipmotif.known.naming import name_of
from chipmotif.matrices.centrality import summit_distances
from chipmotif.model import statistics
from chipmotif.model.motif import Motif, Sites, consensus
from chipmotif.model.search_input import SearchInput
from chipmotif.results.model import ByRank, Json, MotifResult
from chipmotif.threads import parallel_map

MATCH_COLUMNS = ("motif", "match", "match_id", "family", "similarity", "p_value", "e_value", "offset", "strand")
RANK_BINS = 10
POSITION_BINS = 25


@dataclass(frozen=True)
class Described:
    result: MotifResult
    vetted: Vetted
    sites: Sites  # those in the user's sequences

    @property
    def motif(self) -> Motif:
        """With the matrix unrounded, for the files of motifs."""
        return Motif(self.result.id, self.vetted.finding.matrix, self.result.consensus, max(len(self.sites), 1))


def describe(
    motifs: list[Measured], data: SearchInput, known: KnownMotifs | None, threads: int, name_of: Callable[[int], str]
) -> list[Described]:
    return parallel_map(lambda i: _described(name_of(i), motifs[i], data, known), range(len(motifs)), threads)


def _described(name: str, measured: Measured, data: SearchInput, known: KnownMotifs | None) -> Described:
    vetted, finding, best, holds = measured.vetted, measured.vetted.finding, measured.best, measured.holds
    sites = finding.sites[data.reported[data.sequences.locate(finding.sites.positions)[0]]]
    positives, negatives = np.sort(best[data.bound]), np.sort(best[~data.bound])  # look-ups in order are faster

    owners, distances = summit_distances(finding.sites, data)
    false_rates, true_rates = statistics.roc_curve(positives, negatives)
    matches = known.matches(finding.matrix) if known else []
    match, label, central = next(iter(matches), None), name_of(matches), measured.evidence.centrality
    result = MotifResult(
        id=name,
        consensus=consensus(finding.matrix).replace("T", "T" if data.both_strands else "U"),
        width=len(finding.matrix),
        score=round(float(finding.score), 3),
        p_value=_p_text(finding.log_p),
        n_sites=len(sites),
        best_match=match.name if match else None,
        match_id=match.id if match else None,
        match_similarity=round(match.similarity, 3) if match else None,
        match_e_value=_p_text(match.log_e) if match else None,
        auroc=round(statistics.auroc(positives, negatives), 4),
        auroc_held_out=_rounded(finding.held_out_auroc),
        bound_share=round(float(holds[data.bound].mean()), 4),
        background_share=round(float(holds[~data.bound].mean()), 4),
        centrality=_rounded(central.value),
        centrality_p_value=_p_text(central.log_p),
        repeat=vetted.repeat,
        own=finding.columns,
        match_label=label.label if label else None,
        match_family=label.family if label else None,
        role=measured.role,
        threshold=measured.threshold,
        role_evidence=measured.evidence.in_words(data.locations is not None) if measured.role else "",
        log10_p=_rounded(finding.log_p / math.log(10), 3),
        matrix=finding.matrix.round(4),
        matches=[match_details(name, one) for one in matches],
        roc={"false_positive_rate": false_rates.round(4).tolist(), "true_positive_rate": true_rates.round(4).tolist()},
        by_rank=_by_rank(holds, data),
        by_position=_by_position(distances, data.bound[owners], data),
        view=finding.view,
    )
    return Described(result, vetted, sites)


def _p_text(log_p: float) -> str | None:
    return None if math.isnan(log_p) else statistics.format_p(log_p)


def _rounded(value: float, digits: int = 4) -> float | None:
    return round(float(value), digits) if math.isfinite(value) else None


def match_details(motif: str, match: Match) -> Json:
    """A row of matches.tsv, with the known matrix."""
    names = [motif, match.name, match.id, match.family or None]
    significance = [round(match.similarity, 3), _p_text(match.log_p), _p_text(match.log_e)]
    row = dict(zip(MATCH_COLUMNS, [*names, *significance, match.offset, "+-"[match.reverse]], strict=True))
    return {**row, "matrix": match.matrix.round(3).tolist()}


def _by_rank(holds: np.ndarray, data: SearchInput) -> ByRank:
    """The share of sequences with a site, strongest first. Sequences that tie keep the input's order."""
    ranked = np.flatnonzero(data.reported)
    ranked = ranked[np.argsort(-data.strength[ranked], kind="stable")]
    bins = np.array_split(ranked, max(1, min(RANK_BINS, len(ranked) // 10)))
    return {
        "last_rank": np.cumsum([len(members) for members in bins]).tolist(),
        "share": [round(float(holds[members].mean()), 4) for members in bins],
        "scored": bool(np.ptp(data.strength[ranked]) > 0),
    }


def _by_position(distances: np.ndarray, in_bound: np.ndarray, data: SearchInput) -> dict[str, Any]:
    """Best sites per sequence in bins of distance from the summit."""
    reach = float(np.percentile(data.sequences.lengths[data.bound], 75)) / 2
    step = max(1, math.ceil(2 * reach / POSITION_BINS))
    edges = (np.arange(POSITION_BINS + 1) - POSITION_BINS / 2) * step
    counts = {
        name: (np.histogram(distances[chosen], edges)[0] / members.sum()).round(5).tolist()
        for name, chosen, members in (("bound", in_bound, data.bound), ("background", ~in_bound, ~data.bound))
    }
    return {"distance": (edges[:-1] + step / 2).tolist(), **counts}
