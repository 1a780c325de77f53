"""The cache's entries: writing one under a lock, listing them, and removing them."""

import fcntl
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from chipmotif.cache.folder import cache_folder

LABEL = "label"  # a file that says what an entry is, where its name does not


@contextmanager
def workspace(entry: Path) -> Iterator[Path]:
    """A folder for the unfinished files of a cache entry, which no other process uses meanwhile.

    The system releases the lock when its holder dies, and the next process resumes from the files that were left.
    On a file system without locks, each process gets a private folder: that is safe, but nothing is resumed.
    """
    entry.mkdir(parents=True, exist_ok=True)
    with (entry / ".lock").open("a") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX)
        except OSError:
            folder, private = Path(tempfile.mkdtemp(prefix=".unfinished.", dir=entry)), True
        else:
            folder, private = entry / ".unfinished", False
            folder.mkdir(exist_ok=True)
        finished = False
        try:
            yield folder
            finished = True
        finally:
            if finished or private:
                shutil.rmtree(folder)


def land(finished: Path, target: Path) -> None:
    """Flush the file to disk before renaming it, so that even a power cut cannot leave a truncated file."""
    with finished.open("rb+") as file:
        os.fsync(file.fileno())
    finished.replace(target)


def mark_used(entry: Path) -> None:
    """Not every file system keeps access times, and a new date on the data would repeat the jobs that read it."""
    with suppress(OSError):
        os.utime(entry / ".lock")


@dataclass(frozen=True)
class Entry:
    kind: str
    path: Path

    @property
    def name(self) -> str:
        return self.path.name[:12]

    @property
    def _files(self) -> list[Path]:
        return sorted(path for path in [self.path, *self.path.rglob("*")] if path.is_file())

    @property
    def size(self) -> int:
        return sum(path.stat().st_size for path in self._files)

    @property
    def last_used(self) -> float:
        times = (
            (status.st_atime, status.st_mtime) for path in self._files if path.name != LABEL for status in [path.stat()]
        )
        return max(map(max, times), default=0.0)

    @property
    def content(self) -> str:
        if (label := self.path / LABEL).is_file():
            return label.read_text(encoding="utf-8", errors="replace")
        names = [path.name for path in self._files if path.parent == self.path and not path.name.startswith(".")]
        return "a working copy" if self.path.is_file() else ", ".join(names) or "unfinished"

    def remove(self) -> bool:
        """False if a run is writing it."""
        if self.path.is_file():
            self.path.unlink()
            return True
        with (self.path / ".lock").open("a") as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                return False
            except OSError:  # a file system without locks
                pass
            for path in self.path.iterdir():  # the lock stays, since a waiting run may have opened it
                if path.is_dir():
                    shutil.rmtree(path)
                elif path.name != ".lock":
                    path.unlink()
        return True


def entries() -> list[Entry]:
    patterns = {"index": "indexes/*/", "genome": "genomes/*.fa", "download": "downloads/*/"}
    found = (Entry(kind, path) for kind, pattern in patterns.items() for path in sorted(cache_folder().glob(pattern)))
    return [one for one in found if one.path.name != "listings" and one.size]
