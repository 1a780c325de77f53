"""Refine the best seed, mask its sites, and repeat (figure 1 of the paper)."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from chipmotif import messages
from chipmotif.errors import InputError
from chipmotif.matrices.scanning import Scanner
from chipmotif.matrices.words import WordIndex, all_words, word_cost
from chipmotif.methods.interface import SPARE_MOTIFS, Discovery, Effort, Extras, Finding
from chipmotif.methods.motifrg.design import regression_for
from chipmotif.methods.motifrg.matrix import FittedMatrix, MatrixFitter
from chipmotif.methods.motifrg.options import Options
from chipmotif.methods.motifrg.refinement import Pattern, Refiner
from chipmotif.methods.motifrg.regression import Regression, counts_of
from chipmotif.methods.motifrg.variants import turned_view, variants_of, variants_table
from chipmotif.model import streams
from chipmotif.model.search_input import SearchInput
from chipmotif.model.statistics import log_normal_tail

SIGNS = {"both": (1, -1), "enriched": (1,), "depleted": (-1,)}
# `word_cost` shares its probability among one- and twofold letters. B, D, H and V add 4 / 30 to that of 1.
_THREEFOLD_COST = math.log(1 + 4 / 30)


class Found(NamedTuple):
    pattern: Pattern
    log_p: float
    fitted: FittedMatrix


EMPTY_FILES = {"variants.tsv": variants_table([])}


def search(data: SearchInput, options: Options, effort: Effort) -> Discovery:
    """The views, as JSON:

    Discovery.view: `sets` ({name, sequences} of the foreground, then of the background), `covariates`
    (names) and `weights`. Finding.view: `word`, `enriched_in` (a set's name) and `variants`, which are
    the rows of variants.tsv with the word itself first. There `in_motif` is a boolean and NA is null.
    """
    if options.max_width < options.seed_width:
        raise InputError("max_width is below seed_width.", "Change one of them.")
    if options.direction == "both" and data.background == "shuffled":
        # A shuffle scatters the pieces of a motif into words that the real sequences lack, which only look depleted.
        options = replace(options, direction="enriched")
    model, covariates = regression_for(data, options)
    unmasked = WordIndex(data.sequences, data.both_strands, effort.threads)
    found = sorted(_motifs(data, unmasked, model, options, effort), key=lambda one: -abs(one.pattern.z))
    best_enriched = next((one for one in found if one.pattern.sign > 0), None)
    found.sort(key=lambda one: one is not best_enriched)
    findings = [_finding(one, unmasked, model, data, options) for one in found]
    sizes = int(data.bound.sum()), int((~data.bound).sum())
    sets = [{"name": name, "sequences": size} for name, size in zip(data.set_names, sizes)]

    def extras(listed: dict[int, Finding]) -> Extras:
        table = variants_table([finding.view["variants"] for finding in listed.values()])
        return Extras({"variants.tsv": table}, {"sets": sets, "covariates": covariates, "weights": options.weights})

    return Discovery(findings, extras, turned_view=turned_view)


def _motifs(
    data: SearchInput, unmasked: WordIndex, model: Regression, options: Options, effort: Effort
) -> Iterator[Found]:
    sequences, frequencies = data.sequences, data.base_frequencies()
    index = WordIndex(sequences, data.both_strands, effort.threads)
    seeds = _seeds(index, model, options)
    rng = np.random.default_rng([effort.seed, streams.BOOTSTRAP])
    # Each motif costs a whole search, so extra motifs are sought only if few were asked for.
    wanted = max(effort.max_motifs, SPARE_MOTIFS)
    with messages.progress("Refining seeds", wanted) as update:
        for number in range(wanted):
            refiner = Refiner(index, model, [model.resampled(rng) for _ in range(options.bootstraps)], options)
            pattern = _next_pattern(refiner, unmasked, seeds, enriched_first=number == 0)
            if pattern is None:
                return
            matches = index.occurrences(pattern.word)
            scanner = Scanner(sequences, data.both_strands, effort.threads)
            fitter = MatrixFitter(scanner, model, frequencies, pattern.sign)
            fitted = fitter.refined(matches, options.max_width) if options.refine_matrix else fitter.of_word(matches)
            yield Found(pattern, _log_p(pattern, index, model), fitted)
            for sites in (matches, fitted.sites):
                index.erase(sites)
                sequences = sequences.erased(sites.positions, sites.width)
            update(number + 1)


def _seeds(index: WordIndex, model: Regression, options: Options) -> dict[int, list[str]]:
    """The enriched (1) and depleted (-1) seeds before any masking, which makes a motif's parts look depleted."""
    words = all_words(options.seed_width, index.both_strands)
    fits = model.fit_words(index, words)
    return {
        sign: [words[i] for i in np.flatnonzero(fits.strength(sign, options.min_share, options.min_ratio))]
        for sign in SIGNS[options.direction]
    }


def _next_pattern(
    refiner: Refiner, unmasked: WordIndex, seeds: dict[int, list[str]], enriched_first: bool
) -> Pattern | None:
    """The best refinement of the best seeds. With `enriched_first`, a depleted one only if there is no other."""
    options, scored = refiner.options, {}
    for sign, words in seeds.items():
        scores = refiner.model.fit_words(refiner.index, words).strength(sign, options.min_share, options.min_ratio)
        scored[sign] = [Pattern(word, word, sign * score) for word, score in zip(words, scores.tolist()) if score]
    for group in list(scored.values()) if enriched_first else [list(itertools.chain(*scored.values()))]:
        best = sorted(group, key=lambda pattern: -abs(pattern.z))[: options.seeds_refined]
        refined = [refiner.refined(pattern) for pattern in best]
        fits = refiner.model.fit_words(unmasked, [pattern.word for pattern in refined])
        standing = [
            one for i, one in enumerate(refined) if fits.strength(one.sign, options.min_share, options.min_ratio)[i]
        ]
        winner = max(standing, key=lambda pattern: abs(pattern.z), default=None)
        if winner and abs(winner.z) >= options.min_z:
            return winner
    return None


def _log_p(pattern: Pattern, index: WordIndex, model: Regression) -> float:
    """Two-sided, with a Bonferroni weight for every word that the search could have reached.

    Unequal weights would pass for more sequences than there are, so they are left out. The test is the
    likelihood ratio, since Wald's tail is far too small for a rare word in sets of unlike size.
    """
    word = pattern.word
    fit = replace(model, weights=(model.weights > 0).astype(float)).fit_counts(counts_of(index, word))
    cost = word_cost(word) + _THREEFOLD_COST * len(word.replace("N", ""))
    z = math.sqrt(fit.deviance) if pattern.sign * fit.z > 0 else 0
    return min(0.0, math.log(2) + log_normal_tail(z) + cost)


def _finding(found: Found, unmasked: WordIndex, model: Regression, data: SearchInput, options: Options) -> Finding:
    pattern = found.pattern
    variants = variants_of(pattern.word, unmasked, model, options.min_z)
    owner = data.set_names[pattern.sign < 0]
    columns = {
        "word": pattern.word,
        "direction": "enriched" if pattern.sign > 0 else "depleted",
        "enriched_in": owner,
        "word_foreground_share": variants[0]["foreground_share"],
        "word_background_share": variants[0]["background_share"],
    }
    view = {"word": pattern.word, "enriched_in": owner, "variants": variants}
    # Masking removes more from one set than from the other, so a word must also stand without it.
    log_p = max(found.log_p, _log_p(pattern, unmasked, model))
    return Finding(found.fitted.matrix, pattern.z, log_p, found.fitted.sites, columns, view, depleted=pattern.sign < 0)
