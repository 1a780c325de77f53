"""After any edit, a rerun gives what a fresh run gives, and repeats no more than it must."""

import contextlib
import gzip
import os
import random
import re
import shutil
import subprocess
import sys

import pytest
from projects import ROOT, chipmotif, contents, write_project
from releases.simulation import write_input

from chipmotif.project.plan import identity

GENOME_JOBS = {"prepare_genome", "filter_reads", "call_peaks", "import_peaks"}


class Project:
    """Its public methods are the edits. Each can be made at any time, and again."""

    def __init__(self, folder, **config):
        self.folder = folder
        write_input(folder)
        (folder / "black.bed").write_text("chr1\t900\t1100\n")
        (folder / "b.narrowPeak").symlink_to("beta.narrowPeak")
        self.rows = [
            {"sample": "a1", "factor": "A", "reads": "chip1.bed", "control": "input"},
            {"sample": "a2", "factor": "A", "reads": "chip2.bed", "control": "input"},
            {"sample": "input", "reads": "control.bed"},
            {"sample": "b", "factor": "B", "peaks": "b.narrowPeak"},
            {"sample": "c", "factor": "C", "peaks": "alpha.narrowPeak"},
        ]
        self.a1, self.a2, self.input, self.b, self.c = self.rows
        self.config = {"genome": "genome.fa", "blacklist": "black.bed", "methods": ["cermit"], "run_idr": False}
        self.config |= {"regions": {"mode": "ensemble"}, "cermit": {"permutations": 0}, **config}

    def _run(self, *words):
        write_project(self.folder, self.rows, **self.config)
        return chipmotif("run", "--cores", "2", *words, cwd=self.folder).said

    def _snakemake(self, *words):
        write_project(self.folder, self.rows, **self.config)
        command = [sys.executable, "-m", "snakemake", "-s", ROOT / "workflow/Snakefile", "--cores", "2", *words]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, timeout=900)
        assert done.returncode == 0, done.stderr
        return done.stdout + done.stderr

    def _due(self):
        return set(re.findall(r"(?m)^(?:local)?rule (\w+):", self._snakemake("-n")))

    def _fresh(self, folder):
        shutil.copytree(self.folder, folder, symlinks=True, ignore=shutil.ignore_patterns("results", "logs", ".snake*"))
        chipmotif("run", "--cores", "2", cwd=folder)
        return contents(folder / "results")

    def _rewrite(self, name, change, seconds_older=0):
        path = self.folder / name
        before = path.stat()
        path.write_text(change(path.read_text()))
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns - seconds_older * 10**9))

    def swap_chip_and_control(self):
        self.a1["reads"], self.input["reads"] = self.input["reads"], self.a1["reads"]

    def swap_roles(self):
        chip, control = (self.a1, self.input) if self.a1.get("factor") else (self.input, self.a1)
        control["factor"], chip["factor"], chip["control"] = "A", "", ""
        control["control"] = self.a2["control"] = chip["sample"]

    def turn_replicate_into_control(self):
        """Or back."""
        chip, control = (self.a1, self.input) if self.a1.get("factor") else (self.input, self.a1)
        self.a2["factor"] = "" if self.a2["factor"] else "A"
        self.a2["control"] = control["sample"] if self.a2["factor"] else ""
        chip["control"] = control["sample"] if self.a2["factor"] else f"a2,{control['sample']}"

    def swap_peak_files(self):
        self.b["peaks"], self.c["peaks"] = self.c["peaks"], self.b["peaks"]

    def reverse_sheet(self):
        self.rows.reverse()

    def rename_experiment(self):
        self.b["factor"] += "x"

    def toggle_experiment(self):
        self.rows = [row for row in self.rows if row is not self.c] if self.c in self.rows else [*self.rows, self.c]

    def toggle_idr(self):
        self.config["run_idr"] = not self.config["run_idr"]

    def toggle_mode(self):
        self.config["regions"] = {"mode": "flanks" if self.config["regions"]["mode"] == "ensemble" else "ensemble"}

    def toggle_method(self):
        self.config["methods"] = ["motifrg" if self.config["methods"] == ["cermit"] else "cermit"]

    def toggle_comparison(self):
        self.config["comparisons"] = [] if self.config.get("comparisons") else [["A", self.b["factor"]]]

    def change_seed(self):
        self.config["seed"] = self.config.get("seed", 1) + 1

    def put_older_reads(self):
        self._rewrite("chip2.bed", lambda text: text.split("\n", 30)[-1], seconds_older=1000)

    def put_older_genome(self):
        """Its lines get another width, so that the earlier index is wrong."""

        def rewrapped(text):
            lines = text.split()
            return "\n".join([lines[0], *re.findall(f".{{1,{len(lines[1]) % 50 + 51}}}", "".join(lines[1:])), ""])

        self._rewrite("genome.fa", rewrapped, seconds_older=1000)

    def edit_blacklist_in_place(self):
        """The size and the date stay."""
        self._rewrite("black.bed", lambda text: text.translate(str.maketrans("91", "19")).replace("chr9", "chr1"))

    def retarget_link(self):
        link = self.folder / "b.narrowPeak"
        other = "alpha.narrowPeak" if link.readlink().name.startswith("beta") else "beta.narrowPeak"
        link.unlink()
        link.symlink_to(other)


EDITS = [name for name in vars(Project) if not name.startswith("_")]


def differences(one, other):
    return sorted(path for path in {*one, *other} if one.get(path) != other.get(path))


def check_random_edits(project, seed, count, scratch):
    draw = random.Random(seed)
    for number, edit in enumerate(draw.sample(EDITS, count)):
        getattr(project, edit)()
        if project.config.get("comparisons"):
            project.config["comparisons"] = [["A", project.b["factor"]]]
        if draw.random() < 0.5:
            project._snakemake()
        project._run("--prune")
        fresh = project._fresh(scratch / f"fresh{number}")
        assert differences(contents(project.folder / "results"), fresh) == [], edit
    assert project._due() == set()


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("reruns") / "project")
    project._run()
    return project


@contextlib.contextmanager
def edited(project, edit):
    """For edits that a second call takes back."""
    edit(project)
    yield
    edit(project)


@pytest.mark.parametrize(
    ("edit", "repeated"),
    [
        (Project.swap_roles, {"call_peaks"}),
        (Project.turn_replicate_into_control, {"call_peaks"}),
        (Project.retarget_link, {"import_peaks"}),
        (Project.edit_blacklist_in_place, {"filter_reads", "call_peaks", "import_peaks"}),
    ],
)
def test_an_edit_repeats_the_jobs_that_it_affects_and_no_earlier_ones(finished, edit, repeated):
    with edited(finished, edit):
        assert finished._due() & GENOME_JOBS == repeated


def test_every_rule_that_reads_and_writes_watches_its_own_inputs():
    text = "".join(path.read_text() for path in (ROOT / "workflow/rules").glob("*.smk"))
    rules = re.findall(r"(?ms)^( *)(?:rule|checkpoint) ?(\w*):\n(.*?)(?=^\1\S|^\S|\Z)", text)
    working = [(name, body) for _, name, body in rules if " input:\n" in body and " output:\n" in body]
    names = [(f'"{name}"' if name else re.search(r"name:\s+(.*)", body)[1], body) for name, body in working]
    assert len(names) > 20
    assert [name for name, body in names if f"watched({name})" not in body] == []


def test_a_big_file_is_not_read_whole_and_an_edit_that_keeps_its_size_and_date_is_seen(tmp_path, monkeypatch):
    path = tmp_path / "reads.bam"
    path.write_bytes(bytes(5_000_000))
    before, of_file = path.stat(), identity.of_file.__wrapped__
    monkeypatch.delattr(identity.files, "checksum")
    first = of_file(str(path))
    assert of_file(str(path)) == first
    while path.stat().st_ctime_ns == before.st_ctime_ns:  # file times advance in ticks
        path.write_bytes(bytes(100_000) + b"x" + bytes(4_899_999))
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert of_file(str(path)) != first


def test_a_packed_genome_comes_from_the_cache_which_may_be_emptied(tmp_path, monkeypatch):
    monkeypatch.setenv("CHIPMOTIF_CACHE", str(tmp_path / "cache"))
    project = Project(tmp_path / "project", genome="genome.fa.gz", regions={"mode": "flanks"})
    project.rows = [project.c]
    text = (project.folder / "genome.fa").read_bytes() + b">chr2\n" + b"ACGT" * 300_000 + b"\n"
    (project.folder / "genome.fa.gz").write_bytes(gzip.compress(text, 0))
    for _ in range(2):
        project._run("peaks")
        assert (project.folder / "results/genome/genome.fa").resolve(strict=True).is_relative_to(tmp_path / "cache")
        shutil.rmtree(tmp_path / "cache")
        (project.folder / "results/peaks/C.narrowPeak").unlink()


def test_leftovers_are_named_and_pruned_but_not_the_users_files_nor_a_named_targets(finished):
    results = finished.folder / "results"
    finished._run("results/enrichment/B/enrichment.tsv")
    kept = ["motifs/C/cermit/notes.txt", "peaks/D.narrowPeak", "motifs/C/cermit/motifs.tsv"]
    for name in kept:
        with (results / name).open("a") as file:
            file.write("mine\n")
    before = contents(results)
    with edited(finished, Project.toggle_experiment):
        finished.b["peaks"], given = str(results / "peaks/C.narrowPeak"), finished.b["peaks"]
        assert "'results/annotation/C/'" in finished._snakemake("-n")
        listed = re.findall(r"(?m)^  results/(.*)", finished._run("-n", "--prune"))
        assert contents(results) == before
        finished._run("--prune", "downloads")
        assert sorted(listed) == differences(before, contents(results))
        left = {path for path in contents(results) if re.search(r"/[CD]\b", path)}
        assert left == {*kept, "peaks/C.narrowPeak"}
        assert (results / "enrichment/B/enrichment.tsv").exists()
        assert not (finished.folder / "logs/motifs/C").exists()
        finished.b["peaks"] = given
    for name in kept:
        (results / name).unlink()


def test_seeded_edits_give_what_a_fresh_run_gives(finished, tmp_path):
    shutil.rmtree(finished.folder / "results/enrichment", ignore_errors=True)
    check_random_edits(finished, 10, 2, tmp_path)


@pytest.mark.on_request
@pytest.mark.parametrize("seed", [1, 2])
def test_every_edit_in_a_random_order_gives_what_a_fresh_run_gives(tmp_path, seed):
    project = Project(tmp_path / "project", figures=seed == 2, enrich=seed == 2)
    project._run()
    check_random_edits(project, seed, len(EDITS), tmp_path)
