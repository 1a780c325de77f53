"""The data choose whether the fragments' centres or their ends place the summits."""

import json

import numpy as np
import pytest
import simulated_reads as sim

from chipmotif import call_peaks
from chipmotif.formats.peaks.peak_files import read_peaks

SITES = np.arange(3000, 200_000, 5000)


def run(folder, reads, **options):
    summits = read_peaks(call_peaks(reads, folder / "out", **options)).summits
    return summits, json.loads((folder / "out/run.json").read_text())["peaks"]["summits"]


def around(rng, kind, count):
    """The two ends of fragments, from their site."""
    lengths = rng.integers(80, 400, count)
    if kind == "footprint":
        return -rng.integers(15, 45, count), rng.integers(15, 45, count)
    if kind == "covering":
        left = -rng.integers(0, lengths)
        return left, left + lengths
    cuts = rng.normal(0, 25, count).astype(int)
    return np.sort([cuts, cuts + lengths * np.where(rng.random(count) < 0.8, 1, -1)], axis=0)


@pytest.mark.parametrize(("kind", "chosen"), [("footprint", "centres"), ("covering", "centres"), ("cut", "ends")])
def test_summits_follow_what_marks_the_site(tmp_path, kind, chosen):
    rng = np.random.default_rng(1)
    sites = np.repeat(SITES, 60)
    left, right = around(rng, kind, len(sites))
    rows = [("chr1", *ends) for ends in zip((sites + left).tolist(), (sites + right).tolist())]
    reads = sim.write_lines(tmp_path / "a.bed", rows + [row[:3] for row in sim.fragments(background=600, sites=[])])
    summits, placed_by = run(tmp_path, reads, assay="cutandtag")
    assert placed_by == chosen
    assert np.median(np.abs(SITES[:, None] - summits).min(axis=1)) < 20
    other = {"centres": "ends", "ends": "centres"}[chosen]
    assert run(tmp_path, reads, assay="cutandtag", summits=other)[1] == other


def test_real_tagmented_fragments_are_placed_by_their_ends_and_sonicated_ones_are_not(data, tmp_path):
    sites = read_peaks(data / "ctcf_tipseq/true_sites.bed.gz")
    summits, placed_by = run(tmp_path, data / "ctcf_tipseq/tipseq.fragments.bed.gz", assay="cutandtag")
    distances = np.abs(((sites.starts + sites.ends) // 2)[:, None] - summits).min(axis=1)
    assert placed_by == "ends" and (distances <= 50).sum() >= 70
    for sonicated in ("ctcf_tipseq/chipseq.bed.gz", "chr22_er_ctcf/reads/ctcf_pe.fragments.bed.gz"):
        assert run(tmp_path, data / sonicated, summits="auto")[1] == "centres"
