"""Real sequence that holds no experiment must not have worked, whatever the file is called."""

import re

import numpy as np
import pytest

from benchmarks.verdicts import GOOD, both_forms, random_windows
from chipmotif import find_motifs
from chipmotif.cache.genomes import temporary_genome
from chipmotif.formats.peaks.peak_files import read_peaks

pytestmark = pytest.mark.xdist_group("chr20")


@pytest.fixture(scope="module")
def chr20(data):
    with temporary_genome(data / "human/chr20/hg19_chr20.fa.gz") as genome:
        yield genome


def levels(regions, genome, stem):
    for arguments in both_forms(regions, genome, stem):
        find_motifs(**arguments)
        yield re.search(r'class="verdict" data-level="([^"]+)"', (arguments["output"] / "report.html").read_text())[1]


@pytest.mark.parametrize(("name", "length"), [("ZNF460", 200), ("ZNF384", 500), ("peaks", 100)])
def test_random_windows(chr20, tmp_path, name, length):
    windows = random_windows(chr20, 2000, length, np.random.default_rng(length))
    assert list(levels(windows, chr20, tmp_path / name)) == ["Unclear"] * 2


@pytest.mark.parametrize("name", ["CTCF", "SP1", "unheard_of"])
def test_open_chromatin(data, chr20, tmp_path, name):
    peaks = read_peaks(data / "encode/chromatin/DNase_K562.narrowPeak.gz", chr20)
    assert list(levels(peaks, chr20, tmp_path / name)) == ["Unclear"] * 2


def test_real_peaks_have_worked(data, chr20, tmp_path):
    peaks = read_peaks(data / "human/chr20/peaks/SPI1.narrowPeak.gz", chr20)
    assert set(levels(peaks, chr20, tmp_path / "SPI1")) <= set(GOOD)
