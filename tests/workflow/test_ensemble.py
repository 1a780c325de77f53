"""An ensemble of peak files keeps its experiments apart."""

import shutil
import subprocess
import sys
import zipfile

import pytest
from projects import chipmotif, contents, read_tsv, write_project
from searches import genome_with_sites, write_rows

from chipmotif.settings import SNAKEFILE

pytestmark = pytest.mark.xdist_group("ensemble")


def snakemake(folder, *words):
    done = subprocess.run([sys.executable, "-m", "snakemake", *words], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout + done.stderr


def write_ensemble(folder):
    """B has two replicates, whose two unnamed numeric columns can be read only with the sheet's help."""
    folder.mkdir()
    _, _, places = genome_with_sites(folder)
    write_rows(folder / "a.bed", [("chr1", at - 50, at + 50) for at in places[:120]] + [("chrNone", 100, 200)])
    for name in ("b1", "b2"):
        write_rows(folder / f"{name}.bed", [("chr1", at - 50, at + 50, at % 97, at % 89) for at in places[120:]])
    rows = [{"sample": "a", "factor": "A", "peaks": "a.bed"}]
    rows += [{"sample": name, "factor": "B", "peaks": f"{name}.bed", "score_column": 5} for name in ("b1", "b2")]
    write_project(folder, rows, genome="genome.fa", regions={"mode": "ensemble"}, enrich=True, figures=True)


@pytest.fixture(scope="module")
def ensemble(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ensemble") / "project"
    write_ensemble(folder)
    return folder, chipmotif("run", "--cores", "2", cwd=folder)


def test_each_experiment_keeps_its_own_log_and_warnings(ensemble):
    folder, done = ensemble
    warning = "on chromosomes that genome.fa lacks"
    assert warning in done.stderr and warning in (folder / "logs/peaks/A.log").read_text()
    assert warning not in (folder / "logs/peaks/B.log").read_text()
    assert [row["experiment"] for row in read_tsv(folder / "results/qc/experiments.tsv")] == ["A", "B"]


def test_snakemakes_report_has_the_figures_of_each_experiment(ensemble, tmp_path):
    snakemake(ensemble[0], "--snakefile", SNAKEFILE, "--report", tmp_path / "report.zip")
    with zipfile.ZipFile(tmp_path / "report.zip") as report:
        drawn = {report.read(name) for name in report.namelist()}
    for stem in "AB":
        assert drawn & set(contents(ensemble[0] / "results/figures/experiments" / stem).values())


def test_a_failure_names_the_log_of_the_experiment_that_failed(ensemble, tmp_path):
    folder = tmp_path / "project"
    shutil.copytree(ensemble[0], folder, symlinks=True)
    (folder / "results/evidence/B.tsv").write_text("not\ta\ntable\n")
    done = chipmotif(
        "run", "--cores", "2", "enrich", "--allowed-rules", "enrich", "enrich_motifs", cwd=folder, ok=False
    )
    assert done.said.count("error:") == 1 and "results/evidence/B.tsv" in done.said
    assert "logs/enrichment/B.log" in done.said and "logs/enrichment/A.log" not in done.said
