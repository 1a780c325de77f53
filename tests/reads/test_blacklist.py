import json

import pytest
import simulated_reads as sim
from projects import chipmotif

from chipmotif import settings
from chipmotif.errors import InputError
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.model.intervals import Intervals
from chipmotif.reads.blacklist import Blacklist
from chipmotif.reads.filtering import ReadOptions, filter_reads

# Unsorted, overlapping, under other names, past a contig's end, and on a contig that the genome lacks.
LISTED = [("2", 99_000, 900_000), ("1", 29_000, 30_500), ("1", 30_000, 31_000), ("9", 0, 10)]


def is_listed(contig, start, end):
    return any(f"chr{name}" == contig and start < last and end > first for name, first, last in LISTED)


@pytest.mark.parametrize("paired", [False, True])
def test_listed_reads_are_removed_and_counted(tmp_path, paired):
    rows = sim.fragments() + [("chr1", start, start + 100, False) for start in (28_900, 28_901, 30_999, 31_000)]
    bam = sim.write_alignments(tmp_path / "a.bam", (sim.paired_records if paired else sim.single_records)(rows))
    blacklist = Blacklist.read(sim.write_lines(tmp_path / "list.bed", LISTED))
    library = filter_reads([bam], None, settings.load(ReadOptions, "reads"), blacklist=blacklist)
    spans = [(c, s, e) if paired else (c, e - 1, e) if reverse else (c, s, s + 1) for c, s, e, reverse in rows]
    assert library.summary["removed"]["blacklisted"] == sum(is_listed(*span) for span in spans) > 150
    assert library.summary["records"] == len(library) + sum(library.summary["removed"].values())


def test_intervals_that_only_touch_stay(tmp_path):
    blacklist = Blacklist.read(sim.write_lines(tmp_path / "list.bed", LISTED))
    starts = [28_900, 28_901, 30_999, 31_000, 29_500]
    peaks = Intervals.of(["chr1"] * 4 + ["chr2"], starts, [start + 100 for start in starts])
    kept = blacklist.without_intervals(peaks, Contigs(sim.LENGTHS, "genome"), "peaks")
    assert kept.starts.tolist() == [28_900, 31_000, 29_500]
    with pytest.raises(InputError, match="None of its chromosome names"):
        blacklist.on(Contigs({"scaffold": 10}, "genome"))


def test_the_peaks_command_takes_a_blacklist_and_explains_fastq(tmp_path):
    sim.write_bed(tmp_path / "a.bed", sim.fragments())
    sim.write_lines(tmp_path / "list.bed", LISTED)
    chipmotif("peaks", "a.bed", "--blacklist", "list.bed", "-o", "out", cwd=tmp_path)
    rows = [line.split("\t") for line in (tmp_path / "out/peaks.narrowPeak").read_text().splitlines()]
    sim.assert_peaks_at(rows, sim.SITES[1:])
    assert "list.bed" in json.loads((tmp_path / "out/run.json").read_text())["inputs"]
    (tmp_path / "a.fq").write_text("@r\nACGT\n+\nIIII\n")
    assert "chipmotif run" in chipmotif("peaks", "a.fq", "-o", "other", cwd=tmp_path, ok=False).said
