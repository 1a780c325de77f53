import json
import random

import numpy as np
import pytest
from naive_cermit import reverse
from projects import contents, rank_of, read_tsv
from searches import QUICK, WORD, genome_with_sites, sequences, write_fasta, write_rows

from benchmarks import orthologs
from benchmarks.grading import is_match
from chipmotif import InputError, find_motifs, messages, read_motifs, scan_motifs
from chipmotif.model.motif import word_matrix


def is_first(word, found):
    return bool(found) and is_match(found[0].matrix, [word_matrix(word)])


def searched(folder):
    return json.loads((folder / "details.json").read_text())["searched"]


@pytest.mark.parametrize("options", [{}, {"method": "cermit", "permutations": 3}], ids=["auto", "cermit"])
def test_results_agree_with_the_input_and_do_not_depend_on_threads(tmp_path, options):
    records = sequences(120, 80)
    path = write_fasta(tmp_path / "in.fa", records)
    found, _ = (find_motifs(path, tmp_path / str(threads), threads=threads, **options) for threads in (1, 2))
    folder = tmp_path / "1"
    assert contents(folder) == contents(tmp_path / "2")
    assert is_first(WORD, found) and found[0].p_value < 0.05
    assert np.allclose(read_motifs(folder / "motifs.meme")[0].matrix, found[0].matrix, atol=1e-5)
    sites = read_tsv(folder / "sites.tsv")
    for site in sites:
        text = records[site["sequence"]][int(site["start"]) : int(site["end"])]
        assert site["site"] == (text if site["strand"] == "+" else reverse(text))
    for row in read_tsv(folder / "motifs.tsv"):
        assert int(row["n_sites"]) == sum(site["motif"] == row["id"] for site in sites)
    record = json.loads((folder / "run.json").read_text())
    assert {*record["files"], "run.json"} == set(contents(folder)) and "report.html" in record["files"]
    assert abs(found[0].row["centrality"]) < 0.25 and 0.6 < found[0].row["bound_share"] < 0.85


def test_peaks_give_central_sites_in_genome_coordinates(tmp_path):
    genome, text, places = genome_with_sites(tmp_path)
    rows = [("1", at - 30, at + 90, ".", 0, ".", 500 - i, -1, -1, 30) for i, at in enumerate(places)]
    found = find_motifs(write_rows(tmp_path / "p.narrowPeak", rows), tmp_path / "out", genome=genome, **QUICK)
    assert is_first(WORD, found) and searched(tmp_path / "out")["background"] == "matched"
    assert found[0].row["centrality"] > 0.8 and float(found[0].row["centrality_p_value"]) < 1e-10
    bed = [line.split("\t") for line in (tmp_path / "out/sites.bed").read_text().splitlines()]
    spelt = [text[int(r[1]) : int(r[2])] if r[5] == "+" else reverse(text[int(r[1]) : int(r[2])]) for r in bed]
    assert spelt == [site["site"] for site in read_tsv(tmp_path / "out/sites.tsv")]


@pytest.mark.parametrize(("naming", "reach"), [("name", 30), ("place", 30), ("name", 0)])
def test_evidence_names_peaks_by_name_or_by_place(tmp_path, naming, reach):
    genome, _, places = genome_with_sites(tmp_path, with_site=25)
    rows = [("chrX", 1, 60, "elsewhere")] + [("chr1", at - reach, at + reach + 1, f"p{at}") for at in places]
    values = [
        (name if naming == "name" else f"{contig}:{start}-{end}", int(i < 25))
        for i, (contig, start, end, name) in enumerate(rows[1:])
    ]
    peaks, table = write_rows(tmp_path / "p.bed", rows), write_rows(tmp_path / "e.tsv", values[::-1])
    found = find_motifs(peaks, genome=genome, evidence=table, **QUICK)
    assert is_first(WORD, found) and found[0].row["bound_share"] == 1


@pytest.mark.parametrize(
    ("kind", "scale"),
    [("score", float), ("up", float), ("down", lambda z: -z), ("pvalue", lambda z: min(1, 10**-z))],
)
def test_each_type_of_evidence(tmp_path, kind, scale):
    rng, records = random.Random(1), sequences(300, 30)
    rows = [(name, rng.random(), scale(rng.gauss(4 * (i < 30), 1))) for i, name in enumerate(records)]
    table = write_rows(tmp_path / "e.tsv", [("id", "other", "mine"), *rows])
    path = write_fasta(tmp_path / "in.fa", records)
    assert is_first(WORD, find_motifs(path, tmp_path / "o", evidence=table, column="mine", evidence_type=kind, **QUICK))
    counts = searched(tmp_path / "o")
    assert counts["background"] == "evidence" and counts["bound"] + counts["unbound"] == 300


def test_rna_has_one_strand(tmp_path):
    records = {name: text.replace("T", "U") for name, text in sequences(100, 70, both_strands=False).items()}
    found = find_motifs(write_fasta(tmp_path / "in.fa", records), tmp_path / "o", rna=True, **QUICK)
    assert "GACCUA" in found[0].name and found[0].best_match is None
    assert {site["strand"] for site in read_tsv(tmp_path / "o/sites.tsv")} == {"+"}


def test_a_given_background_cancels_what_it_shares(tmp_path):
    path = write_fasta(tmp_path / "in.fa", sequences(100, 70))
    plain, alike = (write_fasta(tmp_path / f"{n}.fa", sequences(300, n, seed=2)) for n in (0, 210))
    assert is_first(WORD, find_motifs(path, background=plain, **QUICK))
    assert not is_first(WORD, find_motifs(path, background=alike, **QUICK))


@pytest.mark.parametrize(("with_site", "background"), [(40, "evidence"), (500, "shuffled")], ids=["array", "peaks"])
def test_scores_of_arrays_and_of_peaks_are_told_apart(tmp_path, with_site, background):
    records = {f"{name} {600 - i}": text for i, (name, text) in enumerate(sequences(600, with_site, 36).items())}
    assert is_first(WORD, find_motifs(write_fasta(tmp_path / "in.fa", records), tmp_path / "o", **QUICK))
    assert searched(tmp_path / "o")["background"] == background


def test_the_selection_threshold_ignores_weak_evidence(tmp_path):
    """One word goes with many middling values, and WORD with a few high ones."""
    records, other = sequences(600, 20), "CAGGTTCA"
    for name in list(records)[20:100]:
        records[name] = records[name][:20] + other + records[name][28:]
    rows = [(name, 3 if i < 20 else 2 if i < 100 else 0) for i, name in enumerate(records)]
    path, table = write_fasta(tmp_path / "in.fa", records), write_rows(tmp_path / "e.tsv", rows)
    options = {"evidence": table, "adjust": False, **QUICK}
    assert is_match(word_matrix(find_motifs(path, **options)[0].row["word"]), [word_matrix(other)])
    assert is_first(WORD, find_motifs(path, selection_threshold=2, **options))
    with pytest.raises(InputError, match="No evidence is above"):
        find_motifs(path, selection_threshold=3, **options)


def test_orthologs_reveal_a_weak_motif(tmp_path):
    promoters, evidence, species = orthologs.simulate(tmp_path)
    for name, given in (("alone", []), ("filtered", species)):
        find_motifs(promoters, tmp_path / name, evidence=evidence, orthologs=given, report=False, **QUICK)
    assert [rank_of(orthologs.MOTIF, tmp_path / name) for name in ("alone", "filtered")] == [None, 1]


def test_a_rerun_removes_only_its_own_stale_files(tmp_path):
    path = write_fasta(tmp_path / "in.fa", sequences(60, 40))
    find_motifs(path, tmp_path, **QUICK)
    find_motifs(path, tmp_path, report=False, **QUICK)
    assert path.exists() and not (tmp_path / "report.html").exists()


def test_a_new_search_says_that_the_figures_beside_it_are_outdated(tmp_path):
    path, out = write_fasta(tmp_path / "in.fa", sequences(60, 40)), tmp_path / "out"
    find_motifs(path, out, report=False, **QUICK)
    (out / "figures").mkdir()
    with messages.recorded() as record:
        find_motifs(path, out, report=False, **QUICK)
    assert record.warnings[-1].startswith(f"{out / 'figures'} was drawn from the earlier results.")


def test_another_command_in_the_same_folder_says_which_files_it_replaced(tmp_path):
    path, out = write_fasta(tmp_path / "in.fa", sequences(60, 40)), tmp_path / "out"
    found = find_motifs(path, out, report=False, **QUICK)
    with messages.recorded() as record:
        for _ in range(2):  # the second scan replaces only its own files
            scan_motifs(found[:1], path, out, p_value=0.01)
    assert record.warnings == [
        f"{out} held the results of another command (find), and this run replaced its 'run.json', 'sites.tsv'."
        " Give each command its own folder."
    ]
    assert (out / "motifs.tsv").exists()
