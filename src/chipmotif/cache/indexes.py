"""Aligners' indexes, each built once on a machine and kept under the checksum of what it was built from."""

import contextlib
import errno
import hashlib
import json
import os
import shutil
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from chipmotif import messages
from chipmotif.cache.entries import LABEL, land, mark_used, workspace
from chipmotif.cache.folder import cache_folder
from chipmotif.errors import InputError, writing_in
from chipmotif.formats import files

_RECIPE = 1  # raise it when the files of an index change, or the contigs that it leaves out
_SIZES = "sizes.json"  # it arrives last, so an entry without it is unfinished


@dataclass(frozen=True)
class Recipe:
    aligner: str
    checksum: str  # of the content that is indexed
    label: str
    disk: float  # bytes
    memory: float
    build: Callable[[Path], None]  # it gets the prefix of the files to write


def require_memory(needed: float, work: str) -> None:
    """A container or a cluster's job may have less than its machine."""
    limits = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")]
    with contextlib.suppress(OSError):
        group = Path("/sys/fs/cgroup", Path("/proc/self/cgroup").read_text().rpartition("::/")[2].strip())
        texts = [
            path.read_text().strip() for folder in (group, *group.parents) if (path := folder / "memory.max").exists()
        ]
        limits += [int(text) for text in texts if text.isdigit()]
    if needed > min(limits):
        cause = f"{work} needs {needed / 1e9:.1f} GB of memory, and there are {min(limits) / 1e9:.1f} GB here."
        raise InputError(cause, "Use a larger machine, or give reads that are aligned already.")


def _is_whole(entry: Path) -> bool:
    with contextlib.suppress(OSError, ValueError):
        sizes = json.loads((entry / _SIZES).read_bytes())
        return all((entry / name).stat().st_size == size for name, size in sizes.items())
    return False


def _require_room(recipe: Recipe, folder: Path) -> None:
    if (free := shutil.disk_usage(folder).free) < recipe.disk:
        said = f"The index needs {recipe.disk / 1e9:.1f} GB of disk, and {free / 1e9:.1f} GB are free"
        raise OSError(errno.ENOSPC, said, str(folder))


def _build(recipe: Recipe, entry: Path) -> None:
    with workspace(entry) as folder:
        if _is_whole(entry):  # another project held the lock for the same index
            return
        try:
            for path in [*folder.iterdir(), entry / _SIZES]:  # a killed run left them, and nothing can be resumed
                path.unlink(missing_ok=True)
            require_memory(recipe.memory, "Building the index")
            _require_room(recipe, entry)
            messages.status(f"Building the {recipe.aligner} index in {entry}")
            with writing_in(folder):
                recipe.build(folder / "genome")
            files.write_text(folder / LABEL, f"{recipe.aligner}, of {recipe.label}")
            sizes = {path.name: path.stat().st_size for path in folder.iterdir()}
            files.write_json(folder / _SIZES, sizes)
            for name in [*sizes, _SIZES]:
                land(folder / name, entry / name)
        finally:
            for path in folder.iterdir():
                path.unlink()


def provide_index(recipe: Recipe, fallback: Path) -> Path:
    """The index's prefix. It is built under `fallback` if the cache is read-only or lacks the room."""
    name = hashlib.sha256(f"{recipe.aligner} {_RECIPE} {recipe.checksum}".encode()).hexdigest()[:32]
    entry = fallback.absolute() / name
    try:
        shared = cache_folder().absolute() / "indexes" / name
        if not _is_whole(shared) and not _is_whole(entry):
            shared.mkdir(parents=True, exist_ok=True)
            (shared / ".lock").touch()
            if not (shared / ".unfinished").exists():  # else its room is taken already
                _require_room(recipe, shared)
        entry = entry if _is_whole(entry) else shared
    except (OSError, RuntimeError) as error:  # the second means that the user has no home folder
        messages.status(f"The cache cannot hold the index, so it goes to {fallback}: {error}")
    if _is_whole(entry):
        messages.status(f"Using the {recipe.aligner} index in {entry}")
    else:
        _build(recipe, entry)
    mark_used(entry)
    return entry / "genome"
