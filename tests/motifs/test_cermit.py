import math
import random
from dataclasses import replace

import naive_cermit as naive
import numpy as np
import pytest
import simulated_sequences as sim
from scipy import integrate, stats

from chipmotif.errors import InputError
from chipmotif.evidence import scales
from chipmotif.matrices.words import WordIndex, all_words, z_objective
from chipmotif.methods.cermit import clustering, method
from chipmotif.methods.cermit.significance import PermutationNull
from chipmotif.methods.interface import Effort
from chipmotif.model.motif import consensus, word_matrix
from chipmotif.model.search_input import SearchInput
from chipmotif.model.sequences import Sequences
from chipmotif.search_input.candidates import Candidates
from chipmotif.search_input.inputs import Comparing, by_evidence

OPTIONS = method.Options(
    max_width=20,
    max_gap=0,
    min_regions=None,
    max_share=None,
    ease_bounds=True,
    selection_threshold=None,
    permutations=0,
)
EFFORT = Effort(max_motifs=3, seed=1, threads=1)


def search_input(texts, evidence, bound, both_strands=True, background="regions"):
    sequences, count = Sequences.from_strings(texts), len(texts)
    return SearchInput(
        sequences=sequences,
        evidence=evidence,
        strength=evidence,
        bound=bound,
        reported=np.ones(count, bool),
        summits=sequences.lengths // 2,
        sources=np.arange(count),
        background=background,
        both_strands=both_strands,
    )


def planted(word, both_strands=True):
    rng, bound = random.Random(1), np.arange(600) < 120
    texts = [sim.bases(rng, 60) for _ in bound]
    texts[:100] = [sim.planted(rng, text, word, both_strands) for text in texts[:100]]
    return search_input(texts, bound + np.random.default_rng(1).normal(0, 0.2, 600), bound, both_strands)


def naive_similarity(a, b):
    """Equation 6 over every shift of b, by the column of a at which b starts."""
    similarities = {}
    for shift in range(-len(b), len(a)):
        pairs = [(a[i], b[i - shift]) for i in range(len(a)) if 0 <= i - shift < len(b)]
        if len(pairs) >= min(6, len(a), len(b)):
            similarities[shift] = 1 - sum(math.dist(*pair) for pair in pairs) / (math.sqrt(2) * len(pairs))
    return similarities


@pytest.mark.parametrize("both_strands", [True, False])
def test_harbison_similarity(both_strands):
    rng = np.random.default_rng(1)
    for _ in range(50):
        a, b = (rng.dirichlet([0.3] * 4, rng.integers(5, 15)) for _ in "ab")
        strands = [b, b[::-1, ::-1]][: 1 + both_strands]
        best = max((s, shift, bool(i)) for i, m in enumerate(strands) for shift, s in naive_similarity(a, m).items())
        assert clustering.harbison_alignment(a, b, both_strands) == (pytest.approx(best[0]), *best[1:])
    opposites = word_matrix("AAAAAA"), word_matrix("TTTTTT")
    assert clustering.harbison_alignment(*opposites, both_strands)[0] == both_strands


def clustered(groups, words):
    """`groups` maps the text of 40 regions each; 400 other regions hold no word."""
    texts = [text for text in groups for _ in range(40)] + ["C" * 20] * 400
    bound = np.arange(len(texts)) < 40 * len(groups)
    index = WordIndex(Sequences.from_strings(texts), True, 1)
    scored = index.score(z_objective(bound * 1.0, 1, len(texts)), words)
    return list(clustering.clusters(scored, index, bound, 10))


def members(clusters):
    return [[member.word for member in cluster.members] for cluster in clusters]


@pytest.mark.parametrize(
    ("groups", "expected"),
    [
        (["GATTACAG" + "N" * 4 + "GATTACTG"], [["GATTACAG", "GATTACTG"]]),
        (["GATTACTG" + "N" * 4 + "GATTACAG"], [["GATTACAG", "GATTACTG"]]),
        (["GATTACAG" + "N" * 5 + "GATTACTG"], [["GATTACAG"], ["GATTACTG"]]),
        (["GATTACTG" + "N" * 5 + "GATTACAG"], [["GATTACAG"], ["GATTACTG"]]),
        (["GATTACAG", "GATTACTG"], [["GATTACAG"], ["GATTACTG"]]),
        (["GATTACAG" + "CCGCGGCG"], [["GATTACAG"], ["CCGCGGCG"]]),
    ],
    ids=["near", "near, before", "too far", "too far, before", "other regions", "unlike"],
)
def test_words_cluster_if_they_are_alike_and_lie_together(groups, expected):
    assert members(clustered(groups, [word for cluster in expected for word in cluster])) == expected


def test_a_cluster_averages_its_members_by_score_on_the_strand_of_its_centre():
    words = ["GATTACAG", naive.reverse("ATTACWGG")]
    (cluster,) = clustered(["GATTACAGG", "CATTACTGG"], words)
    centre, other = (member.score for member in cluster.members)
    expected = word_matrix("GATTACAG")
    expected[6] = (centre * expected[6] + other * word_matrix("W")[0]) / (centre + other)
    assert cluster.matrix == pytest.approx(expected)
    assert len(cluster.sites) == 40


@pytest.mark.parametrize(("shape", "count"), [(0.3, 30), (2, 5), (40, 20), (900, 100)])
def test_the_gamma_fit_agrees_with_scipy(shape, count):
    maxima = np.random.default_rng(1).gamma(shape, 5 / shape, count)
    null, (fitted, _, scale) = PermutationNull(maxima), stats.gamma.fit(maxima, floc=0)
    assert null.gamma == pytest.approx((fitted, scale), rel=1e-6)
    beyond = 1.2 * maxima.max()
    assert null.log_p(beyond) == pytest.approx(stats.gamma.logsf(beyond, fitted, scale=scale), rel=1e-5)

    far = scale * (2 * fitted + 2000)  # where the tail is below the smallest float
    density = stats.gamma(fitted, scale=scale).logpdf
    ratio = integrate.quad(lambda x: math.exp(density(x) - density(far)), far, far + 100 * scale)[0]
    assert null.log_p(far) == pytest.approx(density(far) + math.log(ratio), rel=1e-5)
    log_p = [null.log_p(score) for score in np.linspace(0, far, 300)]
    assert log_p == sorted(log_p, reverse=True)


def test_a_p_value_is_never_below_what_the_permutations_show():
    null = PermutationNull(np.array([*np.linspace(4, 4.1, 18), 9]))
    assert null.log_p(9) == pytest.approx(math.log(2 / 20))
    for maxima in ([4.0], [4.0] * 9, [0.0, 3.0, 4.0]):
        assert PermutationNull(np.array(maxima)).log_p(5) == pytest.approx(-math.log(len(maxima) + 1))


def test_the_seeds_are_all_5_mers():
    assert len(set(all_words(5, False))) == 1024 and len(all_words(5, True)) == 512
    assert {*all_words(5, True), *map(naive.reverse, all_words(5, True))} == set(all_words(5, False))


@pytest.mark.parametrize(
    ("background", "regions", "bound", "options", "expected"),
    [
        ("regions", 35_000, 3000, {}, (100, 10_500)),
        ("evidence", 6000, 100, {}, (20, 900)),
        ("regions", 200, 20, {}, (4, 60)),
        ("shuffled", 1000, 500, {}, (100, 650)),
        ("regions", 1000, 500, {"min_regions": 7, "max_share": 0.1}, (7, 100)),
    ],
)
def test_size_bounds(background, regions, bound, options, expected):
    data = search_input([""] * regions, np.zeros(regions), np.arange(regions) < bound, background=background)
    assert method.size_bounds(data, replace(OPTIONS, **options)) == expected


@pytest.mark.parametrize(
    ("word", "both_strands", "max_gap"), [("TGASTCAG", True, 0), ("TGCCTTA", False, 0), ("ATCACNNNNNNACGA", True, 8)]
)
def test_a_planted_motif_is_first(word, both_strands, max_gap):
    data = planted(word, both_strands)
    first = method.search(data, replace(OPTIONS, max_gap=max_gap), EFFORT).findings[0]
    similarity, *_ = clustering.harbison_alignment(word_matrix(word), first.matrix, both_strands)
    assert similarity > 0.9 and len(consensus(first.matrix)) >= len(word) - 3
    assert set(data.sequences.locate(first.sites.positions)[0]) >= set(range(100))
    assert first.columns["regions"] < 110 and math.isnan(first.log_p)
    assert both_strands or not first.sites.reverse.any()


def test_permutations_tell_a_motif_from_noise_on_any_number_of_threads():
    data, options = planted("TGASTCAG"), replace(OPTIONS, permutations=8)
    one, three = (method.search(data, options, replace(EFFORT, threads=threads)) for threads in (1, 3))
    assert one.findings[0].log_p < math.log(1e-10)
    assert one.extras({}) == three.extras({})
    for a, b in zip(one.findings, three.findings, strict=True):
        assert (a.columns, a.log_p, a.matrix.tobytes()) == (b.columns, b.log_p, b.matrix.tobytes())
    noise = replace(data, evidence=np.random.default_rng(2).permutation(data.evidence))
    assert method.search(noise, options, EFFORT).findings[0].log_p > math.log(0.01)


def test_a_selection_threshold_gives_equation_5():
    data = planted("TGASTCAG")
    first = method.search(data, replace(OPTIONS, selection_threshold=0.9), EFFORT).findings[0]
    selected = data.evidence * (data.evidence > 0.9)
    holders = np.unique(data.sequences.locate(first.sites.positions)[0])
    assert first.score == pytest.approx(naive.z_score(selected[holders], selected), rel=1e-4)
    with pytest.raises(InputError, match="selection threshold"):
        method.search(data, replace(OPTIONS, selection_threshold=9), EFFORT)


def test_the_selection_threshold_refers_to_the_evidence_before_its_adjustment():
    plain = planted("TGASTCAG")
    scores = plain.evidence + 50  # the residuals lie around 0, far below any threshold on this scale
    data = by_evidence(Candidates.of(plain.sequences, scores, None), None, Comparing(adjust=True, seed=1))
    expected = scales.adjusted(scores * (scores > 50.9), data.sequences, data.summits)
    first = method.search(data, replace(OPTIONS, selection_threshold=50.9), EFFORT).findings[0]
    holders = np.unique(data.sequences.locate(first.sites.positions)[0])
    assert (holders < 100).mean() > 0.8
    assert first.score == pytest.approx(naive.z_score(expected[holders], expected), rel=1e-4)
    with pytest.raises(InputError, match=f"highest evidence, {scores.max():.3g}"):
        method.search(data, replace(OPTIONS, selection_threshold=60), EFFORT)


def test_equal_evidence_gives_no_motif():
    assert method.search(replace(planted("TGASTCAG"), evidence=np.ones(600)), OPTIONS, EFFORT).findings == []
