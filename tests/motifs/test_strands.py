"""A motif is written on one strand, whichever a method found it on, and all that is shown beside it turns with it."""

from collections import Counter

import numpy as np
import pytest
from projects import read_tsv
from searches import genome_with_sites, write_rows

from chipmotif import find_motifs, read_motifs
from chipmotif.discovery import strands
from chipmotif.methods.options import METHODS
from chipmotif.model.motif import oriented, reverse_word, similarity, word_matrix
from chipmotif.results.model import SearchResult

BACKWARDS = "TCTTATCTGC"
QUICK = {"cermit": {"permutations": 0}, "motifcatcher": {"subsets": 4, "max_width": 12}}


def test_exactly_one_strand_is_backwards_unless_the_motif_is_a_palindrome():
    rng = np.random.default_rng(0)
    for matrix in [*rng.dirichlet([0.3] * 4, (50, 8)), word_matrix("AACCGGTTCG"), word_matrix("AGCTTA")]:
        assert strands.is_backwards(matrix) != strands.is_backwards(oriented(matrix, True))
    assert not strands.is_backwards(word_matrix("CACGTG"))


@pytest.fixture(scope="module")
def planted(tmp_path_factory):
    rng, path = np.random.default_rng(1), tmp_path_factory.mktemp("strands") / "my set.v2.fa"
    sides = ["".join(bases) for bases in rng.choice(list("ACGT"), (300, 25))]
    path.write_text("".join(f">s{i}\n{sides[i]}{BACKWARDS}{sides[-1 - i]}\n" for i in range(150)))
    return path


@pytest.mark.parametrize("method", METHODS)
def test_sites_words_and_a_methods_own_files_turn_with_the_matrix(planted, tmp_path, monkeypatch, method):
    def search(name):
        options = {"method": method, "max_motifs": 1, "report": False, **QUICK.get(method, {})}
        return find_motifs(planted, tmp_path / name, **options)[0]

    def table(name):
        return [read_tsv(tmp_path / folder / name) for folder in ("usual", "other")]

    usual, rule = search("usual"), strands.is_backwards
    monkeypatch.setattr(strands, "is_backwards", lambda matrix: not rule(matrix))
    other = search("other")
    assert similarity(usual.matrix, word_matrix(reverse_word(BACKWARDS)), False) > 0.8
    assert other.matrix == pytest.approx(oriented(usual.matrix, True))
    assert other.row.get("word", "") == reverse_word(usual.row.get("word", ""))
    for ours, theirs in zip(*table("sites.tsv"), strict=True):
        assert (ours["start"], ours["site"]) == (theirs["start"], reverse_word(theirs["site"]))
        assert ours["strand"] != theirs["strand"]
    views = [SearchResult.read(tmp_path / name).motifs[0].view for name in ("usual", "other")]
    for key in {"members", "words"} & set(views[0]):
        assert [one["word"] for one in views[0][key]] == [reverse_word(one["word"]) for one in views[1][key]]
    if method == "motifrg":
        for word, *rows in table("variants.tsv"):
            for row in rows:
                at, text = int(row["position"]) - 1, word["variant"]
                assert row["variant"] == text[:at] + row["bases"] + text[at + len(row["bases"]) :]
    if method == "motifcatcher":
        for cells, sites in zip(table("motif_map.tsv"), table("sites.tsv")):
            mapped = {row["sequence"]: row["motif1"][-2] for row in cells if row["motif1"] != "NA"}
            assert mapped == {row["sequence"]: row["strand"] for row in sites}


def test_a_signal_profile_turns_with_its_motif(tmp_path, monkeypatch):
    genome, _, places = genome_with_sites(tmp_path, 120, 120)
    peaks = write_rows(tmp_path / "peaks.bed", [("chr1", at - 50, at + 50) for at in places])
    signal = write_rows(tmp_path / "signal.bedGraph", [("chr1", at + 10, at + 60, 5) for at in places])
    sides = set()
    for turned in (False, True):
        monkeypatch.setattr(strands, "is_backwards", lambda matrix, turned=turned: turned)
        folder = tmp_path / str(turned)
        find_motifs(peaks, folder, genome=genome, method="most", signals=signal, max_motifs=1, report=False)
        rows = [row for row in read_tsv(folder / "profiles.tsv") if row["id"] == "motif1"]
        downstream = sum(float(row["distance"]) * float(row["mean"]) for row in rows) > 0
        strand, _ = Counter(row["strand"] for row in read_tsv(folder / "sites.tsv")).most_common(1)[0]
        sides.add((strand, downstream))
    assert sides == {("+", True), ("-", False)}


def test_rna_keeps_its_strand(planted):
    [found] = find_motifs(planted, rna=True, max_motifs=1)
    assert similarity(found.matrix, word_matrix(BACKWARDS), False) > 0.8


@pytest.mark.parametrize(("name", "word"), [(None, "my_set.v2"), ("GATA1 in K562=\n", "GATA1_in_K562__")])
def test_exported_matrices_keep_their_ids_and_carry_the_experiments_name(planted, tmp_path, name, word):
    [found] = find_motifs(planted, tmp_path, name=name, max_motifs=1, report=False)
    for suffix in ("meme", "jaspar", "transfac"):
        [motif] = read_motifs(tmp_path / f"motifs.{suffix}")
        assert (motif.id, motif.name) == ("motif1", f"{word}_{found.name}")
