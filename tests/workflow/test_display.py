"""What `chipmotif run` prints."""

import os
import pty
import signal
import subprocess
import sys
import time
from contextlib import suppress
from types import SimpleNamespace

import pytest
from projects import chipmotif, read_tsv, write_project
from searches import genome_with_sites, write_rows

from chipmotif import messages
from chipmotif.cli.display.job_logs import Job, Notices
from chipmotif.project import jobs

pytestmark = pytest.mark.xdist_group("display")

FORMULA = "=1+[bold]"
RUN = [sys.executable, "-m", "chipmotif", "run", "--cores", "1"]


def write_two_experiments(folder):
    _, _, places = genome_with_sites(folder)
    for name, chosen in {"a": places[:120], "b": places[120:]}.items():
        write_rows(folder / f"{name}.bed", [("chr1", at - 50, at + 50) for at in chosen])
    rows = [{"sample": "a", "factor": "A", "peaks": "a.bed"}, {"sample": "b", "factor": FORMULA, "peaks": "b.bed"}]
    write_project(folder, rows, genome="genome.fa", regions={"mode": "flanks"})


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("display")
    write_two_experiments(folder)
    return folder, chipmotif("run", "--cores", "1", "report", cwd=folder)


def test_a_run_is_brief_and_its_log_has_the_detail(finished):
    folder, done = finished
    assert len(done.said.splitlines()) < 30 and "jobs done" in done.stderr
    assert done.said.count("read as") == 1 and "note: a.bed, b.bed: read as" in done.stderr
    log = min((folder / ".snakemake/log").iterdir())
    assert log.name in done.stderr
    assert "rule search_regions:" in log.read_text() and "rule search_regions:" not in done.said


def test_the_table_the_file_and_the_page_agree(finished):
    folder, done = finished
    rows = read_tsv(folder / "results/verdicts.tsv")
    assert [row["experiment"] for row in rows] == ["A", f"'{FORMULA}"]
    assert rows[0]["peaks"] == "120" and rows[0]["significant"] == "yes"
    *_, first, second, _, last = done.stdout.splitlines()
    assert first.split()[: 3 + len(rows[0]["verdict"].split())] == [
        "A",
        *rows[0]["verdict"].split(),
        "120",
        rows[0]["motif"],
    ]
    assert second.startswith(FORMULA) and last == "Report: results/report.html"
    assert f'data-level="{rows[0]["verdict"]}"' in (folder / "results/report.html").read_text()


def test_an_idle_run_repeats_the_table_but_a_partial_one_does_not(finished):
    folder, done = finished
    again = chipmotif("run", "report", cwd=folder)
    assert "Nothing to be done" in again.stderr and again.stdout == done.stdout
    partial = chipmotif("run", "peaks", "--verbose", cwd=folder)
    assert "Building DAG" in partial.stderr and partial.stdout == ""


def test_a_failed_job_gives_one_message_on_a_terminal(finished):
    folder, _ = finished
    details = folder / "results/motifs/A/auto/details.json"
    details.chmod(0o644)
    details.rename(folder / "details.json")
    details.mkdir()
    ours, theirs = pty.openpty()
    said, environment = b"", {**os.environ, "TERM": "xterm", "COLUMNS": "100"}
    command = [*RUN, "report", "--force", "--allowed-rules", "report"]
    with subprocess.Popen(command, cwd=folder, stdout=theirs, stderr=theirs, env=environment) as run:
        os.close(theirs)
        with suppress(OSError), os.fdopen(ours, "rb", 0) as terminal:  # Linux ends a closed terminal with an error
            while block := terminal.read(4096):
                said += block
    assert run.returncode == 1 and b"0 of 1 jobs" in said
    assert said.count(b"error:") == 1 and b"details.json" in said and b"Its log: logs/report.log" in said
    assert b"Traceback" not in said and b"Error" not in said and b"Verdict" not in said


@pytest.mark.parametrize(("send", "number"), [(os.killpg, signal.SIGINT), (os.kill, signal.SIGTERM)])
def test_a_signal_stops_the_run_and_frees_the_lock(send, number, tmp_path):
    write_two_experiments(tmp_path)
    # A shell's background job ignores SIGINT, and so would the run if the tests were started as one.
    as_on_a_terminal = {"start_new_session": True, "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    with subprocess.Popen(RUN, cwd=tmp_path, stderr=subprocess.PIPE, text=True, **as_on_a_terminal) as run:
        while not (tmp_path / "logs/genome.log").exists():
            assert run.poll() is None
            time.sleep(0.005)
        send(run.pid, number)
        said = run.communicate()[1]
    assert run.returncode == 1 and "The run was stopped" in said
    assert "Traceback" not in said and "error" not in said
    assert not list(tmp_path.glob(".snakemake/locks/*"))


def test_repeated_warnings_are_merged_and_others_kept(tmp_path):
    notices = Notices()
    for name, more in {"B": "warning: Only 3 peaks.\n  They are weak.\n", "A": "Searching.\n"}.items():
        (tmp_path / name).write_text(f"warning: There is no control.\n{more}")
        notices.collect(Job("call_peaks", name, tmp_path / name))
    assert notices.take() == ["warning: A, B: There is no control.", "warning: B: Only 3 peaks.\n  They are weak."]
    assert notices.take() == []


def test_a_fault_of_the_program_is_one_line_and_its_traceback_is_in_the_log(tmp_path, monkeypatch):
    for name in ("handlers", "propagate", "level"):  # a job takes the logger over
        monkeypatch.setattr(jobs.messages.logger, name, getattr(jobs.messages.logger, name))
    log = tmp_path / "job.log"
    with pytest.raises(KeyError), jobs.job(log):
        raise KeyError("width")
    message = Job("report", "", log).error()
    assert "KeyError: 'width'" in message and "\n" not in message and "Traceback" in log.read_text()


def test_a_long_job_shows_its_time_left(tmp_path, monkeypatch):
    for name in ("handlers", "propagate", "level"):
        monkeypatch.setattr(messages.logger, name, getattr(messages.logger, name))
    times = iter([0.0, 600.0])
    monkeypatch.setattr(messages, "time", SimpleNamespace(monotonic=lambda: next(times)))
    job, notices = Job("minibwa_index", "", tmp_path / "index.log"), Notices()
    with jobs.job(job.log):
        messages.note("The index leaves out chr1_alt.")
        assert job.progress() == ""
        with messages.progress("Indexing", 100) as update:
            update(25)
    assert job.progress() == "25%, about 30 min left"
    notices.collect(job)
    assert notices.take() == ["note: The index leaves out chr1_alt."]
