import itertools
import random

import numpy as np
import pytest
from naive_cermit import reverse
from projects import contents, read_tsv
from searches import WORD, genome_with_sites, write_fasta, write_rows
from simulated_sequences import bases

from chipmotif import Motif, scan_motifs
from chipmotif.formats.genome import fasta
from chipmotif.model.motif import word_matrix
from chipmotif.sites import site_search


def random_motif(width):
    return Motif(f"w{width}", np.random.default_rng(width).dirichlet([0.6] * 4, width))


def bits(motif, word, background=(0.25,) * 4):
    codes = ["ACGT".index(base) for base in word]
    return sum(np.log2(0.99 * row[code] / background[code] + 0.01) for row, code in zip(motif.matrix, codes))


def test_p_values_are_the_share_of_all_words_that_score_as_high(tmp_path):
    motif, words = random_motif(5), ["".join(word) for word in itertools.product("ACGT", repeat=5)]
    path = write_fasta(tmp_path / "in.fa", dict(zip(words, words)))
    sites = read_tsv(scan_motifs([motif], path, tmp_path / "o", rna=True, p_value=1, base_frequencies="uniform"))
    scores = np.array([float(site["score"]) for site in sites])
    assert [site["sequence"] for site in sites] == words
    assert np.allclose(scores, [bits(motif, word) for word in words], atol=0.031)
    assert np.allclose([float(site["p_value"]) for site in sites], [(scores >= s).mean() for s in scores], rtol=5e-3)


def test_p_values_hold_in_a_skewed_background(tmp_path):
    path = write_fasta(tmp_path / "in.fa", {"a": bases(random.Random(1), 200_000, gc=0.25)})
    sites = read_tsv(scan_motifs([random_motif(12)], path, tmp_path / "o", p_value=0.005))
    assert len(sites) == pytest.approx(2 * 200_000 * 0.005, rel=0.1)


@pytest.mark.parametrize("batch", [1, 50, 10**6])
def test_batches_give_the_sites_of_a_naive_scan(tmp_path, monkeypatch, batch):
    rng, whole = random.Random(1), fasta.pieces

    def in_small_pieces(path):
        for piece in whole(path):
            yield from [piece[i : i + 7] for i in range(0, len(piece), 7)] if isinstance(piece, bytes) else [piece]

    monkeypatch.setattr(fasta, "pieces", in_small_pieces)
    monkeypatch.setattr(site_search, "BATCH_BASES", batch)
    records = {f"c{i}": bases(rng, length, unknown=0.02) for i, length in enumerate([230, 0, 3, 56, 9, 140])}
    motifs, path = [random_motif(4), random_motif(9)], write_fasta(tmp_path / "in.fa", records)
    sites = read_tsv(scan_motifs(motifs, path, tmp_path / "o", genome=path, p_value=1))
    expected = [
        (motif.id, name, start, strand, word if strand == "+" else reverse(word))
        for motif, (name, text), strand in itertools.product(motifs, records.items(), "+-")
        for start in range(len(text) - motif.width + 1)
        if "N" not in (word := text[start : start + motif.width])
    ]
    found = [(s["motif"], s["sequence"], int(s["start"]), s["strand"], s["site"]) for s in sites]
    assert sorted(found) == sorted(expected)
    bed = [line.split("\t") for line in (tmp_path / "o/sites.bed").read_text().splitlines()]
    assert [(r[3], r[0], int(r[1]), r[5]) for r in bed] == [site[:4] for site in found]


def test_input_that_is_cut_and_kept_or_read_twice_gives_the_same_results(tmp_path, monkeypatch):
    rng = random.Random(3)
    path = write_fasta(tmp_path / "in.fa", {f"c{i}": bases(rng, 90, unknown=0.05) for i in range(6)})
    motifs = [Motif("m", word_matrix(WORD))]
    scan_motifs(motifs, path, tmp_path / "whole", p_value=0.5)
    monkeypatch.setattr(site_search, "BATCH_BASES", 100)
    for kept in (10**6, 1000, 0):
        monkeypatch.setattr(site_search, "KEPT_BYTES", kept)
        scan_motifs(motifs, path, tmp_path / str(kept), p_value=0.5)
        assert contents(tmp_path / str(kept)) == contents(tmp_path / "whole")


def test_overlapping_peaks_list_each_site_once(tmp_path):
    genome, _, places = genome_with_sites(tmp_path, 10, 10)
    peaks = write_rows(tmp_path / "p.bed", [("chr1", at - 20 + s, at + 20 + s) for at in places[:6] for s in (0, 5)])
    for threads in (1, 2):
        scan_motifs([Motif("m", word_matrix(WORD))], peaks, tmp_path / str(threads), genome=genome, threads=threads)
    assert contents(tmp_path / "1") == contents(tmp_path / "2")
    bed = [line.split("\t") for line in (tmp_path / "1/sites.bed").read_text().splitlines()]
    assert [(r[0], int(r[1]), int(r[2]), r[5]) for r in bed] == [("chr1", at - 4, at + 4, "+") for at in places[:6]]


def test_motifs_that_share_an_identifier_are_told_apart(tmp_path):
    motifs = [Motif("m", word_matrix(word)) for word in (WORD, "CAGGTTCA")]
    path = write_fasta(tmp_path / "in.fa", {"a": f"{WORD}NCAGGTTCA"})
    assert [site["motif"] for site in read_tsv(scan_motifs(motifs, path, tmp_path / "o"))] == ["m", "m.2"]
