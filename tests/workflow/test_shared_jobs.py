"""The experiments of a small ensemble share the jobs that are mostly start-up."""

import os
import re
import shutil
import subprocess
import sys
import zipfile

import pytest
from projects import chipmotif, contents, read_tsv, write_project
from searches import genome_with_sites, write_rows

from chipmotif.errors import InputError
from chipmotif.processes import forked_map
from chipmotif.project.plan.batches import MOST_EXPERIMENTS, Batch
from chipmotif.settings import SNAKEFILE

pytestmark = pytest.mark.xdist_group("shared_jobs")

WITHOUT_SHARING = f"""
from chipmotif.project.plan import batches
batches.MOST_EXPERIMENTS = 0
include: {SNAKEFILE!r}
"""
SHARED_RULES = ("import_peaks", "imported_quality", "region_evidence", "enrich_motifs", "draw_experiment")


def snakemake(folder, *words):
    done = subprocess.run([sys.executable, "-m", "snakemake", *words], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout + done.stderr


def job_counts(log):
    return [int(re.search(rf"^{rule} +(\d+)$", log, re.MULTILINE)[1]) for rule in SHARED_RULES]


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
def shared(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shared") / "project"
    write_ensemble(folder)
    return folder, chipmotif("run", "--cores", "2", cwd=folder)


def test_sharing_changes_the_number_of_jobs_and_no_result(shared, tmp_path):
    folder, apart = shared[0], tmp_path / "project"
    write_ensemble(apart)
    (apart / "Snakefile").write_text(WITHOUT_SHARING)
    assert job_counts(snakemake(apart, "--cores", "2", "all")) == [2] * len(SHARED_RULES)
    assert job_counts(min((folder / ".snakemake/log").iterdir()).read_text()) == [1] * len(SHARED_RULES)
    ours, theirs = contents(folder / "results"), contents(apart / "results")
    assert ours.keys() == theirs.keys() and any(name.startswith("figures/experiments/B/") for name in ours)
    assert [name for name in ours if ours[name] != theirs[name]] == []


def test_each_experiment_keeps_its_own_log_and_warnings(shared):
    folder, done = shared
    warning = "on chromosomes that genome.fa lacks"
    assert warning in done.stderr and warning in (folder / "logs/peaks/A.log").read_text()
    assert warning not in (folder / "logs/peaks/B.log").read_text()
    assert [row["experiment"] for row in read_tsv(folder / "results/qc/experiments.tsv")] == ["A", "B"]


def test_snakemakes_report_has_the_figures_of_each_experiment(shared, tmp_path):
    snakemake(shared[0], "--snakefile", SNAKEFILE, "--report", tmp_path / "report.zip")
    with zipfile.ZipFile(tmp_path / "report.zip") as report:
        drawn = {report.read(name) for name in report.namelist()}
    for stem in "AB":
        assert drawn & set(contents(shared[0] / "results/figures/experiments" / stem).values())


def test_a_failure_names_the_log_of_the_experiment_that_failed(shared, tmp_path):
    folder = tmp_path / "project"
    shutil.copytree(shared[0], folder, symlinks=True)
    (folder / "results/evidence/B.tsv").write_text("not\ta\ntable\n")
    done = chipmotif(
        "run", "--cores", "2", "enrich", "--allowed-rules", "enrich", "enrich_motifs", cwd=folder, ok=False
    )
    assert done.said.count("error:") == 1 and "results/evidence/B.tsv" in done.said
    assert "logs/enrichment/B.log" in done.said and "logs/enrichment/A.log" not in done.said


@pytest.mark.parametrize(
    ("count", "mode", "size"),
    [(1, "ensemble", 1), (3, "ensemble", 3), (MOST_EXPERIMENTS + 1, "ensemble", 1), (3, "flanks", 1), (3, None, 1)],
)
def test_only_a_small_ensemble_shares(count, mode, size):
    batch = Batch.of(map(str, range(count)), mode)
    assert batch.size == len(batch.files("{experiment}.log")) == size


def test_forked_work_keeps_its_order_and_its_errors():
    offset = 5
    assert list(forked_map(lambda item: item + offset, range(20), 2)) == list(range(5, 25))

    def refuse(item):
        raise InputError("No.", "Mend it.", "peaks.bed", 3)

    with pytest.raises(InputError, match=r"peaks\.bed.*3"):
        list(forked_map(refuse, range(3), 2))
    with pytest.raises(MemoryError):
        list(forked_map(os._exit, [1, 1], 2))
