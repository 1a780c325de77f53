"""What engine/internals.py and rules/library.smk assume of Snakemake. If a test fails here, Snakemake has changed."""

import inspect
import json
import subprocess
import sys
from pathlib import Path

import pytest
import snakemake
from projects import ROOT
from snakemake import sourcecache

from chipmotif.project.engine import internals

SNAKEFILE = """
import json
from chipmotif.project.engine import internals
include: LIBRARY
FOUND_ROOT = root_of(workflow.current_basedir)

onstart:
    print(json.dumps({
        "may_run_jobs": internals.may_run_jobs(workflow),
        "lock_owner": internals.lock_owner(workflow),
        "conda_prefixes": internals.conda_prefixes(workflow),
        "LOCKS": sorted(path.name for path in internals.LOCKS.iterdir()),
        "LOGS": [str(path.absolute()) for path in internals.LOGS.glob("*.log")] == list(log),
        "job_writing": [sorted(paths) for paths in internals.job_writing(list(workflow.rules), "done")],
        "USES_CONDA": USES_CONDA,
        "root_of": str(FOUND_ROOT),
    }))

rule all:
    input: "Snakefile"
    output: touch("done")
"""


def test_a_workflow_tells_what_is_asked_of_it(tmp_path, monkeypatch):
    (tmp_path / "Snakefile").write_text(f"LIBRARY = {str(ROOT / 'workflow/rules/library.smk')!r}{SNAKEFILE}")
    done = subprocess.run([sys.executable, "-m", "snakemake", "-c1"], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    monkeypatch.chdir(tmp_path)
    record = internals.job_record("done")
    assert record["input"] == ["Snakefile"] and {"starttime", "endtime", "log", "params", "input_checksums"} <= {
        *record
    }
    assert json.loads(done.stdout) == {
        "may_run_jobs": True,
        "lock_owner": ["local", str(tmp_path)],
        "conda_prefixes": [],
        "LOCKS": ["0.input.lock", "0.output.lock"],
        "LOGS": True,
        "job_writing": [["Snakefile"], ["done"]],
        "USES_CONDA": False,
        "root_of": str(tmp_path.parents[1]),
    }


def test_the_command_line_is_parsed_with_its_profile(tmp_path):
    (tmp_path / "config.yaml").write_text("printshellcmds: true\n")
    options, _ = internals.command_line(["report", "--profile", str(tmp_path), "--quiet"])
    assert options.printshellcmds and list(options.targets) == ["report"] and not options.logger
    assert "PROGRESS" in {kind.name for kind in options.quiet}


def test_the_messages_without_an_event_are_worded_as_before():
    source = "".join(path.read_text(encoding="utf-8") for path in Path(snakemake.__file__).parent.rglob("*.py"))
    assert [text for text in (*internals.STOPPING, *internals.WORTH_SHOWING) if text not in source] == []


@pytest.mark.parametrize(
    ("kind", "names"), [("HostingProviderFile", ["hosted_repo", "ref"]), ("LocalGitFile", ["repo_path", "ref"])]
)
def test_a_hosted_workflow_names_its_repository(kind, names):
    source = inspect.getsource(getattr(sourcecache, kind))
    assert [name for name in names if f"self.{name}" not in source] == []
