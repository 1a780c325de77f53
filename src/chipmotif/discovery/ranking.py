"""Each motif's one threshold, its place in the list once the panel has spoken, and its role."""

import math
from dataclasses import dataclass, replace

import numpy as np

from chipmotif.discovery.vetting import Vetted
from chipmotif.matrices import roles
from chipmotif.matrices.centrality import centrality
from chipmotif.matrices.scanning import Scanner, ScoreMatrix
from chipmotif.methods.interface import SIGNIFICANT, motif_id
from chipmotif.model.search_input import SearchInput
from chipmotif.results.model import Binding


@dataclass(frozen=True)
class Measured:
    vetted: Vetted
    best: np.ndarray  # the score of each sequence's best site
    threshold: float  # in bits; a sequence has the motif if a site reaches it
    holds: np.ndarray
    evidence: roles.Evidence
    role: str | None = None


def measure(motifs: list[Vetted], data: SearchInput, threads: int) -> list[Measured]:
    scanner, weigher, measured = Scanner(data.sequences, data.both_strands, threads), roles.Weigher(data, threads), []
    for one in motifs:
        scores, sites = ScoreMatrix.of(one.finding.matrix, data.base_frequencies()), one.finding.sites
        best, holders = scanner.best_sites(scores).scores, np.unique(data.sequences.locate(sites.positions)[0])
        # Not every method's sites come from a threshold, so this is the score that as many sequences reach. It lies
        # just below that score, so that it admits the same sites once it is rounded for a table.
        reached = np.sort(best)[-len(holders)] if len(holders) else scores.to_bits(scores.cells.max(1).sum() + 1)
        threshold = math.floor(1000 * (reached - 0.25 / scores.units)) / 1000
        holds = best >= threshold
        if data.orthologs:  # a site must also be conserved, which no score shows
            holds = np.isin(np.arange(len(best)), holders)
        evidence = weigher.evidence(scores, threshold, holds, centrality(sites, data))
        measured.append(Measured(one, best, threshold, holds, evidence))
    return measured


def has_roles(data: SearchInput) -> bool:
    """What tells peak sets apart says nothing of which protein was pulled down."""
    return data.set_names == SearchInput.set_names


def rank(listed: list[Measured], aside: list[Measured], data: SearchInput) -> tuple[list[Measured], list[Measured]]:
    """The listed motifs in their final order and with their roles, and the others with their references renumbered."""
    # A method need not order its motifs by their scores, so the places share the scores out, highest first.
    scores = sorted((abs(one.vetted.finding.score) for one in listed), reverse=True)
    order = sorted(range(len(listed)), key=lambda place: -scores[place] * listed[place].evidence.weight)
    ranked = [listed[place] for place in order]
    judged = [place for place, one in enumerate(ranked) if has_roles(data) and _holds(one)]
    for place, role in zip(judged, roles.roles_of([ranked[place].evidence for place in judged])):
        ranked[place] = replace(ranked[place], role=role)
    ids = {"": ""} | {motif_id(old): motif_id(new) for new, old in enumerate(order)}
    return ranked, [
        replace(one, vetted=replace(one.vetted, explained_by=ids[one.vetted.explained_by])) for one in aside
    ]


def _holds(one: Measured) -> bool:
    return not one.vetted.finding.depleted and not one.vetted.finding.log_p > math.log(SIGNIFICANT)


def binding_of(ranked: list[Measured], data: SearchInput) -> Binding:
    """Direct and indirect binding. The background's shares show what chance alone gives."""

    def holding(role: str) -> np.ndarray:
        return np.any([np.zeros(len(data.bound), bool), *(one.holds for one in ranked if one.role == role)], axis=0)

    direct, partner = holding(roles.PRIMARY), holding(roles.PARTNER)
    classes = {"primary": direct, "partner": partner & ~direct, "neither": ~partner & ~direct}
    return {
        name: {
            "peaks": int(holds[data.bound].sum()),
            "share": round(float(holds[data.bound].mean()), 4),
            "background_share": round(float(holds[~data.bound].mean()), 4),
        }
        for name, holds in classes.items()
    }
