import itertools
import math

import numpy as np
import pytest
from made_results import motif_result

from benchmarks.names import null_p_values, shuffled
from chipmotif import Motif
from chipmotif.formats.motifs.jaspar import Collection, jaspar_core
from chipmotif.formats.motifs.motif_export import jaspar_text
from chipmotif.known.match_statistics import MatchNull
from chipmotif.known.matching import KnownMotifs
from chipmotif.known.naming import name_of
from chipmotif.model.motif import oriented, word_matrix


@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize(("padding", "cut"), [(3, 0), (0, 2)])
def test_offset_and_strand(reverse, padding, cut):
    core = jaspar_core()
    ctcf = oriented(core.matrix(core.ids.tolist().index("MA0139.2")), reverse)
    query = np.vstack([np.full((padding, 4), 0.25), ctcf[cut:]])
    match = KnownMotifs(core, True).matches(query)[0]
    assert (match.name, match.reverse, match.offset) == ("CTCF", reverse, padding - cut)
    assert np.allclose(match.matrix, ctcf) and match.log_e < math.log(1e-10)


def test_p_values_of_unrelated_matrices_are_calibrated():
    rng, columns = np.random.default_rng(1), jaspar_core().columns
    p_values = []
    for _ in range(400):
        query, target = (columns[rng.integers(len(columns), size=rng.integers(6, 15))] for _ in range(2))
        match = next(KnownMotifs(Collection.of([Motif("m", target)]), True).nearest(query))
        p_values.append(math.exp(match.log_p))
    assert 0.03 < np.mean(np.array(p_values) < 0.1) < 0.14


def test_the_users_file_and_one_strand(tmp_path):
    path = tmp_path / "known.jaspar"
    path.write_text(jaspar_text([Motif("a", word_matrix("TGACCTAG"), "mine"), Motif("b", word_matrix("CCCCGCCC"))]))
    both, one = (KnownMotifs.chosen(str(path), "any", strands) for strands in (True, False))
    assert [match.name for match in both.matches(word_matrix("CTAGGTCA"))] == ["mine"]
    assert one.matches(word_matrix("CTAGGTCA")) == []


def test_taxon():
    matches = KnownMotifs.chosen(None, "fungi", True).matches(word_matrix("TTACCCGG"))
    assert "REB1" in [match.name for match in matches[:2]]


@pytest.fixture(scope="module")
def vertebrates():
    return KnownMotifs.chosen(None, "vertebrates", True)


def soft(word):
    return word_matrix(word) * 0.92 + 0.02


def test_the_p_value_of_one_column_is_the_share_of_random_motifs_that_do_as_well():
    pool = np.random.default_rng(0).dirichlet(np.ones(4), 9)
    null = MatchNull(soft("A"), pool, False)
    p_values = np.exp([null.log_p(pool[list(pair)]) for pair in itertools.product(range(9), repeat=2)])
    assert p_values == pytest.approx([np.mean(p_values <= p + 1e-12) for p in p_values])


def test_p_values_of_shuffled_motifs_are_calibrated(vertebrates):
    p_values = null_p_values(vertebrates.collection, 100, np.random.default_rng(0))
    assert 0.07 < np.mean(p_values <= 0.1) < 0.14 and 0.005 < np.mean(p_values <= 0.01) < 0.02


@pytest.mark.parametrize("kind", ["columns", "bases", "drawn"])
def test_few_shuffled_motifs_get_a_name(vertebrates, kind):
    rng = np.random.default_rng(0)
    found = [vertebrates.matches(shuffled(vertebrates.collection, kind, rng)) for _ in range(200)]
    assert sum(map(bool, found)) <= 24
    assert all(match.log_e <= 0 for matches in found for match in matches)


@pytest.mark.parametrize(("word", "family"), [("CACGTG", "bHLH"), ("AGATAA", "GATA"), ("TGACTCA", "bZIP")])
def test_short_motifs_are_named_by_their_family(vertebrates, word, family):
    name = name_of(vertebrates.matches(soft(word)))
    assert family in name.family and name.label.startswith(f"{name.family} family: ")


def test_empty_flanks_change_no_p_value(vertebrates):
    bare, wide = (vertebrates.matches(soft(flank + "TGTTTAC" + flank))[0] for flank in ("", "N" * 12))
    assert (wide.id, wide.log_p, wide.offset) == (bare.id, bare.log_p, bare.offset + 12)


@pytest.mark.parametrize("word", ["NNNNNNNN", "A", "CACACACACACA"])
def test_blanks_and_partly_matched_repeats_get_no_name(vertebrates, word):
    assert vertebrates.matches(soft(word)) == []


def test_a_repeat_that_a_factor_binds_keeps_its_name():
    assert "Trl" in name_of(KnownMotifs.chosen(None, "insects", True).matches(soft("GAGAGAGAG"))).label


def test_labels_without_a_family():
    def label(*names):
        known = Collection.of([Motif(f"m{i}", soft("TGACCTAG"), name) for i, name in enumerate(names)])
        return name_of(KnownMotifs(known, True).matches(soft("TGACCTAG"))).label

    assert [label("Ab", "AB"), label("A", "B"), label(*"ABCD")] == ["Ab", "A or B", "A, B, C or others"]


def test_a_label_says_its_taxon_where_there_are_several():
    assert "(fungi" in name_of(KnownMotifs.chosen(None, "any", True).matches(soft("TTACCCGG"))).label


def test_older_results_show_their_best_match():
    assert motif_result(best_match="JUN").name == "JUN"
