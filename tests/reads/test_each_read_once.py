"""A fragment counts once, however many records and files an aligner or a filter has left of it."""

import random

import pysam
import pytest
import simulated_reads as sim

from chipmotif import messages
from chipmotif.formats.reads.alignments import bam_blocks
from chipmotif.formats.reads.lost_mates import with_stand_ins

ROWS = sim.fragments(background=400, depth=50)[:550]


def named(records, each=1):
    return [f"q{n // each}{record[1:]}" for n, record in enumerate(records)]


def library(folder, records, suffix="bam", **options):
    fasta = str(sim.write_fasta(folder / "genome.fa"))
    path = sim.write_alignments(folder / f"a.{suffix}", records, reference_filename=fasta)
    with messages.recorded() as said:
        return sim.library(path, max_copies="all", fragment_length=180, **options), said


def by_position(records):
    return sorted(records, key=lambda record: (record.split("\t")[2], int(record.split("\t")[3])))


@pytest.mark.parametrize("suffix", ["bam", "sam", "cram"])
@pytest.mark.parametrize("order", [list, by_position, lambda records: random.Random(1).sample(records, len(records))])
def test_either_mate_stands_for_a_pair_that_lost_the_other(tmp_path, order, suffix):
    records = named(sim.paired_records(ROWS + ROWS[:50]), 2)
    left = [record for n, record in enumerate(records) if n % 10 not in (0, 3)]
    found, said = library(tmp_path, order(left), suffix)
    assert found.tags.tolist() == library(tmp_path, records)[0].tags.tolist() and len(found) == len(ROWS) + 50
    assert "mates are missing" in said.warnings[0]


def test_mates_are_matched_across_blocks(tmp_path):
    records = sim.paired_records(ROWS)
    path = sim.write_alignments(tmp_path / "a.bam", records[::2] + records[201::2])
    flags = [flag for block in with_stand_ins(bam_blocks(path, size=2000), path) for flag in block.flag.tolist()]
    assert (len(flags), sum(flag < 128 for flag in flags)) == (2 * len(ROWS) - 100, len(ROWS))


def test_mates_that_were_shifted_do_not_count_twice(tmp_path):
    rows = [record.split("\t") for record in named(sim.paired_records(ROWS), 2)]
    found, said = library(tmp_path, ["\t".join([*row[:3], str(int(row[3]) + 4), *row[4:]]) for row in rows])
    assert len(found) == len(ROWS) and "samtools fixmate" in said.warnings[0]


@pytest.mark.parametrize("suffix", ["bam", "sam", "cram"])
@pytest.mark.parametrize("mates", [1, 2])
def test_a_read_with_several_unflagged_hits_counts_once(tmp_path, mates, suffix):
    write = sim.single_records if mates == 1 else sim.paired_records
    records = named(write(ROWS), mates)
    for shift, count in ((7001, 100), *((300 * n, 10) for n in range(1, 5))):
        records += named(
            write([("chr2", s // 4 + shift, s // 4 + shift + e - s, r) for _, s, e, r in ROWS[:count]]), mates
        )
    found = library(tmp_path, by_position(records), suffix)[0]
    removed = found.summary["removed"]
    assert (len(found), removed["secondary"], removed["multi_mapping"]) == (len(ROWS) - 10, 140 * mates, 10)
    assert found.tags.tolist() == library(tmp_path, records[::-1])[0].tags.tolist()


def test_bowties_further_hits_are_found_beyond_the_first_records(tmp_path):
    records = named([sim.record(start=10 * n, mapq=255) for n in range(6000)])
    assert len(library(tmp_path, records + named([sim.record("chr2", mapq=255)]))[0]) == 6000


def test_a_file_that_was_merged_with_itself_counts_once(tmp_path):
    records = named(sim.paired_records(ROWS), 2)
    assert library(tmp_path, by_position(2 * records))[0].tags.tolist() == library(tmp_path, records)[0].tags.tolist()


def test_a_copy_in_another_format_and_order_counts_once(tmp_path):
    bam = sim.write_alignments(tmp_path / "a.bam", sim.single_records(ROWS))
    pysam.sort("-O", "sam", "-o", str(tmp_path / "b.sam"), str(bam))
    other = sim.write_bed(tmp_path / "c.bed", sim.fragments(2, background=400, depth=50))
    with messages.recorded() as said:
        found = sim.library(bam, tmp_path / "b.sam", other)
    assert found.tags.tolist() == sim.library(bam, other).tags.tolist() and "the same reads" in said.warnings[0]


def test_a_long_file_that_was_appended_to_itself_counts_once(tmp_path):
    path = str(sim.write_alignments(tmp_path / "a.bam", named([sim.record(start=10 * n) for n in range(6000)])))
    pysam.cat("-o", str(tmp_path / "twice.bam"), path, path)
    assert sim.library(tmp_path / "twice.bam", max_copies="all").summary["removed"]["secondary"] == 6000
