"""The simulated example: its results, and what a second run does."""

import re
import shutil

import pyBigWig
import pytest
from projects import ROOT, chipmotif, contents, rank_of, read_tsv

from chipmotif import read_motifs
from chipmotif.formats.peaks.peak_files import read_peaks

pytestmark = pytest.mark.xdist_group("example")


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("example")
    chipmotif("init", folder, "--example")
    chipmotif("run", "--cores", "2", cwd=folder)
    return folder


def rules_to_run(project, *options):
    return set(re.findall(r"^(?:local)?rule (\w+):", chipmotif("run", "-n", *options, cwd=project).said, re.MULTILINE))


def test_every_planted_motif_is_first(project):
    planted = read_motifs(project / "example/planted.meme")
    assert [rank_of(motif.matrix, project / "results/motifs" / motif.id / "auto") for motif in planted] == [1] * 4


def test_the_comparison_finds_each_factors_motif_and_reaches_the_report(project):
    planted = {motif.id: motif.matrix for motif in read_motifs(project / "example/planted.meme")}
    folder = project / "results/comparisons/USF1_vs_GATA1"
    assert [rank_of(planted[name], folder) for name in ("USF1", "GATA1")] == [1, 2]
    assert "USF1 vs GATA1" in (project / "results/report.html").read_text()


def test_the_first_known_motif_is_the_planted_one(project):
    planted = read_motifs(project / "example/planted.meme")
    assert [rank_of(motif.matrix, project / "results/enrichment" / motif.id) for motif in planted] == [1] * 4


def test_sites_lie_where_the_genome_has_them(project):
    genome = dict(re.findall(r">(\w+).*\n(\w+)", (project / "results/genome/genome.fa").read_text()))
    folder = project / "results/motifs/USF1/auto"
    bed = [line.split("\t") for line in (folder / "sites.bed").read_text().splitlines()]
    rows = read_tsv(folder / "sites.tsv")
    assert len(rows) > 150
    for row, (contig, start, end, _, _, strand) in zip(rows, bed, strict=True):
        bases = genome[contig][int(start) : int(end)]
        assert row["site"] == (bases if strand == "+" else bases.translate(str.maketrans("ACGT", "TGCA"))[::-1])


def test_tracks_and_evidence_agree_with_the_peaks(project):
    rows = read_tsv(project / "results/evidence/SRF.tsv")
    bound = [row for row in rows if row["bound"] == "1"]
    assert 220 <= len(bound) <= 270
    assert min(float(row["graded"]) for row in bound) > max(float(row["graded"]) for row in rows if row["bound"] == "0")
    with pyBigWig.open(str(project / "results/tracks/SRF.bw")) as track:
        highest = max(track.values(bound[0]["chrom"], int(bound[0]["start"]), int(bound[0]["end"])))
    assert float(bound[0]["density"]) == pytest.approx(highest, rel=1e-4)


def test_one_file_joins_the_motifs_of_all_experiments(project):
    joined = {motif.id: motif.matrix for motif in read_motifs(project / "results/all_motifs.meme")}
    for path in (project / "results/motifs").glob("*/auto/motifs.meme"):
        experiment = path.parts[-3]
        for motif in read_motifs(path):
            assert motif.name == f"{experiment}_{motif.consensus}"
            assert joined.pop(f"{experiment}_auto_{motif.id}") == pytest.approx(motif.matrix, abs=1e-3)
    assert joined == {}


def test_the_figures_name_a_motif_after_the_sheets_factor(project):
    assert "motif1 (primary), of USF1" in (project / "results/figures/experiments/USF1/logos-auto.svg").read_text()
    assert "USF1" in {row["row_match"] for row in read_tsv(project / "results/figures/panel/heat_map.tsv")}


def test_each_figure_comes_with_its_data(project):
    folder = project / "results/figures"
    own = "logos-auto", "rank-auto", "position-auto", "roc-auto", "filters", "cross_correlation", "replicates"
    own += ("known_motifs", "binding-auto", "signal", "sequences", "footprint", "fingerprint")
    names = [f"experiments/{factor}/{name}" for factor in ("GATA1", "USF1", "SRF", "RFX1") for name in own]
    names += ["panel/heat_map", "comparisons/USF1_vs_GATA1/comparison", "comparisons/USF1_vs_GATA1/side_by_side"]
    names += ["panel/known_families", "panel/samples"]
    names += ["differential/USF1_vs_GATA1/ma", "differential/USF1_vs_GATA1/change_motifs"]
    names += ["differential/USF1_vs_GATA1/signal", "loci/strongest_peak"]
    written = {name for name in contents(folder) if "/." not in name}
    assert written == {f"{name}.{suffix}" for name in names for suffix in ("pdf", "svg", "tsv")}
    assert all(read_tsv(folder / f"{name}.tsv") for name in names)
    kept = [row for row in read_tsv(folder / "experiments/SRF/filters.tsv") if row["outcome"] == "kept"]
    counts = {row["sample"]: row["kept"] for row in read_tsv(project / "results/qc/samples.tsv")}
    assert [row["records"] for row in kept] == [counts[name] for name in ("SRF_1", "SRF_2", "input")]
    page = (ROOT / "docs/outputs.md").read_text(encoding="utf-8")
    columns = {key for name in names for key in read_tsv(folder / f"{name}.tsv")[0] if not key.lstrip("-").isdigit()}
    assert [key for key in columns if f"`{key}`" not in page] == []


def test_noise_in_the_control_gives_no_negative_nsc(project):
    rows = read_tsv(project / "results/qc/samples.tsv")
    assert "input" in [row["sample"] for row in rows]
    assert [row["sample"] for row in rows if row["nsc"].startswith("-")] == []


def test_the_reproducible_peaks_are_nearly_the_pooled_ones(project):
    pooled, reproducible = (
        set(read_peaks(project / f"results/peaks/SRF{kind}.narrowPeak").summits) for kind in ("", ".idr")
    )
    assert len(pooled & reproducible) > 0.8 * len(pooled | reproducible)
    again = rules_to_run(project, "--config", "idr={threshold: 0.01}")
    assert again == {"reproducible_peaks", "quality_tables", "report", "all"}
    row = next(row for row in read_tsv(project / "results/qc/experiments.tsv") if row["experiment"] == "SRF")
    assert (int(row["reproducible_peaks"]), row["idr_grade"]) == (len(reproducible), "pass")


def test_idr_can_be_left_out_or_feed_the_search(project):
    assert "reproducible_peaks" not in rules_to_run(project, "--forceall", "--config", "run_idr=false")
    assert rules_to_run(project, "--config", "searched_peaks=reproducible") >= {"choose_peaks", "flank_regions"}


def test_a_second_run_does_nothing(project):
    assert "Nothing to be done" in chipmotif("run", cwd=project).said


def test_a_changed_option_reruns_only_what_depends_on_it(project):
    after_search = {"search_regions", "compare_experiments", "merge_motifs", "report", "all"}
    after_search |= {"draw_experiment", "draw_panel", "draw_comparison", "compare_sets_1", "annotate"}
    after_search |= {"explain_changes", "draw_changes"}
    after_search |= {"draw_loci", "browser_files"}
    assert rules_to_run(project, "--config", "search={max_motifs: 2}") == after_search
    assert rules_to_run(project, "--config", "cermit={max_gap: 0}") <= {"report", "all"}
    peaks = rules_to_run(project, "--config", "peaks={q_value: 0.01}")
    assert peaks >= after_search | {"call_peaks", "flank_regions"}
    assert not peaks & {"filter_reads", "prepare_genome", "dhs_regions"}


def test_the_example_does_not_leak_into_a_named_config(project):
    (project / "own.yaml").write_text("genome: example/genome.fa.gz\nsamples: config/samples.tsv\n")
    assert "dhs_regions" in rules_to_run(project, "--forceall")
    assert "dhs_regions" not in rules_to_run(project, "--forceall", "--configfile", "own.yaml")


def test_one_core_gives_the_same_bytes(project, tmp_path):
    for name in ("example", "config"):
        shutil.copytree(project / name, tmp_path / name)
    chipmotif("run", "results/motifs/RFX1/auto/motifs.meme", "--cores", "1", cwd=tmp_path)
    again, first = contents(tmp_path / "results"), contents(project / "results")
    assert "tracks/RFX1.bw" in again
    assert [name for name in again if again[name] != first[name]] == []
