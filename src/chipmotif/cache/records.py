"""Small records in the genomes' cache, and the checksums that they let a later run skip.

A record that is missing, damaged or unreadable counts as absent, and one that cannot be written is not kept.
"""

import contextlib
import hashlib
import json
import os
import time
from pathlib import Path
from typing import Any

from chipmotif.cache.folder import cache_folder
from chipmotif.errors import PathLike
from chipmotif.formats import files

# File times advance in ticks: of at most 10 ms, or of up to 2 s on file systems that keep whole seconds.
_FINE_TICK_SECONDS, _COARSE_TICK_SECONDS = 0.05, 2.05
_SAMPLES, _SAMPLE_BYTES = 16, 4096  # few enough to read in a moment from a network disk


def genomes_folder() -> Path:
    return cache_folder().absolute() / "genomes"


def _seal(name: str, body: bytes) -> bytes:
    """It covers the name too, so that a record is void under any other."""
    return hashlib.sha256(name.encode() + body).hexdigest().encode()


def read_record(name: str) -> Any:
    try:
        seal, _, body = (genomes_folder() / name).read_bytes().partition(b"\n")
    except (OSError, RuntimeError):  # the second means that the user has no home folder
        return None
    return json.loads(body) if seal == _seal(name, body) else None


def write_record(name: str, content: Any) -> None:
    body = json.dumps(content).encode()
    partial = genomes_folder() / f".{os.urandom(8).hex()}"  # jobs may race to write the same record
    with contextlib.suppress(OSError):
        genomes_folder().mkdir(parents=True, exist_ok=True)
        try:
            partial.write_bytes(_seal(name, body) + b"\n" + body)
            partial.replace(genomes_folder() / name)
        finally:
            partial.unlink(missing_ok=True)


def stamp(path: PathLike) -> list[int | str]:
    """What changes whenever the file does.

    A program can restore the size and the mtime, but not the ctime. The samples of the content are a second guard,
    for file systems without a true ctime. The device is left out, since its number differs between a cluster's nodes.
    """
    samples = hashlib.sha256()
    with Path(path).open("rb") as file:  # opening makes NFS ask the server for the times
        status = os.fstat(file.fileno())
        for number in range(_SAMPLES):
            offset = max(status.st_size - _SAMPLE_BYTES, 0) * number // (_SAMPLES - 1)
            samples.update(os.pread(file.fileno(), _SAMPLE_BYTES, offset))
    return [status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns, samples.hexdigest()]


def _record_name(path: PathLike) -> str:
    return f"{hashlib.sha256(os.fsencode(Path(path).resolve())).hexdigest()}.checksum"


def known_checksum(path: PathLike) -> str | None:
    """The SHA-256 that `remembered_checksum` found, if the file has not changed since."""
    record = read_record(_record_name(path))
    return record["sha256"] if record and record["stamp"] == stamp(path) else None


def remembered_checksum(path: PathLike) -> str:
    """The file's SHA-256, which is computed only if it is not known."""
    if known := known_checksum(path):
        return known
    before = stamp(path)
    # An edit within the tick of the last one would leave the ctime as it is, so the file is read only after that
    # tick. Waiting, unlike comparing with the clock, also holds where the file server's clock is wrong.
    time.sleep(_FINE_TICK_SECONDS if Path(path).stat().st_ctime_ns % 10**9 else _COARSE_TICK_SECONDS)
    checksum = files.checksum(path)
    if stamp(path) == before:
        write_record(_record_name(path), {"stamp": before, "sha256": checksum})
    return checksum
