"""A genome's index, and its working copy if it needs one, kept between runs under the checksum of its content."""

import contextlib
import fcntl
import os
import shutil
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from chipmotif import __version__, messages
from chipmotif.cache.records import (
    genomes_folder,
    known_checksum,
    read_record,
    remembered_checksum,
    write_record,
)
from chipmotif.errors import PathLike
from chipmotif.formats import files
from chipmotif.formats.genome.indexed import Genome, prepare_genome, require_genome

SMALLEST_BYTES = 1 << 20  # a smaller file is prepared in less time than the cache takes to store it

Prepare = Callable[[PathLike, Path], None]


def link_cached(source: PathLike, target: Path, prepare: Prepare) -> bool:
    """Make `target` and `target`.fai as `prepare` would, through the cache. False if the cache cannot serve."""
    if Path(source).stat().st_size < SMALLEST_BYTES:
        return False
    try:
        if (checksum := known_checksum(source)) and _link(source, checksum, target):
            return True
        genomes_folder().mkdir(parents=True, exist_ok=True)
        if not os.access(genomes_folder(), os.W_OK):
            return False
        checksum = remembered_checksum(source)
        with _only_writer(checksum):
            if _link(source, checksum, target):  # the same content under another name, or another job was first
                return True
            _store(source, checksum, prepare)
            return _link(source, checksum, target)
    except (OSError, RuntimeError) as error:  # the second means that the user has no home folder
        messages.status(f"Going on without the cache of genomes: {error}")
        return False


def _link(source: PathLike, checksum: str, target: Path) -> bool:
    record = read_record(f"{checksum}.index")
    if not record or record["version"] != __version__:
        return False
    bases = Path(source).resolve()
    if record["copy"]:
        bases = genomes_folder() / f"{record['copy']}.fa"
        if not bases.is_file() or remembered_checksum(bases) != record["copy"]:
            return False
    Path(f"{target}.fai").write_bytes(record["index"].encode("latin-1"))
    target.symlink_to(bases)
    return True


def _store(source: PathLike, checksum: str, prepare: Prepare) -> None:
    folder = genomes_folder() / f".{checksum}.{os.urandom(8).hex()}"
    prepared, copy = folder / "genome.fa", None
    try:
        prepare(source, prepared)
        if known_checksum(source) != checksum:  # it changed while it was read
            return
        if not prepared.is_symlink():
            # Named by its own content, so that replacing it never changes the bases under a job that reads it.
            copy = files.checksum(prepared)
            prepared.replace(genomes_folder() / f"{copy}.fa")
        index = Path(f"{prepared}.fai").read_bytes().decode("latin-1")  # keeps every byte of the names
        write_record(f"{checksum}.index", {"version": __version__, "index": index, "copy": copy})
    finally:
        shutil.rmtree(folder, ignore_errors=True)


@contextlib.contextmanager
def _only_writer(checksum: str) -> Iterator[None]:
    """Spares parallel jobs a copy each. Where the file system has no locks, they all write, which is safe too."""
    with (genomes_folder() / f"{checksum}.lock").open("a") as lock:
        with contextlib.suppress(OSError):
            fcntl.flock(lock, fcntl.LOCK_EX)
            for abandoned in genomes_folder().glob(f".{checksum}.*"):  # left by a job that was killed
                shutil.rmtree(abandoned, ignore_errors=True)
        yield


def provide_genome(source: PathLike, target: Path) -> None:
    """Make `target` and `target`.fai, from the cache if it can serve."""
    require_genome(source)
    if not link_cached(source, target, prepare_genome):
        prepare_genome(source, target)


@contextlib.contextmanager
def temporary_genome(source: PathLike, partial: bool = False) -> Iterator[Genome]:
    """The genome, open for as long as the block runs. It comes from the cache, or else is prepared for this once."""
    with tempfile.TemporaryDirectory(prefix="chipmotif-") as folder:
        prepared = Path(folder) / "genome.fa"
        provide_genome(source, prepared)
        with contextlib.closing(Genome.open(prepared, source, partial)) as genome:
            yield genome
