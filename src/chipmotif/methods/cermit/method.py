"""Evolve all 5-mers, cluster the results, and test them against permuted evidence."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from chipmotif import messages
from chipmotif.errors import InputError
from chipmotif.evidence import scales
from chipmotif.matrices.scanning import rescored
from chipmotif.matrices.words import ScoredWord, WordIndex, all_words, ranked, z_objective
from chipmotif.methods.cermit.clustering import Cluster, clusters
from chipmotif.methods.cermit.significance import PermutationNull
from chipmotif.methods.interface import SPARE_MOTIFS, Discovery, Effort, Extras, Finding
from chipmotif.model import streams
from chipmotif.model.motif import reverse_word
from chipmotif.model.search_input import SearchInput

SEED_WIDTH = 5
CHIP_SEQ_BOUNDS = (100, 0.30)
ARRAY_BOUNDS = (20, 0.15)  # ChIP-chip and over-expression
WORDS_GIVEN_GAPS = 12
MEMBERS_SHOWN = 12


@dataclass(frozen=True)
class Options:
    max_width: int
    max_gap: int
    min_regions: int | None
    max_share: float | None
    ease_bounds: bool
    selection_threshold: float | None
    permutations: int


def search(data: SearchInput, options: Options, effort: Effort) -> Discovery:
    evidence = selected(data, options.selection_threshold)
    bounds = size_bounds(data, options)
    index = WordIndex(data.sequences, data.both_strands, effort.threads, data.orthologs)
    words = [word for word in evolve_seeds(index, evidence, bounds, options) if word.score > 0]
    if not words:
        return Discovery([])

    rng = np.random.default_rng([effort.seed, streams.PERMUTED_EVIDENCE])
    maxima = []
    with messages.progress("Searching permuted evidence", options.permutations) as update:
        for done in range(options.permutations):
            ends = evolve_seeds(index, rng.permutation(evidence), bounds, options)
            maxima.append(ends[0].score if ends else 0.0)
            update(done + 1)
    null = PermutationNull(np.array(maxima))
    best = clusters(words, index, data.bound, effort.max_motifs + SPARE_MOTIFS)
    extras = Extras(view={"size_bounds": bounds, "null": null.view()})
    findings = [_finding(cluster, data, null) for cluster in best]
    return Discovery(findings, lambda listed: extras, uses_evidence=True, turned_view=_turned_view)


def _turned_view(view: dict[str, Any]) -> dict[str, Any]:
    return {"members": [{**member, "word": reverse_word(member["word"])} for member in view["members"]]}


def evolve_seeds(index: WordIndex, evidence: np.ndarray, bounds: tuple[int, int], options: Options) -> list[ScoredWord]:
    """The paper's search from every seed. The best results then go on with gapped moves, if allowed."""
    objective = z_objective(evidence, *bounds)
    words = index.evolve(objective, all_words(SEED_WIDTH, index.both_strands), options.max_width, 0)
    if not options.max_gap:
        return words
    best = [entry.word for entry in words[:WORDS_GIVEN_GAPS]]
    return ranked(index.evolve(objective, best, options.max_width, options.max_gap) + words[WORDS_GIVEN_GAPS:])


def size_bounds(data: SearchInput, options: Options) -> tuple[int, int]:
    """The paper's a and b|E| for the assay, eased where they would exclude the bound regions' own motif."""
    regions, bound = len(data.evidence), int(data.bound.sum())
    measured = data.background == "evidence"
    smallest, share = ARRAY_BOUNDS if measured else CHIP_SEQ_BOUNDS
    if options.ease_bounds:
        smallest = min(smallest, max(3, regions // 25 if measured else bound // 5))
        if not measured or bound / regions > share:
            share = max(share, min(0.75, 1.3 * bound / regions))
    smallest = options.min_regions or smallest
    if not options.ease_bounds and smallest > bound and not measured:
        messages.warn(
            f"A word must occur in {smallest:,} regions, but only {bound:,} are bound, so a true motif may be missed."
            " Use --ease-bounds (`cermit: {ease_bounds: true}`)."
        )
    return smallest, int((options.max_share or share) * regions)


def selected(data: SearchInput, threshold: float | None) -> np.ndarray:
    """J_sel (equation 5) is J on evidence that is zero at and below the threshold.

    The threshold is on the scale of the user's evidence, so any adjustment comes after it.
    """
    if threshold is None:
        return data.evidence
    evidence = data.strength if data.adjusted else data.evidence
    if not (evidence > threshold).any():
        cause = f"No evidence is above the selection threshold, {threshold:g}."
        raise InputError(cause, f"Choose one below the highest evidence, {evidence.max():.3g}.")
    kept = np.where(evidence > threshold, evidence, 0.0)
    return scales.adjusted(kept, data.sequences, data.summits, data.both_strands) if data.adjusted else kept


def _finding(cluster: Cluster, data: SearchInput, null: PermutationNull) -> Finding:
    centre = cluster.members[0]
    sites = rescored(cluster.sites, data.sequences, cluster.matrix, data.base_frequencies()).without_overlaps()
    members = [{"word": m.word, "score": round(m.score, 3), "regions": m.size} for m in cluster.members[:MEMBERS_SHOWN]]
    columns = {"word": centre.word, "regions": centre.size, "cluster_size": len(cluster.members)}
    log_p = null.log_p(centre.score) if len(null.maxima) else math.nan
    return Finding(cluster.matrix, centre.score, log_p, sites, columns, {"members": members})
