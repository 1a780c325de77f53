"""One folder has one writer at a time."""

import errno
import fcntl
import os
import subprocess
import sys

import pytest

from chipmotif.errors import InputError
from chipmotif.formats.files import atomic_folder

WRITER = """
import sys
from chipmotif.formats.files import atomic_folder
with atomic_folder(sys.argv[1]) as folder:
    (folder / "first").touch()
    print(flush=True)
    sys.stdin.read()
"""


@pytest.fixture
def writer(tmp_path):
    command = [sys.executable, "-c", WRITER, tmp_path / "out"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        yield process


def names_after_writing(path):
    with atomic_folder(path) as outer, atomic_folder(outer / "inner") as inner:
        (inner / "second").touch()
    return sorted(file.name for file in path.rglob("*"))


def test_a_second_writer_is_refused_and_the_first_finishes(tmp_path, writer):
    for _ in range(2):  # a refusal must leave the lock in place
        with pytest.raises(InputError, match="out: Another chipmotif command is writing into this folder"):
            names_after_writing(tmp_path / "out")
    writer.communicate()
    assert writer.returncode == 0
    assert [file.name for file in (tmp_path / "out").iterdir()] == ["first"]


def test_a_killed_writer_blocks_nobody_and_its_files_go(tmp_path, writer):
    writer.kill()
    writer.wait()
    assert names_after_writing(tmp_path / "out") == ["inner", "second"]


@pytest.mark.parametrize("code", [errno.ENOLCK, errno.ENOSYS])
def test_a_file_system_without_locks(tmp_path, monkeypatch, code):
    def unsupported(*_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(fcntl, "flock", unsupported)
    assert names_after_writing(tmp_path / "out") == ["inner", "second"]


def test_a_failure_leaves_no_folder(tmp_path):
    with pytest.raises(KeyError), atomic_folder(tmp_path / "a" / "b") as folder:
        (folder / "half").touch()
        raise KeyError
    assert list(tmp_path.iterdir()) == []
