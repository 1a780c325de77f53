"""Like motifs from several searches: of one experiment's methods, or of one method's experiments."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from chipmotif.formats import tables
from chipmotif.formats.motifs import motif_export
from chipmotif.known.naming import family_name
from chipmotif.matrices.scanning import UNIFORM
from chipmotif.model.motif import FOUR_FIXED_BASES, Motif, normalised, oriented, similarity
from chipmotif.results.model import CLOSE_MATCH, MotifResult, SearchResult
from chipmotif.results.own_names import is_own

AGREEMENT = 0.8  # the similarity from which two motifs count as one
# The same for two motifs of one family of factors. A family can bind motifs that are less alike, which keep their rows.
KINSHIP = 0.65
_NAMES_SHOWN = 3
COLUMNS = ("experiment", "rank", "consensus", "best_match", "n_methods", "methods")


class Member(NamedTuple):
    search: int  # its place among the searches
    rank: int  # in that search's list, from 0
    motif: MotifResult


class Leaders:
    """The first motif of each group, side by side. A large panel has too many to compare with them one at a time."""

    def __init__(self, most: int, widest: int) -> None:
        self._centred, self._filled, self._count = np.zeros((most, widest, 4)), np.zeros((most, widest)), 0

    def add(self, matrix: np.ndarray) -> None:
        self._centred[self._count, : len(matrix)] = matrix - 0.25
        self._filled[self._count, : len(matrix)] = 1
        self._count += 1

    def similarities(self, matrix: np.ndarray, both_strands: bool) -> np.ndarray:
        """The `similarity` of `model/motif.py` to each leader."""
        centred, filled = self._centred[: self._count], self._filled[: self._count]
        squares, total = np.einsum("lcb,lcb->lc", centred, centred), float(((matrix - 0.25) ** 2).sum())
        totals, best = squares.sum(1, keepdims=True), np.zeros(self._count)
        least = np.minimum(np.maximum(totals, total), FOUR_FIXED_BASES)
        poorer = np.maximum(np.minimum(totals, total), least)
        # aligned[i, j, offset] is 1 if that offset puts column j of the matrix on a leader's column i.
        offsets = (np.arange(filled.shape[1])[:, None] - np.arange(len(matrix)) + len(matrix) - 1)[:, :, None]
        aligned = (offsets == np.arange(offsets.max() + 1)).astype(float)
        for reverse in (False, True)[: 1 + both_strands]:
            own = oriented(matrix, reverse) - 0.25
            products = centred.reshape(self._count, 4 * len(aligned)) @ np.vstack(list(own.T @ aligned))
            overlapped = np.where(totals >= total, squares @ aligned.sum(1), filled @ ((own**2).sum(1) @ aligned))
            norms = np.sqrt(np.maximum(overlapped, least) * poorer)
            best = np.maximum(best, (products / np.maximum(norms, 1e-9)).max(1))
        return best


def like_motifs(searches: Sequence[SearchResult]) -> list[list[Member]]:
    """Groups that are led by their best-ranked motif. Those that the most searches share come first."""
    members = [Member(i, rank, motif) for i, one in enumerate(searches) for rank, motif in enumerate(one.motifs)]
    both_strands = not any(one.rna for one in searches)
    groups: list[list[Member]] = []
    leaders = Leaders(len(members), max((len(member.motif.matrix) for member in members), default=0))
    for member in sorted(members, key=lambda member: member.rank):
        # Rounding lets the earlier group win a tie, whatever the order in which the products were summed.
        values = leaders.similarities(member.motif.matrix, both_strands).round(9)
        if groups and values.max() >= AGREEMENT:
            groups[int(values.argmax())].append(member)
        else:
            groups.append([member])
            leaders.add(member.motif.matrix)
    return sorted(groups, key=lambda group: -len({member.search for member in group}))


def shared_motifs(searches: Sequence[SearchResult]) -> list[list[Member]]:
    """The groups of a panel, without motifs that may be chance. Those that hold a first motif come first."""
    kept = [replace(one, motifs=[motif for motif in one.motifs if not motif.may_be_chance]) for one in searches]
    groups = sorted(like_motifs(kept), key=lambda group: group[0].rank > 0)
    return _one_for_a_family(groups, not any(one.rna for one in searches))


def _one_for_a_family(groups: list[list[Member]], both_strands: bool) -> list[list[Member]]:
    rows: list[list[Member]] = []
    by_family: dict[str, list[tuple[np.ndarray, list[Member]]]] = defaultdict(list)
    for group in groups:
        lead = lead_of(group)
        families = _families(lead)
        relatives = (entry for family in families for entry in by_family[family])
        row = next((row for matrix, row in relatives if similarity(lead.matrix, matrix, both_strands) >= KINSHIP), None)
        if row is None:
            rows.append(row := [])
            for family in families:
                by_family[family].append((lead.matrix, row))
        row[:] = sorted(row + group, key=lambda member: member.rank)
    return rows


def _families(motif: MotifResult) -> list[str]:
    """Those of the close known matches. A factor whose family says nothing of its motif stands for itself."""
    close = (match for match in motif.matches if match["similarity"] >= CLOSE_MATCH)
    return list(dict.fromkeys(family_name(match["family"] or "") or match["match"].casefold() for match in close))


def most_shared(groups: list[list[Member]], most: int) -> list[list[Member]]:
    """The `most` groups that the most searches share, in their given order."""
    places = sorted(range(len(groups)), key=lambda place: -len(by_search(groups[place])))
    return [groups[place] for place in sorted(places[:most])]


def lead_of(group: list[Member]) -> MotifResult:
    """The motif that stands for a group: of the best-ranked ones, the best predictor of the commonest family.

    A row bears the names of the factors whose own motifs it holds, so its logo must be one of those.
    """
    named = [member for member in group if is_own(member.motif)] or group
    best = [member.motif for member in named if member.rank == named[0].rank]
    families = [tuple(_families(motif)[:1]) for motif in best]
    votes = Counter(families)
    return max(zip(best, families), key=lambda pair: (votes[pair[1]], pair[0].auroc))[0]


def own_names(group: list[Member]) -> str | None:
    """The factors whose own motif a row of the heat map is."""
    names = list(dict.fromkeys(member.motif.matches[0]["own"] for member in group if is_own(member.motif)))
    return ", ".join(names[:_NAMES_SHOWN] + ["..."] * (len(names) > _NAMES_SHOWN)) or None


def by_search(group: list[Member]) -> dict[int, MotifResult]:
    """Each search's best-ranked motif in the group."""
    return {member.search: member.motif for member in reversed(group)}


def joined_motifs(searches: Mapping[str, SearchResult]) -> str:
    """One MEME file. Each motif's id starts with its search's key, and its name is that of its close known match."""
    listed = [(key, motif) for key, search in searches.items() for motif in search.motifs]
    motifs = [
        Motif(f"{key}_{one.id}", normalised(one.matrix), _one_word(one), max(one.n_sites, 1)) for key, one in listed
    ]
    rna = any(search.rna for search in searches.values())
    return motif_export.meme_text(motifs, [one.p_value or "1" for _, one in listed], UNIFORM, rna)


def _one_word(motif: MotifResult) -> str:
    return "_".join(motif.best_match.split()) if motif.best_match and motif.matches_closely else motif.consensus


def merged_table(experiments: Mapping[str, Sequence[SearchResult]], methods: Sequence[str]) -> str:
    """Each experiment has one search a method. A method's column holds the identifiers of its motifs in the group."""
    rows = []
    for name, searches in experiments.items():
        for rank, group in enumerate(like_motifs(searches), 1):
            own = [",".join(one.motif.id for one in group if one.search == i) or None for i in range(len(methods))]
            finders, lead = [method for method, ids in zip(methods, own) if ids], group[0].motif
            rows.append([name, rank, lead.consensus, lead.best_match, len(finders), ",".join(finders), *own])
    return tables.format_table({column: [row[i] for row in rows] for i, column in enumerate([*COLUMNS, *methods])})
