from collections import Counter

import numpy as np
import pytest
import simulated_reads as sim
from hypothesis import given
from hypothesis import strategies as st

from chipmotif import messages
from chipmotif._core import reads as core
from chipmotif.reads.fragment_length import FALLBACK, top_of
from chipmotif.reads.library import pack


@pytest.mark.parametrize(
    ("fields", "options", "removed_as"),
    [
        ({}, {}, None),
        ({"flag": 4}, {}, "unmapped"),
        ({"flag": 256}, {}, "secondary"),
        ({"flag": 2048}, {}, "supplementary"),
        ({"flag": 512}, {}, "qc_failed"),
        ({"flag": 1024}, {}, "marked_duplicate"),
        ({"flag": 1024}, {"keep_marked_duplicates": True}, None),
        ({"tags": ["NH:i:4"], "mapq": 1}, {}, None),
        ({"tags": ["NH:i:5"]}, {}, "multi_mapping"),
        ({"tags": ["X0:i:2"], "mapq": 0}, {}, None),
        ({"tags": ["X0:i:300"]}, {}, "multi_mapping"),
        ({"tags": ["XA:Z:" + "chr2,+5,36M,0;" * 3], "mapq": 0}, {}, None),
        ({"tags": ["XA:Z:" + "chr2,+5,36M,0;" * 4], "mapq": 0}, {}, "multi_mapping"),
        ({"mapq": 1}, {}, "multi_mapping"),
        ({"mapq": 0}, {"max_locations": 0}, None),
        ({"mapq": 255}, {}, None),
        ({"mapq": 20}, {"min_mapq": 30}, "low_mapq"),
        ({"flag": 145, "mate": ("=", 900, -136)}, {"layout": "single"}, "second_mate"),
        ({"flag": 137}, {}, None),
        ({"flag": 97, "mate": ("chr2", 900, 0)}, {}, "discordant_pair"),
        ({"flag": 97, "mate": ("=", 500, -464)}, {}, "discordant_pair"),
        ({"flag": 65, "mate": ("=", 1100, 136)}, {}, "discordant_pair"),
        ({"flag": 97, "mate": ("=", 90_000, 89_036)}, {}, "discordant_pair"),
        ({"flag": 97, "mate": ("=", 90_000, 89_036)}, {"layout": "single"}, None),
    ],
)
def test_each_kind_of_record_has_its_rule(tmp_path, fields, options, removed_as):
    with messages.recorded() as record:
        summary = sim.library(sim.write_alignments(tmp_path / "a.bam", [sim.record(**fields)]), **options).summary
    assert [name for name, count in summary["removed"].items() if count] == [removed_as] * bool(removed_as)
    assert summary["kept"] == (removed_as is None)
    assert len(record.warnings) == bool(removed_as)


def test_the_filter_that_removes_everything_is_named(tmp_path):
    records = [line.replace("\t40\t36M", "\t0\t36M") for line in sim.paired_records(sim.fragments())]
    with messages.recorded() as record:
        sim.library(sim.write_alignments(tmp_path / "a.bam", records))
    assert "no usable reads" in record.warnings[0] and "reads.max_locations" in record.warnings[0]


def test_layout_is_decided_file_by_file_and_huge_inserts_do_not_move_the_median(tmp_path):
    rows = sim.fragments(length=240)
    paired = sim.write_alignments(tmp_path / "p.bam", sim.paired_records([*rows, *[("chr1", 5, 190_000, False)] * 50]))
    single = sim.write_bed(tmp_path / "s.bed", sim.fragments(2, background=1000, length=240))
    library = sim.library(paired, single)
    summary = library.summary
    assert [file["layout"] for file in summary["files"]] == ["paired", "single"]
    assert (summary["layout"], summary["read_length"], summary["removed"]["discordant_pair"]) == ("mixed", sim.READ, 50)
    assert summary["fragment_length"] == pytest.approx(240, abs=2)
    assert summary["records"] == summary["kept"] + sum(summary["removed"].values())
    sim.assert_peaks_at(sim.called(tmp_path, [library])[0], sim.SITES)


@pytest.mark.parametrize("length", [50, 120, 200, 400])
def test_the_fragment_length_of_single_reads(tmp_path, length):
    path = sim.write_bed(tmp_path / "a.bed", sim.fragments(length=length, depth=400))
    assert sim.library(path).summary["fragment_length"] == pytest.approx(length, rel=0.15)
    assert sim.library(path, fragment_length=77).summary["fragment_length"] == 77


def test_flat_cross_correlation_falls_back_with_a_warning(tmp_path):
    library = sim.library(sim.write_bed(tmp_path / "a.bed", sim.fragments(background=20_000, sites=[])))
    assert (library.summary["fragment_length"], library.summary["fragment_length_source"]) == (FALLBACK, "fallback")
    with messages.recorded() as record:
        sim.called(tmp_path, [library])
    assert any("reads.fragment_length" in warning for warning in record.warnings)


@pytest.mark.parametrize("spike", [9, 50])
def test_spikes_of_tagmentation_and_at_the_read_length_are_not_fragments(spike):
    curve = np.full(1001, 1000.0)
    curve[spike] += 20_000
    assert top_of(curve, 50) is None
    curve += 300 * np.exp(-0.5 * ((np.arange(1001) - 180) / 40) ** 2)
    assert top_of(curve, 50) == pytest.approx(180, abs=10)


STACKS = st.dictionaries(st.tuples(st.integers(0, 150), st.booleans()), st.integers(1, 40), max_size=20)


def tags_of(stacks):
    rows = np.array(sorted(Counter(stacks).elements()), np.int64).reshape(-1, 2)
    return pack(rows[:, 0], rows[:, 1] == 1, 0)


@given(STACKS, st.integers(0, 2), st.sampled_from([0, 1, 5]))
def test_thinning_agrees_with_a_naive_version(stacks, pileups, cap):
    kept, in_pileups = {}, 0
    for (position, strand), copies in stacks.items():
        near = [n for key, n in stacks.items() if abs(key[0] - position) <= 50 and key != (position, strand)]
        window = sum(n for (other, _), n in stacks.items() if -15 <= other - position < 15)
        if window > 10 and 10 * copies >= 7 * window and (pileups == 2 or (pileups == 1 and len(near) < 5)):
            in_pileups += copies
        else:
            kept[position, strand] = min(copies, cap or 1 + sum(min(n, len(near)) for n in near) // 4)
    tags, *counts = core.thin_stacks(tags_of(stacks), pileups, cap)
    assert tags.tolist() == tags_of(kept).tolist()
    sizes = list(stacks.values())
    assert counts == [in_pileups, sum(sizes) - in_pileups - len(tags), len(sizes), sizes.count(1), sizes.count(2)]


@given(st.dictionaries(st.tuples(st.integers(0, 150), st.booleans()), st.integers(1, 4), max_size=40))
def test_strand_correlation_agrees_with_a_naive_version(stacks):
    expected = np.zeros(101)
    for (left, left_reverse), m in stacks.items():
        for (right, right_reverse), n in stacks.items():
            if right_reverse and not left_reverse and 0 <= right - left < 100:
                expected[right - left + 1] += m * n
    assert core.strand_correlation(tags_of(stacks), 100).tolist() == expected.tolist()


def test_a_small_deep_genome_keeps_its_peaks_in_proportion(tmp_path):
    lengths = {"plasmid": 20_000}
    rows = sim.fragments(1, 100_000, 8000, sites=[("plasmid", 5000)], lengths=lengths)
    rows += sim.fragments(2, 0, 24_000, sites=[("plasmid", 15_000)], lengths=lengths)
    path = sim.write_bed(tmp_path / "a.bed", rows)
    peaks, _ = sim.called(tmp_path, [sim.library(path)])
    sim.assert_peaks_at(peaks, [("plasmid", 5000), ("plasmid", 15_000)])
    assert float(peaks[1][6]) / float(peaks[0][6]) == pytest.approx(3, rel=0.1)
    assert sim.library(path, max_copies=5).summary["removed"]["over_cap"] > 25_000


def test_chip_exo_stacks_are_signal_and_lone_stacks_are_not(tmp_path):
    rng = np.random.default_rng(1)
    sites = [("chr1", site) for site in range(20_000, 180_000, 20_000)]
    rows = [*sim.fragments(sites=[]), *[("chr2", 7000, 7200, False)] * 500, *[("chr2", 9000, 9200, True)] * 9]
    for contig, site in sites:
        jitter = rng.normal(0, 2, 400).round().astype(int).tolist()
        rows += [(contig, site - 12 + j, site + 12 + j, bool(i % 2)) for i, j in enumerate(jitter)]
    library = sim.library(sim.write_bed(tmp_path / "a.bed", rows))
    assert library.summary["removed"]["pileup"] == 500 and library.summary["removed"]["over_cap"] < 100
    assert library.summary["fragment_length"] == pytest.approx(24, abs=3)
    sim.assert_peaks_at(sim.called(tmp_path, [library])[0], sites, within=3)
