"""Turning an expected failure of the workflow, or of one of its jobs, into one message."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from chipmotif.errors import InputError, PathLike, explained


@contextmanager
def one_message(log: PathLike | None = None) -> Iterator[None]:
    """End with one message, and no traceback, if the input or the machine is at fault."""
    try:
        yield
    except (InputError, OSError, MemoryError) as error:
        with suppress(OSError):  # either may go to the disk that is full
            print(explained(error), file=sys.stderr, flush=True)
        if log is not None:
            with suppress(OSError), Path(log).open("a", encoding="utf-8") as file:
                print(explained(error), file=file)
        raise SystemExit(1) from None


@contextmanager
def while_planning() -> Iterator[None]:
    """As `one_message`. The plan is made outside conda, and a few inputs, such as a workbook, need a package there."""
    with one_message():
        try:
            yield
        except ModuleNotFoundError as error:
            cause = f"Reading this project's config and tables needs the Python package {error.name}."
            raise InputError(cause, "Install it beside Snakemake, or give the tables as local text files.") from None
