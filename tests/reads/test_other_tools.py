"""Reads as other tools write them give the library that a plain file of the same fragments gives."""

import itertools
import random
import re

import numpy as np
import pytest
import simulated_reads as sim

from chipmotif import call_peaks, messages
from chipmotif.errors import InputError
from chipmotif.formats.reads.bed_reads import bed_blocks
from chipmotif.formats.reads.read_files import check_reads
from chipmotif.reads.spike_in import warn_of_uneven_contigs

ROWS = [row for row in sim.fragments() if row[0] == "chr1"]  # on one contig, a BED and a BAM give equal tags


def tags_of(folder, lines, **options):
    return sim.library(sim.write_lines(folder / "lines.bed", lines), **options).tags.tolist()


def pair(forward, reverse, first_is_reverse, convention, with_mc):
    """The two records of a pair whose mates cover the spans `forward` and `reverse`."""
    outer = max(forward[1], reverse[1]) - min(forward[0], reverse[0])
    insert = reverse[1] - forward[0] if convention == "5' ends" else outer if forward[0] <= reverse[0] else -outer
    for (start, end), mate, is_reverse in ((forward, reverse, False), (reverse, forward, True)):
        flag = 1 | (16 if is_reverse else 32) | (64 if is_reverse == first_is_reverse else 128)
        tags = [f"MC:Z:2S{mate[1] - mate[0]}M"] * with_mc
        line = sim.record("chr1", start, flag, 40, ("=", mate[0], -insert if is_reverse else insert), tags)
        yield line.replace(f"{sim.READ}M\t=", f"{end - start}M\t=").replace("A" * sim.READ, "*")


@pytest.mark.parametrize("suffix", ["bam", "sam"])
@pytest.mark.parametrize("convention", ["5' ends", "leftmost"])
@pytest.mark.parametrize("with_mc", [False, True])
def test_a_fragment_runs_between_the_five_prime_ends(tmp_path, suffix, convention, with_mc):
    rng, records, expected = random.Random(1), [], []
    for start in range(1000, 190_000, 500):
        length, own = rng.choice([-40, -5, *range(10, 90)]), rng.randint(25, 50)
        other = rng.randint(25, 50) if with_mc else own
        records += pair(
            (start, start + own), (start + length - other, start + length), rng.random() < 0.5, convention, with_mc
        )
        expected += [("chr1", start, start + length)] * (length > 0)
    library = sim.library(sim.write_alignments(tmp_path / f"a.{suffix}", records))
    assert library.tags.tolist() == tags_of(tmp_path, expected)
    assert library.summary["removed"]["discordant_pair"] == len(records) // 2 - len(expected) > 0


def test_bedpe_keeps_dovetailed_pairs_and_removes_outward_ones(tmp_path):
    lines = [
        ("chr1", 100, 150, "chr1", 80, 130, "a", 40, "+", "-"),
        ("chr1", 900, 950, "chr1", 840, 890, "b", 40, "+", "-"),
    ]
    assert tags_of(tmp_path, lines) == tags_of(tmp_path, [("chr1", 100, 130)])


@pytest.mark.parametrize("suffix", ["bam", "sam"])
def test_worse_hits_in_xa_do_not_make_a_read_multi_mapping(tmp_path, suffix):
    hits = ["XA:Z:" + "chr2,+5,36M,3;" * 5]
    records = [sim.record(mapq=60, tags=hits), sim.record(start=5000, mapq=0, tags=hits)]
    library = sim.library(sim.write_alignments(tmp_path / f"a.{suffix}", records), max_locations=1)
    assert library.tags.tolist() == tags_of(tmp_path, [("chr1", 1000, 1036, "+")])


def mate_lines(rows):
    return [
        (c, *sim.read_span(s, e, r != second), f"read{i}/{1 + second}", 42, "+-"[r != second])
        for i, (c, s, e, r) in enumerate(rows)
        for second in (False, True)
    ]


@pytest.mark.parametrize("order", [list, sorted, lambda lines: random.Random(1).sample(lines, len(lines))])
@pytest.mark.parametrize("layout", ["auto", "single"])
def test_a_line_for_each_mate_is_the_same_as_the_bam(tmp_path, order, layout):
    bam = sim.library(sim.write_alignments(tmp_path / "a.bam", sim.paired_records(ROWS)), layout=layout)
    bed = sim.library(sim.write_lines(tmp_path / "a.bed", order(mate_lines(ROWS))), layout=layout)
    assert bed.tags.tolist() == bam.tags.tolist()
    for key in ("removed", "records", "layout", "read_length", "fragment_length"):
        assert bed.summary[key] == bam.summary[key]


def test_joining_mates_across_blocks_agrees_with_a_naive_version(tmp_path):
    lines = random.Random(2).sample(mate_lines(ROWS[:400]), 700)
    starts = {line[3]: line[1] for line in lines}
    expected = [(start, starts.get(name[:-1] + {"1": "2", "2": "1"}[name[-1]], -1)) for name, start in starts.items()]
    blocks = bed_blocks(sim.write_lines(tmp_path / "a.bed", lines), [], 1000)
    assert sorted(row for block in blocks for row in zip(block.start, block.mate_start)) == sorted(expected)


@pytest.mark.parametrize("mate", [0, 1])
def test_a_file_of_one_mate_holds_single_reads(tmp_path, mate):
    lines = mate_lines(ROWS)[mate::2]
    assert tags_of(tmp_path, lines) == tags_of(tmp_path, [(*line[:3], line[5]) for line in lines])


@pytest.mark.parametrize("value", ["{}", "{}.25", "-{}e-2"])
def test_coverage_is_refused_and_counted_fragments_are_not(tmp_path, value):
    depth = np.zeros(sim.LENGTHS["chr1"], int)
    for _, start, end, _ in ROWS[:300]:
        depth[start:end] += 1
    edges = np.flatnonzero(np.diff(depth)) + 1
    lines = [("chr1", a, b, value.format(depth[a])) for a, b in itertools.pairwise(edges) if depth[a]]
    with pytest.raises(InputError, match=r"a\.bed: This is coverage"):
        check_reads(sim.write_lines(tmp_path / "a.bed", lines), None)
    with pytest.raises(InputError, match="This is coverage"):
        tags_of(tmp_path, [("track type=bedGraph",), lines[0]])
    assert tags_of(tmp_path, [(*row[:3], 1) for row in sorted(ROWS)]) == tags_of(tmp_path, [row[:3] for row in ROWS])


@pytest.mark.parametrize("options", [{}, {"min_mapq": 30}, {"max_locations": 0}])
@pytest.mark.parametrize("paired", [False, True])
def test_a_beds_mapq_is_filtered_as_a_bams(tmp_path, options, paired):
    lines, records = [], []
    for i, (c, s, e, r) in enumerate(ROWS):
        mapq, span = [0, 10, 42, 42][i % 4], sim.read_span(s, e, r)
        bedpe = (c, *span, c, *sim.read_span(s, e, not r), "r", mapq, "+-"[r], "-+"[r])
        lines.append(bedpe if paired else (c, *span, "r", mapq, "+-"[r]))
        own = (sim.paired_records if paired else sim.single_records)([(c, s, e, r)])
        records += [line.replace("\t40\t36M", f"\t{mapq}\t36M") for line in own]
    bam = sim.library(sim.write_alignments(tmp_path / "a.bam", records), **options)
    assert tags_of(tmp_path, lines, **options) == bam.tags.tolist()


@pytest.mark.parametrize("scores", [[0], [1000], [0, 1, 2], ["."], [0, 500, 30]])
def test_other_scores_remove_nothing_and_min_mapq_says_so(tmp_path, scores):
    lines = [(c, *sim.read_span(s, e, r), "N", scores[s % len(scores)], "+-"[r]) for c, s, e, r in ROWS]
    with messages.recorded() as record:
        tags = tags_of(tmp_path, lines, min_mapq=30)
    assert tags == sim.library(sim.write_bed(tmp_path / "a.bed", ROWS)).tags.tolist()
    assert "`reads.min_mapq` cannot apply" in record.warnings[0]


def barcode(number):
    return "".join("ACGT"[number >> 2 * place & 3] for place in range(16)) + "-1"


@pytest.mark.parametrize(
    ("length", "columns"),
    [
        (180, lambda i, strand: ("N", 60, strand, 1)),
        (180, lambda i, strand: (barcode(i), 1 + i % 30, strand)),
        (300, lambda i, strand: (f"pair{i}", 0, strand)),
    ],
)
def test_fragments_with_a_strand_are_whole_fragments(tmp_path, length, columns):
    rows = sim.fragments(length=length, sites=[], background=500)
    lines = [(c, s, e, *columns(i, "+-"[r])) for i, (c, s, e, r) in enumerate(rows)]
    with messages.recorded() as record:
        assert tags_of(tmp_path, lines) == tags_of(tmp_path, [row[:3] for row in rows])
    assert "whole fragment" in record.notes[0]
    reads = sim.library(sim.write_bed(tmp_path / "a.bed", rows))
    assert tags_of(tmp_path, lines, layout="single") == reads.tags.tolist()


@pytest.mark.parametrize(
    ("length", "columns"),
    [
        (lambda i: 50, ("N", 60, "+", 1)),
        (lambda i: 16, ("ACGT" * 4, 1000, "+")),
        (lambda i: 30 + i % 120, ("r", 42, "+")),
    ],
)
def test_chromaps_single_reads_tagalign_and_trimmed_reads_stay_reads(tmp_path, length, columns):
    lines = [("chr1", 100 * i, 100 * i + length(i), *columns) for i in range(500)]
    assert sim.library(sim.write_lines(tmp_path / "a.bed", lines)).summary["layout"] == "single"


def test_equal_fragments_are_copies_only_within_a_cell(tmp_path):
    lines = [("# a contig",)] * 3000 + [("chr1", 500, 700, barcode(i), 3) for i in [*range(40), 7]]
    path = sim.write_lines(tmp_path / "a.tsv", lines)
    summary = sim.library(path).summary
    assert (summary["kept"], summary["removed"]["marked_duplicate"], summary["positions"]["distinct"]) == (40, 1, 40)
    assert sim.library(path, max_copies=5).summary["kept"] == 5
    assert sum(block.flagged(0x400).sum() for block in bed_blocks(path, [], 200)) == 1


@pytest.mark.parametrize(
    ("in_chip", "in_control", "shares"),
    [(100, 5700, "5% .* 75%"), (1900, 0, "50% .* 0%"), (10, 100, None), (900, 1000, None)],
)
def test_a_spike_in_that_distorts_the_controls_depth_is_named(tmp_path, in_chip, in_control, shares):
    def library(name, spiked):
        rows = sim.fragments(1, 1900, 0) + sim.fragments(2, spiked, sites=[], lengths={"ecoli": 500_000})
        return sim.library(sim.write_bed(tmp_path / name, rows))

    chip, control = library("a.bed", in_chip), library("b.bed", in_control)
    with messages.recorded() as record:
        warn_of_uneven_contigs([chip], [control])
    assert [bool(re.match(f"{shares} .* on 'ecoli',", warning)) for warning in record.warnings] == [True] * bool(shares)


def test_peaks_warns_of_a_spike_in(data, tmp_path):
    cases = data / "cases/spike-in"
    call_peaks(cases / "chip.bam", tmp_path / "out", control=cases / "control.bam")
    assert "5% of the ChIP's reads but 75% of the control's" in (tmp_path / "out/run.json").read_text()
