"""Opening input files by their content, and writing output atomically so that no partial file is left."""

import codecs
import fcntl
import hashlib
import io
import json
import os
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from chipmotif.errors import InputError, PathLike, suggestion, writing_in
from chipmotif.formats import compression, limits, mistakes
from chipmotif.formats.compression import BGZF_END as BGZF_END
from chipmotif.formats.compression import GZIP_MAGIC as GZIP_MAGIC
from chipmotif.formats.compression import truncated as truncated

BLOCK_BYTES = 1 << 22
_SNIFFED_BYTES = 4096
_QUOTES = "\"'\u201c\u201d\u2018\u2019"
_CODE_PAGE = "chipmotif-cp1252"


def typed_path(text: str) -> str:
    """The path as typed or, if only that form exists, with Windows' quotes removed and backslashes turned to /."""
    given, mended = (os.path.expanduser(one) for one in (text, text.strip(_QUOTES).replace("\\", "/")))  # noqa: PTH111
    return mended if mended != given and not os.path.lexists(given) and os.path.lexists(mended) else given


def _why_absent(file: Path) -> str:
    if os.path.lexists(file):
        return f"It is a link to {file.readlink()}, which is missing."
    if re.match(rf"[{_QUOTES}]?([A-Za-z]:[\\/]|\\\\)", str(file)):
        return "This is a Windows path; give the path that the file has on this machine."
    siblings = [entry.name for entry in file.parent.glob("*")] if os.path.isdir(file.parent) else []  # noqa: PTH112
    near = suggestion(file.name, siblings)
    return near if near.startswith("Did") else "Relative paths start from the working directory."


def require_file(path: PathLike) -> None:
    file = Path(path)
    if not os.path.exists(file):  # noqa: PTH110 - Path.exists raises where a name is too long
        raise InputError("The file does not exist.", _why_absent(file), path)
    if file.is_dir():
        raise InputError("This is a folder.", "Give the path of a file.", path)
    if not file.is_file():
        raise InputError("This is a pipe or a device.", "Save its content to a file, and give that.", path)
    if not os.access(file, os.R_OK):
        raise InputError("The file cannot be read.", "Check its permissions.", path)


def problems_with(paths: Iterable[PathLike]) -> Iterator[InputError]:
    """Yield one error for each of `paths` that cannot be read."""
    for path in paths:
        try:
            require_file(path)
        except InputError as problem:
            yield problem


def first_bytes(path: PathLike, count: int = 18) -> bytes:
    """The start of the file as it is stored."""
    require_file(path)
    with Path(path).open("rb") as file:
        return file.read(count)


@contextmanager
def open_bytes(path: PathLike) -> Iterator[IO[bytes]]:
    """The file's content, inflated if it is compressed."""
    require_file(path)
    with Path(path).open("rb") as file:
        stream, damage = compression.opened(file, path)
        with stream:
            try:
                yield stream
            except damage:
                raise truncated(path) from None


def peek(path: PathLike, count: int = _SNIFFED_BYTES) -> bytes:
    """The start of the inflated content."""
    with open_bytes(path) as stream:
        return stream.read(count)


def _wide_encoding(start: bytes) -> str | None:
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    even, odd = start[0:64:2], start[1:64:2]
    for encoding, zeros, letters in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if zeros and zeros.count(0) > 0.8 * len(zeros) and 0 not in letters:
            return encoding
    return None


def text_blocks(path: PathLike, size: int = BLOCK_BYTES) -> Iterator[bytes]:
    """The file's text in blocks that may end within a line.

    Lines end in LF, the last one too. Byte-order marks are gone, and UTF-16 has become UTF-8.
    """
    start = peek(path)
    encoding = _wide_encoding(start)
    if encoding is None:
        mistakes.refuse_other_than_text(start, path)
    with open_bytes(path) as stream:
        wide = io.TextIOWrapper(stream, encoding, errors="replace", newline="") if encoding else None
        ended, after_return, first = True, False, True
        while block := wide.read(size).encode() if wide else stream.read(max(size, 4)):
            if first:
                block, first = block.removeprefix(codecs.BOM_UTF8), False
            if after_return:
                block = block.removeprefix(b"\n")
            after_return = block.endswith(b"\r")
            if b"\r" in block:
                block = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
            if block:
                ended = block.endswith(b"\n")
                yield block
        if not ended:
            yield b"\n"


def line_blocks(path: PathLike, size: int = BLOCK_BYTES) -> Iterator[bytes]:
    """As `text_blocks`, but each block holds whole lines."""
    unfinished: list[bytes] = []
    for block in text_blocks(path, size):
        end = block.rfind(b"\n") + 1
        if end:
            yield b"".join([*unfinished, block[:end]])
            unfinished.clear()
        unfinished.append(block[end:])


def _in_code_page(error: Any) -> tuple[str, int]:
    return error.object[error.start : error.end].decode("cp1252", errors="replace"), error.end


codecs.register_error(_CODE_PAGE, _in_code_page)


def decode(data: bytes) -> str:
    """Decode as UTF-8, reading any invalid bytes as Windows-1252."""
    return data.decode("utf-8", _CODE_PAGE)


def read_text(path: PathLike) -> str:
    require_file(path)
    limits.check(Path(path).stat().st_size, limits.TEXT_BYTES, "bytes", path)
    data = bytearray()
    for block in text_blocks(path):
        data += block
        limits.check(len(data), limits.TEXT_BYTES, "bytes", path)
    # Concatenated files carry byte-order marks inside, and DOS editors end a file with Ctrl-Z.
    text = data.decode("utf-8", _CODE_PAGE).replace("\ufeff", "").replace("\x1a", "")
    return re.sub(r"(?m)^```\w*$", "", text) if "```" in text else text  # pasted with its Markdown fence


def checksum(path: PathLike) -> str:
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@contextmanager
def atomic_path(path: PathLike) -> Iterator[Path]:
    """Yield a temporary path to write to. It is renamed to `path` only if the `with` block succeeds."""
    final = Path(path)
    final.parent.mkdir(parents=True, exist_ok=True)
    partial = final.with_name(f".partial.{final.name}")
    try:
        partial.unlink(missing_ok=True)
        with writing_in(final.parent):
            yield partial
        partial.replace(final)
    finally:
        partial.unlink(missing_ok=True)


@contextmanager
def _sole_writer(folder: Path) -> Iterator[None]:
    """Make the folder and lock it. The kernel drops the lock however the process ends."""
    lock = folder / ".partial.lock"
    folder.mkdir(parents=True, exist_ok=True)
    foreign = lock.exists() and not os.access(lock, os.W_OK)  # another user's, whose run may have been killed
    with lock.open("rb" if foreign else "ab") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            # A writer that was just finishing may have deleted the file, and a lock on that would stop nobody.
            busy = not os.path.samestat(os.fstat(file.fileno()), lock.stat())
        except OSError as error:  # any other error is from a file system without flock
            busy = isinstance(error, BlockingIOError | FileNotFoundError)
        if busy:
            remedy = "Wait for it to finish, or choose another folder."
            raise InputError("Another chipmotif command is writing into this folder.", remedy, folder)
        try:
            yield
        finally:
            lock.unlink(missing_ok=True)


@contextmanager
def atomic_folder(path: PathLike) -> Iterator[Path]:
    """Yield a folder to fill. Its files move into `path` only if the block succeeds. A second writer is refused."""
    final = Path(path)
    if final.exists() and not final.is_dir():
        raise InputError("The output folder's name is taken by a file.", "Choose another name.", path)
    created = [folder for folder in (final, *final.parents) if not folder.exists()]
    try:
        with _sole_writer(final):
            for abandoned in final.glob(".partial.*/"):  # left behind by a run that was killed
                shutil.rmtree(abandoned, ignore_errors=True)
            with tempfile.TemporaryDirectory(prefix=".partial.", dir=final) as partial:
                with writing_in(final):
                    yield Path(partial)
                for file in sorted(Path(partial).rglob("*")):
                    if not file.is_dir():
                        target = final / file.relative_to(partial)
                        target.parent.mkdir(parents=True, exist_ok=True)
                        file.replace(target)
    finally:
        for folder in created:
            with suppress(OSError):  # only an empty one goes
                folder.rmdir()


def write_text(path: PathLike, text: str) -> None:
    with atomic_path(path) as partial:
        partial.write_text(text, encoding="utf-8", errors="replace", newline="\n")


def write_json(path: PathLike, content: Any, indent: int | None = 1) -> None:
    write_text(path, json.dumps(content, indent=indent, ensure_ascii=False, allow_nan=False) + "\n")


def read_json(path: PathLike) -> Any:
    try:
        return json.loads(read_text(path))
    except json.JSONDecodeError as error:
        cause = f"The file is not valid JSON ({error.msg})."
        raise InputError(cause, "Mend it, or make it again.", path, error.lineno) from None
