"""The results that the config no longer asks for.

Snakemake has no public way to learn what it once wrote, or what targets need without running them. So this module reads
its records in .snakemake/metadata, which every release has left, and asks its rules. A file without a record stays.
"""

import base64
import contextlib
import functools
import json
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from chipmotif.errors import listed
from chipmotif.formats import files
from chipmotif.project.plan.identity import MARK

ASKED = "CHIPMOTIF_PRUNE"  # the variable by which `chipmotif run --prune` tells the workflow
_OWN_PARAMS = re.compile(rf"'{MARK}|\{{'version': '0\.[12]\.")  # the releases 0.1 and 0.2 had no mark
_OWN_FOLDERS = ("results/genome/", "results/inputs/")  # some of their rules have neither
_LISTING = ("run.json", "annotation.json")  # their `files` are what a job wrote beside its declared outputs
_TICK_SECONDS = 2  # the coarsest file times


class _Job(NamedTuple):
    inputs: set[str]
    written: set[str]


def _record(path: str) -> dict[str, Any]:
    """Snakemake's record of the job that wrote `path`, or nothing. A long key is split into folders."""
    *folders, name = re.findall(".{1,254}", base64.urlsafe_b64encode(os.fsencode(path)).decode())
    with contextlib.suppress(OSError, ValueError):
        return dict(json.loads(Path(".snakemake/metadata", *(f"@{one}" for one in folders), name).read_bytes()))
    return {}


def _wanted(rules: list[Any], default: Iterable[str]) -> set[str]:
    """All that the default target reads and writes, and the same for the named targets' results that are up to date."""
    wanted: set[str] = set()

    @functools.cache
    def job_of(path: str) -> _Job:
        rule = next((one for one in rules if one.is_producer(path)), None)
        if rule is None:  # the user's file, which may be a result of earlier days under another name
            return _Job(set(), {path, os.path.relpath(os.path.realpath(path))})
        wildcards = rule.get_wildcards(path)
        inputs, *_, awaits_checkpoint = rule.expand_input(wildcards)
        earlier = _record(path).get("input") or [] if awaits_checkpoint else []
        written = [*rule.expand_output(wildcards)[0], *rule.expand_log(wildcards)]
        return _Job({*map(str, inputs), *earlier}, set(map(str, written)))

    def want(path: str) -> None:
        if path not in wanted:
            job = job_of(path)
            wanted.update(job.written)
            for one in job.inputs:
                want(one)

    def is_current(path: str) -> bool:
        job, record = job_of(path), _record(path)
        if path in wanted or not job.inputs:
            return True
        if not Path(path).exists() or job.inputs != set(record.get("input") or []):
            return False
        return all(is_current(one) and not _has_changed(one, record) for one in job.inputs)

    for path in default:
        want(str(path))
    for target in (rule for rule in rules if not rule.output):
        for path in filter(is_current, map(str, target.expand_input({})[0])):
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
        record = {} if str(path) in wanted else _record(str(path))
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
