"""Comparisons of experiments in the workflow."""

import json
import random

import pytest
from projects import read_tsv, run_project, write_project
from searches import write_fasta, write_rows
from simulated_sequences import bases, planted

from chipmotif import InputError
from chipmotif.model.motif import reverse_word
from chipmotif.project.config.reading import Config, read_config
from chipmotif.project.plan.planning import make_plan

SPACING, EACH = 500, 300
SITES = {"MyoD": "RRCAGGTGNY", "Neuro D2": "RRCATATGNY", "both": "RRCAGCTGNY"}


def two_factors(folder):
    """Each has peaks of its own, whose E-boxes differ only in the two central bases, and they share as many."""
    rng = random.Random(1)
    owners = list(SITES) * EACH
    middles = [planted(rng, bases(rng, 60), SITES[one] if rng.random() < 0.7 else "N") for one in owners]
    text = "".join(bases(rng, 220) + middle + bases(rng, 220) for middle in middles)
    rows = []
    for factor in ("MyoD", "Neuro D2"):
        places = [SPACING * i + 200 + rng.randint(-9, 9) for i, one in enumerate(owners) if one in (factor, "both")]
        path = write_rows(folder / f"{factor}.bed", [("chr1", start, start + 100) for start in places])
        rows.append({"sample": factor, "factor": factor, "peaks": path})
    return [*rows, {**rows[0], "sample": "again", "factor": "again"}], write_fasta(folder / "genome.fa", {"chr1": text})


def test_e_boxes_that_differ_in_their_central_bases_are_told_apart(tmp_path):
    rows, genome = two_factors(tmp_path)
    pairs = [["MyoD", "Neuro D2"], ["MyoD", "again"]]
    targets = "comparisons", "results/motifs/MyoD/motifrg/motifs.meme"
    options = {"methods": ["motifrg"], "search": {"flanking_background": True}}
    run_project(tmp_path, rows, *targets, genome=genome, comparisons=pairs, **options)

    folder = tmp_path / "results/comparisons/MyoD_vs_Neuro_D2"
    motifs = [row for row in read_tsv(folder / "motifs.tsv") if float(row["p_value"]) < 0.05]
    assert [row["enriched_in"] for row in motifs] == ["MyoD", "Neuro D2"]
    assert "CAGGTG" in motifs[0]["consensus"] or "CACCTG" in motifs[0]["consensus"]
    assert "CATATG" in motifs[1]["consensus"]
    details = json.loads((folder / "details.json").read_text())
    assert details["view"]["sets"] == [{"name": name, "sequences": EACH} for name in ("MyoD", "Neuro D2")]
    variants = details["motifs"][0]["view"]["variants"]
    assert variants[0]["z"] > 8 and min(variants, key=lambda row: row["z"])["bases"] == "TA"
    sites = [line.split("\t") for line in (folder / "sites.bed").read_text().splitlines()]
    owners = [int(site[1]) // SPACING % 3 for site in sites if site[3] == motifs[1]["id"]]
    assert owners.count(1) > 0.55 * EACH and 2 not in owners

    for name, word in (("MyoD", "CAGGTG"), ("Neuro_D2", "CATATG"), ("shared", "CAGCTG")):
        consensus = read_tsv(folder / name / "motifs.tsv")[0]["consensus"]
        assert word in consensus or word in reverse_word(consensus)

    same = tmp_path / "results/comparisons/MyoD_vs_again"
    assert read_tsv(same / "motifs.tsv") == read_tsv(same / "variants.tsv") == []
    assert "Every peak of MyoD is in another set too" in (same / "run.json").read_text()
    alone = json.loads((tmp_path / "results/motifs/MyoD/motifrg/details.json").read_text())
    assert EACH < alone["searched"]["unbound"] <= alone["searched"]["bound"] == 2 * EACH


def test_three_experiments_reach_the_report_and_the_figures(tmp_path):
    rows, genome = two_factors(tmp_path)
    name, options = "MyoD_vs_Neuro_D2_vs_again", {"search": {"max_motifs": 1}, "compare": {"max_sites": 200}}
    targets = "results/report.html", f"results/figures/comparisons/{name}"
    run_project(
        tmp_path, rows, *targets, genome=genome, comparisons={"<muscle>": ["MyoD", "Neuro D2", "again"]}, **options
    )

    sets = read_tsv(tmp_path / "results/comparisons" / name / "sets.tsv")
    counts = [(row["folder"], int(row["sites"]), int(row["searched"])) for row in sets]
    assert counts == [("MyoD", 0, 0), ("Neuro_D2", EACH, 200), ("again", 0, 0), ("shared", EACH, 200)]
    drawn = read_tsv(tmp_path / targets[1] / "side_by_side.tsv")
    assert drawn[0]["found_in"] == "Neuro D2" and "CATATG" in drawn[0]["consensus"]
    page = (tmp_path / targets[0]).read_text()
    assert "&lt;muscle&gt;, side by side" in page and "300 specific sites of 600 peaks; 200 searched" in page


@pytest.fixture
def planned(tmp_path, monkeypatch):
    rows, genome = two_factors(tmp_path)
    monkeypatch.chdir(tmp_path)

    def plan(comparisons):
        write_project(tmp_path, rows, genome=genome, comparisons=comparisons)
        return make_plan(Config(read_config("config.yaml"), "config.yaml")).comparisons

    return plan


def test_every_way_to_write_a_pair(planned):
    pair = ["MyoD", "Neuro D2"]
    for form in ([pair], pair, [pair, pair], "MyoD vs Neuro D2", ["MyoD_vs_Neuro_D2"], {"muscle": pair}):
        ((folder, comparison),) = planned(form).items()
        assert (folder, comparison.experiments) == ("MyoD_vs_Neuro_D2", ("MyoD", "Neuro_D2"))
        assert comparison.title == ("muscle" if isinstance(form, dict) else "MyoD vs Neuro D2")


def test_every_way_to_write_a_larger_group(planned):
    group = ["MyoD", "Neuro D2", "again"]
    for form in ([group], group, " vs ".join(group)):
        assert [one.experiments for one in planned(form).values()] == [("MyoD", "Neuro_D2", "again")]
    with pytest.raises(InputError, match="'MyoD' is compared with itself"):
        planned([[*group, "MyoD"]])


def test_all_bad_pairs_are_named_at_once(planned):
    with pytest.raises(InputError) as error:
        planned([["MyoD", "NeuroD"], ["MyoD", "MyoD"], ["MyoD"]])
    for text in ("3 problems", "config.yaml, line 1", "Did you mean 'Neuro D2'?", "with itself", "not a pair"):
        assert text in str(error.value)
