"""The default search on simulated sequences with known answers."""

import math
from dataclasses import replace

import numpy as np
import pytest

from chipmotif import messages
from chipmotif.discovery.vetting import vet
from chipmotif.matrices.flanks import local_frequencies
from chipmotif.matrices.scanning import Scanner, ScoreMatrix
from chipmotif.methods.auto import method
from chipmotif.methods.interface import Discovery, Effort
from chipmotif.methods.options import SearchSettings
from chipmotif.model.motif import is_repeat, normalised, similarity, word_matrix
from chipmotif.model.sequences import Sequences, decode
from chipmotif.search_input import inputs


def peaks(rng, count=400, length=150, gc=0.45):
    return rng.choice(4, (count, length), p=[(1 - gc) / 2, gc / 2, gc / 2, (1 - gc) / 2]).astype(np.uint8)


def plant(codes, word, rows, rng, spread=None, purity=0.92):
    matrix = purity * word_matrix(word) + (1 - purity) / 4
    room = codes.shape[1] - len(word)
    for row in rows:
        site = (rng.random((len(word), 1)) > matrix.cumsum(1)[:, :3]).sum(1)
        start = rng.integers(room) if spread is None else room // 2 + rng.integers(-spread, spread + 1)
        codes[row, start : start + len(word)] = site if rng.random() < 0.5 else 3 - site[::-1]
    return matrix


def as_input(codes, scores=None):
    sequences = Sequences.from_strings([decode(row) for row in codes])
    return inputs.against_shuffles(
        inputs.Candidates.of(sequences, np.full(len(codes), np.nan) if scores is None else scores), 1
    )


def search(data, threads=1, **options):
    return method.search(data, SearchSettings.of("auto", options, 1).own, Effort(5, 1, threads)).findings


def likeness(finding, word):
    return similarity(finding.matrix, word_matrix(word))


@pytest.mark.parametrize(
    "word",
    ["RTCRYNNNNNACG", "CGGNNNNNNNNNNNCCG", "RRRCATGYYYRRRCATGYYY", "TTCAGCACCNNGGACAGCGCCNNTAGGCATCA", "GATAAG"],
    ids=["spaced", "far apart", "palindrome", "long", "short"],
)
def test_a_motif_comes_out_whole_and_alone(word):
    rng = np.random.default_rng(len(word))
    codes = peaks(rng)
    plant(codes, word, range(240), rng)
    (found,) = search(as_input(codes))
    assert likeness(found, word) > 0.95
    assert len(word) <= len(found.matrix) <= len(word) + 6
    assert found.log_p < -20
    assert found.held_out_auroc > 0.65


def test_the_matrix_is_as_sharp_as_the_sites():
    rng = np.random.default_rng(1)
    codes = peaks(rng, 1500, 100)
    true = plant(codes, "TGASTCAGCA", range(1100), rng, purity=0.85)
    found = search(as_input(codes))[0].matrix
    errors = [np.abs(m[i : i + 10] - true).mean() for m in (found, found[::-1, ::-1]) for i in range(len(found) - 9)]
    assert min(errors) < 0.04


def test_secondary_motifs_are_distinct_and_in_order():
    rng = np.random.default_rng(2)
    codes = peaks(rng, 800)
    words = ["TGTTTACWY", "CCGGAAGTG", "RTGASTCAY"]
    for word, count in zip(words[::-1], (130, 260, 520)):
        plant(codes, word, rng.permutation(800)[:count], rng)
    found = search(as_input(codes))
    assert [likeness(finding, word) > 0.9 for finding, word in zip(found, words, strict=True)] == [True] * 3


def test_the_central_motif_wins_over_a_more_frequent_one():
    rng = np.random.default_rng(3)
    codes = peaks(rng, 400, 240)
    plant(codes, "ATGCAAATC", range(190), rng)
    plant(codes, "TCAAGGTCA", range(250, 400), rng, spread=10)
    assert likeness(search(as_input(codes))[0], "TCAAGGTCA") > 0.9
    assert likeness(search(as_input(codes), use_summits=False)[0], "ATGCAAATC") > 0.9


def test_the_motif_of_the_strong_peaks_wins_over_that_of_the_weak():
    rng = np.random.default_rng(4)
    codes = peaks(rng, 600, 100)
    plant(codes, "ATGCAAATC", range(200), rng)
    plant(codes, "TCAAGGTCA", range(400, 600), rng)
    assert likeness(search(as_input(codes, np.arange(600.0)))[0], "TCAAGGTCA") > 0.9
    assert likeness(search(as_input(codes, -np.arange(600.0)))[0], "ATGCAAATC") > 0.9


def test_a_repeat_is_found_but_does_not_outrank_the_factor():
    rng = np.random.default_rng(5)
    codes = peaks(rng, 600)
    plant(codes, "CACACACACACACACA", range(230), rng)
    assert is_repeat(search(as_input(codes))[0].matrix)
    plant(codes, "TCAAGGTCA", range(400, 600), rng)
    first, second, *_ = search(as_input(codes))
    assert likeness(first, "TCAAGGTCA") > 0.9
    assert is_repeat(second.matrix)


def plant_copies(codes, ancestor, rows, rng, centred=False):
    """Diverged copies of a transposon: a random part of it in each row, or its middle."""
    length = codes.shape[1]
    for row in rows:
        start = (len(ancestor) - length) // 2 if centred else rng.integers(len(ancestor) - length)
        kept = rng.random(length) > 0.12
        codes[row, kept] = ancestor[start : start + length][kept]


def test_a_transposon_takes_few_places_and_ranks_below_the_factor():
    rng = np.random.default_rng(10)
    codes = peaks(rng, 800)
    plant_copies(codes, peaks(rng, 1, 300)[0], range(140), rng)
    plant(codes, "TCAAGGTCA", range(660, 800), rng)
    data = as_input(codes)
    found = search(data)
    assert likeness(found[0], "TCAAGGTCA") > 0.9
    listed, aside = vet(Discovery(found, uses_evidence=True), data, Effort(5, 1, 1))
    assert [one.repeat for one in listed] == [False]
    assert {one.reason for one in aside} == {"repeat"}


@pytest.mark.parametrize("seed", range(3))
def test_a_motif_is_no_repeat_because_a_third_of_its_sites_lie_in_one(seed):
    rng = np.random.default_rng(seed)
    codes, ancestor = peaks(rng, 800), peaks(rng, 1, 300)[0]
    ancestor[140:149] = word_matrix("TCAAGGTCA").argmax(1)
    plant_copies(codes, ancestor, range(150), rng, centred=True)
    plant(codes, "TCAAGGTCA", range(500, 800), rng, purity=0.97)
    data = as_input(codes)
    first = vet(Discovery(search(data, use_summits=False), uses_evidence=True), data, Effort(5, 1, 1))[0][0]
    assert likeness(first.finding, "TCAAGGTCA") > 0.9
    assert not first.repeat
    assert len(first.finding.matrix) <= 14


def test_flanks_that_only_share_a_composition_are_trimmed():
    rng = np.random.default_rng(3)
    codes = peaks(rng, 1500)
    plant(codes, "SSSSSSSSSS" + "TCAAGGTCA" + "SSSSSSSSSS", range(1000), rng, spread=0, purity=0.35)
    plant(codes, "TCAAGGTCA", range(1000), rng, spread=0)
    found = search(as_input(codes))[0]
    assert likeness(found, "TCAAGGTCA") > 0.9
    assert len(found.matrix) <= 15


def test_a_transposon_that_the_summits_lie_in_keeps_its_rank():
    rng = np.random.default_rng(14)  # a transposon that holds no match to the planted motif
    codes = peaks(rng, 800)
    plant_copies(codes, peaks(rng, 1, 300)[0], range(200), rng, centred=True)
    plant(codes, "TCAAGGTCA", range(650, 800), rng)
    data = as_input(codes)
    found = search(data)
    assert vet(Discovery(found, uses_evidence=True), data, Effort(5, 1, 1))[0][0].repeat
    assert likeness(found[0], "TCAAGGTCA") < 0.75


def test_a_long_motif_in_few_sequences_has_a_score():
    rng = np.random.default_rng(12)
    codes = peaks(rng, 16)
    plant(codes, "TACTGTATATATATACAGTA", range(16), rng)
    found = search(as_input(codes))[0]
    assert found.log_p < math.log(0.05)
    assert found.score > 2


def test_copies_of_one_sequence_are_no_motif():
    codes = peaks(np.random.default_rng(6))
    codes[:40] = codes[0]
    assert all(finding.log_p > math.log(0.05) for finding in search(as_input(codes)))


def test_chance_is_rarely_significant():
    runs = [search(as_input(peaks(np.random.default_rng(seed), 200, 100))) for seed in range(30)]
    assert sum(any(finding.log_p < math.log(0.05) for finding in run) for run in runs) <= 3
    assert sum(not run for run in runs) >= 15


def test_threads_change_nothing():
    rng = np.random.default_rng(7)
    codes = peaks(rng, 1000)
    plant(codes, "TGTTTACWY", range(500), rng, spread=30)
    one, three = (search(as_input(codes), threads)[0] for threads in (1, 3))
    assert np.array_equal(one.matrix, three.matrix)
    assert (one.log_p, one.sites.positions.tolist()) == (three.log_p, three.sites.positions.tolist())


def test_one_strand_keeps_its_direction():
    rng = np.random.default_rng(8)
    codes = peaks(rng)
    codes[:200, 30:38] = [3, 2, 3, 0, 1, 0, 3, 0]
    found = search(replace(as_input(codes), both_strands=False))[0]
    assert similarity(found.matrix, word_matrix("TGTACATA"), both_strands=False) > 0.95
    assert not found.sites.reverse.any()


def test_a_background_one_base_longer_explains_nothing():
    rng = np.random.default_rng(9)
    bound, other = (
        inputs.Candidates.of(
            Sequences.from_strings([decode(row) for row in peaks(rng, 100, length)]), np.full(100, np.nan)
        )
        for length in (200, 201)
    )
    with messages.recorded() as record:
        data = inputs.against_background(bound, other, "given", inputs.Comparing(adjust=True, seed=1))
    assert record.warnings == []
    assert data.evidence[:100].min() > data.evidence[100:].max()


def in_islands(word, seed):
    """Peaks of 72% GC, each with a site, against a background of which only a fifth is as rich.

    A site's base is as likely as the preference for it times its supply. Lower case is a weak preference.
    """
    rng = np.random.default_rng(seed)
    codes, others = peaks(rng, 250, gc=0.72), np.concatenate([peaks(rng, 250, gc=0.72), peaks(rng, 1000, gc=0.45)])
    strengths = np.array([100 if letter.isupper() else 6 for letter in word])[:, None]
    preferences = normalised(1 + (strengths - 1) * word_matrix(word.upper()))
    supplied = normalised(preferences * [0.14, 0.36, 0.36, 0.14])
    for row in range(250):
        codes[row, 70 : 70 + len(word)] = (rng.random((len(word), 1)) > supplied.cumsum(1)[:, :3]).sum(1)
    sets = (Sequences.from_strings([decode(row) for row in rows]) for rows in (codes, others))
    bound, background = (inputs.Candidates.of(one, np.full(len(one), np.nan)) for one in sets)
    return inputs.against_background(bound, background, "matched", inputs.Comparing(True, 1)), preferences


@pytest.mark.parametrize("seed", range(3))
def test_a_motif_in_gc_rich_dna_keeps_its_weak_a_and_t_and_gains_no_flanks(seed):
    data, preferences = in_islands("tGACGTCGAa", seed)
    matrix = search(data)[0].matrix
    assert len(matrix) == len(preferences)
    assert min(np.abs(strand - preferences).max() for strand in (matrix, matrix[::-1, ::-1])) < 0.1


@pytest.mark.parametrize(("both_strands", "expected"), [(True, [0.5, 0, 0, 0.5]), (False, [1, 0, 0, 0])])
def test_local_frequencies_leave_out_the_site_and_pool_only_the_strands_of_dna(both_strands, expected):
    data = as_input(np.tile(np.array([0] * 30 + [1] * 6 + [0] * 30, np.uint8), (100, 1)))
    data = replace(data, both_strands=both_strands)
    scanner = Scanner(data.sequences, both_strands, 1)
    sites = scanner.best_sites(ScoreMatrix.of(word_matrix("CCCCCC")))[data.bound]
    assert local_frequencies(sites, data, scanner) == pytest.approx(expected, abs=0.01)
