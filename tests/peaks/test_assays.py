"""CUT&RUN and CUT&Tag, spike-ins, and what else must not count in the depth."""

import json

import numpy as np
import pyBigWig
import pytest
import simulated_fastq as fastq
import simulated_reads as sim
from projects import chipmotif, read_tsv, run_project, write_project

from chipmotif import call_peaks, messages
from chipmotif.errors import InputError
from chipmotif.formats.peaks.peak_files import read_peaks
from chipmotif.project.config.reading import Config
from chipmotif.project.plan.planning import make_plan
from chipmotif.qc.experiments import Member, experiment_quality
from chipmotif.reproducibility.replicates import halves

SHORT = sim.fragments(1, 600, 60, length=70)
LONG = sim.fragments(2, 900, 60, length=200, sites=[("chr1", 60_000)])
ECOLI = {"ecoli_1": 50_000}


def fragment_file(path, rows):
    return sim.write_lines(path, [row[:3] for row in rows])


def run(folder, reads, **options):
    rows = [line.split("\t") for line in call_peaks(reads, folder / "out", **options).read_text().splitlines()]
    return rows, json.loads((folder / "out/run.json").read_text())


def spiked(path, count, rows=SHORT):
    rows = rows + sim.fragments(3, count, sites=[], lengths=ECOLI)
    return sim.write_alignments(path, sim.paired_records(rows), ECOLI | sim.LENGTHS)


@pytest.mark.parametrize(
    ("options", "removed"),
    [
        ({"assay": "cutandrun"}, len(LONG)),
        ({"assay": "cutandrun", "size_limit": 0}, 0),
        ({"assay": "cutandtag"}, 0),
        ({"size_limit": 120}, len(LONG)),
        ({}, 0),
    ],
)
def test_the_assay_chooses_the_size_limit_unless_one_is_given(tmp_path, options, removed):
    rows, record = run(tmp_path, fragment_file(tmp_path / "a.bed", SHORT + LONG), **options)
    assert record["libraries"][0]["removed"]["long_fragment"] == removed
    sim.assert_peaks_at(rows, sorted(sim.SITES + [("chr1", 60_000)] * (not removed)), within=60)


def test_a_size_limit_that_cannot_work_is_explained(tmp_path):
    with messages.recorded() as record:
        assert len(sim.library(sim.write_bed(tmp_path / "single.bed", LONG), size_limit=120, max_copies="all")) == len(
            LONG
        )
        sim.library(fragment_file(tmp_path / "long.bed", LONG + SHORT[:5]), size_limit=120)
    single, scant = record.warnings
    assert "without a mate" in single and "only 5 of 965 fragments" in scant
    with pytest.raises(InputError, match="size_limit: 0"):
        run(tmp_path, fragment_file(tmp_path / "none.bed", LONG), assay="cutandrun")


def test_copies_are_kept_but_make_no_peak(tmp_path):
    stacks = [("chr1", start, start + 80, False) for start in range(5000, 25_000, 4000)]
    reads = fragment_file(tmp_path / "a.bed", SHORT + 40 * stacks)
    rows, record = run(tmp_path, reads, assay="cutandtag")
    assert record["peaks"]["reads"] == len(SHORT) + 200
    sim.assert_peaks_at(rows, sim.SITES)
    assert len(run(tmp_path, reads, assay="cutandtag", copies_once=False)[0]) > len(sim.SITES)


def test_copies_stay_in_one_pseudoreplicate(tmp_path):
    library = sim.library(fragment_file(tmp_path / "a.bed", 3 * SHORT), max_copies="all")
    library.summary["assay"] = "cutandtag"
    first, second = halves(library, 1, 0)
    assert len(first) + len(second) == len(library) and not len(np.intersect1d(first.tags, second.tags))
    assert len(first) == pytest.approx(len(second), rel=0.15)


@pytest.mark.parametrize("fold", [10, 50])
def test_a_sparse_control_keeps_the_sites_and_doubts_a_few_artefacts(tmp_path, fold):
    genome = {"chr1": 10_000_000}

    def peaks(sites, **options):
        target = sim.fragments(1, 20_000, 25, 70, sites, genome)
        control = fragment_file(tmp_path / "igg.bed", sim.fragments(2, len(target) // fold, 0, 70, [], genome))
        return run(tmp_path, fragment_file(tmp_path / "a.bed", target), control=control, assay="cutandrun", **options)[
            0
        ]

    sites = [("chr1", site) for site in range(20_000, 10_000_000, 40_000)]
    sim.assert_peaks_at(peaks(sites), sites, within=40)
    if fold == 50:  # such a control would most likely have no read at an artefact of this size
        assert peaks(sites[:1]) == [] != peaks(sites[:1], sparse_control=False)


@pytest.mark.parametrize("genome", [None, sim.LENGTHS, sim.LENGTHS | ECOLI])
def test_a_spike_in_is_counted_and_changes_no_peak(tmp_path, genome):
    fasta = genome and sim.write_fasta(tmp_path / "genome.fa", genome)
    igg = sim.fragments(5, 500, 0, 70)
    results = [
        run(
            tmp_path,
            spiked(tmp_path / "a.bam", own),
            control=spiked(tmp_path / "b.bam", other, igg),
            genome=fasta,
            assay="cutandrun",
            spike_in="ecoli*",
        )
        for own, other in ((0, 0), (300, 2000))
    ]
    (clean_rows, clean), (rows, record) = results
    assert rows == clean_rows and len(rows) == len(sim.SITES) and record["warnings"] == []
    assert record["peaks"] == clean["peaks"] | {"spike_in_reads": 300, "control_spike_in_reads": 2000}


def test_a_spike_in_is_not_taken_for_a_chromosome_of_like_name(tmp_path):
    yeast = {"chrI": 9000, "chrII": 9000}
    records = sim.paired_records(SHORT + sim.fragments(3, 100, sites=[], lengths=yeast))
    reads = sim.write_alignments(tmp_path / "a.bam", records, sim.LENGTHS | yeast)
    record = run(tmp_path, reads, genome=sim.write_fasta(tmp_path / "g.fa"), spike_in=list(yeast), assay="cutandtag")[1]
    assert (record["peaks"]["reads"], record["peaks"]["spike_in_reads"]) == (len(SHORT), 100)


def test_the_spike_in_scales_the_track(tmp_path):
    for count in (200, 800):
        run(
            tmp_path,
            spiked(tmp_path / "a.bam", count),
            assay="cutandrun",
            spike_in="ecoli_1",
            track=True,
            track_scale="spike_in",
        )
        with pyBigWig.open(str(tmp_path / "out/density.bw")) as track:
            assert track.header()["sumData"] == pytest.approx(len(SHORT) * 10_000 / count, rel=0.02)


def test_mistaken_settings_get_one_message(tmp_path):
    reads = spiked(tmp_path / "a.bam", 100)
    scaled = "peaks", reads, "-o", tmp_path / "out", "--track", "--track-scale", "spike_in"
    said = chipmotif(*scaled, "--spike-in", "1e3", ok=False).said
    assert "has '1e3', but no such contig" in said and "cannot scale the track" in said
    assert not (tmp_path / "out").exists()
    with pytest.raises(InputError, match="has no name"):
        run(tmp_path, reads, track_scale="spike_in")
    with pytest.raises(InputError, match="chip or cutandrun or cutandtag"):
        run(tmp_path, reads, assay="atac")


def test_mitochondrial_reads_change_neither_peaks_nor_frip(tmp_path):
    genome = {"chrM": 16_000, **sim.LENGTHS}
    results = []
    for count in (0, 5000):
        extra = sim.fragments(4, count, count // 10, sites=[("chrM", 8000)], lengths={"chrM": genome["chrM"]})
        chip = sim.write_bed(
            tmp_path / "a.bed", [(row[0].replace("chr2", "chrX"), *row[1:]) for row in sim.fragments() + extra]
        )
        rows, record = run(tmp_path, chip)
        sim.library(chip).save(tmp_path / "a.tags")
        members = [Member("a", "chip", tmp_path / "a.tags", None)]
        quality = experiment_quality("X", read_peaks(tmp_path / "out/peaks.narrowPeak"), record["peaks"], members, {})
        results.append((rows, record["peaks"]["reads"], quality["frip"], quality["samples"][0]["frip"]))
    assert results[0] == results[1] and len(rows) == len(sim.SITES)
    assert "chrM" in {row[0] for row in run(tmp_path, chip, keep_organelles=True)[0]}
    assert {row[0] for row in run(tmp_path, sim.write_bed(tmp_path / "m.bed", extra))[0]} == {"chrM"}


def test_a_peak_near_the_last_read_is_the_same_from_bed_and_bam(tmp_path):
    rows = sim.fragments(1, 2000, 40, sites=[("chr1", 99_000)], lengths={"chr1": 100_000})
    rows += sim.fragments(2, 0, 30, sites=[("chr1", 97_000)])
    from_bam = run(tmp_path, sim.write_alignments(tmp_path / "a.bam", sim.single_records(rows)))[0]
    assert len(from_bam) == 2 and from_bam == run(tmp_path, sim.write_bed(tmp_path / "a.bed", rows))[0]


def test_open_chromatin_takes_no_default_of_the_assay(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    reads = spiked(tmp_path / "a.bam", 0).name
    config = {"assay": "cutandrun", "reads": {"pileups": "remove"}, "regions": {"dhs_reads": [reads]}}
    write_project(
        tmp_path, [{"sample": "a", "factor": "X", "reads": reads}], genome=sim.write_fasta(tmp_path / "g.fa"), **config
    )
    plan = make_plan(Config.of_workflow({}, []))
    chosen = [
        [plan.read_settings(stem)["reads"][key] for key in ("size_limit", "max_copies", "pileups")]
        for stem in ("a", "@dhs")
    ]
    assert chosen == [[120, "all", "remove"], [0, "auto", "remove"]]


def test_a_good_library_goes_from_fastq_to_a_report_without_blame(tmp_path):
    genome = fastq.random_genome(lengths=sim.LENGTHS | ECOLI)
    sites = [("chr1", site) for site in range(2000, 200_000, 3300)]
    ecoli = sim.fragments(3, 150, sites=[], lengths=ECOLI)
    short = 2 * sim.fragments(1, 300, 20, 45, sites)  # shorter than the reads, and all copied
    rows = []
    for name, fragments in (("a", short + LONG + ecoli), ("igg", 3 * sim.fragments(5, 100, 0, 70) + ecoli)):
        first, second = (
            fastq.write_fastq(tmp_path / f"{name}{mate}.fq", fastq.reads_of(genome, fragments, 75, mate))
            for mate in (1, 2)
        )
        rows.append({"sample": name, "factor": "", "reads": first, "reads2": second})
    rows[0] |= {"factor": "X", "control": "igg"}
    config = {"assay": "cutandrun", "reads": {"spike_in": "ecoli_*"}, "peaks": {"track_scale": "spike_in"}}
    run_project(tmp_path, rows, genome=fastq.write_genome(tmp_path / "genome.fa", genome), **config)
    target, control = read_tsv(tmp_path / "results/qc/samples.tsv")
    counts = [int(target[key]) for key in ("kept", "long_fragment", "spike_in")]
    assert counts == pytest.approx([len(short), len(LONG), len(ecoli)], rel=0.02)
    assert float(target["nrf"]) < 0.5 and target["warnings"] == control["warnings"] == ""
    assert json.loads((tmp_path / "results/peaks/X.json").read_text())["warnings"] == []
    peaks = (tmp_path / "results/peaks/X.narrowPeak").read_text().splitlines()
    sim.assert_peaks_at([line.split("\t") for line in peaks], sites)
    page = (tmp_path / "results/report.html").read_text()
    assert all(words in page for words in ("RUN data were", "at most 120 bp", "once in the test", "10,000 spike-in"))
