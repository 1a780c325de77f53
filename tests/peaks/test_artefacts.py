"""A very tall peak is discarded only for a reason, which a file lists."""

import gzip
import json

import numpy as np
import pytest
import simulated_reads as sim
from projects import read_tsv

from chipmotif import call_peaks
from chipmotif.peaks import artefacts

LENGTHS = {"chr1": 10**7, "chr2": 10**6}
ORDINARY = sim.fragments(background=5000, lengths=LENGTHS)
TOWER = ("chr2", 9000)
TRUE_SITE = sim.fragments(2, 0, 5000, sites=[TOWER])
# Reads that map to one short stretch, on either strand.
REPEAT = [
    ("chr2", start, start + sim.READ, bool(number % 2))
    for number, start in enumerate(np.random.default_rng(1).integers(8900, 9100, 8000).tolist())
]


def run(folder, rows, control=None, **options):
    """The peaks, and the artefacts."""
    control = [sim.write_bed(folder / "control.bed", control)] if control else []
    path = call_peaks(sim.write_bed(folder / "chip.bed", rows), folder / "out", control=control, **options)
    listed = read_tsv(folder / "out/artefacts.tsv")
    assert json.loads((folder / "out/run.json").read_text())["peaks"]["outliers_cut"] == len(listed)
    return [line.split("\t") for line in path.read_text().splitlines()], listed


@pytest.mark.parametrize(
    ("tower", "in_control", "options", "reason"),
    [
        (TRUE_SITE, [], {"outlier_fold": 1400}, "height"),
        (TRUE_SITE, sim.fragments(3, 0, 500, sites=[TOWER]), {}, "control"),
        ([(*row[:3], False) for row in TRUE_SITE], [], {}, "one_strand"),
        (REPEAT, [], {}, "no_shift"),
        (1500 * TRUE_SITE[:4], [], {"max_copies": "all", "pileups": "keep"}, "copies"),
    ],
    ids=["height", "control", "one_strand", "no_shift", "copies"],
)
def test_an_artefact_is_discarded_and_listed_with_its_reason(tmp_path, tower, in_control, options, reason):
    control = in_control and in_control + sim.fragments(4, 5000, sites=[], lengths=LENGTHS)
    peaks, listed = run(tmp_path, ORDINARY + tower, control, **options)
    assert {(row["chrom"], row["reason"]) for row in listed} == {("chr2", reason)}
    assert all(abs(int(row["summit"]) - TOWER[1]) < 200 for row in listed)
    assert all(any(abs(sim.summit_of(row) - site) < 150 for row in peaks) for _, site in sim.SITES)
    assert not any(row[0] == "chr2" and abs(sim.summit_of(row) - TOWER[1]) < 150 for row in peaks)
    assert run(tmp_path, ORDINARY + tower, control, **options | {"outlier_fold": 0})[1] == []


@pytest.mark.parametrize("control", [None, sim.fragments(4, 5000, 20, sites=[TOWER], lengths=LENGTHS)], ids=bool)
def test_height_alone_makes_no_artefact(tmp_path, control):
    peaks, listed = run(tmp_path, ORDINARY + TRUE_SITE, control)
    sim.assert_peaks_at(peaks, sorted([*sim.SITES, TOWER]))
    assert listed == []


def test_replicates_with_other_contigs_are_judged_together(tmp_path):
    other = [("1", 5, 200, False), *(("2", *row[1:]) for row in REPEAT)]
    call_peaks(
        [sim.write_bed(tmp_path / "a.bed", ORDINARY), sim.write_bed(tmp_path / "b.bed", other)], tmp_path / "out"
    )
    assert {(row["chrom"], row["reason"]) for row in read_tsv(tmp_path / "out/artefacts.tsv")} == {("chr2", "no_shift")}


def test_only_crowded_reads_are_kept_whatever_the_chunks(tmp_path, monkeypatch):
    library = sim.library(sim.write_bed(tmp_path / "a.bed", ORDINARY), max_copies="all")
    kept = artefacts.crowded(library).tags
    assert len(kept) == pytest.approx(150 * len(sim.SITES), rel=0.03)
    monkeypatch.setattr(artefacts, "CHUNK", 7)
    assert np.array_equal(artefacts.crowded(library).tags, kept)


def test_the_strongest_real_ctcf_site_is_kept_unless_height_is_to_decide(data, tmp_path):
    reads = {"reads": data / "ctcf_gm12878/ctcf.bed.gz", "control": data / "ctcf_gm12878/input.bed.gz"}
    rows = [line.split("\t") for line in call_peaks(output=tmp_path, **reads).read_text().splitlines()]
    assert max(rows, key=lambda row: float(row[6]))[:3] == ["chrX", "10087326", "10088028"]
    assert (len(rows), read_tsv(tmp_path / "artefacts.tsv")) == (1705, [])
    call_peaks(output=tmp_path, outlier_fold=1400, **reads)
    assert [(row["start"], row["reason"]) for row in read_tsv(tmp_path / "artefacts.tsv")] == [("10087326", "height")]


def test_a_real_centromeric_tower_is_caught_without_a_control(data, tmp_path):
    """The input's reads at a blacklisted place go into the ChIP, as if that repeat had forty times the copies."""
    with gzip.open(data / "ctcf_gm12878/input.bed.gz", "rt") as file:
        rows = [row for row in map(str.split, file) if row[0] == "chr20" and 26_188_000 < int(row[1]) < 26_191_000]
    tower = [(c, int(start) + move, int(end) + move, *rest) for c, start, end, *rest in rows for move in range(40)]
    reads = sim.write_lines(tmp_path / "a.bed", tower)
    reads.write_bytes(gzip.decompress((data / "ctcf_gm12878/ctcf.bed.gz").read_bytes()) + reads.read_bytes())
    call_peaks(reads, tmp_path / "out")
    listed = read_tsv(tmp_path / "out/artefacts.tsv")
    assert {(row["chrom"], int(row["summit"]) // 100_000, row["reason"]) for row in listed} == {
        ("chr20", 261, "no_shift")
    }
