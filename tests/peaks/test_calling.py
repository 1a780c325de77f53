import numpy as np
import pyBigWig
import pytest
import simulated_reads as sim

from chipmotif import messages
from chipmotif.errors import InputError
from chipmotif.peaks import density


def bed_library(path, rows, **options):
    return sim.library(sim.write_bed(path, rows), **options)


def bam_library(path, rows, lengths):
    return sim.library(sim.write_alignments(path, sim.paired_records(rows), lengths))


@pytest.mark.parametrize(("reads", "size"), [(2000, 10**8), (30_000, 3 * 10**6), (60_000, 200_000)])
def test_uniform_reads_give_no_peaks(tmp_path, reads, size):
    chip, control = (
        bed_library(tmp_path / f"{seed}.bed", sim.fragments(seed, reads // seed, sites=[], lengths={"chr1": size}))
        for seed in (1, 2)
    )
    for controls in ([], [control]):
        peaks, summary = sim.called(tmp_path, [chip], controls)
        assert peaks == []
        assert summary["effective_genome_size"] == pytest.approx(size, rel=0.02)


def test_a_control_removes_what_it_shares_whatever_its_spelling(tmp_path):
    chip = bed_library(tmp_path / "chip.bed", sim.fragments())
    rows = [*sim.fragments(2, sites=sim.SITES[:1]), ("chr3", 5, 200, False)]
    control = bed_library(tmp_path / "control.bed", [(contig[3:], *rest) for contig, *rest in rows])
    peaks, summary = sim.called(tmp_path, [chip], [control])
    sim.assert_peaks_at(peaks, sim.SITES[1:])
    assert summary["control_used"]


def test_libraries_of_different_genomes_are_refused(tmp_path):
    chip = bam_library(tmp_path / "chip.bam", sim.fragments(), sim.LENGTHS)
    with pytest.raises(InputError, match="assemblies differ"):
        sim.called(
            tmp_path, [chip], [bam_library(tmp_path / "b.bam", sim.fragments(), {"chr1": 212_345, "chr2": 100_000})]
        )
    with pytest.raises(InputError, match="assemblies differ"):
        sim.library(tmp_path / "chip.bam", tmp_path / "b.bam")
    with pytest.raises(InputError, match="None of its chromosome names"):
        sim.called(tmp_path, [chip], [bed_library(tmp_path / "c.bed", [("scaffold", 5, 200, False)])])
    assert not (tmp_path / "peaks.narrowPeak").exists()


def test_no_control_and_an_empty_one_are_flagged(tmp_path):
    chip = bed_library(tmp_path / "chip.bed", sim.fragments())
    empty = sim.library(sim.write_alignments(tmp_path / "control.bam", [sim.record(flag=4)]))
    with messages.recorded() as record:
        peaks, summary = sim.called(tmp_path, [chip], [empty])
    assert "control.bam is empty: 1 of its 1 records are unmapped" in record.warnings[0]
    assert "Without a control" in record.warnings[1]
    assert not summary["control_used"]
    assert peaks == sim.called(tmp_path, [chip])[0]


@pytest.mark.parametrize("rows", [[], [("chr1", 0, 40, False)], sim.fragments(sites=[])], ids=len)
def test_a_failed_chip_gives_valid_empty_outputs(tmp_path, rows):
    with messages.recorded() as record:
        peaks, summary = sim.called(tmp_path, [bed_library(tmp_path / "a.bed", rows)], track=tmp_path / "a.bw")
    assert (peaks, summary["peaks"], summary["frip"]) == ([], 0, 0)
    assert record.warnings[-1].startswith("No peaks")
    with pyBigWig.open(str(tmp_path / "a.bw")) as track:
        assert track.intervals(next(iter(track.chroms())))


def test_replicates_are_pooled(tmp_path):
    rows = sim.fragments()
    options = {"fragment_length": 180, "max_copies": 99}
    halves = [bed_library(tmp_path / f"{i}.bed", rows[i::2], **options) for i in (0, 1)]
    assert sim.called(tmp_path, halves) == sim.called(tmp_path, [bed_library(tmp_path / "a.bed", rows, **options)])


def test_outputs_stay_inside_contigs_and_depend_on_neither_threads_nor_chunks(tmp_path, monkeypatch):
    lengths = {**sim.LENGTHS, "tiny": 61}
    rows = sim.fragments(sites=[("chr1", 40), ("chr1", 70_000), ("chr2", 99_960)], depth=300)
    rows += [("tiny", start, end, False) for start in range(10) for end in range(51, 62)]
    library = bam_library(tmp_path / "a.bam", rows, lengths)
    peaks, summary = sim.called(tmp_path, [library], track=tmp_path / "one.bw")
    assert len(peaks) == 4
    for row in peaks:
        assert 0 <= int(row[1]) <= sim.summit_of(row) < int(row[2]) <= lengths[row[0]]
        assert min(100, lengths[row[0]]) <= int(row[2]) - int(row[1]) <= 1000
    inside = sum(any(c == row[0] and int(row[1]) <= (s + e) // 2 < int(row[2]) for row in peaks) for c, s, e, _ in rows)
    assert summary["frip"] == pytest.approx(inside / len(rows), abs=0.002)
    with pyBigWig.open(str(tmp_path / "one.bw")) as track:
        assert track.chroms() == lengths
        assert all(track.intervals(name)[-1][1] <= length for name, length in lengths.items())
        # F-Seq's units: the area under the track is 20 million reads.
        assert track.header()["sumData"] == pytest.approx(2e7, rel=0.05)
        highest = track.stats("chr1", 69_000, 71_000, type="max", exact=True)[0]
        assert highest == pytest.approx(float(peaks[1][6]) + summary["mean_density"], rel=0.04)
    sim.called(tmp_path, [library], track=tmp_path / "two.bw", threads=3)
    assert (tmp_path / "one.bw").read_bytes() == (tmp_path / "two.bw").read_bytes()
    monkeypatch.setattr(density, "_READS_A_CHUNK", 7)
    assert sim.called(tmp_path, [library], threads=2) == (peaks, summary)


def test_neighbouring_sites_are_told_apart_and_wide_peaks_are_trimmed(tmp_path):
    sites = [("chr1", 50_000), ("chr1", 50_380)]
    domain = [("chr2", site) for site in range(40_000, 42_000, 50)]
    rows = sim.fragments(depth=400, sites=sites) + sim.fragments(2, 0, 30, sites=domain)
    peaks, _ = sim.called(tmp_path, [bed_library(tmp_path / "a.bed", rows)])
    sim.assert_peaks_at(peaks[:2], sites)
    assert [int(row[2]) - int(row[1]) for row in peaks[2:]] == [1000]


@pytest.mark.parametrize(
    ("reads", "sparse", "kind"),
    [(900, False, ""), (36, False, "warnings"), (36, True, "warnings"), (150, True, "notes")],
)
def test_a_far_shallower_control_is_named_with_both_depths(tmp_path, reads, sparse, kind):
    chip = bed_library(tmp_path / "chip.bed", sim.fragments())
    control = bed_library(tmp_path / "control.bed", sim.fragments(2, reads, sites=[]))
    with messages.recorded() as record:
        sim.called(tmp_path, [chip], [control], sparse_control=sparse)
    words = f"only {len(control):,} fragments to the ChIP's {len(chip):,}"
    assert "".join(name for name, texts in vars(record).items() for text in texts if words in text) == kind


def test_the_genome_size_is_where_reads_fall(tmp_path):
    library = bam_library(tmp_path / "a.bam", sim.fragments(), {"chr1": 10**9, "chr2": 10**8, "chr3": 10**8})
    assert sim.called(tmp_path, [library])[1]["effective_genome_size"] == pytest.approx(300_000, rel=0.01)
    assert sim.called(tmp_path, [library], genome_size=2.7e9)[1]["effective_genome_size"] == 2_700_000_000


def test_reads_that_point_out_of_a_contig_stay_inside_it(tmp_path):
    rows = [(contig, length - 36 - i, length, False) for contig, length in sim.LENGTHS.items() for i in range(40)]
    library = sim.library(sim.write_alignments(tmp_path / "a.bam", sim.single_records(rows)), fragment_length=400)
    peaks, summary = sim.called(tmp_path, [library], genome_size=300_000)
    sim.assert_peaks_at(peaks, list(sim.LENGTHS.items()), within=1)
    assert summary["frip"] == 1


def test_very_many_scaffolds_and_a_very_long_chromosome(tmp_path):
    starts = np.random.default_rng(1).integers(0, 2000, 70_000).tolist()
    rows = [(f"scaffold{i}", start, start + 180, False) for i, start in enumerate(starts)]
    sites = [("long", 3_000_000_000), ("scaffold69999", 1000)]
    rows += sim.fragments(background=0, sites=sites, lengths={"long": 4 * 10**9, "scaffold69999": 2000})
    sim.assert_peaks_at(sim.called(tmp_path, [bed_library(tmp_path / "a.bed", rows)])[0], sites)


def test_the_same_reads_twice_get_a_warning(tmp_path):
    first, copy, other = (
        sim.library(sim.write_bed(tmp_path / f"{name}.bed", sim.fragments(seed)))
        for name, seed in (("first", 1), ("copy", 1), ("other", 2))
    )
    with messages.recorded() as record:
        sim.called(tmp_path, [first, other, copy], [])
    (warning,) = [text for text in record.warnings if "the same reads" in text]
    assert "first.bed and" in warning and "copy.bed" in warning
