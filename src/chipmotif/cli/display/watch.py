"""Following a run through Snakemake's events: its progress, its warnings, and why it failed."""

import logging
import os
import sys
import threading
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from chipmotif.cli.display.job_logs import Job, Notices
from chipmotif.cli.display.progress import Screen
from chipmotif.errors import counted, explained, full_disk
from chipmotif.project.engine.internals import LOGS, STOPPING, WORTH_SHOWING

SECONDS_BETWEEN_LOOKS = 5.0  # at the logs of the running jobs


class Watch:
    def __init__(self, folder: Path, shows: bool, quiet: bool) -> None:
        self.shows = shows  # if not, the terminal has Snakemake's own output
        self.started = False  # listings, --unlock and the like never start the workflow
        self._folder, self._quiet = folder, quiet
        self._log = folder / LOGS
        self._stderr = sys.stderr
        self._screen = Screen(sys.stderr)
        self._notices = Notices()
        self._left: Counter[str] = Counter()  # unfinished jobs, by rule
        self._done = self._total = 0
        self._running: dict[int, Job] = {}
        self._failed: dict[int, tuple[Job, str]] = {}  # with the message
        self._errors: list[str] = []  # Snakemake's own
        self._cause = ""  # Snakemake's reason for the next job to fail, such as a missing output
        self._warned: set[str] = set()
        self._stopped = False
        self._how_far: dict[Job, str] = {}
        self._finished, self._turn = threading.Event(), threading.RLock()

    def follow(self, record: logging.LogRecord, formatted: Callable[[logging.LogRecord], str]) -> None:
        with self._turn:
            self._follow(record, formatted)

    def _follow_logs(self) -> None:
        """Snakemake sends no event while a job runs."""
        while not self._finished.wait(SECONDS_BETWEEN_LOOKS):
            how_far = {job: f"{job} {said}" for job in list(self._running.values()) if (said := job.progress())}
            with self._turn:
                if not self._finished.is_set():
                    self._how_far = how_far
                    self._show_progress()
                    self._screen.long_jobs("; ".join(how_far.values()))

    def _follow(self, record: logging.LogRecord, formatted: Callable[[logging.LogRecord], str]) -> None:
        fields: dict[str, Any] = vars(record)
        event, text = fields.get("event"), record.getMessage()
        self.started |= event == "workflow_started"
        if not self.shows:
            return
        if not self.started:
            if record.levelno >= logging.ERROR or not self._quiet:
                self._screen.say((record.levelno >= logging.ERROR and self._disk_message(text)) or formatted(record))
        elif event == "workflow_started":
            self._divert_jobs()
            if not self._quiet:
                threading.Thread(target=self._follow_logs, daemon=True).start()
        elif event == "run_info":
            self._left = Counter(fields.get("stats", {}))
            self._total = self._left.pop("total", 0)
            self._screen.say(f"Running {counted(self._total, 'job')}. Snakemake's log: {shown(self._log)}")
        elif event == "job_info":
            wildcards = fields["wildcards"]
            subject = wildcards.get("experiment") or ", ".join(map(str, wildcards.values()))
            log = next((self._folder / path for path in fields["log"]), None)
            self._running[fields["jobid"]] = Job(fields["rule_name"], subject, log)
            self._failed.pop(fields["jobid"], None)  # it is being retried
            self._show_progress()
        elif event == "job_finished":
            self._job_finished(fields["job_id"])
        elif event == "job_error":
            self._job_failed(fields["jobid"], fields["rule_msg"])
        elif event == "group_error":
            for member in fields["job_error_info"]:
                self._job_failed(member["jobid"], None)
        elif event == "progress":
            self._done, self._total = fields["done"], fields["total"]
            self._show_progress()
        elif record.levelno >= logging.ERROR:
            self._errors.append(self._disk_message(text) or text.strip())
            if fields.get("exception") not in (None, "RuleException"):  # that one only repeats a job's command
                self._cause = text.strip()
        elif text.startswith(STOPPING) and not self._stopped:
            self._stopped = True
            self._screen.say("Stopping, once the running jobs have ended.")
        elif (record.levelno >= logging.WARNING or text.startswith(WORTH_SHOWING)) and text not in self._warned:
            self._warned.add(text)
            self._screen.say(text.strip())

    def _divert_jobs(self) -> None:
        """Jobs inherit this process's standard error. A file, unlike a pipe, still takes their text after kill -9."""
        self._log = max(self._log.glob("*.log"), default=self._log)
        sys.stderr.flush()
        sys.stderr = os.fdopen(os.dup(2), "w", buffering=1, encoding=sys.stderr.encoding, errors="backslashreplace")
        self._screen = Screen(sys.stderr)
        with suppress(OSError), self._log.open("ab") as log:
            os.dup2(log.fileno(), 2)

    def _disk_message(self, said: str) -> str | None:
        """On a full disk, Snakemake fails with a traceback, and a job cannot write its message to its log."""
        written = (self._folder / name for name in (".", "results", "logs", ".snakemake"))  # each may be a link
        error = full_disk(*written, os.environ.get("TMPDIR", "/tmp"), said=said)
        return explained(error) if error else None

    def _show_progress(self) -> None:
        if self._total and not self._quiet:
            failed = [f"{len(self._failed)} failed"] if self._failed else []
            running = [self._how_far.get(job, str(job)) for job in self._running.values()]
            self._screen.progress(self._done, self._total, ", ".join([*failed, *running]))

    def _job_finished(self, number: int) -> None:
        if job := self._running.pop(number, None):
            self._notices.collect(job)
            self._left[job.rule] -= 1
            if self._left[job.rule] <= 0:  # repeats can be merged only now
                for line in self._notices.take(job.rule):
                    self._screen.say(line)

    def _job_failed(self, number: int, from_executor: str | None) -> None:
        if job := self._running.pop(number, None):
            self._notices.collect(job)
            cause = from_executor or self._cause or "It may have been killed for lack of memory."
            self._cause = ""
            unexplained = f"error: The job {job} ended without a message. {cause}".strip()
            self._failed[number] = job, job.error() or self._disk_message(cause) or unexplained

    def finish(self, succeeded: bool) -> None:
        """Show what is still untold, and why the run failed if it did."""
        with self._turn:
            self._finished.set()
        self._screen.close()
        if sys.stderr is not self._stderr:
            with suppress(OSError), sys.stderr as terminal:
                os.dup2(terminal.fileno(), 2)
            sys.stderr, self._screen = self._stderr, Screen(self._stderr)
        for job in self._running.values():
            self._notices.collect(job)
        for line in [*self._notices.take(), *([] if succeeded else self._failure())]:
            self._screen.say(line)

    def _failure(self) -> list[str]:
        jobs_by_message: dict[str, list[Job]] = {}
        for job, message in self._failed.values():
            if not self._stopped or job.error():  # a job that the user ended has not failed
                jobs_by_message.setdefault(message, []).append(job)
        lines = []
        for message, (job, *others) in jobs_by_message.items():
            likewise = f", and {len(others):,} more in the same way" if others else ""
            log = f" Its log: {shown(job.log)}" if job.log and job.log.exists() else ""
            lines += [message, f"The job {job} failed{likewise}.{log}"]
        if self._stopped:
            lines.append("The run was stopped. Give the same command again to go on.")
        elif not lines:
            lines = list(dict.fromkeys(self._errors))
        # Without any line, a check before the first job has given its own message, which the log does not hold.
        return [*lines, f"Snakemake's log: {shown(self._log)}"] if lines else []


def shown(path: Path) -> Path:
    """The path as the user would type it."""
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path
