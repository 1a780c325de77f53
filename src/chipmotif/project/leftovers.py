"""The results that the config no longer asks for. A file of which Snakemake has no record is the user's, and stays."""

import contextlib
import functools
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from chipmotif.errors import listed
from chipmotif.formats import files
from chipmotif.project.engine.internals import Job, inputs_of_targets, job_record, job_writing
from chipmotif.project.plan.identity import MARK

ASKED = "CHIPMOTIF_PRUNE"  # the variable by which `chipmotif run --prune` tells the workflow
_OWN_PARAMS = re.compile(rf"'{MARK}|\{{'version': '0\.[12]\.")  # the releases 0.1 and 0.2 had no mark
_OWN_FOLDERS = ("results/genome/", "results/inputs/")  # some of their rules have neither
_LISTING = ("run.json", "annotation.json")  # their `files` are what a job wrote beside its declared outputs
_TICK_SECONDS = 2  # the coarsest file times


def _wanted(rules: list[Any], default: Iterable[str]) -> set[str]:
    """All that the default target reads and writes, and the same for the named targets' results that are up to date."""
    wanted: set[str] = set()

    @functools.cache
    def job_of(path: str) -> Job:
        # A path without a rule is the user's file, which may be a result of earlier days under another name.
        return job_writing(rules, path) or Job(set(), {path, os.path.relpath(os.path.realpath(path))})

    def want(path: str) -> None:
        if path not in wanted:
            job = job_of(path)
            wanted.update(job.written)
            for one in job.inputs:
                want(one)

    def is_current(path: str) -> bool:
        job, record = job_of(path), job_record(path)
        if path in wanted or not job.inputs:
            return True
        if not Path(path).exists() or job.inputs != set(record.get("input") or []):
            return False
        return all(is_current(one) and not _has_changed(one, record) for one in job.inputs)

    for path in default:
        want(str(path))
    for path in filter(is_current, inputs_of_targets(rules)):
        want(path)
    return wanted


def _has_changed(path: str, record: dict[str, Any]) -> bool:
    if not Path(path).is_file() or Path(path).lstat().st_mtime <= record["endtime"]:
        return False
    then = record["input_checksums"].get(path)  # only small files have one
    return not then or not then.endswith(files.checksum(path))


def _written_with(output: Path, record: dict[str, Any]) -> Iterator[Path]:
    """The output, what its job wrote beside it, and its log, but no file that was put there or edited since."""
    beside: list[Path] = []
    if output.is_dir() and not output.is_symlink():
        beside = [path for path in output.rglob("*") if not path.is_dir()]
    elif record["endtime"] - _TICK_SECONDS < output.lstat().st_mtime <= record["endtime"]:
        yield output
        if output.name in _LISTING:
            beside = [output.parent / name for name in (*files.read_json(output).get("files", []), "run.json")]
    for path in (*beside, *map(Path, record["log"])):
        if path.is_file() and record["starttime"] - _TICK_SECONDS < path.lstat().st_mtime <= record["endtime"]:
            yield path


def find(rules: list[Any], default: Iterable[str]) -> set[Path]:
    """`rules` are Snakemake's, and `default` are the inputs of the default target."""
    if not Path("results").is_dir():
        return set()
    wanted = _wanted(rules, default)
    left: set[Path] = set()
    for path in Path("results/").rglob("*"):
        record = {} if str(path) in wanted else job_record(str(path))
        if record.get("endtime") and (str(path).startswith(_OWN_FOLDERS) or _OWN_PARAMS.search(str(record["params"]))):
            left.update(_written_with(path, record))
    return {path for path in left if not wanted & {str(path), os.path.relpath(path.parent.resolve() / path.name)}}


def note(left: set[Path]) -> str:
    """It names each file, or the highest folder that holds nothing else."""

    @functools.cache
    def is_left(folder: Path) -> bool:
        return all(path in left or path.is_dir() for path in folder.rglob("*"))

    places = Counter(next((f"{one}/" for one in path.parents[-3::-1] if is_left(one)), str(path)) for path in left)
    names = sorted(places, key=lambda place: (place.startswith("logs"), -places[place], place))
    return (
        f"The config no longer asks for {len(left)} of the files that earlier runs wrote: {listed(names)}."
        " `chipmotif run --prune` deletes them, and with -n lists them all."
    )


def prune(left: set[Path], dry_run: bool) -> str:
    """Deletes the files, and the folders that this empties. Returns what to tell the user."""
    if dry_run:
        return "\n  ".join(["Without -n, --prune would delete:", *sorted(map(str, left))])
    for path in left:
        path.unlink(missing_ok=True)
        with contextlib.suppress(OSError):
            os.removedirs(path.parent)
    return f"Deleted {len(left)} of the files that earlier runs wrote, since the config no longer asks for them."
