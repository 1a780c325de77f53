"""Killed runs, full disks, and the workflow as a module of another."""

import os
import resource
import signal
import subprocess
import sys
import time

import pytest
from projects import chipmotif, contents, rank_of, write_project

from chipmotif.project.example.simulation import write_example

pytestmark = pytest.mark.xdist_group("interruptions")

# A stage has begun its work once it has opened its log.
LOGS = [
    "genome.log",
    "reads/a.log",
    "peaks/SRF.log",
    "regions/flanks/SRF.log",
    "regions/flanks/SRF.log",
    "motifs/SRF/auto.log",
    "report.log",
]


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    folder = tmp_path_factory.mktemp("data")
    write_example(folder)
    return folder


def project(folder, example):
    write_project(
        folder, [{"sample": "a", "factor": "SRF", "reads": example / "SRF_1.bam"}], genome=example / "genome.fa.gz"
    )
    return folder


def test_a_run_killed_in_every_stage_ends_as_an_uninterrupted_one(example, tmp_path):
    whole, killed = project(tmp_path / "whole", example), project(tmp_path / "killed", example)
    chipmotif("run", cwd=whole)
    for log in LOGS:
        command = [sys.executable, "-m", "chipmotif", "run", "--cores", "1", "--nolock"]
        with subprocess.Popen(
            command, cwd=killed, start_new_session=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        ) as run:
            while not (killed / "logs" / log).exists():
                assert run.poll() is None, f"the run ended before {log}"
                time.sleep(0.002)
            time.sleep(0.02)
            os.killpg(run.pid, signal.SIGKILL)
    chipmotif("run", cwd=killed)
    assert contents(killed / "results") == contents(whole / "results")


def with_file_limit(limit, *words, cwd):
    """No file may grow past `limit` bytes, which writers meet as they do a full disk."""
    return subprocess.run(
        [sys.executable, "-B", "-m", "chipmotif", *map(str, words)],
        cwd=cwd,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
    )


@pytest.mark.parametrize("command", ["peaks", "find", "scan"])
def test_a_full_disk_gives_an_error_and_keeps_the_earlier_results(command, example, tmp_path):
    fasta = tmp_path / "sites.fa"
    fasta.write_text("".join(f">s{i}\nGATT{i:08b}CCATATATGGCAT\n".translate({48: "A", 49: "C"}) for i in range(200)))
    words = {
        "peaks": ["peaks", example / "SRF_1.bam", "--track"],
        "find": ["find", fasta, "--no-report"],
        "scan": ["scan", example / "planted.meme", example / "genome.fa.gz"],
    }[command]
    chipmotif(*words, "-o", "out", cwd=tmp_path)
    before = contents(tmp_path / "out")
    largest = max(map(len, before.values()))
    for limit in (100, largest // 2, largest * 9 // 10, largest - 3):
        done = with_file_limit(limit, *words, "-o", "out", cwd=tmp_path)
        assert done.returncode == 1, (limit, done.stderr)
        assert "Free some space" in done.stderr
        assert "Traceback" not in done.stderr
        assert contents(tmp_path / "out") == before


def test_another_workflow_imports_ours(example, tmp_path):
    project(tmp_path, example)
    (tmp_path / "config.yaml").write_text(
        f"theirs: 1\nchip:\n  genome: {example / 'genome.fa.gz'}\n  samples: samples.tsv\n"
    )
    (tmp_path / "Snakefile").write_text(
        """
import chipmotif

configfile: "config.yaml"

module chip:
    snakefile: chipmotif.SNAKEFILE
    config: config["chip"]
    prefix: "chip"

use rule * from chip as chip_*

rule all:
    default_target: True
    input: rules.chip_all.input
"""
    )
    done = subprocess.run(
        [sys.executable, "-m", "snakemake", "--cores", "2"], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert rank_of("CCWTATAWGG", tmp_path / "chip/results/motifs/SRF/auto") == 1
    assert "SRF" in (tmp_path / "chip/results/report.html").read_text()
