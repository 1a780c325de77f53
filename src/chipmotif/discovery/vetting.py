"""Which of a method's motifs are listed, and why the others are set aside. Every method's motifs pass through here.

A method's p-value allows for its search, but says only that a motif tells the bound sequences from the others.
Here each motif's gain in log-likelihood (`site_model.py`) is measured twice: as the method saw it, and with the
rival explanation taken out. What it loses is added to the log of its p-value.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from chipmotif.discovery.site_model import SiteModel
from chipmotif.matrices.centrality import centrality
from chipmotif.matrices.copies import copied_sites
from chipmotif.matrices.scanning import Scanner, ScoreMatrix
from chipmotif.methods.interface import Discovery, Effort, Finding, motif_id
from chipmotif.model import composition
from chipmotif.model.motif import Sites, information, is_repeat, similarity
from chipmotif.model.search_input import SearchInput
from chipmotif.results.model import CHANCE, COMPOSITION, EARLIER, REPEAT
from chipmotif.search_input.inputs import reshuffled_without

# A search gains up to about this much log-likelihood by chance, beyond the matrix's information in nats. A motif
# that keeps more is significant whatever it lost. Both were chosen on a genome redrawn from its own dinucleotides.
SEARCH_COST, SEARCH_COST_PER_COLUMN = 4.0, 1.0
# No search tries fewer than the words of up to nine bases, whose number is e to this power. So a motif is never more
# significant than its own sites, less this, whatever the test of its seed word said.
LEAST_SEARCH_COST = 12.0
# A motif that fails with this share of its gain left was marginal to begin with, and nothing has explained it.
MIN_KEPT = 0.7
WEAK_SITE_BITS = 2.0  # a listed motif also claims its sites this far below its threshold, which would pass for another
# A motif is a piece of a repeat if more than the first share of its sites are copies, and the other sites give
# less than the second share of its gain.
MIN_COPIES, MIN_OWN_GAIN = 0.25, 0.4
# Runs and microsatellites occur under once a kilobase in genomes, and never in shuffles.
GENOMIC_REPEATS_PER_BASE = 1e-3
# In a wide matrix, the six sharpest columns must hold this many bits beyond its own GC content. Matrices fitted to a
# genome without motifs stay below 4.6, and GC boxes, the least sharp of real motifs by this measure, reach 5.7.
DIFFUSE_WIDTH, SHARP_COLUMNS, MIN_SHARP_BITS = 16, 6, 5.0
# Any new background takes away what a motif gained from the chance of the old one, which its p-value allows for
# already. So a loss against new shuffles counts only where less than this share of the gain is left.
MAX_RESHUFFLED_GAIN = 0.5
SAME_MOTIF = 0.9  # the similarity from which a motif is a listed one again, with other flanks
MIN_BREAK_BITS = 3.0  # in the three columns that depart most from a repeat; those of random windows seldom reach it
_HEART_WIDTH = 5  # about one half-site


@dataclass(frozen=True)
class Vetted:
    index: int  # among the method's findings
    finding: Finding  # if it is listed, its p-value allows for composition and for the motifs before it
    repeat: bool  # it is a simple repeat, or its sites are copies
    reason: str = ""  # why it is set aside
    explained_by: str = ""  # the listed motif that its sites overlap most, if that is the reason


def vet(discovery: Discovery, data: SearchInput, effort: Effort) -> tuple[list[Vetted], list[Vetted]]:
    """The listed motifs, and those that were set aside on the way.

    If nothing else is listed, the best motif that may be chance is, as a lead for a larger set.
    """
    listed: list[Vetted] = []
    aside: list[Vetted] = []
    if not discovery.findings:
        return listed, aside
    vetter = _Vetter(discovery, data, effort)
    for index, finding in enumerate(discovery.findings):
        if len(listed) == effort.max_motifs:
            break
        vetted = vetter.vetted(index, finding)
        if not vetted.reason:
            vetter.claim(finding)
        (aside if vetted.reason else listed).append(vetted)
    lead = next((one for one in aside if one.reason == CHANCE), None)
    if lead and not listed:
        return [replace(lead, reason="")], [one for one in aside if one is not lead]
    return listed, aside


class _Vetter:
    def __init__(self, discovery: Discovery, data: SearchInput, effort: Effort) -> None:
        self.data, self.log_level = data, math.log(discovery.significance)
        self.lengths = data.sequences.base_counts.sum(1)
        labels = data.bound.astype(float)
        seen, measured = (data.evidence, data.strength) if discovery.uses_evidence else (labels, labels)
        # A shuffle has the composition of its source, so there is none to allow for.
        shuffled = data.background == "shuffled"
        covariates = [] if shuffled else composition.covariates(data.sequences, data.summits, data.both_strands)
        self.as_seen = SiteModel(seen, np.ones(len(seen)), [])
        self.adjusted = SiteModel(measured, self.lengths, covariates)
        self.scanner = Scanner(data.sequences, data.both_strands, effort.threads)
        self.claims = np.zeros(len(data.sequences.codes), np.uint8)  # each base's listed motif, counted from 1
        self.listed_bases = np.zeros(len(data.sequences.codes), bool)  # those of the listed motifs' own sites
        self.listed: list[Finding] = []
        self.reshuffled: Scanner | None = None  # of the input without `listed_bases`, once it is needed
        self.seed, self.threads = effort.seed, effort.threads

    def claim(self, finding: Finding) -> None:
        self.listed.append(finding)
        if len(finding.sites):
            scores = ScoreMatrix.of(finding.matrix, self.data.base_frequencies())
            weak = self.scanner.sites_above(scores, _threshold(finding.sites) - WEAK_SITE_BITS)
            bases = np.concatenate([finding.sites.bases(), weak.bases()])
            self.listed_bases[finding.sites.bases()] = True
            self.reshuffled = None
            self.claims[bases[self.claims[bases] == 0]] = len(self.listed)

    def vetted(self, index: int, finding: Finding) -> Vetted:
        sites, sign = finding.sites, -1 if finding.depleted else 1
        seen = sign * self.as_seen.gain(self._holds(sites))
        gain = sign * self.adjusted.gain(self._holds(sites))
        cost = SEARCH_COST + (SEARCH_COST_PER_COLUMN + math.log(2) * information(finding.matrix)).sum()
        # Without a p-value, the motif gets the benefit of the doubt, and is judged only by what it loses.
        own_log_p = min(cost - seen, 2 * self.log_level) if math.isnan(finding.log_p) else finding.log_p

        # A word's p-value may rest on its conserved sites alone, so the matrix's do not show all of the evidence.
        least_cost = -math.inf if self.data.orthologs or math.isnan(finding.log_p) else LEAST_SEARCH_COST

        def log_p(kept: float) -> float:
            lost = max(seen - kept, 0) if kept > 0 else math.inf
            return min(0.0, max(own_log_p, min(own_log_p + lost, cost - kept), least_cost - kept))

        def gain_of(chosen: np.ndarray) -> float:
            return gain if chosen.all() else sign * self.adjusted.gain(self._holds(sites[chosen]))

        in_own_set = self.data.bound[self.data.sequences.locate(sites.positions)[0]] != finding.depleted
        copied = copied_sites(self.data, sites, self.data.bound != finding.depleted)
        copies = copied[in_own_set].sum() > MIN_COPIES * in_own_set.sum()
        if copies:
            own = gain_of(~copied)
            copies = own < MIN_OWN_GAIN * gain or log_p(own) > self.log_level
        vetted = Vetted(index, finding, bool(copies) or _is_simple_repeat(finding.matrix))

        if max(own_log_p, least_cost - max(seen, gain)) > self.log_level:
            return replace(vetted, reason=CHANCE, finding=_with_log_p(finding, log_p(max(seen, gain))))
        if vetted.repeat and self._any_genome_has(sites, copies):
            return replace(vetted, reason=REPEAT)
        artefact = _is_diffuse(finding.matrix) or (finding.depleted and self.data.background == "shuffled")
        if artefact or (log_p(gain) > self.log_level and gain < MIN_KEPT * seen):
            return replace(vetted, reason=COMPOSITION)
        for rank, earlier in enumerate(self.listed):
            if similarity(finding.matrix, earlier.matrix, self.data.both_strands) >= SAME_MOTIF:
                return replace(vetted, reason=EARLIER, explained_by=motif_id(rank))
        claims = self.claims[_hearts(sites, finding.matrix)]
        unclaimed = min(gain, gain_of(claims == 0))
        added = min(unclaimed, gain - self._lost_to_new_shuffles(finding))
        final = log_p(added)
        if final > self.log_level and (added >= MIN_KEPT * gain or not self.listed):
            return replace(vetted, reason=CHANCE, finding=_with_log_p(finding, final))
        if final > self.log_level:
            # Where the sites are not its own, the strongest motif has distorted the shuffles most.
            rank = int(np.bincount(claims, minlength=2)[1:].argmax()) if added == unclaimed else 0
            return replace(vetted, reason=EARLIER, explained_by=motif_id(rank))
        return replace(vetted, finding=_with_log_p(finding, final))

    def _lost_to_new_shuffles(self, finding: Finding) -> float:
        """The gain that a motif owes to the listed ones through the shuffles.

        A shuffle spreads the bases of a listed motif over the whole sequence. Any word that avoids those bases then
        looks enriched in the real sequences. So the motif is tested again, against shuffles of what is left.
        """
        if self.data.background != "shuffled" or not self.listed_bases.any() or not len(finding.sites):
            return 0.0
        scores, threshold = ScoreMatrix.of(finding.matrix, self.data.base_frequencies()), _threshold(finding.sites)
        if self.reshuffled is None:
            rest = reshuffled_without(self.data, self.listed_bases, self.seed, self.threads)
            self.reshuffled = Scanner(rest, self.data.both_strands, self.threads)
        scanners = self.scanner, self.reshuffled
        before, after = (self.adjusted.gain(one.best_sites(scores).scores >= threshold) for one in scanners)
        return max(before - after, 0.0) if after < MAX_RESHUFFLED_GAIN * before else 0.0

    def _any_genome_has(self, sites: Sites, copies: bool) -> bool:
        """Whether a repeat is no more than what genomic sequence brings along, rather than what the factor binds."""
        at_summits = centrality(sites, self.data).at_summits
        if copies:
            return not at_summits or bool(self.listed)
        holds, bound = self._holds(sites), self.data.bound
        excess = (holds[bound].mean() - holds[~bound].mean()) / self.lengths[bound].mean()
        return self.data.background == "shuffled" and not at_summits and excess < GENOMIC_REPEATS_PER_BASE

    def _holds(self, sites: Sites) -> np.ndarray:
        holds = np.zeros(len(self.data.sequences), bool)
        holds[self.data.sequences.locate(sites.positions)[0]] = True
        return holds


def _is_diffuse(matrix: np.ndarray) -> bool:
    """Whether a wide matrix is little more than its own GC content. It can memorise a few dozen sequences."""
    mean = (matrix.mean(0) + matrix.mean(0)[::-1]) / 2
    sharpest = np.sort(information(matrix, np.maximum(mean, 1e-3)))[-SHARP_COLUMNS:]
    return len(matrix) >= DIFFUSE_WIDTH and sharpest.sum() < MIN_SHARP_BITS


def _is_simple_repeat(matrix: np.ndarray) -> bool:
    """A run or a microsatellite, unless the matrix also has sharp columns that break the pattern."""
    if not is_repeat(matrix):
        return False
    phases = np.arange(len(matrix))
    patterns = [np.array([matrix[phase % period :: period].mean(0) for phase in phases]) for period in range(1, 5)]
    return any(np.sort(information(matrix, np.maximum(one, 1e-3)))[-3:].sum() < MIN_BREAK_BITS for one in patterns)


def _threshold(sites: Sites) -> float:
    """A method's sites need not come from a threshold, so a stray weak one must not set it."""
    return float(np.percentile(sites.scores, 2, method="lower"))


def _with_log_p(finding: Finding, log_p: float) -> Finding:
    return finding if math.isnan(finding.log_p) else replace(finding, log_p=log_p)


def _hearts(sites: Sites, matrix: np.ndarray) -> np.ndarray:
    """The position of each site's most informative stretch, which a long flank does not move."""
    width = min(_HEART_WIDTH, len(matrix))
    column = int(np.convolve(information(matrix), np.ones(width), "valid").argmax()) + width // 2
    return sites.positions + np.where(sites.reverse, sites.width - 1 - column, column)
