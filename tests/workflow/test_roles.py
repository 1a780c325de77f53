"""The default mode finds what `find` finds, and the panel only ranks and labels it."""

import json
import random

import numpy as np
import pytest
from projects import chipmotif, read_tsv, run_project, write_project
from searches import write_fasta, write_rows
from simulated_sequences import bases

from chipmotif import Motif, annotate_peaks, find_motifs
from chipmotif.model.motif import word_matrix

pytestmark = pytest.mark.xdist_group("roles")

OWN, PARTNER, COMMON = "GCCATCTTGA", "CTTATCAGTC", "ATGACTCATC"
EACH, OTHERS = 300, 5


def role_of(word, folder):
    core = word[2:-2]
    cores = core, core[::-1].translate(str.maketrans("ACGT", "TGCA"))
    [(place, row)] = [
        pair for pair in enumerate(read_tsv(folder / "motifs.tsv")) if any(one in pair[1]["consensus"] for one in cores)
    ]
    return place, row["role"]


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """Most summits of every experiment have COMMON. Some strong ones of A have OWN too, and a fifth PARTNER."""
    folder, rng = tmp_path_factory.mktemp("roles"), random.Random(3)
    text, rows = list(bases(rng, 1500 * (EACH * (OTHERS + 1) + 1))), []
    for number, name in enumerate("ABCDEF"):
        peaks = []
        for rank in range(EACH):
            at = 1500 * (1 + number + rank * (OTHERS + 1))
            words = {rng.randint(-35, -12): COMMON} if rng.random() < (0.95 if rank < EACH / 2 else 0.55) else {}
            words |= {rng.randint(2, 25): OWN} if name == "A" and rank < EACH / 2 and rank % 3 == 0 else {}
            words |= {rng.choice([-50, -48, -46, 36, 38, 40]): PARTNER} if name == "A" and rank % 5 == 0 else {}
            for offset, word in words.items():
                text[at + offset : at + offset + len(word)] = word
            peaks.append(("chr1", at - 100, at + 100, ".", 0, ".", EACH - rank, -1, -1, 100))
        write_rows(folder / f"{name}.narrowPeak", peaks)
        rows.append({"sample": name, "factor": name, "peaks": f"{name}.narrowPeak"})
    write_fasta(folder / "genome.fa", {"chr1": "".join(text)})
    run_project(folder, rows, "results/motifs/A/auto/motifs.tsv", genome="genome.fa")
    find_motifs(folder / "A.narrowPeak", folder / "alone", genome=folder / "genome.fa", report=False)
    return folder, rows


def test_the_panel_puts_the_factors_motif_above_a_common_one_and_loses_none(project):
    alone, with_panel = project[0] / "alone", project[0] / "results/motifs/A/auto"
    assert role_of(COMMON, alone) == (0, "primary")
    assert "cannot be told" in json.loads((alone / "details.json").read_text())["roles_note"]
    assert role_of(OWN, with_panel) == (0, "primary")
    assert [role_of(word, with_panel)[1] for word in (PARTNER, COMMON)] == ["partner", "common"]
    found = [
        sorted((row["consensus"], row["p_value"]) for row in read_tsv(one / "motifs.tsv"))
        for one in (alone, with_panel)
    ]
    assert found[0] == found[1]
    assert (project[0] / "results/regions/ensemble.bed").stat().st_size  # as the releases wrote it for six factors


def test_peaks_are_direct_indirect_or_neither(project):
    counts = {row["motif"]: int(row["peaks"]) for row in read_tsv(project[0] / "results/motifs/A/auto/binding.tsv")}
    planted = {"primary": EACH / 6, "partner": EACH / 6, "neither": EACH * 2 / 3}
    assert counts == pytest.approx(planted, abs=6) and sum(counts.values()) == EACH


@pytest.mark.parametrize("method", ["auto", "cermit", "most"])
def test_one_threshold_serves_the_search_and_the_annotation(project, tmp_path, method):
    given = {"genome": project[0] / "genome.fa", "report": False}
    peaks, options = project[0] / "A.narrowPeak", {"permutations": 0} if method == "cermit" else {}
    motifs = find_motifs(peaks, tmp_path, method=method, **given, **options)
    rows = read_tsv(annotate_peaks(tmp_path / "motifs.meme", peaks, tmp_path / "annotated", **given))
    assert len(motifs) > 1
    for motif in motifs:
        holders = [row for row in rows if row[f"{motif.id}_has_site"] == "yes"]
        assert len(holders) == round(motif.row["bound_share"] * EACH)
        assert min(float(row[f"{motif.id}_score"]) for row in holders) >= motif.row["threshold"] - 0.005


def test_a_motif_from_elsewhere_has_a_site_where_chance_seldom_gives_one(project, tmp_path):
    motifs = [Motif("own", word_matrix(OWN)), Motif("absent", word_matrix("GTTCGAACGG"))]
    table = annotate_peaks(motifs, project[0] / "A.narrowPeak", tmp_path, genome=project[0] / "genome.fa", report=False)
    own, absent = (np.array([row[f"{one.id}_has_site"] == "yes" for row in read_tsv(table)]) for one in motifs)
    assert own[: EACH // 2 : 3].all() and own[EACH // 2 :].mean() < 0.08 and absent.mean() < 0.08


def test_open_chromatin_labels_the_motifs_of_a_single_experiment(project, tmp_path):
    folder, rows = project
    (tmp_path / "open.narrowPeak").write_text("".join((folder / row["peaks"]).read_text() for row in rows[1:]))
    config = {"genome": folder / "genome.fa", "regions": {"dhs": "open.narrowPeak"}}
    run_project(tmp_path, [{**rows[0], "peaks": folder / "A.narrowPeak"}], "motifs", **config)
    results = tmp_path / "results"
    assert role_of(OWN, results / "motifs/A/auto") == (0, "primary")  # though none of its peaks lies in open chromatin
    assert role_of(COMMON, results / "motifs/A/auto")[1] == "common"
    assert (results / "regions/dhs.bed").stat().st_size


def test_experiments_with_the_same_peaks_do_not_make_their_motif_common(project, tmp_path):
    rows = [{"sample": name, "factor": name, "peaks": project[0] / "A.narrowPeak"} for name in "WXYZ"]
    run_project(tmp_path, rows, "results/motifs/W/auto/motifs.tsv", genome=project[0] / "genome.fa")
    assert read_tsv(tmp_path / "results/motifs/W/auto/motifs.tsv") == read_tsv(project[0] / "alone/motifs.tsv")


def test_the_paper_keeps_its_ensemble(project, tmp_path):
    rows = [{**row, "peaks": project[0] / row["peaks"]} for row in project[1]]
    write_project(tmp_path, rows, genome=project[0] / "genome.fa", paper=True, methods=["cermit"])
    planned = chipmotif("run", "-n", "motifs", cwd=tmp_path).said
    assert "region_evidence" in planned and "sample_panel" not in planned and "flank_regions" not in planned
