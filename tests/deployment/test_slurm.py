"""The Slurm profile. The tests on request need a real Slurm, which `make test-slurm` starts."""

import re
import subprocess

import pytest
from every_mode import MODES, write_mode
from projects import chipmotif, contents

from chipmotif.methods.options import METHODS

# A Slurm without an accounting database has neither sacct nor accounts.
NO_DATABASE = ["--slurm-status-command", "squeue", "--slurm-no-account"]
IMPATIENT = ["--slurm-init-seconds-before-status-checks", "2", "--seconds-between-status-checks", "2"]


@pytest.mark.parametrize("mode", MODES)
def test_every_method_is_planned_as_a_job_of_its_own(mode, tmp_path):
    write_mode(tmp_path, mode, figures=True)
    said = chipmotif("run", "--profile", "slurm", "--dry-run", cwd=tmp_path).said
    assert set(re.findall(r"wildcards: experiment=A, method=(\w+)", said)) == set(METHODS)
    assert "rule motifcatcher_runs:" in said
    assert "Group job" not in said  # a group's request could not follow the size of the files made inside it


def run_both_ways(folder):
    """Run `local` here and `cluster` on Slurm, and compare the results. Return each Slurm job's rule and megabytes."""
    local, cluster = folder / "local", folder / "cluster"
    chipmotif("run", "--cores", "1", cwd=local)
    chipmotif("run", "--profile", "slurm", "--cores", "2", *NO_DATABASE, *IMPATIENT, cwd=cluster)

    expected, found = contents(local / "results"), contents(cluster / "results")
    assert "report.html" in found
    assert [name for name in {*expected, *found} if expected.get(name) != found.get(name)] == []
    command = ["squeue", "--noheader", "--states", "all", "--format", "%T %m %k %Z"]
    listing = subprocess.check_output(command, text=True).splitlines()
    jobs = [line.split()[:3] for line in listing if line.endswith(str(cluster))]
    assert {state for state, _, _ in jobs} == {"COMPLETED"}
    return [(rule, int(memory.removesuffix("M"))) for _, memory, rule in jobs]


@pytest.mark.on_request
def test_the_example_gives_the_same_bytes_as_a_local_run(tmp_path):
    for name in ("local", "cluster"):
        chipmotif("init", tmp_path / name, "--example")
    jobs = run_both_ways(tmp_path)
    # The rule's base is 600 MB, and the rest follows its input.
    assert min(memory for rule, memory in jobs if "call_peaks" in rule) > 600
    assert not [rule for rule, _ in jobs if "merge_motifs" in rule]


@pytest.mark.on_request
@pytest.mark.parametrize("mode", MODES)
def test_every_method_gives_the_same_bytes_as_a_local_run(mode, tmp_path):
    for name in ("local", "cluster"):
        write_mode(tmp_path / name, mode)
    searches = [memory for rule, memory in run_both_ways(tmp_path) if "search_" in rule or "motifcatcher_runs" in rule]
    assert len(searches) == (len(METHODS) + 1) * (2 if mode == "ensemble" else 1)
    assert min(searches) > 1000  # the base; the rest follows evidence that did not exist when the run was planned
