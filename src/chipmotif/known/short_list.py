"""Testing every known motif, and choosing those that each add something to the ones before them."""

import heapq
import math
from dataclasses import dataclass

import numpy as np

from chipmotif.formats.motifs.jaspar import Collection
from chipmotif.known.enrichment_test import SHARES, EnrichmentTest, Hits, Tested, confounders
from chipmotif.matrices import roles
from chipmotif.matrices.centrality import centrality, centrality_of_reaches
from chipmotif.matrices.copies import copied_sites
from chipmotif.matrices.scanning import Scanner, ScoreMatrix
from chipmotif.model.motif import Sites, is_repeat, similarity
from chipmotif.model.search_input import SearchInput
from chipmotif.threads import parallel_map

LISTED, EXPLAINED, REPEAT, WEAK, ABSENT = "listed", "explained", "repeat", "weak", "not enriched"
LEVEL = 0.05
MOST_LISTED = 20  # each costs a new regression, and nobody reads further
SAME_MOTIF = 0.9  # the similarity from which a motif is a listed one again, as in the vetting of a search
# A less similar motif is also a twin if it keeps under this share of its gain: it only catches the other's weak sites.
KIN_MOTIF, KIN_KEPT = 0.8, 0.25
MOST_KEPT = 0.5  # a motif is explained if it keeps less than this share of its gain beside the listed ones
MOST_COPIES = 0.5  # where a greater share of the bound sites lies in copies of one sequence, the motif is a repeat's
_USUAL_THRESHOLD = 1  # its place among the SHARES: common enough to count in a small set
_MOST_ODDS = 20.0  # so that no one background sequence decides the expected share
_BASES_FOR_THREADS = 4_000_000  # with fewer, threads mostly wait for the interpreter
_COMPARED_SITES = 2000  # enough for the share of copies to about 0.01


@dataclass
class Known:
    """One known motif's result. The shares and the centrality are those of the sites that reach `threshold`."""

    index: int  # in the collection
    matrix: np.ndarray
    tested: Tested
    tested_threshold: float
    threshold: float
    bound_share: float
    background_share: float
    expected_share: float  # in the background, once it is weighted to the bound sequences' composition
    log2_enrichment: float
    centrality: float
    log_q: float = 0.0
    status: str = ABSENT
    log_adjusted_p: float = math.nan  # of a listed motif: beside the earlier ones, times the number of motifs
    explained_by: "Known | None" = None


def enriched(collection: Collection, data: SearchInput, threads: int) -> list[Known]:
    """Every motif of the collection: the listed ones in their order, then the others by significance."""
    scanner = Scanner(data.sequences, data.both_strands)
    covariates, frequencies = confounders(data), data.base_frequencies()
    test = EnrichmentTest(data, covariates)
    describer, matrices = _Describer(data, test), np.split(collection.columns, np.cumsum(collection.widths)[:-1])
    kept: dict[int, Hits] = {}  # of the motifs that may be tested again

    def tested(index: int) -> Known:
        matrix = matrices[index].astype(float)
        hits = Hits.of(scanner, ScoreMatrix.of(matrix, frequencies))
        one = describer.described(index, matrix, hits, test(hits))
        if one.tested.log_p <= math.log(LEVEL):
            kept[index] = hits
        return one

    many_bases = len(data.sequences.codes) > _BASES_FOR_THREADS
    every = parallel_map(tested, range(len(matrices)), threads if many_bases else 1)
    every.sort(key=lambda one: -one.tested.gain)
    log_q = np.array([one.tested.log_p for one in every]) + np.log(len(every) / np.arange(1, len(every) + 1))
    for one, value in zip(every, np.minimum.accumulate(log_q[::-1])[::-1].tolist()):
        one.log_q, one.status = min(value, 0.0), WEAK if value <= math.log(LEVEL) else ABSENT
    chooser = _Chooser(data, scanner, covariates, kept, len(every))
    listed = chooser.choose([one for one in every if one.status == WEAK])
    weigher = roles.Weigher(data)
    listed.sort(key=lambda one: -_rank_score(one, scanner, weigher))
    return listed + [one for one in every if one.status != LISTED]


def _rank_score(one: Known, scanner: Scanner, weigher: roles.Weigher) -> float:
    """As for a found motif: its significance, raised by its tie to peak strength and lowered by the panel."""
    data, threshold = weigher.data, one.threshold - 1e-3  # it was kept in single precision
    scores = ScoreMatrix.of(one.matrix, data.base_frequencies())
    best = scanner.best_sites(scores)
    holds = best.scores >= threshold
    evidence = weigher.evidence(scores, threshold, holds, centrality(best[holds], data))
    strength_z = np.nan_to_num(evidence.correlation) * math.sqrt(evidence.peaks)
    z_squared = -2 * one.log_adjusted_p
    return math.sqrt(z_squared + roles.strength_bonus(z_squared, strength_z)) * evidence.weight


class _Describer:
    def __init__(self, data: SearchInput, test: EnrichmentTest) -> None:
        self.data, self.bound, self.others = data, int(data.bound.sum()), max(int((~data.bound).sum()), 1)
        self.summits = test.summits
        # With these weights, the background has the composition and the number of the bound sequences.
        odds = np.minimum(test.chances / (1 - test.chances), _MOST_ODDS) * ~data.bound
        self.weights = odds * self.bound / max(odds.sum(), 1e-12)

    def described(self, index: int, matrix: np.ndarray, hits: Hits, tested: Tested) -> Known:
        bound = self.data.bound[hits.holders]
        reaching = hits.sites.scores >= hits.thresholds[:, None]
        seen, due = (reaching & bound).sum(1) + 1, reaching @ self.weights[hits.holders] + 1
        # The test weighs sites by their scores, so its threshold is too loose for a plain count of them.
        best = int(((seen * np.log(seen / due) - seen + due) * (seen > due)).round(2).argmax())
        if tested.log_p > math.log(LEVEL):  # the best of four would make chance look like enrichment
            best = _USUAL_THRESHOLD
        sites = np.flatnonzero(reaching[best] & bound)
        holders, width = hits.holders[sites], len(matrix)
        reaches = np.abs(hits.sites.positions[sites] + (width - 1) / 2 - self.summits[holders])
        return Known(
            index,
            matrix,
            tested,
            tested_threshold=float(hits.thresholds[tested.best_try % len(SHARES)]),
            threshold=float(hits.thresholds[best]) if len(hits.holders) else math.nan,
            bound_share=len(sites) / self.bound,
            background_share=(int(reaching[best].sum()) - len(sites)) / self.others,
            expected_share=float(due[best] - 1) / self.bound,
            log2_enrichment=math.log2(seen[best] / due[best]),
            centrality=centrality_of_reaches(holders, reaches, width, self.data).value,
        )


class _Chooser:
    """Forward selection. A motif is tested without the sites of those chosen, and with their scores as covariates."""

    def __init__(
        self, data: SearchInput, scanner: Scanner, covariates: list[np.ndarray], hits: dict[int, Hits], count: int
    ) -> None:
        self.data, self.scanner, self.covariates, self.hits = data, scanner, list(covariates), hits
        self.test: EnrichmentTest  # beside the chosen motifs, so there is none before the first
        self.log_count = math.log(count)
        self.claimed = np.zeros(len(data.sequences.codes), bool)
        self.chosen: list[Known] = []  # the listed motifs and the repeats
        self.profiles = np.zeros((0, len(data.bound)), np.float32)  # their standardised weights in the bound sequences

    def choose(self, candidates: list[Known]) -> list[Known]:
        # A gain seldom grows when another motif is chosen, so only the head of the queue needs a new test.
        queue = [(-one.tested.gain, place, 0, one.tested) for place, one in enumerate(candidates)]
        while queue and len(self.chosen) < MOST_LISTED:
            _, place, tested_beside, tested = heapq.heappop(queue)
            one = candidates[place]
            if tested.log_p + self.log_count > math.log(LEVEL):
                break
            if tested_beside < len(self.chosen):
                tested = self._retested(one)
                if tested.gain < MOST_KEPT * one.tested.gain:
                    one.explained_by = self._likest(one)
                heapq.heappush(queue, (-tested.gain, place, len(self.chosen), tested))
            elif twin := self._twin(one, tested):
                one.explained_by = twin
            else:
                self._add(one, tested)
        for one in candidates:
            if one.status == WEAK and self.chosen:
                if not one.explained_by and self._retested(one).gain < MOST_KEPT * one.tested.gain:
                    one.explained_by = self._likest(one)
                one.status = EXPLAINED if one.explained_by else WEAK
        return [one for one in self.chosen if one.status == LISTED]

    def _unclaimed(self, one: Known) -> Hits:
        hits = self.hits[one.index]
        return hits[np.flatnonzero(~self.claimed[hits.sites.positions + hits.sites.width // 2])]

    def _retested(self, one: Known) -> Tested:
        return self.test(self._unclaimed(one))

    def _twin(self, one: Known, tested: Tested) -> Known | None:
        both, least = self.data.both_strands, KIN_MOTIF if tested.gain < KIN_KEPT * one.tested.gain else SAME_MOTIF
        return next((other for other in self.chosen if similarity(one.matrix, other.matrix, both) >= least), None)

    def _likest(self, one: Known) -> Known:
        """The chosen motif whose scores in the bound sequences go most closely with this one's."""
        hits = self.hits[one.index]
        weights = np.maximum(hits.sites.scores - one.tested_threshold + 1, 0)
        return self.chosen[int((self.profiles[:, hits.holders] @ weights).round(2).argmax())]

    def _add(self, one: Known, tested: Tested) -> None:
        hits, bound = self.hits[one.index], self.data.bound
        own = self._unclaimed(one)
        sites = own.sites[own.sites.scores >= own.thresholds[tested.best_try % len(SHARES)]]
        one.status, one.explained_by = REPEAT if self._is_genomic_repeat(one, sites) else LISTED, None
        if one.status == LISTED:
            one.log_adjusted_p = tested.log_p + self.log_count
        self.chosen.append(one)
        # All its sites are claimed, or a near twin would pass for new by a sequence's second one.
        scores = ScoreMatrix.of(one.matrix, self.data.base_frequencies())
        self.claimed[self.scanner.sites_above(scores, one.tested_threshold - 1e-3).bases()] = True
        columns = np.zeros((2, len(bound)))
        columns[:, hits.holders] = hits.weights(self.data.sequences.starts[:-1] + self.data.summits)[
            [0, one.tested.best_try]
        ]
        self.covariates += list(columns)
        self.test = EnrichmentTest(self.data, self.covariates)
        profile = (columns[1] - columns[1, bound].mean()) * bound
        self.profiles = np.vstack([self.profiles, profile / max(np.linalg.norm(profile), 1e-9)], dtype=np.float32)

    def _is_genomic_repeat(self, one: Known, sites: Sites) -> bool:
        """A piece of a transposon, or against shuffles a microsatellite, unless the factor seems to bind it."""
        data = self.data
        sites = sites[data.bound[data.sequences.locate(sites.positions)[0]]]
        at_summits = centrality(sites, data).at_summits
        if not len(sites) or (at_summits and not self.chosen):
            return False
        if data.background == "shuffled" and is_repeat(one.matrix) and not at_summits:
            return True
        return bool(
            copied_sites(data, sites[np.arange(0, len(sites), 1 + len(sites) // _COMPARED_SITES)], data.bound).mean()
            > MOST_COPIES
        )
