"""Find a motif, test it, erase it, and search again."""

import math
from dataclasses import dataclass, replace

import numpy as np

from chipmotif import messages
from chipmotif.matrices.copies import copied_sites, whole_copies
from chipmotif.matrices.roles import strength_bonus
from chipmotif.matrices.scanning import Scanner, ScoreMatrix
from chipmotif.methods.auto.candidates import FINAL_ROUNDS, Candidate, next_candidate
from chipmotif.methods.auto.polish import polished
from chipmotif.methods.auto.positions import Positions
from chipmotif.methods.auto.refinement import Draft, Refiner
from chipmotif.methods.auto.seeds import Seeder
from chipmotif.methods.auto.state import SearchState
from chipmotif.methods.interface import Discovery, Effort, Finding
from chipmotif.model.motif import Sites, is_repeat, similarity
from chipmotif.model.search_input import SearchInput

# Values not derived here were chosen by trial, mostly on half of the 52 ChIP-seq sets of docs/benchmarks.md.
DUPLICATE_SIMILARITY = 0.85  # A motif this similar to an earlier one comes from that motif's leftover sites.
MAX_DUPLICATES = 2  # After more duplicates than this the search stops, since each one costs a whole round.
FEW_BOUND = 3000  # With fewer bound sequences, holding some out can hide a co-factor, so it is sought again in all.
ERASED_BITS_BELOW = 2.0  # Sites this far below the threshold are erased too, or they would return as a new motif.
REPEAT_WEIGHT = 0.7  # A simple repeat's score is scaled by this, so it needs twice the likelihood gain of a rival.
COPY_WEIGHT = 0.5  # A piece of a transposon is scaled down further, since conserved copies give a sharp matrix.
MIN_COPIED_SHARE = 0.6  # A motif counts as such a piece only if a clear majority of its sites are copies.
FREE_COPIES = 3  # This many such pieces do not count towards max_motifs, so that they cannot crowd out the factor.
COLUMN_PENALTY = 6.0  # This is Akaike's penalty for a column's three free values, which gain likelihood by chance.
# The Bonferroni bound is loose, so the best chance word stays above this log p. A first motif below it is listed.
WORTH_A_LOOK_LOG_P = 2.0


@dataclass(frozen=True)
class Options:
    max_width: int
    significance: float
    use_summits: bool


def search(data: SearchInput, options: Options, effort: Effort) -> Discovery:
    state = SearchState.of(data, effort.seed, effort.threads)
    use_summits = options.use_summits and (data.background != "evidence" or data.locations is not None)
    seeder = Seeder(state, options.max_width, use_summits, effort.seed)
    positions = Positions(data) if use_summits else None
    unerased = Scanner(data.sequences, data.both_strands, effort.threads)
    findings: list[Finding] = []
    duplicates = copies = repeats = 0
    with messages.progress("Searching", effort.max_motifs) as update:
        while duplicates <= MAX_DUPLICATES:
            refiner = Refiner(state, state.whole, positions, options.max_width)
            thorough = data.bound.sum() < FEW_BOUND or repeats == len(findings)
            candidate = next_candidate(seeder, refiner, thorough)
            if candidate is None:
                break
            significant = candidate.log_p <= math.log(options.significance)
            if not significant and (findings or candidate.word_log_p > WORTH_A_LOOK_LOG_P):
                break
            motif = candidate.motif
            likeness = (similarity(motif.matrix, old.matrix, data.both_strands) for old in findings)
            duplicate = max(likeness, default=0) > DUPLICATE_SIMILARITY
            if not duplicate:
                motif = polished(motif, refiner) if findings else _best_of_two_starts(motif, refiner, candidate.log_p)
            scores = ScoreMatrix.of(motif.matrix, state.base_frequencies)
            threshold = refiner.without_bonus(motif).threshold
            sites = unerased.sites_above(scores, threshold).without_overlaps()
            if state.conservation:
                best = unerased.best_sites(scores)
                conserved = best.scores - state.conservation.discounts(best, scores) >= threshold - 1e-9
                sites = sites[conserved[data.sequences.locate(sites.positions)[0]]]
            # A transposon that the summits lie in is what the factor binds, so all its pieces compete as usual.
            in_bound = sites[data.bound[data.sequences.locate(sites.positions)[0]]]
            limit = MIN_COPIED_SHARE * len(in_bound)
            copied = motif.bonus is None and copied_sites(data, in_bound, data.bound).sum() > limit
            if duplicate:
                duplicates += 1
            else:
                weight = COPY_WEIGHT if copied else REPEAT_WEIGHT if is_repeat(motif.matrix) else 1
                findings.append(_finding(candidate, motif, weight * _score(motif, refiner, candidate.log_p), sites))
                copies += copied
                repeats += weight < 1
            counted = len(findings) - min(copies, FREE_COPIES)
            if not significant or counted == effort.max_motifs:
                break
            erased = state.scanner.sites_above(scores, threshold - ERASED_BITS_BELOW)
            if copied:
                erased = Sites.of_bases(np.union1d(erased.bases(), whole_copies(data, sites)))
            seeder.erase(erased)
            state = state.without(erased)
            update(counted)
    ranked = sorted(findings, key=lambda found: -found.score)
    return Discovery(ranked, uses_evidence=True, significance=options.significance)


def _best_of_two_starts(motif: Draft, refiner: Refiner, log_p: float) -> Draft:
    """The first motif, polished as it is or after a refinement on the unadjusted evidence, whichever scores higher.

    Adjusting takes part of a motif's own composition out of the evidence, which can trap the refinement in a blend
    with a commoner pattern. Both are judged on the adjusted evidence.
    """
    if not refiner.state.has_real_background:
        return polished(motif, refiner)
    plain = replace(refiner, part=replace(refiner.part, evidence=refiner.state.data.strength))
    other = polished(plain.improved(plain.thresholded(motif.matrix, motif.bonus, motif.best), FINAL_ROUNDS), plain)
    starts = polished(motif, refiner), refiner.thresholded(other.matrix, other.bonus, other.best)
    return max(starts, key=lambda one: _score(one, refiner, log_p))


def _score(motif: Draft, refiner: Refiner, log_p: float) -> float:
    """score = sqrt(max(z² + crowding + min(8 strength², 2 z²) - 6 width, -2 log p)).

    z is the z-score of the evidence of the sequences with a site, and strength is that of their peak ranks.
    crowding is the log-likelihood that the sites gain by lying near the summits.
    """
    crowding = 0.0
    if refiner.positions is not None and motif.bonus is not None:
        plain = refiner.without_bonus(motif)
        sites = plain.best[(plain.best.scores >= plain.threshold) & refiner.part.bound]
        crowding = max(refiner.positions.crowding(sites.positions + sites.width // 2, sites.width)[1], 0.0)
    strength = refiner.state.strength_z(motif.best.scores >= motif.threshold)
    gain = motif.z**2 + crowding + strength_bonus(motif.z**2, strength)
    gain -= COLUMN_PENALTY * len(motif.matrix)
    # z is bounded by the number of sequences, so in a small set the penalty can exceed all that a real motif gains.
    return math.sqrt(max(gain, -2 * log_p, 0.0))


def _finding(candidate: Candidate, motif: Draft, score: float, sites: Sites) -> Finding:
    view = {
        "log10_p_word": round(min(candidate.word_log_p, 0) / math.log(10), 3),
        "log10_p_held_out": round(candidate.held_out_log_p / math.log(10), 3),
        "uses_summits": motif.bonus is not None,
    }
    columns = {"word": candidate.word}
    return Finding(motif.matrix, score, candidate.log_p, sites, columns, view, candidate.held_out_auroc)
