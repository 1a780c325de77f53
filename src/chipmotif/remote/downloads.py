"""Bringing one file into the cache.

Each file has its own folder, named by a hash of its URL and checksum. It gets its final name only when it is
complete and verified, so a file that exists can be used without the network.

pooch is not used: after a broken connection it starts again from the first byte, and read files have gigabytes.
"""

import gzip
import hashlib
import json
import tempfile
from pathlib import Path

from chipmotif import messages
from chipmotif.cache.entries import land, mark_used, workspace
from chipmotif.cache.folder import cache_folder
from chipmotif.errors import InputError
from chipmotif.formats import files
from chipmotif.remote.addresses import RemoteFile, short_hash, shown
from chipmotif.remote.connections import Refused, open_stream
from chipmotif.remote.options import DownloadOptions
from chipmotif.remote.retries import PassingFailure, persistently

_LONGEST_REPLY = 1 << 24


def downloads_folder() -> Path:
    return cache_folder().absolute() / "downloads"


def cached_path(file: RemoteFile) -> Path:
    return downloads_folder() / short_hash(file.url, file.checksum) / file.name


def download(file: RemoteFile, options: DownloadOptions) -> Path:
    target = cached_path(file)
    if not target.exists():
        with workspace(target.parent) as folder:
            if not target.exists():  # another project may have held the lock for the same file
                messages.status(f"Downloading {shown(file.url)}")
                land(_verified_copy(file, folder, options), target)
    mark_used(target.parent)
    return target


def read_reply(url: str, options: DownloadOptions) -> str:
    """A service's short answer, which is not cached."""

    def attempt() -> bytes:
        content = bytearray()
        with open_stream(url, options.timeout) as stream:
            while block := stream.read():
                content += block
                if len(content) > _LONGEST_REPLY:
                    raise InputError("The answer is far too long.", "Check the service's address.", shown(url))
        _require_size(len(content), stream.size)
        return bytes(content)

    content = persistently(attempt, url, options)
    return files.decode(gzip.decompress(content) if content.startswith(files.GZIP_MAGIC) else content)


def is_offered(url: str, options: DownloadOptions) -> bool:
    def attempt() -> bool:
        with open_stream(url, options.timeout):
            return True

    try:
        return persistently(attempt, url, options)
    except Refused as refusal:
        if refusal.status not in (403, 404):  # a mirror in a bucket answers 403 for a file that it lacks
            raise
        return False


def remember(answer: object, path: Path) -> None:
    """Keep a service's answer in the cache, as JSON."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".unfinished.", dir=path.parent) as folder:
        finished = Path(folder) / path.name
        finished.write_text(json.dumps(answer), encoding="utf-8")
        land(finished, path)


def _verified_copy(file: RemoteFile, folder: Path, options: DownloadOptions) -> Path:
    data = folder / "data"
    # A checksum mismatch may come from the connection or from a bad resume, so download once more from scratch.
    for _ in range(2):
        persistently(lambda: _continue(file, data, options.timeout), file.url, options, lambda: _size(data))
        if (fault := _fault(file, data)) is None:
            return data
        cause, remedy = fault
        data.unlink()
        messages.status(f"{shown(file.url)}: {cause}")
    raise InputError(cause, remedy, shown(file.url))


def _size(path: Path) -> int:
    return path.stat().st_size if path.exists() else 0


def _continue(file: RemoteFile, data: Path, timeout: float) -> None:
    noted = data.with_name("version")
    version = noted.read_text(encoding="utf-8") if noted.exists() else ""
    # Resume only with a version or a checksum. Otherwise parts of two different files could be joined unnoticed.
    offset = _size(data) if version or file.checksum else 0
    with open_stream(file.url, timeout, offset, version) as stream:
        if None not in (file.size, stream.size) and stream.size != file.size:
            cause = f"The server offers {stream.size:,} bytes, and the archive lists {file.size:,}."
            raise InputError(cause, "The archive may be replacing the file. Try again later.", shown(file.url))
        with data.open("ab") as out, messages.progress(file.name, stream.size or file.size or 0) as advance:
            out.truncate(stream.start)
            files.write_text(noted, stream.version)
            done = stream.start
            while block := stream.read():
                done += out.write(block)
                if stream.size or file.size:
                    advance(done)
    _require_size(done, file.size if stream.size is None else stream.size)


def _require_size(received: int, expected: int | None) -> None:
    if expected is not None and received != expected:
        raise PassingFailure(f"{received:,} bytes arrived instead of {expected:,}")


def _fault(file: RemoteFile, data: Path) -> tuple[str, str] | None:
    start = files.first_bytes(data, 256).lstrip().lower()
    if start.startswith((b"<!doctype html", b"<html")):
        return "The server sends a web page, not data.", "Give the address of the file itself, which needs no login."
    if not file.checksum:
        return None if _size(data) else ("The server sends an empty file.", "Check the address.")
    algorithm, _, expected = file.checksum.partition("=")
    with data.open("rb") as content:
        found = hashlib.file_digest(content, lambda: hashlib.new(algorithm, usedforsecurity=False)).hexdigest()
    if found != expected:
        cause = f"The file's {algorithm} checksum is {found}, and should be {expected}."
        return cause, "Nothing was kept. Check the checksum if you gave it, or else try again later."
    return None
