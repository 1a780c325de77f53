"""Reading gzip, BGZF, bzip2, xz and zstd, and files that `cat` has joined from members of these kinds."""

import io
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import IO, Any

from chipmotif.errors import InputError, PathLike

GZIP_MAGIC = b"\x1f\x8b"
BGZF_END = bytes.fromhex("1f8b08040000000000ff0600424302001b0003000000000000000000")
_BGZF_HEADER = re.compile(rb"\x1f\x8b\x08\x04.{8}BC\x02\x00(..)", re.DOTALL)
_BGZF_FULL = 0xFF00  # the bytes that htslib puts in a block; other writers put in up to 256 more
_BGZF_SLACK = 0.02  # of a block, which stays empty if the writer will not divide a line or a record
_BGZF_TAIL = 4 << 16  # holds the last three blocks
_MAGIC_BYTES = 18
_STORED_BYTES = 1 << 16
_INFLATED_BYTES = 1 << 20
_ZSTD_WINDOW_LOG = 31  # as `zstd --long=31` writes
_ZSTD = "compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd"

Decompressor = tuple[Any, tuple[type[Exception], ...]]  # with the errors by which it reports damage


class MissingCodec(InputError):
    """The workflow is planning with only Snakemake installed, and only its jobs can read the file."""


def truncated(path: PathLike) -> InputError:
    remedy = "Copy or download it again. If the new copy fails too, its source is damaged: ask for a whole file."
    return InputError("The file is truncated or damaged.", remedy, path)


class _Inflater:
    """zlib's decompressor, with the interface that those of bzip2, xz and zstd share."""

    def __init__(self, library: Any) -> None:
        self._inner = library.decompressobj(16 + zlib.MAX_WBITS)
        self.eof, self.needs_input, self.unused_data = False, True, b""

    def decompress(self, data: bytes, most: int) -> bytes:
        inflated: bytes = self._inner.decompress(self._inner.unconsumed_tail + data, most)
        self.eof, self.unused_data = self._inner.eof, self._inner.unused_data
        self.needs_input = not self._inner.unconsumed_tail and len(inflated) < most
        return inflated


def _gzip() -> Decompressor:
    try:
        library = import_module("isal.igzip_lib")
    except ModuleNotFoundError:  # the workflow is planning with only Snakemake installed
        return _Inflater(zlib), (zlib.error,)
    return library.IgzipDecompressor(flag=library.DECOMP_GZIP), (library.IsalError,)


def _bzip2() -> Decompressor:
    return import_module("bz2").BZ2Decompressor(), (OSError,)


def _xz() -> Decompressor:
    lzma = import_module("lzma")
    return lzma.LZMADecompressor(), (lzma.LZMAError,)


def _zstd() -> Decompressor:
    zstd = import_module(_ZSTD)
    options = {zstd.DecompressionParameter.window_log_max: _ZSTD_WINDOW_LOG}
    return zstd.ZstdDecompressor(options=options), (zstd.ZstdError,)


_CODECS = [
    (re.compile(rb"\x1f\x8b"), _gzip),
    (re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P\x90)"), _bzip2),  # a block, or the end of an empty stream
    (re.compile(rb"\xfd7zXZ"), _xz),
    (re.compile(rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18"), _zstd),  # pzstd begins with a skippable frame
]


def _codec(start: bytes) -> Callable[[], Decompressor] | None:
    return next((codec for magic, codec in _CODECS if magic.match(start)), None)


def _inflated(file: IO[bytes], path: PathLike) -> Iterator[bytes]:
    """Each codec's own reader stops at a member of another kind, and those of bzip2 and xz do so silently."""
    data = b""
    while True:
        data = data.lstrip(b"\0")  # padding
        while len(data) < _MAGIC_BYTES and (more := file.read(_STORED_BYTES)):
            data = (data + more).lstrip(b"\0")
        if not data:
            return
        if (codec := _codec(data)) is None:
            cause = "The file is truncated or damaged, or plain text follows its compressed part."
            raise InputError(cause, "Copy it again or, if it was joined from several files, give those.", path)
        try:
            member, damage = codec()
        except ModuleNotFoundError as error:
            raise MissingCodec(f"Reading it needs the package {error.name}.", "Decompress it.", path) from None
        while not member.eof:
            if member.needs_input and not (data := data or file.read(_STORED_BYTES)):
                raise truncated(path)
            try:
                block, data = member.decompress(data, _INFLATED_BYTES), b""
            except damage:
                raise truncated(path) from None
            if block:
                yield block
        data = member.unused_data


def sampled(path: PathLike, size: int) -> tuple[bytes, float]:
    """About `size` bytes from the start of the file's content, and the share of the file that they take up."""
    with Path(path).open("rb") as file:
        is_compressed, start = _codec(file.read(_MAGIC_BYTES)), bytearray()
        file.seek(0)
        for block in _inflated(file, path) if is_compressed else [file.read(size)]:
            start += block
            if len(start) >= size:
                break
        return bytes(start), file.tell() / Path(path).stat().st_size


class BlockStream(io.RawIOBase):
    """Blocks of bytes, none of them empty, as a stream."""

    def __init__(self, blocks: Iterator[bytes]) -> None:
        self._blocks, self._unread = blocks, memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self._unread = self._unread or memoryview(next(self._blocks, b""))
        count = min(len(buffer), len(self._unread))
        buffer[:count], self._unread = self._unread[:count], self._unread[count:]
        return count


def _last_blocks(tail: bytes, path: PathLike) -> list[bytes]:
    """The BGZF blocks with which `tail` ends. There are none if it ends in a member of another kind."""
    ends = {hit.start(): hit.start() + int.from_bytes(hit[1], "little") + 1 for hit in _BGZF_HEADER.finditer(tail)}
    if ends and max(ends.values()) > len(tail):
        raise truncated(path)
    starts = {end: start for start, end in ends.items()}
    blocks: list[bytes] = []
    end = len(tail)
    while end in starts:
        blocks.insert(0, tail[starts[end] : end])
        end = starts[end]
    return blocks


def _is_full(size: int, earlier: list[int]) -> bool:
    if len(earlier) > 1 and earlier[-1] == earlier[-2] >= _BGZF_FULL:  # this writer fills blocks to the last byte
        return size == earlier[-1]
    return size >= (1 - _BGZF_SLACK) * _BGZF_FULL or any(abs(size - one) <= _BGZF_SLACK * one for one in earlier[-2:])


def _is_bam(start: bytes) -> bool:
    try:
        return zlib.decompressobj(16 + zlib.MAX_WBITS).decompress(start, 4) == b"BAM\x01"
    except zlib.error:
        return False


def _require_last_block(is_bam: bool, tail: bytes, path: PathLike) -> None:
    """Refuse BGZF without an end marker if it was cut between two blocks, where it would inflate without an error.

    Some writers, such as bcl2fastq, omit the marker. But their last block is only partly filled, and ends a line.
    """
    blocks = _last_blocks(tail, path)
    try:
        last = zlib.decompress(blocks[-1], 16 + zlib.MAX_WBITS) if blocks else b"\n"
    except zlib.error:
        raise truncated(path) from None
    if len(blocks) < 2 if is_bam else not last.endswith((b"\n", b"\r")):  # a BAM's first block is its header
        raise truncated(path)
    if _is_full(len(last), [int.from_bytes(block[-4:], "little") for block in blocks[:-1]]):
        cause = "The file seems truncated: it ends with a full block, and without BGZF's end marker."
        remedy = "Copy or download it again. If you know that it is whole, give the output of `gzip -dc FILE | bgzip`."
        raise InputError(cause, remedy, path)


def opened(file: IO[bytes], path: PathLike) -> tuple[IO[bytes], tuple[type[Exception], ...]]:
    """The content of `file`, and the errors by which that stream reports damage other than as an InputError."""
    start = file.read(_STORED_BYTES)
    if _BGZF_HEADER.match(start):
        file.seek(max(0, Path(path).stat().st_size - _BGZF_TAIL))
        if not (tail := file.read()).endswith(BGZF_END):
            _require_last_block(_is_bam(start), tail, path)
        elif _is_bam(start) and find_spec("isal"):  # its own reader passes from block to block faster
            file.seek(0)
            igzip = import_module("isal.igzip")
            return igzip.open(file, "rb"), (EOFError, igzip.BadGzipFile, zlib.error, *_gzip()[1])
    file.seek(0)
    return (io.BufferedReader(BlockStream(_inflated(file, path))) if _codec(start) else file), ()
