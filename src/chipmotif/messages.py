"""Notes, warnings and progress.

Everything goes to the `chipmotif` logger. Notes and warnings are also recorded, so that results
and the report can repeat them: they may hold no time and no temporary path.
"""

import logging
import re
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import IO

logger = logging.getLogger("chipmotif")

QUIET_SECONDS = 1.0
SECONDS_BETWEEN_LINES = 10.0
PROGRESS_LINE = re.compile(r".+: (\d+%(?:, about \d+ (?:s|min|h) left)?)")  # as `progress` logs it


@dataclass
class Record:
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


_records: ContextVar[tuple[Record, ...]] = ContextVar("records", default=())
_subject: ContextVar[str] = ContextVar("subject", default="")


@contextmanager
def recorded(earlier: Record | None = None) -> Iterator[Record]:
    """Collect the notes and warnings of a `with` block, in a new record or at the end of an `earlier` one."""
    record = earlier or Record()
    token = _records.set((*_records.get(), record))
    try:
        yield record
    finally:
        _records.reset(token)


@contextmanager
def silenced() -> Iterator[None]:
    """For a check whose notes the real work will repeat."""
    token, was_disabled = _records.set(()), logger.disabled
    logger.disabled = True
    try:
        yield
    finally:
        logger.disabled = was_disabled
        _records.reset(token)


@contextmanager
def about(subject: str) -> Iterator[None]:
    """Logged warnings name this subject, for a command that runs several searches."""
    token = _subject.set(subject)
    try:
        yield
    finally:
        _subject.reset(token)


def log_to(stream: IO[str], level: int = logging.INFO) -> None:
    logger.handlers = [logging.StreamHandler(stream)]
    logger.setLevel(level)
    logger.propagate = False


def status(text: str) -> None:
    """Say what is going on. Not recorded."""
    logger.info(text)


def note(text: str) -> None:
    logger.info(text)
    for record in _records.get():
        record.notes.append(text)


def warn(text: str) -> None:
    subject = _subject.get()
    label = f"[{subject}] " if subject and not text.startswith(f"{subject}: ") else ""
    logger.warning("warning: %s%s", label, text)
    for record in _records.get():
        record.warnings.append(text)


def _how_far(share: float, seconds: float) -> str:
    if not 0 < share < 1:  # the total may be an estimate, or unknown
        return f"{min(share, 1):.0%}"
    left = seconds * (1 - share) / share
    unit, length = ("s", 1) if left < 120 else ("min", 60) if left < 3 * 3600 else ("h", 3600)
    return f"{share:.0%}, about {left / length:.0f} {unit} left"


@contextmanager
def progress(description: str, total: float) -> Iterator[Callable[[float], None]]:
    """Yield a function to call with the amount done so far.

    Long work shows a bar on a terminal and occasional lines in a log. Short work shows nothing,
    and so never pays for importing rich.
    """
    started = last_line = time.monotonic()
    on_terminal = sys.stderr.isatty() and logger.isEnabledFor(logging.INFO)
    bar = None

    def update(done: float) -> None:
        nonlocal bar, last_line
        now = time.monotonic()
        if on_terminal and now - started > QUIET_SECONDS:
            if bar is None:
                from rich.console import Console
                from rich.markup import escape
                from rich.progress import Progress

                bar = Progress(console=Console(stderr=True), transient=True)
                bar.add_task(escape(description), total=total)
                bar.start()
            bar.update(bar.task_ids[0], completed=done)
        elif now - last_line > SECONDS_BETWEEN_LINES:
            last_line = now
            status(f"{description}: {_how_far(done / max(total, 1), now - started)}")

    try:
        yield update
    finally:
        if bar is not None:
            bar.stop()
