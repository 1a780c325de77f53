import numpy as np
import pytest
from made_results import motif_result, search_result

from chipmotif.model.motif import similarity, word_matrix
from chipmotif.results.groups import Leaders, lead_of, merged_table, most_shared, own_names, shared_motifs


def search(*words, rna=False):
    return search_result([motif_result(word, id=f"motif{i}") for i, word in enumerate(words, 1)], rna)


def rows(experiments):
    return [line.split("\t") for line in merged_table(experiments, ["a", "b"]).splitlines()]


def test_like_motifs_share_a_row_and_the_most_agreed_on_is_first():
    assert rows({"=x": [search("CCCCGCCC", "TGTTTACA"), search("GTAAACAW", "CAGCTG", "TGTTTAC")]}) == [
        ["experiment", "rank", "consensus", "best_match", "n_methods", "methods", "a", "b"],
        ["'=x", "1", "GTAAACAW", "NA", "2", "a,b", "motif2", "motif1,motif3"],
        ["'=x", "2", "CCCCGCCC", "NA", "1", "a", "motif1", "NA"],
        ["'=x", "3", "CAGCTG", "NA", "1", "b", "NA", "motif2"],
    ]


def test_rna_motifs_on_opposite_strands_differ():
    table = rows({"x": [search("TGTTTAC", rna=True), search("GTAAACA", rna=True)], "y": [search(), search()]})
    assert [row[5] for row in table[1:]] == ["a", "b"]


def test_a_panel_keeps_a_motif_without_a_p_value_and_drops_one_that_may_be_chance():
    motifs = [motif_result("TGTTTAC", None), motif_result("CAGCTG", -0.5)]
    assert [group[0].motif.consensus for group in shared_motifs([search_result(motifs)])] == ["TGTTTAC"]


def test_a_large_panel_is_grouped_as_a_small_one():
    searches = [search("TGTTTAC", "CAGCTG") if i % 2 else search("GTAAACA") for i in range(240)]
    assert [len(group) for group in shared_motifs(searches)] == [240, 120]


def test_like_motifs_meet_however_many_groups_come_before_them():
    words = ["".join(letters) for letters in np.random.default_rng(1).choice(list("ACGT"), (150, 20))]
    groups = shared_motifs([search(word) for word in words + words])
    assert [[member.search for member in group] for group in groups] == [[i, i + 150] for i in range(150)]


@pytest.mark.parametrize("both_strands", [True, False])
def test_comparing_with_all_leaders_equals_comparing_with_each(both_strands):
    rng = np.random.default_rng(2)
    matrices = [rng.dirichlet([rng.choice([0.1, 0.5, 5])] * 4, rng.integers(1, 25)) for _ in range(25)]
    matrices += map(word_matrix, ["NNNN", "ACG", "TGTTTAC", "GTAAACA", "CACGTGA"])
    leaders = Leaders(len(matrices), 24)
    for matrix in matrices:
        leaders.add(matrix)
    for matrix in matrices:
        each = [max(similarity(matrix, other, both_strands), 0) for other in matrices]
        assert leaders.similarities(matrix, both_strands) == pytest.approx(each, abs=1e-9)


def test_a_full_map_keeps_a_common_partner_that_is_never_first():
    groups = shared_motifs([search(word, "CAGCTG") for word in ("TGTTTAC", "CCCCGCCC", "AGATAAGA")])
    assert [group[0].motif.consensus for group in most_shared(groups, 2)] == ["TGTTTAC", "CAGCTG"]


def test_a_family_has_one_row_unless_its_motifs_differ():
    def of(word, family):
        return search_result([motif_result(word, matches=[{"match": word, "similarity": 0.9, "family": family}])])

    words = "ACCGGAAGT", "AGAGGAAGT", "TTTCCCACG"
    assert 0.65 <= similarity(word_matrix(words[0]), word_matrix(words[1])) < 0.8
    assert [len(group) for group in shared_motifs([of(word, "Ets-related") for word in words])] == [2, 1]
    assert len(shared_motifs([of(word, "More than 3 adjacent zinc fingers") for word in words])) == 3


def test_a_row_that_names_a_factor_shows_that_factors_motif():
    match = {"match": "GABPA", "similarity": 0.9, "family": "Ets-related", "own": "GABPA"}
    motifs = motif_result("AGAGGAAGT", auroc=0.9), motif_result("AGAGGAAGTG", matches=[match])
    [group] = shared_motifs([search_result([motif]) for motif in motifs])
    assert (own_names(group), lead_of(group).consensus) == ("GABPA", "AGAGGAAGTG")
