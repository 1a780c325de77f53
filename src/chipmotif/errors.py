"""Exceptions for mistakes that a user can mend."""

import difflib
import errno
import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

PathLike = str | os.PathLike[str]

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_LEAST_ROOM = 1 << 21  # bytes; a failed job's small files may have been removed by the time that anyone looks


class InputError(Exception):
    """Bad input. The message names the file, the line, the cause and the remedy."""

    def __init__(self, cause: str, remedy: str = "", path: PathLike | None = None, line: int | None = None) -> None:
        place = "" if path is None else f"{path}: " if line is None else f"{path}, line {line}: "
        super().__init__(f"{place}{cause} {remedy}".rstrip())


class NothingToSearch(InputError):
    """In a panel this is one failed experiment, which must not stop the others."""


def raise_all(problems: Iterable[InputError]) -> None:
    """Raise one error that lists every problem, if there is any."""
    texts = list(dict.fromkeys(str(problem) for problem in problems))
    if len(texts) == 1:
        raise InputError(texts[0])
    if texts:
        raise InputError("\n  - ".join([f"{len(texts)} problems:", *texts]))


def listed(names: Iterable[object], most: int = 5) -> str:
    """Quote the first few names, for a message."""
    quoted = [repr(str(name)) for name in names]
    return ", ".join(quoted[:most]) + (f" and {len(quoted) - most:,} more" if len(quoted) > most else "")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def nearest(name: str, valid: Iterable[str], cutoff: float = 0.6) -> str | None:
    by_lower_case = {choice.lower(): choice for choice in valid}
    close = difflib.get_close_matches(name.lower(), by_lower_case, 1, cutoff)
    return by_lower_case[close[0]] if close else None


def suggestion(name: str, valid: Iterable[str]) -> str:
    """A remedy that offers the nearest valid name, or lists them."""
    valid = list(valid)
    return f"Did you mean {near!r}?" if (near := nearest(name, valid)) else f"Choose from {listed(valid, 20)}."


def full_disk(*folders: PathLike, said: str = "") -> OSError | None:
    """The error of the first of `folders` that has no room, or the one that the message `said` tells of.

    Each is tried by writing, since the count of free blocks knows nothing of quotas.
    """
    for folder in folders:
        try:
            with tempfile.TemporaryFile(dir=folder) as file:
                file.write(bytes(_LEAST_ROOM))
        except OSError as error:
            if error.errno in _NO_ROOM:
                return OSError(error.errno, error.strerror, str(folder))
    return next((OSError(number, os.strerror(number)) for number in _NO_ROOM if os.strerror(number) in said), None)


@contextmanager
def writing_in(folder: PathLike) -> Iterator[None]:
    """Put a failure down to the disk if that is full. Compiled libraries report it as all sorts of other things.

    This belongs inside whatever removes the unfinished files, which makes room again.
    """
    try:
        yield
    except Exception as error:
        if full := full_disk(folder):
            raise full from error
        raise


def explained(error: InputError | OSError | MemoryError) -> str:
    """The one message for a failure that is no fault of the program."""
    if isinstance(error, MemoryError):
        return "error: There is not enough memory. Give the job more, or give it less input."
    if isinstance(error, InputError):
        return f"error: {error}"
    place = f"{error.filename}: " if error.filename else ""
    full = error.errno in _NO_ROOM
    remedy = "Free some space, also in TMPDIR, and run again." if full else "Check the path and its permissions."
    return f"error: {place}{error.strerror or error}. {remedy}"
