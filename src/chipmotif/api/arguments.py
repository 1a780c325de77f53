"""Checks that all public functions make before any long work."""

import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

from chipmotif import settings
from chipmotif.cache.genomes import temporary_genome
from chipmotif.errors import InputError, PathLike, raise_all, suggestion
from chipmotif.evidence.measurements import KINDS
from chipmotif.formats import files
from chipmotif.formats.genome.indexed import Genome
from chipmotif.run_record import Destination

Paths = PathLike | Iterable[PathLike]
_MORE_THAN_ANY_INPUT = 2**40  # larger counts mean the same, and would overflow NumPy's integers


def path_tuple(paths: Paths | None) -> tuple[PathLike, ...]:
    return (paths,) if isinstance(paths, str | os.PathLike) else tuple(paths or ())


def require_files(paths: Iterable[PathLike | None]) -> None:
    raise_all(files.problems_with(path for path in paths if path is not None))


def thread_count(threads: int | None) -> int:
    """By default, every core that this process may use."""
    available = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(checked_count("threads", threads) or available, 4 * available)


def checked_count(name: str, value: int | None, least: int = 1) -> int | None:
    if value is not None and (not isinstance(value, int) or value < least):
        raise InputError(f"{name} cannot be {value!r}.", f"It must be a whole number, at least {least}.")
    return value and min(value, _MORE_THAN_ANY_INPUT)


def checked_seed(seed: int | None) -> int:
    rule = settings.section_schema("seed")
    if seed is not None and (not isinstance(seed, int) or not rule["minimum"] <= seed <= rule["maximum"]):
        raise InputError(f"seed cannot be {seed!r}.", f"It must be a whole number from 0 to {rule['maximum']}.")
    return rule["default"] if seed is None else seed


def check_evidence(evidence: PathLike | None, column: str | None, evidence_type: str | None) -> None:
    if evidence is None and (column or evidence_type):
        raise InputError("--column and --evidence-type describe an evidence table.", "Give it with --evidence.")
    if evidence_type and evidence_type not in KINDS:
        raise InputError(f"There is no evidence type {evidence_type!r}.", suggestion(evidence_type, KINDS))


@contextmanager
def destination(output: PathLike | None, command: str, report: bool) -> Iterator[Destination]:
    """Without an `output`, the files go to a folder that is deleted afterwards."""
    with tempfile.TemporaryDirectory(prefix="chipmotif-") if output is None else nullcontext(output) as folder:
        yield Destination(folder, command, report and output is not None)


def opened_genome(path: PathLike | None, partial: bool) -> AbstractContextManager[Genome | None]:
    return temporary_genome(path, partial) if path else nullcontext()
