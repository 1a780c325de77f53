"""Going on after a killed run.

Snakemake's lock files do not name their owner, so each run records which are its own, and holds an `flock` on that
record. The kernel drops the `flock` however the run ends. A lock is removed only on proof that its run, and every job
of that run, has ended. In any doubt it stays, and the user is told how to go on.
"""

import fcntl
import json
import os
import socket
import subprocess
import uuid
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from chipmotif.errors import InputError
from chipmotif.project.engine.internals import LOCKS

_OWNERS = Path(".snakemake", "chipmotif", "runs")
_MARK = "CHIPMOTIF_RUN"  # every job inherits this variable, so jobs that outlive their run can be found
_UNLOCK = "run the same command once with --unlock, and then again without it."
_SQUEUE_SECONDS = 30  # a controller that is down makes squeue wait for minutes

Locks = dict[str, list[int]]  # by name: inode and time, since a later run uses the same names


@dataclass(frozen=True)
class Owner:
    host: str
    process: int
    view: list[str]  # see _view
    scheduler: str  # "local", "slurm" or "other"
    submitted_from: str
    locks: Locks


def present() -> Locks:
    found = {}
    for path in LOCKS.glob("*.lock"):
        with suppress(FileNotFoundError):
            status = path.stat()
            found[path.name] = [status.st_ino, status.st_mtime_ns]
    return found


def _view() -> list[str]:
    """Two processes with the same view see the same processes. It is empty where that cannot be told."""
    machine = Path("/etc/machine-id")
    try:
        identity = machine.read_text() if machine.exists() else ""
        return [socket.gethostname(), identity, str(Path("/proc/self/ns/pid").readlink()), str(os.getuid())]
    except OSError:
        return []


def record_owner(earlier: Locks, scheduler: str, submitted_from: str) -> None:
    """Claim the locks that have appeared since `earlier`, for as long as this process lives."""
    own = {name: stamp for name, stamp in present().items() if earlier.get(name) != stamp}
    kinds = [name.split(".")[1] for name in own]
    if not own or len(set(kinds)) < len(kinds):  # another run started meanwhile, so some are not ours
        return
    mark = os.environ[_MARK] = uuid.uuid4().hex
    owner = Owner(socket.gethostname(), os.getpid(), _view(), scheduler, submitted_from, own)
    partial = _OWNERS / f"{mark}.partial"
    with suppress(OSError):  # some shared file systems have no flock, and the run needs no record
        _OWNERS.mkdir(parents=True, exist_ok=True)
        partial.write_text(json.dumps(asdict(owner)), encoding="utf-8")
        fcntl.flock(os.open(partial, os.O_RDWR), fcntl.LOCK_EX | fcntl.LOCK_NB)  # never closed
        partial.rename(partial.with_suffix(".json"))
    partial.unlink(missing_ok=True)


def release_dead_runs(asked_to_unlock: bool) -> list[str]:
    """Remove the locks of runs that have provably ended. Return what the user should know about each lock.

    Snakemake's --unlock removes every lock, so it is refused while a run or one of its jobs is provably alive.
    """
    notes, unclaimed = [], present()
    for record in sorted(_OWNERS.glob("*.json")):
        with suppress(OSError, ValueError, TypeError), record.open("r+", encoding="utf-8") as file:
            owner = Owner(**json.load(file))
            held = [name for name, stamp in owner.locks.items() if present().get(name) == stamp]
            if not held:
                record.unlink()
                continue
            alive, doubt = _obstacles(owner, file.fileno(), record.stem)
            if alive and asked_to_unlock:
                raise InputError("The folder stays locked.", alive)
            if not alive and not doubt:
                # Asking Slurm takes time, in which the names may have passed to another run.
                for name in held:
                    if present().get(name) == owner.locks[name]:
                        (LOCKS / name).unlink()
                record.unlink()
            notes.append(
                alive or doubt or "The last run here was killed, and left no job running. Its lock is removed."
            )
            unclaimed = {name: stamp for name, stamp in unclaimed.items() if name not in held}
    if unclaimed:
        notes.append(f"An unknown run has locked this folder. If it and its jobs have ended, {_UNLOCK}")
    return [] if asked_to_unlock else notes


def _obstacles(owner: Owner, record: int, mark: str) -> tuple[str, str]:
    """A message if some of the run is alive, and a message if that cannot be told. Both are empty if it has ended."""
    run = f"The run that locked this folder (process {owner.process} on {owner.host})"
    try:
        fcntl.flock(record, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return f"{run} is still working. Wait for it, or stop it.", ""
    if not owner.view or owner.view != _view():
        return "", f"{run} cannot be seen from here. If it and its jobs have ended, {_UNLOCK}"
    if owner.scheduler != "local":
        jobs = _slurm_jobs(owner.submitted_from) if owner.scheduler == "slurm" else None
        if jobs is None:
            return "", f"{run} was killed, and its cluster jobs may still be working. When they have ended, {_UNLOCK}"
        if jobs:
            return "", (
                f"{run} was killed, and Slurm still has jobs that were submitted from its folder: {' '.join(jobs)}. "
                f"Wait for them, or cancel them with scancel, and run again. If they belong to other work, {_UNLOCK}"
            )
    if processes := _marked_processes(mark):
        remedy = f"Wait for them, or stop them with `kill {' '.join(processes)}`, and run again."
        return f"{run} was killed, but some of its jobs are still working. {remedy}", ""
    return "", ""


def _marked_processes(mark: str) -> list[str]:
    found = []
    for path in Path("/proc").iterdir():
        with suppress(OSError):  # it has ended, or is another user's
            if path.name.isdigit() and f"{_MARK}={mark}".encode() in (path / "environ").read_bytes():
                found.append(path.name)
    return found


def _slurm_jobs(folder: str) -> list[str] | None:
    """The user's unfinished jobs that were submitted from `folder`, or None if Slurm does not answer."""
    command = ["squeue", "--me", "--all", "--noheader", "--format", "%i %Z"]
    unfiltered = {name: value for name, value in os.environ.items() if not name.startswith("SQUEUE_")}
    try:
        listing = subprocess.check_output(
            command, env=unfiltered, text=True, stderr=subprocess.DEVNULL, timeout=_SQUEUE_SECONDS
        )
    except (OSError, subprocess.SubprocessError):
        return None
    jobs = (line.strip().partition(" ") for line in listing.splitlines())
    own = os.environ.get("SLURM_JOB_ID")  # Snakemake may itself run as a job
    return [job for job, _, place in jobs if job != own and Path(place).resolve() == Path(folder).resolve()]
