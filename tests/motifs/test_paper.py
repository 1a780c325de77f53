"""`--paper`: what it sets, what wins over it, and what the report then says."""

import html
import json
import math
import re

import numpy as np
import pytest
from projects import rank_of, run_project, write_project
from searches import QUICK, WORD, command, genome_with_sites, sequences, write_fasta, write_rows

from chipmotif import InputError, find_motifs, settings
from chipmotif.methods.options import METHODS, SearchSettings
from chipmotif.methods.paper import paper_of
from chipmotif.project.config.reading import Config, read_config
from chipmotif.project.plan.planning import make_plan
from chipmotif.search_input.options import Preparation
from chipmotif.search_input.sources import Sources, read_input

PUBLISHED = [name for name in METHODS if name != "auto"]


def paragraph(folder):
    return html.unescape(re.search(r"Data were analysed[^<]*", (folder / "report.html").read_text())[0])


def parameters(folder):
    return json.loads((folder / "run.json").read_text())["parameters"]


@pytest.fixture
def peaks(tmp_path):
    """A narrowPeak file whose strongest peaks hold WORD, and its genome."""
    genome, _, places = genome_with_sites(tmp_path)
    rows = [("chr1", at - 50, at + 50, ".", 0, ".", 300 - i, -1, -1, 50) for i, at in enumerate(places)]
    return write_rows(tmp_path / "peaks.narrowPeak", rows), genome


@pytest.mark.parametrize("method", PUBLISHED)
def test_a_preset_is_valid_and_departs_from_itself_nowhere(method):
    paper = paper_of(method)
    keys = {f"{section}.{key}" for section, values in paper.values.items() for key in values}
    assert {*paper.wording, *paper.also} <= keys
    for section, values in paper.values.items():
        rules = settings.section_schema(section)
        assert set(values) <= set(rules["properties"])
        assert settings.problems_in({key: value for key, value in values.items() if value is not None}, rules) == []
    assert not list(paper.departures(SearchSettings.of(method, {}, 1, paper=True).as_json()))
    assert list(paper.departures(SearchSettings.of(method, {}, 1).as_json()))


def test_a_given_value_wins_even_if_it_is_the_default():
    own = SearchSettings.of("motifrg", {"seeds_refined": 4, "refine_matrix": None}, 1, paper=True).own
    assert (own.seeds_refined, own.refine_matrix, own.covariates) == (4, False, [])


def test_auto_has_no_paper(tmp_path, capsys):
    path = write_fasta(tmp_path / "in.fa", sequences(20, 10))
    status, said = command(capsys, "find", path, "--paper", "-o", tmp_path / "out")
    assert status == 1 and "no paper to follow" in said and "cermit" in said and not (tmp_path / "out").exists()


def test_the_paragraph_follows_the_settings_that_were_used(tmp_path, peaks):
    def said(name, **options):
        find_motifs(peaks[0], tmp_path / name, genome=peaks[1], method="motifrg", **options)
        assert rank_of(WORD, tmp_path / name) == 1
        return paragraph(tmp_path / name)

    assert "motifRG ran with its published settings." in (text := said("paper", paper=True))
    assert "compared with one flanking region" in text
    text = said("mixed", paper=True, seeds_refined=4, min_z=6)
    assert "settings: refinement of 4 seeds for each motif instead of one; motifrg.min_z set to 6 instead of 5." in text
    assert (
        "covariates in the regression (gc and length)" in (text := said("usual")) and "than the peaks' flanks" in text
    )
    assert [parameters(tmp_path / name)["paper"] for name in ("paper", "usual")] == [True, False]


def test_the_papers_background_gives_way_but_the_users_does_not(tmp_path):
    path = write_fasta(tmp_path / "in.fa", sequences(200, 120))
    find_motifs(path, tmp_path / "out", method="motifrg", paper=True)
    assert parameters(tmp_path / "out")["search"]["flanking_background"] is False
    assert "settings: another background than the peaks' flanks." in paragraph(tmp_path / "out")
    with pytest.raises(InputError, match="needs to know where"):
        find_motifs(path, method="motifrg", paper=True, flanking_background=True)
    with pytest.raises(InputError, match="Log ratios need"):
        find_motifs(path, **QUICK, paper=True, evidence_scale="log_ratio")


def test_log_ratios_of_scores(tmp_path):
    path = write_fasta(
        tmp_path / "in.fa", {f"{name} {i + 1}": text for i, (name, text) in enumerate(sequences(101, 0).items())}
    )
    shared = SearchSettings.of("cermit", {"scores": "peaks"}, 1).shared
    data = read_input(Sources(path), None, Preparation.of({"search": vars(shared), "seed": 1, "scale": "log_ratio"}), 1)
    expected = [math.log(max(score, 86) / 86) for score in range(1, 102)]
    assert data.evidence[data.bound] == pytest.approx(expected) and not np.any(data.evidence[~data.bound])


def test_cermit_takes_the_papers_evidence_and_bounds(tmp_path, peaks):
    find_motifs(peaks[0], tmp_path / "paper", genome=peaks[1], paper=True, **QUICK)
    details = json.loads((tmp_path / "paper/details.json").read_text())
    assert details["view"]["size_bounds"] == [100, int(0.3 * (200 + details["searched"]["unbound"]))]
    assert parameters(tmp_path / "paper")["scale"] == "log_ratio" and rank_of(WORD, tmp_path / "paper") == 1
    assert "settings: a drawn background in place of open chromatin or an ensemble." in paragraph(tmp_path / "paper")
    find_motifs(peaks[0], tmp_path / "adjusted", genome=peaks[1], paper=True, adjust=True, **QUICK)
    assert "instead of log ratios; evidence adjusted for length" in paragraph(tmp_path / "adjusted")


def plan_of(folder, peaks, **config):
    write_project(folder, [{"sample": "A", "factor": "A", "peaks": peaks[0]}], genome=peaks[1], **config)
    given = read_config(folder / "config.yaml") | {"samples": str(folder / "samples.tsv")}
    return make_plan(Config(given, None))


def test_each_search_follows_its_own_paper_and_each_stage_the_first(tmp_path, peaks):
    methods = ["auto", "motifrg", "cermit"]
    plan = plan_of(tmp_path, peaks, paper=True, methods=methods, reads={"pileups": "auto"})
    used = [plan.search_settings(name) for name in methods]
    assert [(one["paper"], one["scale"], one["search"]["flanking_background"]) for one in used] == [
        (False, "graded", False),
        (True, "graded", True),
        (True, "log_ratio", False),
    ]
    assert (plan.config["reads"]["max_copies"], plan.config["reads"]["pileups"]) == (5, "auto")
    assert (plan.config["peaks"]["threshold"], plan.config["regions"]["top_peaks"]) == (10, 50_000)
    assert any("regions" in note and "motifrg" in note for note in plan.notes)
    alone = plan_of(tmp_path, peaks, paper=True, methods=["motifrg"], regions={"dhs": peaks[0]})
    assert (alone.mode, alone.config["peaks"]["threshold"]) == ("dhs", 4)
    adjusted = plan_of(tmp_path, peaks, paper=True, methods=["cermit"], search={"adjust": True})
    assert adjusted.search_settings("cermit")["scale"] == "graded"
    with pytest.raises(InputError, match="no paper to follow"):
        plan_of(tmp_path, peaks, paper=True)


def test_the_workflow_reports_each_methods_own_evidence(tmp_path, peaks):
    rows, methods = [{"sample": "A", "factor": "A", "peaks": peaks[0]}], ["motifrg", "cermit"]
    run_project(tmp_path, rows, genome=peaks[1], paper=True, methods=methods, cermit={"permutations": 0})
    assert [rank_of(WORD, tmp_path / "results/motifs/A" / name) for name in methods] == [1, 1]
    assert parameters(tmp_path / "results/motifs/A/cermit")["paper"] is True
    text = paragraph(tmp_path / "results")
    assert re.search(
        r"by motifRG covered [^.]*flanking region[^.]*\. The search by cERMIT [^.]*log density ratio", text
    )
    assert "motifRG ran with its published settings." in text and "cERMIT departed from its paper" in text
