import json
from collections import Counter

import numpy as np
import pytest
import simulated_reads as sim
from projects import ROOT, read_tsv
from scipy import stats

from chipmotif.formats.peaks.peak_files import read_peaks
from chipmotif.model.axis import Axis
from chipmotif.model.intervals import Intervals
from chipmotif.qc import cross_correlation as strands
from chipmotif.qc.experiments import Member, experiment_quality
from chipmotif.qc.samples import complexity, sample_quality
from chipmotif.qc.tables import write_tables
from chipmotif.reads.organelles import organelles

SITES = [("chr1", place) for place in range(2000, 190_000, 3000)]


def chip(seed, sites=SITES):
    """Site strengths are the same for every seed."""
    rows = sim.fragments(seed, depth=0)
    for number, site in enumerate(sites):
        rows += sim.fragments(1000 * seed + number, background=0, depth=20 + 3 * number, sites=[site])
    return rows


def quality_of(folder, **samples):
    libraries = {name: sim.library(sim.write_bed(folder / f"{name}.bed", rows)) for name, rows in samples.items()}
    members = []
    for name, library in libraries.items():
        library.save(folder / f"{name}.tags")
        members.append(Member(name, "chip", folder / f"{name}.tags", None))
    calling = sim.called(folder, list(libraries.values()))[1]
    return experiment_quality("=X", read_peaks(folder / "peaks.narrowPeak"), calling, members, {})


def test_complexity_follows_encodes_definitions(tmp_path):
    copies = [1] * 6 + [2] * 3 + [50]
    records = [sim.record(start=1000 * place) for place, count in enumerate(copies) for _ in range(count)]
    summary = sim.library(sim.write_alignments(tmp_path / "a.bam", records)).summary
    assert complexity(summary) == {"nrf": 10 / 62, "pbc1": 0.6, "pbc2": 2}
    marked = [sim.record(), sim.record(flag=1024), sim.record(start=5)]
    summary = sim.library(sim.write_alignments(tmp_path / "b.bam", marked)).summary
    assert complexity(summary) == {"nrf": 2 / 3, "pbc1": None, "pbc2": None}


@pytest.mark.parametrize("name", ["chrM", "MT", "mitochondrion_genome", "ChrC", "NC_012920.1"])
def test_organelles_are_left_out_of_complexity_and_cross_correlation(tmp_path, name):
    nuclear = sim.single_records(sim.fragments())
    crowded = [*sim.single_records(sim.fragments(2, 4000, sites=[], lengths={name: 2000})), sim.record(name, flag=1024)]
    clean, mixed, alone = (
        sim.library(sim.write_alignments(tmp_path / "a.bam", records, {**sim.LENGTHS, name: 2000}))
        for records in (nuclear, nuclear + crowded, crowded)
    )
    assert complexity(mixed.summary) == complexity(clean.summary) and len(mixed) > len(clean)
    assert strands.cross_correlation(mixed) == strands.cross_correlation(clean)
    assert mixed.summary["fragment_length"] == clean.summary["fragment_length"]
    assert complexity(alone.summary)["nrf"] < 0.7


def test_lettered_chromosomes_are_no_organelles():
    assert organelles(Axis(dict.fromkeys(["ChrA", "ChrB", "ChrC", "ChrM", "mito"], 1000))).tolist() == [4]


def test_a_summary_of_the_first_release_still_gives_complexity():
    removed = {"marked_duplicate": 0, "pileup": 1, "over_cap": 1}
    summary = {"kept": 8, "removed": removed, "positions": {"distinct": 5, "seen_once": 2, "seen_twice": 1}}
    assert complexity(summary) == {"nrf": 0.5, "pbc1": 0.4, "pbc2": 2}


def naive_without_anomalies(rows):
    stacks = Counter((end if reverse else start, reverse) for _, start, end, reverse in rows)
    usual = sorted(stacks.values())[: int(0.999 * len(stacks))]
    z = {key: (height - np.mean(usual)) / np.std(usual, ddof=1) for key, height in stacks.items() if height > 1}
    dropped = {
        place for (place, reverse), own in z.items() if own >= 15 or min(own, z.get((place, not reverse), 0)) >= 5
    }
    return [row for row in rows if row[2 if row[3] else 1] not in dropped]


def naive_curve(rows):
    """spp's correlation on one contig, from dense arrays."""
    ends = np.array([end if reverse else start for _, start, end, reverse in rows])
    bins, reverse = np.floor(ends / 5 + 0.5).astype(int), np.array([row[3] for row in rows])
    counts = np.array([np.bincount(bins[strand], minlength=bins.max() + 1) for strand in (~reverse, reverse)], float)
    counts = counts[:, bins.min() :]
    counts[counts >= 10 * counts[counts > 0].mean()] = 0
    centres = 5 * counts.mean(axis=1)
    scale = np.sqrt(((counts - centres[:, None]) ** 2).sum(axis=1).prod())
    forward, backward = np.pad(counts, ((0, 0), (300, 300))) - centres[:, None]
    sums = np.array([(forward * np.roll(backward, -shift)).sum() for shift in range(301)])
    return (sums - 600 * centres.prod()) / scale


def test_the_curve_is_spps_averaged_over_the_contigs_by_their_reads(tmp_path):
    rows = sim.fragments(background=20_000, depth=30)
    rows += [("chr1", 70_000 + i, 70_200, False) for i in (-2, -1, 0, 1, 2) for _ in range(3)]  # too full a bin
    anomaly = [("chr2", 7003, 7200, False)] * 9
    library = sim.library(sim.write_bed(tmp_path / "a.bed", rows + anomaly), max_copies=1000, pileups="keep")
    contigs = [naive_without_anomalies([row for row in rows + anomaly if row[0] == name]) for name in sim.LENGTHS]
    naive = np.average([naive_curve(own) for own in contigs], axis=0, weights=[len(own) for own in contigs])
    assert strands.correlation_curve(library) == pytest.approx(naive)


@pytest.mark.parametrize(
    ("name", "nsc"), [("embryo_rep1", 3.99), ("embryo_rep2", 2.59), ("wing_rep1", 1.33), ("wing_rep2", 1.20)]
)
def test_nsc_of_real_chips_is_that_of_phantompeakqualtools(data, name, nsc):
    quality = sample_quality(name, "chip", sim.library(data / f"fly/GAF_{name}.bam"), None, None)
    assert quality["nsc"] == pytest.approx(nsc, rel=0.05)
    assert not [warning for warning in quality["warnings"] if "NSC" in warning]


@pytest.mark.parametrize("name", ["embryo", "wing_rep1", "wing_rep2"])
def test_a_real_input_that_is_given_as_a_chip_gets_a_warning(data, name):
    library = sim.library(data / f"fly/input_{name}.bam")
    assert "NSC is 1.0" in " ".join(sample_quality(name, "chip", library, None, None)["warnings"])
    assert "NSC" not in " ".join(sample_quality(name, "control", library, None, None)["warnings"])


@pytest.mark.parametrize("records", [sim.single_records, sim.paired_records])
def test_nsc_and_rsc_tell_a_chip_from_its_input(tmp_path, records):
    def measured(rows):
        # As in a real genome, a desert lifts the background, and short unmappable gaps make the phantom peak.
        mappable = np.random.default_rng(0).random(200_000 // 4) > 0.3
        rows = [row for row in rows if not 60_000 < row[1] < 120_000]
        rows = [(c, s, e, r) for c, s, e, r in rows if mappable[sim.read_span(s, e, r)[0] // 4]]
        bam = sim.write_alignments(tmp_path / "a.bam", records(rows))
        return strands.cross_correlation(sim.library(bam, fragment_length=180))

    good, flat = measured(chip(1) + sim.fragments(2, 10_000, 0)), measured(sim.fragments(3, 40_000, 0))
    assert good["nsc"] > 1.2 and good["rsc"] > 0.8
    assert flat["nsc"] < 1.05 and flat["rsc"] < 0.8


@pytest.mark.parametrize("seed", range(4))
def test_uniform_reads_get_a_warning(tmp_path, seed):
    library = sim.library(sim.write_bed(tmp_path / "a.bed", sim.fragments(seed, 20_000, 0)))
    assert "NSC is 1" in " ".join(sample_quality("a", "chip", library, None, None)["warnings"])


def test_replicates_agree_and_their_frip_adds_up(tmp_path):
    quality = quality_of(tmp_path, a=chip(1), b=chip(2))
    first, second = quality["samples"]
    inside = first["frip"] * first["kept"] + second["frip"] * second["kept"]
    assert inside / (first["kept"] + second["kept"]) == pytest.approx(quality["frip"])
    (pair,), counts = quality["agreement"], list(quality["scatter"].values())
    assert pair["pearson"] == pytest.approx(stats.pearsonr(*np.log1p(counts))[0]) and pair["pearson"] > 0.9
    assert pair["spearman"] == pytest.approx(stats.spearmanr(*counts)[0])
    assert not [warning for warning in quality["warnings"] if "agree" in warning or "FRiP" in warning]


def test_swapped_failed_and_empty_replicates_are_named(tmp_path):
    quality = quality_of(
        tmp_path,
        a=chip(1),
        b=chip(2, SITES[::-1]),
        c=sim.fragments(3, depth=0, lengths={"chr2": 100_000}) + [("chr2", 9, 99, False)] * 900,
        d=[],
    )
    said = " ".join(quality["warnings"])
    for part in ("a and b agree poorly", "c: NRF is 0.", "FRiP is 0 (ENCODE: 0.01 or more)", "d: No read is usable"):
        assert part in said
    write_tables(tmp_path, [quality])
    (row,), samples = read_tsv(tmp_path / "experiments.tsv"), read_tsv(tmp_path / "samples.tsv")
    assert (row["experiment"], row["replicates"], samples[3]["nsc"]) == ("'=X", "4", "NA")
    table = json.loads((tmp_path / "multiqc/chipmotif_samples_mqc.json").read_text())
    assert table["plot_type"] == "table" and table["data"]["a"]["kept"] == int(samples[0]["kept"])
    page = (ROOT / "docs/quality.md").read_text() + (ROOT / "docs/peaks.md").read_text()
    assert [column for column in [*row, *samples[0]] if f"`{column}`" not in page] == []


def test_peak_files_are_compared_by_overlap():
    starts = np.arange(100) * 1000
    first = Intervals.of(["chr1"] * 100, starts, starts + 100)
    second = Intervals.of(["chr1"] * 20 + ["chr2"] * 60, starts[:80] + 50, starts[:80] + 150)
    quality = experiment_quality("X", first, {}, [], {"a": first, "b": second})
    assert quality["agreement"][0]["overlap"] == 0.25 and "agree poorly" in quality["warnings"][0]
