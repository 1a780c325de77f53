"""A release's commands still write its files and columns, and what it stored still opens."""

import json
import os
import shutil
import time

import pytest
from projects import chipmotif, contents, read_tsv
from releases import survey
from releases.simulation import PEAKS, WORDS

from chipmotif import read_motifs

ON_PEAKS = ["alpha.narrowPeak", "--genome", "genome.fa"]
METHODS = ["auto", "cermit", "motifrg", "most", "motifcatcher"]


def lost(then, folder):
    """The files that `folder` lacks, the columns and keys that its files lack, and tables in another order."""
    now, faults = survey.layout(folder), []
    for path, parts in then.items():
        if path not in now:
            faults.append(path)
            continue
        if not any(".matches." in part for part in now[path]):  # a motif without a significant match has no such keys
            parts = [part for part in parts if ".matches." not in part]
        if gone := [part for part in parts if part not in now[path]]:
            faults.append(f"{path}: {gone}")
        elif [part for part in now[path] if part in parts] != parts:
            faults.append(f"{path}: order")
    return faults


def has_planted_motif(folder, name="alpha"):
    consensus, core = read_tsv(folder / "motifs.tsv")[0]["consensus"], WORDS[name][2:-2]
    return core in consensus or core[::-1].translate(str.maketrans("ACGT", "TGCA")) in consensus


def read_json(path):
    return json.loads(path.read_text(encoding="utf-8"))


def test_a_lost_file_column_key_or_verdict_is_seen(tmp_path):
    files = {"a.tsv": "x\tnew\ty\n", "b.tsv": "y\tx\n", "c.tsv": "x\n", "d.json": '{"x": [{}]}', "e.html": "<span>"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    then = {name: ["x", "y"] for name in ("a.tsv", "b.tsv", "c.tsv")}
    then |= {"d.json": ["x", "x.y"], "e.html": ["verdict 1"], "f.bw": []}
    assert lost(then, tmp_path) == ["b.tsv: order", "c.tsv: ['y']", "d.json: ['x.y']", "e.html: ['verdict 1']", "f.bw"]


def test_the_commands_write_what_they_wrote(release, tmp_path):
    release.write_input(tmp_path)
    faults = {}
    for name, command in release.recipe["commands"].items():
        chipmotif(*command.split(), "-o", name, cwd=tmp_path)
        faults[name] = lost(release.outputs[name], tmp_path / name)
    assert {name: found for name, found in faults.items() if found} == {}
    assert [method for method in METHODS if not has_planted_motif(tmp_path / method)] == []


@pytest.mark.parametrize("method", METHODS)
def test_the_figures_of_a_stored_search_show_its_motif_and_its_match(kept, method):
    chipmotif("figures", method, cwd=kept)
    figures = kept / method / "figures"
    logos = read_tsv(figures / f"logos-{method}.tsv")
    drawn = [float(row[base]) for row in logos if row["logo"] == "found" for base in "ACGT"]
    assert drawn == pytest.approx(read_motifs(kept / method / "motifs.meme")[0].matrix.ravel(), abs=0.01)
    match = read_tsv(kept / method / "motifs.tsv")[0]["best_match"]
    names = {row["name"] for row in logos if row["logo"] == "known"}
    assert [match in name for name in names] == [True] * (match != "NA")
    for figure in ("rank", "position", "roc"):
        assert {row["motif"] for row in read_tsv(figures / f"{figure}-{method}.tsv")} == {"motif1"}
        assert (figures / f"{figure}-{method}.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize("suffix", ["meme", "jaspar", "homer", "transfac"])
def test_stored_motifs_find_their_stored_sites(kept, suffix):
    def places(folder):
        return {(row["sequence"], row["start"], row["strand"]) for row in read_tsv(kept / folder / "sites.tsv")}

    chipmotif("scan", f"auto/motifs.{suffix}", *ON_PEAKS, "-o", "again", cwd=kept)
    assert len(places("auto")) == PEAKS
    assert places("auto") <= places("again")
    assert len(places("again")) < 1.2 * PEAKS


@pytest.mark.parametrize("name", ["motifcatcher", "motifcatcher_fasta"])
def test_saved_runs_open_whole(release, kept, name):
    chipmotif(*release.recipe["commands"][name].split(), "--saved-runs", f"{name}/runs.json", "-o", "again", cwd=kept)
    assert read_json(kept / "again/runs.json")["runs"] == read_json(kept / name / "runs.json")["runs"]
    assert has_planted_motif(kept / "again")


def test_saved_weights_act_as_the_same_weights_given_as_flags(kept):
    def words(folder, *flags):
        chipmotif("find", *ON_PEAKS, "--method", "most", "--signal", "signal.bw", *flags, "-o", folder, cwd=kept)
        return read_tsv(kept / folder / "words.tsv")

    [track] = read_json(kept / "evaluate/weights.json")["tracks"]
    flags = [f"--{key}-weight={track[key]}" for key in ("intensity", "kurtosis", "asymmetry", "profile")]
    assert words("saved", "--signal-weights", "evaluate/weights.json") == words("flags", *flags) != words("default")


def test_the_named_targets_remain(release, kept):
    listed = chipmotif("run", "--list-target-rules", cwd=kept / "table").stdout
    assert set(release.config["targets"]) - {line.split(" ")[0] for line in listed.splitlines()} == set()


@pytest.mark.parametrize("project", ["panel", "fastq", "table"])
def test_a_stored_config_and_sheet_give_the_files_that_they_gave(release, kept, project):
    results = kept / project / "results"
    if results.exists():
        shutil.rmtree(results)
    chipmotif("run", *release.recipe["first_targets"][project], "--cores", "1", cwd=kept / project)
    assert lost(release.outputs[project], results) == []
    if project == "panel":
        for name in WORDS:
            assert sum(row["bound"] == "1" for row in read_tsv(results / f"evidence/{name}.tsv")) == PEAKS
    elif project == "fastq":
        summary = read_json(results / "alignments/chip.json")
        assert summary["aligned"] == summary["reads"] == 100
    else:
        assert has_planted_motif(results / "motifs/alpha/auto")


def test_a_run_that_the_release_left_half_way_is_finished(release, kept):
    results = kept / "panel/results"
    for link, target in release.recipe["links"].items():
        (kept / link).symlink_to(target)
    # Git keeps no times, and Snakemake repeats a job whose input is newer than its output.
    now = time.time()
    for path in kept.rglob("*"):
        os.utime(path, (now - (60 if results in path.parents else 120),) * 2, follow_symlinks=False)
    before = contents(results)
    chipmotif("run", *release.recipe["last_targets"], "--cores", "1", cwd=kept / "panel")
    after = contents(results)
    assert [path for path in before if after.get(path) != before[path]] == []
    assert lost(release.outputs["finished_panel"], results) == []
    assert [name for name in WORDS if not has_planted_motif(results / "motifs" / name / "motifcatcher", name)] == []
    runs = read_json(results / "motifs/alpha/motifcatcher/runs.json")["runs"]
    assert runs == read_json(results / "runs/alpha.json")["runs"]
