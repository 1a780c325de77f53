"""Known motifs: the test, the short list, the command and the workflow."""

import json
import math
import random

import numpy as np
import pytest
from projects import contents, read_tsv, run_project
from searches import WORD, command, genome_with_sites, sequences, write_fasta, write_rows
from simulated_sequences import bases, planted

from chipmotif import InputError, Motif, enrich_motifs, read_motifs
from chipmotif.formats.motifs.motif_export import meme_text
from chipmotif.known import short_list
from chipmotif.model.motif import word_matrix
from chipmotif.results.enrichment import COLUMNS, Enrichment, families

PARTNER = "CCGATTAC"
WORDS = {"own": WORD, "part": WORD[1:], "partner": PARTNER, "gc": "GGCGCC", "absent": "ATTCGCAA"}


def write_motifs(folder, words=WORDS):
    motifs = [Motif(name, 0.96 * word_matrix(word) + 0.01, f"<i>{name}") for name, word in words.items()]
    (folder / "known.meme").write_text(meme_text(motifs, ["1"] * len(motifs), np.full(4, 0.25), False))
    return folder / "known.meme"


def fasta(path, texts):
    return write_fasta(path, {f"{path.stem}{i}": text for i, text in enumerate(texts)})


def table(folder):
    return {row["motif"]: row for row in read_tsv(folder / "enrichment.tsv")}


def test_the_short_list_has_each_planted_motif_once(tmp_path, monkeypatch):
    rng = random.Random(1)
    texts = [
        planted(rng, text, PARTNER) if i % 4 == 0 else text for i, text in enumerate(sequences(300, 150, 100).values())
    ]
    path, known = fasta(tmp_path / "peaks.fa", texts), write_motifs(tmp_path)
    listed = enrich_motifs(path, tmp_path / "a", known_motifs=known, threads=1)
    assert [(motif.id, motif.explains) for motif in listed] == [("own", ("<i>part",)), ("partner", ())]
    rows = table(tmp_path / "a")
    assert tuple(rows["own"]) == COLUMNS and rows["part"]["explained_by"] == "own"
    assert rows["absent"]["status"] == rows["gc"]["status"] == "not enriched"
    assert float(rows["own"]["bound_share"]) > 0.45 and float(rows["own"]["log2_enrichment"]) > 1
    assert [motif.id for motif in read_motifs(tmp_path / "a/motifs.meme")] == ["own", "partner"]
    assert f"E= {rows['partner']['adjusted_p_value']}\n" in (tmp_path / "a/motifs.meme").read_text()
    page = (tmp_path / "a/report.html").read_text()
    assert "Explains &lt;i&gt;part" in page and "<i>" not in page

    monkeypatch.setattr(short_list, "_BASES_FOR_THREADS", 0)
    enrich_motifs(path, tmp_path / "b", known_motifs=known, threads=2)
    assert contents(tmp_path / "a") == contents(tmp_path / "b")


def test_composition_alone_enriches_nothing(tmp_path):
    rng = random.Random(2)
    bound = fasta(tmp_path / "rich.fa", [bases(rng, 150, rng.uniform(0.45, 0.7)) for _ in range(600)])
    others = fasta(tmp_path / "poor.fa", [bases(rng, 150, rng.uniform(0.35, 0.6)) for _ in range(1200)])
    words = {f"m{i}": bases(rng, 7, 0.85) for i in range(200)}
    assert enrich_motifs(bound, tmp_path / "out", background=others, known_motifs=write_motifs(tmp_path, words)) == []
    rows = table(tmp_path / "out").values()
    assert np.median([float(row["bound_share"]) / float(row["background_share"]) for row in rows]) > 1.5
    assert abs(np.median([float(row["log2_enrichment"]) for row in rows])) < 0.2
    assert np.mean([float(row["p_value"]) < 0.05 for row in rows]) <= 0.05
    assert "None of 200 known motifs" in (tmp_path / "out/report.html").read_text()


def test_a_strong_motif_does_not_lend_its_shuffles_to_others(tmp_path):
    rng, strong = random.Random(3), "GCCGCGGAGGCGCTCG"
    texts = [planted(rng, bases(rng, 60, 0.3), strong) for _ in range(2000)]
    words = {"strong": strong} | {f"m{i}": bases(rng, 8, 0.1) for i in range(40)}
    listed = enrich_motifs(fasta(tmp_path / "peaks.fa", texts), known_motifs=write_motifs(tmp_path, words))
    assert [motif.id for motif in listed] == ["strong"]


def test_twenty_peaks_are_enough_for_all_of_jaspar(tmp_path, capsys):
    rng = random.Random(4)
    texts = [bases(rng, 45) + "TGGCCACCAGGGGGCGCTA" + bases(rng, 45) if i < 14 else bases(rng, 109) for i in range(20)]
    status, said = command(capsys, "enrich", fasta(tmp_path / "few.fa", texts), "-o", tmp_path / "out")
    assert status == 0 and "motifs of all taxa are tested" in said and "--taxon" in said
    (first,) = (row for row in table(tmp_path / "out").values() if row["status"] == "listed")
    assert "CTCF" in first["name"] and float(first["centrality"]) > 0.5
    assert command(capsys, "figures", tmp_path / "out")[0] == 0
    assert read_tsv(tmp_path / "out/figures/known_motifs.tsv")[0]["motif"] == first["motif"]


def test_strong_peaks_and_central_sites_count_for_more(tmp_path):
    rng, known = random.Random(5), write_motifs(tmp_path)
    flanks = [bases(rng, 292) for _ in range(200)]

    def log_p(at, scores):
        texts = (text[:at] + (WORD if i < 30 else text[:8]) + text[at:] for i, text in enumerate(flanks))
        path = write_fasta(tmp_path / "in.fa", {f"s{i} {scores[i]}": text for i, text in enumerate(texts)})
        return math.log(enrich_motifs(path, known_motifs=known, scores="peaks")[0].p_value)

    falling, rising = range(200, 0, -1), range(1, 201)
    assert log_p(146, falling) < min(log_p(20, falling), log_p(146, rising)) - 3


def test_rna_needs_its_own_motifs_and_has_one_strand(tmp_path):
    path = write_fasta(tmp_path / "utr.fa", sequences(200, 80, both_strands=False))
    with pytest.raises(InputError, match="--known-motifs"):
        enrich_motifs(path, tmp_path / "out", rna=True)
    assert not (tmp_path / "out").exists()
    known = write_motifs(tmp_path, {"own": WORD, "reverse": "CTAGGTCA"})
    enrich_motifs(path, tmp_path / "out", rna=True, known_motifs=known)
    rows = table(tmp_path / "out")
    assert (rows["own"]["consensus"], rows["own"]["status"]) == ("UGACCUAG", "listed")
    assert rows["reverse"]["status"] == "not enriched"


def test_measured_evidence_needs_no_background(tmp_path):
    rng, records = random.Random(6), sequences(400, 40)
    rows = [("id", "change"), *((name, rng.gauss(-2 * (i < 40), 1)) for i, name in enumerate(records))]
    given = {"evidence": write_rows(tmp_path / "e.tsv", rows), "known_motifs": write_motifs(tmp_path)}
    path = write_fasta(tmp_path / "in.fa", records)
    assert [motif.id in ("own", "part") for motif in enrich_motifs(path, evidence_type="down", **given)] == [True]
    assert enrich_motifs(path, **given) == []


def test_alike_motifs_share_a_row_of_the_heat_map():
    def experiment(**statuses):
        rows = [{"motif": name, "name": "F", "status": status, "family": None} for name, status in statuses.items()]
        return Enrichment("", rows, {name: word_matrix(WORDS[name]).tolist() for name in statuses})

    both = experiment(part="listed", partner="listed", own="explained")
    found = families([experiment(own="listed", partner="not enriched"), both, Enrichment("failed")])
    assert [family.label for family in found] == [f"F {family.lead['motif']}" for family in found]
    shown = [(family.lead["motif"], [bool(cell) for cell in family.cells]) for family in found]
    assert shown == [("own", [True, True, False]), ("partner", [False, True, False])]


def test_the_workflow_tests_each_experiment_even_a_failed_one(tmp_path):
    genome, _, places = genome_with_sites(tmp_path, 120, 50)
    write_rows(tmp_path / "good.bed", [("chr1", at - 50, at + 50) for at in places[:60]])
    (tmp_path / "failed.bed").write_text("")
    rows = [{"sample": name, "factor": name, "peaks": f"{name}.bed"} for name in ("good", "failed")]
    config = {"methods": ["cermit"], "cermit": {"permutations": 0}, "search": {"known_motifs": write_motifs(tmp_path)}}
    run_project(tmp_path, rows, genome=genome, enrich=True, figures=True, **config)
    results = tmp_path / "results"
    assert [motif.id for motif in read_motifs(results / "enrichment/good/motifs.meme")] == ["own"]
    assert (results / "enrichment/failed/enrichment.tsv").read_text().split() == list(COLUMNS)
    assert read_motifs(results / "enrichment/failed/motifs.meme") == []
    assert json.loads((results / "enrichment/failed/run.json").read_text())["warnings"]
    page = (results / "report.html").read_text()
    assert "Motif families against experiments" in page and "Explains &lt;i&gt;part" in page
    cells = read_tsv(results / "figures/panel/known_families.tsv")
    assert [(cell["experiment"], cell["q_value"] == "NA") for cell in cells] == [("good", False), ("failed", True)]
    assert (results / "figures/experiments/failed/known_motifs.pdf").exists()


def test_repeated_identifiers_and_motifs_wider_than_the_sequences(tmp_path):
    known = write_motifs(tmp_path, {"own": WORD, "again": PARTNER, "wide": "ACGTT" * 12})
    known.write_text(known.read_text().replace("again", "own"))
    enrich_motifs(write_fasta(tmp_path / "in.fa", sequences(100, 50)), tmp_path / "out", known_motifs=known)
    rows = table(tmp_path / "out")
    assert (rows["own"]["status"], rows["own_2"]["status"]) == ("listed", "not enriched")
    assert (rows["wide"]["p_value"], rows["wide"]["threshold"]) == ("1", "NA")
