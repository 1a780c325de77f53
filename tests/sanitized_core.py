"""The pytest plugin of `make sanitize`. It runs the kernels' tests on the core in the folder $SANITIZED_CORE.

That core ends the process at its first report, which fails the test that was running.
"""

import importlib.util
import os
import sys
from fnmatch import fnmatch
from pathlib import Path

import pytest

import chipmotif

# Each file, with the tests that compare a kernel with a naive version or feed it arbitrary bytes.
KERNEL_TESTS = {
    "alignment/test_index_builder.py": ["*_naive_*"],
    "formats/test_fuzz.py": ["test_bam"],
    "model/test_model.py": ["*_cut_joined_*", "test_windows_*"],
    "motifs/test_auto_kernels.py": ["*"],
    "motifs/test_most_kernels.py": ["*"],
    "motifs/test_motifcatcher_parts.py": ["*"],
    "motifs/test_motifrg.py": ["*_agree*", "*bootstrap*", "*_separates_the_sets_keeps_*"],
    "motifs/test_scanning.py": ["*"],
    "motifs/test_shuffle.py": ["*"],
    "motifs/test_words.py": ["*"],
    "peaks/test_density.py": ["*"],
    "reads/test_other_tools.py": ["*_naive_*", "*five_prime_ends*", "*beds_mapq*"],
    "reads/test_read_filters.py": ["*_naive_*"],
    "reads/test_read_formats.py": ["*_agrees_*", "*arbitrary_bytes*", "*truncated*", "*bad_bed_line*"],
}
TESTS = Path(__file__).resolve().parent
(CORE,) = Path(os.environ["SANITIZED_CORE"]).resolve().glob("_core.*.so")

# An editable install finds its own core before any on the path, so this one is put in place by hand.
_spec = importlib.util.spec_from_file_location("chipmotif._core", CORE)
chipmotif._core = sys.modules[_spec.name] = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(chipmotif._core)


def pytest_ignore_collect(collection_path):
    if collection_path.is_file() and collection_path not in {TESTS / name for name in KERNEL_TESTS}:
        return True
    return None


def pytest_collection_modifyitems(items):
    chosen = set()
    for name, patterns in KERNEL_TESTS.items():
        for pattern in patterns:
            matches = {item for item in items if item.path == TESTS / name and fnmatch(item.originalname, pattern)}
            if not matches:
                raise pytest.UsageError(f"KERNEL_TESTS names {pattern} in {name}, which has no such test.")
            chosen |= matches
    items[:] = [item for item in items if item in chosen]


@pytest.fixture(scope="session", autouse=True)
def only_the_sanitized_core_is_loaded():
    binary = CORE.read_bytes()
    assert b"__asan_report_load8" in binary
    assert b"__ubsan_handle_add_overflow_abort" in binary
    yield
    mapped = {Path(line.split(maxsplit=5)[-1]) for line in Path("/proc/self/maps").read_text().splitlines()}
    assert {path for path in mapped if path.match("chipmotif/_core.*")} == {CORE}
