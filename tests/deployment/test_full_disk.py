"""A full disk is named as such, whatever the code that met it makes of it."""

import errno
import logging
import os
import resource
from contextlib import contextmanager

import pytest

from chipmotif.cli.display.watch import Watch
from chipmotif.formats import files


@contextmanager
def no_room():
    """No file may grow past 1 MB, which writers meet as they do a full disk."""
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 20, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@pytest.mark.parametrize("writing", [files.atomic_path, files.atomic_folder])
@pytest.mark.parametrize("failure", [RuntimeError, MemoryError, OSError])
def test_any_failure_while_writing_is_put_down_to_the_disk_only_if_that_is_full(writing, failure, tmp_path):
    with no_room(), pytest.raises(OSError) as caught, writing(tmp_path / "out"):
        raise failure
    assert caught.value.errno == errno.EFBIG and not list(tmp_path.iterdir())
    with pytest.raises(failure) as caught, writing(tmp_path / "out"):
        raise failure
    assert caught.value.__cause__ is None


def told_of(folder, capfd, *events):
    watch = Watch(folder, shows=True, quiet=True)
    for event in [{"event": "workflow_started"}, *events]:
        watch.follow(logging.makeLogRecord({"levelno": logging.ERROR, **event}), str)
    watch.finish(succeeded=False)
    return capfd.readouterr().err


def test_a_job_without_a_message_blames_memory_only_if_the_disk_has_room(tmp_path, capfd):
    job = {"event": "job_info", "jobid": 1, "rule_name": "report", "wildcards": {}, "log": ["report.log"]}
    events = job, {"event": "job_error", "jobid": 1, "rule_msg": None}
    assert "lack of memory" in told_of(tmp_path, capfd, *events)
    with no_room():
        said = told_of(tmp_path, capfd, *events)
    assert "Free some space" in said and "memory" not in said


def test_snakemakes_traceback_about_a_full_disk_becomes_one_message(tmp_path, capfd):
    said = told_of(
        tmp_path, capfd, {"msg": f"Traceback (most recent call last):\nOSError: {os.strerror(errno.ENOSPC)}"}
    )
    assert "Free some space" in said and "Traceback" not in said
