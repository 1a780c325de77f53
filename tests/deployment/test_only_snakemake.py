"""The workflow where nothing but Snakemake is installed, as the workflow catalogue runs it."""

import gzip
import os
import shutil
import subprocess
import sys
import venv
from importlib import metadata
from pathlib import Path

import openpyxl
import pytest
import yaml
from every_mode import write_mode
from packaging.requirements import Requirement
from projects import ROOT, write_project

from chipmotif.project.config.reading import Config
from chipmotif.project.engine import environment
from chipmotif.project.plan.planning import make_plan

pytestmark = pytest.mark.xdist_group("only_snakemake")


def needed_by(name, found):
    package = metadata.distribution(name)
    if found.setdefault(package.name, package) is package:
        for one in map(Requirement, package.requires or []):
            if not one.marker or one.marker.evaluate({"extra": ""}):
                needed_by(one.name, found)
    return found


@pytest.fixture(scope="module")
def snakemake(tmp_path_factory):
    """Runs Snakemake in an environment that links to only its own packages."""
    folder = tmp_path_factory.mktemp("bare")
    venv.create(folder, symlinks=True)
    (packages,) = folder.glob("lib/*/site-packages")
    tops = {Path(one.locate_file(file.parts[0])) for one in needed_by("snakemake", {}).values() for file in one.files}
    for top in tops:
        if top.name not in ("..", "__pycache__"):
            (packages / top.name).symlink_to(top)
    assert not (packages / "numpy").exists()

    def run(*words, cwd, ok=True, **variables):
        command = [folder / "bin/python", "-E", "-m", "snakemake", "--cores", "1", *words]
        done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, env=os.environ | variables)
        said = done.stdout + done.stderr
        assert (done.returncode == 0) == ok and "Traceback" not in said, said
        return said

    return run


@pytest.fixture
def clone(tmp_path):
    copy = tmp_path / "host/lab/chipmotif"
    for name in ("src/chipmotif", "workflow", "envs"):
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("*.so", "__pycache__"))
    shutil.copy(ROOT / "constraints.txt", copy)
    return copy


def test_every_kind_of_job_is_planned(snakemake, tmp_path):
    write_mode(tmp_path, "flanks")
    (tmp_path / "a.fq.gz").write_bytes(gzip.compress(b"@read\nACGT\n+\nIIII\n"))
    (tmp_path / "b.sam").write_text("@HD\tVN:1.6\n")
    rows = [{"sample": "a", "factor": "A", "reads": "a.fq.gz"}, {"sample": "b", "factor": "B", "peaks": "B.bed"}]
    rows.append({"sample": "c", "factor": "C", "reads": "b.sam"})
    config = yaml.safe_load((tmp_path / "config.yaml").read_text())
    config |= {"regions": {"dhs": "b.sam"}, "comparisons": [["A", "B"], ["A", "C"]], "figures": True, "enrich": True}
    write_project(tmp_path, rows, **config)
    said = snakemake("--snakefile", ROOT / "workflow/Snakefile", "--dry-run", cwd=tmp_path)
    assert "compare_sets_1" in said
    for rule in ("pool_pair", "consensus", "compare_counts", "explain_changes", "draw_changes"):
        assert f"rule {rule}:" in said
    assert "rule annotate:" in said
    assert "rule enrich_motifs:" in said
    for rule in ("align_reads", "call_open_chromatin", "import_peaks", "compare_experiments", "draw_panel", "report"):
        assert f"rule {rule}:" in said


def test_a_module_is_planned_from_a_git_host(snakemake, clone, tmp_path):
    for words in ("init", "add .", "-c user.name=a -c user.email=a@a.invalid commit --message a", "tag v1"):
        subprocess.run(["git", *words.split()], cwd=clone, check=True, capture_output=True)
    write_mode(tmp_path, "sequences")
    (tmp_path / "Snakefile").write_text(
        'configfile: "config.yaml"\nmodule chip:\n'
        '    snakefile: github("lab/chipmotif", path="workflow/Snakefile", tag="v1", host="git.invalid")\n'
        "    config: config\nuse rule * from chip\n"
    )
    to_the_folder = {
        "GIT_ALLOW_PROTOCOL": "file",
        "GIT_CONFIG_COUNT": "1",
        "GIT_CONFIG_KEY_0": f"url.{tmp_path}/host/.insteadOf",
        "GIT_CONFIG_VALUE_0": "https://git.invalid/",
    }
    said = snakemake("--dry-run", cwd=tmp_path, XDG_CACHE_HOME=str(tmp_path / "cache"), **to_the_folder)
    assert "rule search_sequences:" in said and "rule report:" in said


def test_what_needs_more_than_snakemake_is_named(snakemake, tmp_path):
    write_mode(tmp_path, "flanks")
    assert "Add `--sdm conda`" in snakemake("--snakefile", ROOT / "Snakefile", cwd=tmp_path, ok=False)
    assert not (tmp_path / "results").exists()
    openpyxl.Workbook().save(tmp_path / "samples.tsv")
    assert "package openpyxl" in snakemake("--snakefile", ROOT / "Snakefile", cwd=tmp_path, ok=False)


def test_a_changed_library_gets_a_new_environment(clone, tmp_path, monkeypatch):
    def script():
        return Path(environment.conda_file(clone)).with_suffix(".post-deploy.sh").read_text()

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "environ", {})
    first = script()
    assert os.environ["CHIPMOTIF_SOURCE"] == str(clone)
    (clone / "src/chipmotif/errors.pyc").write_text("compiled")
    assert script() == first
    (clone / "src/chipmotif/errors.py").write_text("changed")
    assert script() != first


def test_the_data_are_checked_by_the_environments_python(tmp_path, monkeypatch, capfd):
    write_mode(tmp_path, "flanks")
    monkeypatch.chdir(tmp_path)
    plan = make_plan(Config.of_workflow({}, []))
    (tmp_path / "A.bed").write_text("chr1\tten\ttwenty\n")
    with pytest.raises(SystemExit):
        environment.check_data([sys.prefix], plan, set())
    assert "error: A.bed" in capfd.readouterr().err


def test_both_snakefiles_have_the_same_default_profile():
    top, inner = (yaml.safe_load((ROOT / up / "profiles/default/config.yaml").read_text()) for up in (".", "workflow"))
    assert top == inner
