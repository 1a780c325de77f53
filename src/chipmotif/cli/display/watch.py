"""Following a run through the events of Snakemake's logger, which are those that its logger plugins get.

A plugin would replace Snakemake's output in every mode. This takes over only once jobs are really to run, so dry runs,
listings and the like keep their own output, and no list of their flags is needed.
"""

import logging
import os
import sys
from collections import Counter
from pathlib import Path
from typing import Any

from chipmotif.cli.display.job_logs import Job, Notices
from chipmotif.cli.display.progress import Screen
from chipmotif.errors import counted

# Snakemake gives these no event of their own. They explain a wait, or an early end.
_STOPPING = ("Terminating processes on user request", "Will exit after finishing currently running jobs (scheduler)")
_WORTH_SHOWING = ("Nothing to be done", "Creating conda environment", "Pulling singularity image")


class Watch(logging.Handler):
    def __init__(self, verbose: bool) -> None:
        super().__init__(logging.INFO)
        self.folder: Path | None = None  # where the run works; None unless it is one that runs jobs
        self._verbose = verbose
        self._logger = logging.getLogger("snakemake.logging")
        self._replaced: logging.Handler | None = None
        self._log = Path()
        self._screen = Screen(sys.stderr)
        self._notices = Notices()
        self._left: Counter[str] = Counter()  # unfinished jobs, by rule
        self._done = self._total = 0
        self._running: dict[int, Job] = {}
        self._failed: dict[int, tuple[Job, str]] = {}  # with the message
        self._errors: list[str] = []  # Snakemake's own
        self._cause = ""  # Snakemake's reason for the next job to fail, such as a missing output
        self._warned: set[str] = set()
        self._stopped = self._diverted = False
        # Snakemake drops a logger's handlers when it starts, but keeps its filters.
        self._logger.addFilter(self._take_over)

    def _take_over(self, record: logging.LogRecord) -> bool:
        if getattr(record, "event", None) != "workflow_started":
            return True
        handlers = self._logger.handlers
        log = next((one for one in handlers if isinstance(one, logging.FileHandler)), None)
        if log is None:  # a dry run keeps no log
            return True
        self.folder, self._log = Path.cwd(), Path(log.baseFilename)
        if not self._verbose:
            # There is no such handler if the user has chosen a logger plugin that writes to the terminal.
            self._replaced = next(
                (one for one in handlers if isinstance(one, logging.StreamHandler) and one is not log), None
            )
        if self._replaced:
            self._logger.removeHandler(self._replaced)
            self._logger.addHandler(self)
        return True

    def emit(self, record: logging.LogRecord) -> None:
        fields: dict[str, Any] = vars(record)
        event, text = fields.get("event"), record.getMessage()
        if event == "run_info":
            self._left = Counter(fields.get("stats", {}))
            self._total = self._left.pop("total", 0)
            self._screen.say(f"Running {counted(self._total, 'job')}. Snakemake's log: {shown(self._log)}")
        elif event == "job_started":
            self._divert_jobs()
        elif event == "job_info":
            wildcards = fields["wildcards"]
            subject = wildcards.get("experiment") or ", ".join(map(str, wildcards.values()))
            logs = [Path(path).absolute() for path in fields["log"]]
            self._running[fields["jobid"]] = Job.of(fields["rule_name"], subject, logs)
            self._failed.pop(fields["jobid"], None)  # it is being retried
            self._show_progress(record)
        elif event == "job_finished":
            self._job_finished(fields["job_id"])
        elif event == "job_error":
            self._job_failed(fields["jobid"], fields["rule_msg"])
        elif event == "group_error":
            for member in fields["job_error_info"]:
                self._job_failed(member["jobid"], None)
        elif event == "progress":
            self._done, self._total = fields["done"], fields["total"]
            self._show_progress(record)
        elif record.levelno >= logging.ERROR:
            self._errors.append(text.strip())
            if fields.get("exception") not in (None, "RuleException"):  # that one only repeats a job's command
                self._cause = text.strip()
        elif text.startswith(_STOPPING) and not self._stopped:
            self._stopped = True
            self._screen.say("Stopping, once the running jobs have ended.")
        elif (record.levelno >= logging.WARNING or text.startswith(_WORTH_SHOWING)) and text not in self._warned:
            self._warned.add(text)
            self._screen.say(text.strip())

    def _divert_jobs(self) -> None:
        """Jobs inherit this process's standard error. A file, unlike a pipe, still takes their text after kill -9."""
        if self._diverted:
            return
        self._diverted = True
        sys.stderr.flush()
        sys.stderr = os.fdopen(os.dup(2), "w", buffering=1, encoding=sys.stderr.encoding, errors="backslashreplace")
        self._screen = Screen(sys.stderr)
        with self._log.open("ab") as log:
            os.dup2(log.fileno(), 2)

    def _show_progress(self, record: logging.LogRecord) -> None:
        if self._total and self._replaced and self._replaced.filter(record):  # the filter knows of --quiet
            failed = [f"{len(self._failed)} failed"] if self._failed else []
            self._screen.progress(self._done, self._total, ", ".join([*failed, *map(str, self._running.values())]))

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
            job = job.failed_part()
            cause = from_executor or self._cause or "It may have been killed for lack of memory."
            self._cause = ""
            self._failed[number] = job, job.error() or f"error: The job {job} ended without a message. {cause}".strip()

    def finish(self, succeeded: bool) -> None:
        """Show what is still untold, and why the run failed if it did."""
        self._logger.removeFilter(self._take_over)
        self._screen.close()
        if self._diverted:
            os.dup2(sys.stderr.fileno(), 2)
        for job in self._running.values():
            self._notices.collect(job)
        for line in [*self._notices.take(), *([] if succeeded or not self._replaced else self._failure())]:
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
