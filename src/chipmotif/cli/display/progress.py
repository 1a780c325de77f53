"""The count of finished jobs: a bar on a terminal, and a few lines anywhere else."""

import os
import time
from contextlib import suppress
from typing import TYPE_CHECKING, TextIO

from chipmotif.cli.display.summary import printable

if TYPE_CHECKING:
    from rich.progress import Progress

LINES = 10  # of progress in a whole run, where there is no terminal
SECONDS_BETWEEN_REPORTS = 120  # on long jobs, where there is no terminal


class Screen:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._on_terminal = stream.isatty() and os.environ.get("TERM") != "dumb"
        self._bar: Progress | None = None
        self._lines_shown = 0
        self._reported = time.monotonic()

    def say(self, text: str) -> None:
        text = "\n".join(map(printable, text.split("\n")))
        with suppress(OSError):  # a closed pipe or terminal is no reason to stop the jobs
            if self._bar:
                self._bar.console.out(text, highlight=False)
            else:
                print(text, file=self._stream, flush=True)

    def progress(self, done: int, total: int, doing: str) -> None:
        if self._on_terminal:
            with suppress(OSError):
                bar = self._bar = self._bar or self._new_bar()
                bar.update(bar.task_ids[0], completed=done, total=total, description=printable(doing))
        elif (due := LINES * done // total) > self._lines_shown:
            self._lines_shown = due
            self.say(f"{done:,} of {total:,} jobs done")

    def long_jobs(self, text: str) -> None:
        """A terminal has this beside its bar."""
        if text and not self._on_terminal and time.monotonic() - self._reported >= SECONDS_BETWEEN_REPORTS:
            self._reported = time.monotonic()
            self.say(text)

    def close(self) -> None:
        if self._bar:
            with suppress(OSError):
                self._bar.stop()
            self._bar = None

    def _new_bar(self) -> "Progress":
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn
        from rich.table import Column

        bar = Progress(
            BarColumn(20),
            TextColumn("{task.completed} of {task.total} jobs"),
            TimeElapsedColumn(),
            TextColumn("{task.description}", markup=False, table_column=Column(no_wrap=True, ratio=1)),
            console=Console(file=self._stream),
            refresh_per_second=2,
            transient=True,
            expand=True,
            redirect_stdout=False,
        )
        bar.add_task("", total=None)
        bar.start()
        bar.console.show_cursor()  # after kill -9, nothing would bring it back
        return bar
