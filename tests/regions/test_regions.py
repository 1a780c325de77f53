import random
import shutil
import subprocess
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
import simulated_sequences as sim

from chipmotif.analyses.regions import searched_regions
from chipmotif.formats.peaks.narrowpeak import write_narrowpeak
from chipmotif.model.axis import Axis
from chipmotif.model.intervals import Intervals
from chipmotif.model.overlaps import Cover, holding, overlapping_pairs, strongest_overlap
from chipmotif.regions import background, modes
from chipmotif.regions.background import matched_background
from chipmotif.regions.choices import choose_mode
from chipmotif.search_input.options import Preparation
from chipmotif.search_input.sources import Sources

OPTIONS = modes.RegionOptions(min_length=100, max_length=1000, top_peaks=2, top_dhs=3, background_per_peak=3)
NOTHING = Intervals.of([], [], [])


@pytest.fixture(scope="module")
def genome(tmp_path_factory):
    """GC content changes every 400 bases, and chr2 has a gap."""
    rng = random.Random(1)
    chr1, chr2 = ("".join(sim.bases(rng, 400, rng.uniform(0.25, 0.65)) for _ in range(n)) for n in (750, 100))
    contigs = {"chr2": chr2[:10_000] + "N" * 20_000 + chr2[30_000:], "chr1": chr1, "tiny": "ACGT" * 20}
    return sim.genome(tmp_path_factory.mktemp("genome"), contigs)


def naive_pairs(queries, targets):
    return [
        (i, j)
        for i, (contig, start, end) in enumerate(sim.spans(queries))
        for j, (other, first, last) in enumerate(sim.spans(targets))
        if contig == other and max(start, first) < min(end, last)
    ]


@pytest.mark.parametrize("shift", [0, -150, 2**31 - 150, 2**32 - 150, 2**40])
def test_overlaps_agree_with_a_naive_version_at_any_coordinate(shift):
    rng = random.Random(shift)
    queries, targets = (sim.intervals(rng, 60, ["track1", "#2", "a b", only]) for only in ("query", "target"))
    queries, targets = (replace(x, starts=x.starts + shift, ends=x.ends + shift) for x in (queries, targets))
    pairs = naive_pairs(queries, targets)
    assert list(zip(*overlapping_pairs(queries, targets))) == pairs
    strongest = [max((j for q, j in pairs if q == i), key=targets.signal.__getitem__, default=-1) for i in range(60)]
    assert strongest_overlap(queries, targets).tolist() == strongest
    assert strongest_overlap(queries, NOTHING).tolist() == [-1] * 60
    assert strongest_overlap(NOTHING, targets).tolist() == []


@pytest.mark.parametrize("seed", range(5))
def test_counts_merging_and_holding_agree_with_a_naive_version(seed):
    rng = random.Random(seed)
    queries, targets = sim.intervals(rng, 60, ["a", "b", "absent"]), sim.intervals(rng, 12, ["b", "a"])
    axis = Axis(dict.fromkeys("ab", int(max(queries.ends.max(), targets.ends.max()))))
    cover = Cover.of(*axis.spans(targets[:5])).plus(*Cover.of(*axis.spans(targets[5:])))
    hits = Counter(query for query, _ in naive_pairs(queries, targets))
    assert cover.counts(*axis.spans(queries)).tolist() == [hits[query] for query in range(60)]
    regions = targets.merged()
    assert np.array_equal(cover.merged(), axis.spans(regions))
    holders = dict(naive_pairs(queries.around_summits(0), regions))
    assert holding(regions, queries.contigs, queries.summits).tolist() == [holders.get(i, -1) for i in range(60)]
    assert holding(NOTHING, queries.contigs, queries.summits).tolist() == [-1] * 60


@pytest.mark.skipif(not shutil.which("bedtools"), reason="bedtools is not on PATH")
def test_overlaps_and_merging_agree_with_bedtools(tmp_path):
    rng = random.Random(1)
    a, b = (sim.intervals(rng, 300, span=5000).by_position() for _ in "ab")
    for name, regions in (("a.bed", a), ("b.bed", b)):
        (tmp_path / name).write_text("".join(f"{c}\t{s}\t{e}\t{i}\n" for i, (c, s, e) in enumerate(sim.spans(regions))))

    def bedtools(arguments):
        output = subprocess.check_output(["bedtools", *arguments.split()], cwd=tmp_path, text=True)
        return [line.split("\t") for line in output.splitlines()]

    pairs = sorted((int(row[3]), int(row[7])) for row in bedtools("intersect -wa -wb -a a.bed -b b.bed"))
    assert list(zip(*overlapping_pairs(a, b))) == pairs
    assert sim.spans(a.merged()) == [(c, int(s), int(e)) for c, s, e in bedtools("merge -d -1 -i a.bed")]


def gc_rich_peaks(genome, count):
    starts = np.arange(0, 299_000, 1200)
    lengths = 150 + np.arange(len(starts)) % 100
    candidates = Intervals.of(["chr1"] * len(starts), starts, starts + lengths, starts + 40)
    return candidates[np.argsort(-genome.fetch(candidates).gc)[: 2 * count : 2]]


@pytest.mark.parametrize("batch", [1000, 7])
def test_background_matches_the_peaks_and_overlaps_nothing(genome, monkeypatch, batch):
    monkeypatch.setattr(background, "_PEAKS_PER_BATCH", batch)
    peaks, avoided = gc_rich_peaks(genome, 40), Intervals.of(["chr1"], [100_000], [120_000])
    found = matched_background(peaks, genome, 3, 1, avoided)
    assert 110 <= len(found) <= 120
    assert Counter(found.lengths.tolist()) <= Counter(peaks.lengths.tolist() * 3)
    assert set(found.summits - found.starts) == {40} and not found.scored
    assert sim.spans(genome.clipped(found)) == sim.spans(found)
    assert naive_pairs(found, found) == [(i, i) for i in range(len(found))]
    assert naive_pairs(found, Intervals.joined([peaks, avoided])) == []
    peak_gc = genome.fetch(peaks).gc.mean()
    # The peaks are the genome's most GC-rich stretches, so a match closes most of the gap to its mean, not all.
    assert abs(genome.fetch(found).gc.mean() - peak_gc) < (peak_gc - 0.45) / 4
    again, other = (sim.spans(matched_background(peaks, genome, 3, seed, avoided)) for seed in (1, 2))
    assert sim.spans(found) == again != other


def test_background_keeps_out_of_gaps_and_inside_contigs(genome):
    peaks = Intervals.of(["chr2", "chr2", "chr2", "tiny"], [0, 9700, 39_800, 0], [200, 9900, 40_000, 80])
    found = matched_background(peaks, genome, 30, 1)
    sequences = genome.fetch(found)
    assert len(found) > 40 and sequences.lengths.tolist() == found.lengths.tolist()
    assert (sequences.base_counts.sum(1) >= 0.9 * sequences.lengths).all()


def test_no_peaks_or_no_room_give_no_background(tmp_path):
    genome = sim.genome(tmp_path, {"plasmid": "ACGT" * 100})
    assert len(matched_background(Intervals.of(["plasmid"], [100], [300]), genome, 3, 1)) == 0
    assert len(modes.ensemble_regions([NOTHING, NOTHING], genome, OPTIONS)) == 0


@pytest.mark.parametrize(
    ("asked", "has_dhs", "factors", "mode"),
    [
        ("auto", True, 9, "dhs"),
        ("auto", False, 6, "ensemble"),
        ("auto", False, 5, "flanks"),
        ("flanks", True, 9, "flanks"),
    ],
)
def test_the_choice_of_mode(asked, has_dhs, factors, mode):
    assert choose_mode(asked, has_dhs, factors)[0] == mode


def summits(places, signal=None):
    return Intervals.of(["chr1"] * len(places), places, np.array(places) + 1, signal=signal)


def test_open_chromatin_is_resized_clipped_and_cut_to_its_top(genome):
    peaks = Intervals.of(["chr1"] * 4, [9000, 10, 20_000, 5000], [9300, 11, 24_000, 5200], signal=[2, 3, 4, 1])
    expected = [("chr1", 0, 60), ("chr1", 9000, 9300), ("chr1", 21_500, 22_500)]
    assert sim.spans(modes.dhs_regions(peaks, genome, OPTIONS)) == expected
    assert len(modes.dhs_regions(replace(peaks, signal=np.full(4, np.nan)), genome, OPTIONS)) == 4


def test_an_ensemble_merges_the_top_peaks_of_each_experiment(genome):
    panel = [summits([1000, 2000, 3000], [3, 2, 1]), summits([1030, 4000, 5000], [900, 100, 800]), NOTHING]
    expected = [("chr1", 950, 1080), ("chr1", 1950, 2050), ("chr1", 4950, 5050)]
    assert sim.spans(modes.ensemble_regions(panel, genome, OPTIONS)) == expected


def test_flanks_avoid_the_peaks_below_the_top_too(genome, tmp_path):
    weak = Intervals.of(["chr1", "chr1"], [48_000, 50_100], [49_900, 52_000], signal=[1, 1])
    peaks = Intervals.joined([summits([50_000, 90_000], [5, 6]), weak])
    write_narrowpeak(tmp_path / "peaks", peaks, np.ones(4), np.ones(4))
    how = Preparation.of({"search": {}, "regions": vars(OPTIONS), "seed": 1})
    regions, _ = searched_regions(Sources(tmp_path / "peaks"), genome, how)
    assert regions.summits[regions.signal > 0].tolist() == [50_000, 90_000]
    assert regions.lengths.tolist() == [100] * 8
    assert naive_pairs(regions, weak) == []
