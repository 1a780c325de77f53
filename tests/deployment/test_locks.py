"""The lock of a killed run is removed only when nothing of that run can still be working."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from every_mode import write_mode
from projects import ROOT, chipmotif

from chipmotif.errors import InputError
from chipmotif.project.engine import locks

OWNER = """
import subprocess, sys
from chipmotif.project.engine import locks
locks.record_owner({}, sys.argv[1], sys.argv[2])
job = subprocess.Popen(["cat"]) if sys.argv[3] == "job" else None  # it ends when its input is closed
print(job and job.pid, flush=True)
sys.stdin.read()
"""


@pytest.fixture
def lock(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = tmp_path / ".snakemake/locks/0.output.lock"
    path.parent.mkdir(parents=True)
    path.write_text("results/report.html\n")
    return path


def owner(scheduler="local", job=""):
    command = [sys.executable, "-c", OWNER, scheduler, Path.cwd(), job]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def notes():
    return " ".join(locks.release_dead_runs(asked_to_unlock=False))


def test_a_live_run_and_a_job_that_outlives_it_keep_the_lock(lock):
    with owner(job="job") as run:
        job = run.stdout.readline().strip()
        assert "is still working" in notes()
        with pytest.raises(InputError, match="stays locked"):
            locks.release_dead_runs(asked_to_unlock=True)
        run.kill()
        run.wait()
        assert f"`kill {job}`" in notes() and lock.exists()
        run.communicate()
    assert "lock is removed" in notes() and not lock.exists()


def test_a_run_on_another_host_keeps_its_lock(lock):
    owner().communicate()
    (record,) = Path(".snakemake/chipmotif/runs").iterdir()
    content = json.loads(record.read_text())
    content["host"] = content["view"][0] = "node7"
    record.write_text(json.dumps(content))
    assert "on node7) cannot be seen" in notes() and lock.exists()


def test_a_later_lock_of_the_same_name_is_not_the_dead_runs(lock):
    owner().communicate()
    os.utime(lock, ns=(0, lock.stat().st_mtime_ns + 10**9))
    assert "unknown run" in notes() and lock.exists()


@pytest.mark.parametrize(
    ("scheduler", "squeue", "said"),
    [
        ("slurm", 'echo "41 $(pwd)"; echo "42 /other"', "from its folder: 41."),
        ("slurm", "exit 1", "may still be working"),
        ("other", "true", "may still be working"),
        ("slurm", 'echo "42 /other"', "lock is removed"),
    ],
)
def test_cluster_jobs_keep_the_lock(scheduler, squeue, said, lock, tmp_path, monkeypatch):
    (tmp_path / "squeue").write_text(f"#!/bin/sh\n{squeue}\n")
    (tmp_path / "squeue").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    owner(scheduler).communicate()
    assert said in notes()
    assert lock.exists() == (said != "lock is removed")


def test_a_run_goes_on_after_plain_snakemake_was_killed(tmp_path):
    write_mode(tmp_path, "flanks")
    command = [sys.executable, "-m", "snakemake", "peaks", "--cores", "1", "--snakefile", ROOT / "workflow/Snakefile"]
    with subprocess.Popen(command, cwd=tmp_path, start_new_session=True, stderr=subprocess.DEVNULL) as run:
        while not (tmp_path / "logs/genome.log").exists():
            assert run.poll() is None
            time.sleep(0.002)
        os.killpg(run.pid, signal.SIGKILL)
    assert "lock is removed" in chipmotif("run", "peaks", cwd=tmp_path).said
    assert (tmp_path / "results/peaks/A.narrowPeak").exists()
