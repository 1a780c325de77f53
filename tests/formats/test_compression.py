"""A compressed file that is whole opens, and one that was cut short does not."""

import bz2
import gzip
import lzma
import random
import struct
import sys
import zlib
from importlib import import_module

import pytest
import simulated_reads as sim

from chipmotif.errors import InputError
from chipmotif.formats import compression, files

zstd = import_module("compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd")
NUMBERS = random.Random(1)
TEXT = b"".join(b"chr1\t%d\t%d\n" % (NUMBERS.randrange(10**6), NUMBERS.randrange(10**8)) for _ in range(15_000))


def block(data):
    packed = zlib.compress(data, 1, -zlib.MAX_WBITS) + struct.pack("<II", zlib.crc32(data), len(data))
    return files.BGZF_END[:16] + struct.pack("<H", len(packed) + 17) + packed


def blocks(data, size=0xFF00):
    return [block(data[at : at + size]) for at in range(0, len(data), size)]


def whole_lines(data):
    while data:
        end = data.rfind(b"\n", 0, 0xFF00) + 1
        yield block(data[:end])
        data = data[end:]


KINDS = {
    "gzip": lambda data: gzip.compress(data, 1),
    "bgzip": lambda data: b"".join(blocks(data)) + files.BGZF_END,
    "no end marker": lambda data: b"".join(blocks(data)),
    "bzip2": lambda data: bz2.compress(data, 1),
    "xz": lambda data: lzma.compress(data, preset=0),
    "zstd": zstd.compress,
    "pzstd": lambda data: b"\x50\x2a\x4d\x18\x04\0\0\0four" + zstd.compress(data),
}


def read(folder, content):
    (folder / "file").write_bytes(content)
    return files.read_text(folder / "file").encode()


@pytest.mark.parametrize("first", KINDS)
def test_members_of_any_kinds_may_follow_each_other(tmp_path, first):
    start = KINDS[first](TEXT)
    assert read(tmp_path, start) == read(tmp_path, start + bytes(512)) == TEXT
    for compress in KINDS.values():
        assert read(tmp_path, start + compress(b"last\n")) == TEXT + b"last\n"
    assert read(tmp_path, start + KINDS["xz"](b"a\n") + KINDS["bgzip"](b"b\n")) == TEXT + b"a\nb\n"


@pytest.mark.parametrize("kind", KINDS)
def test_a_cut_member_is_refused(tmp_path, kind):
    content = KINDS[kind](TEXT)
    for cut in (content[: len(content) // 2], content[:-3], content + content[:1], content + content[:40]):
        with pytest.raises(InputError, match="truncated"):
            read(tmp_path, cut)


@pytest.mark.parametrize("divide", [blocks, lambda data: blocks(data, 20_000), whole_lines])
def test_a_cut_between_blocks_is_refused(tmp_path, divide):
    parts = list(divide(TEXT))
    assert read(tmp_path, b"".join(parts)) == TEXT
    for count in range(1, len(parts)):
        with pytest.raises(InputError, match="truncated"):
            read(tmp_path, b"".join(parts[:count]))


@pytest.mark.parametrize("threads", [1, 2])
def test_a_bam_needs_its_last_block_but_no_end_marker(tmp_path, threads):
    path = sim.write_alignments(tmp_path / "a.bam", sim.single_records(sim.fragments()))
    content, expected = path.read_bytes().removesuffix(files.BGZF_END), sim.library(path).tags.tolist()
    path.write_bytes(content)
    assert sim.library(path, threads=threads).tags.tolist() == expected
    while content := content[: content.rindex(files.BGZF_END[:16])]:
        path.write_bytes(content)
        with pytest.raises(InputError, match="truncated"):
            sim.library(path, threads=threads)


def test_the_plan_reads_gzip_without_isal(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "isal.igzip_lib", None)
    monkeypatch.setattr(compression, "_INFLATED_BYTES", 5000)
    assert read(tmp_path, 2 * gzip.compress(TEXT)) == 2 * TEXT
