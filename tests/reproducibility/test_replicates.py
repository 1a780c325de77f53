"""Pseudoreplicates, ENCODE's ratios, and the peaks of a whole experiment."""

import numpy as np
import pytest
from projects import chipmotif, write_project
from simulated_reads import fragments, library, write_bed, write_fasta

from chipmotif import messages, settings
from chipmotif.formats.peaks.peak_files import read_peaks
from chipmotif.peaks.calling import PeakOptions, call_peaks
from chipmotif.project.example.simulation import SITES_PER_FACTOR, write_example
from chipmotif.reproducibility.consistency import Support, judge
from chipmotif.reproducibility.pairs import IdrOptions
from chipmotif.reproducibility.replicates import halves, reproduce
from chipmotif.reproducibility.searched import suffice


@pytest.fixture(scope="module")
def libraries(tmp_path_factory):
    folder = tmp_path_factory.mktemp("example")
    write_example(folder)
    return {name: library(folder / f"{name}.bam") for name in ("SRF_1", "SRF_2", "USF1_1", "input")}


def reproduced(folder, chip, controls=(), threads=1):
    options = settings.load(PeakOptions, "peaks"), settings.load(IdrOptions, "idr")
    called = folder / "pooled.narrowPeak"
    call_peaks(list(chip.values()), list(controls), options[0], called, None)
    paths = folder / "peaks.narrowPeak", folder / "idr.tsv"
    with messages.recorded() as record:
        summary = reproduce(chip, controls, called, *options, 1, *paths, threads)
    assert len(read_peaks(folder / "peaks.narrowPeak")) == summary["peaks"]
    assert set(paths[0].read_text().splitlines()) <= set(called.read_text().splitlines())
    return summary, record


def test_halves_share_out_every_read_and_follow_the_seed(libraries):
    whole = libraries["SRF_1"]
    first, second = halves(whole, 1, 0)
    assert len(first) - len(second) in (0, 1)
    assert np.array_equal(np.sort(np.concatenate([first.tags, second.tags])), whole.tags)
    assert [np.array_equal(halves(whole, seed, 0)[0].tags, first.tags) for seed in (1, 2)] == [True, False]


def test_good_replicates_pass_on_any_number_of_threads(libraries, tmp_path):
    chip = {name: libraries[name] for name in ("SRF_1", "SRF_2")}
    summary, record = reproduced(tmp_path, chip, [libraries["input"]])
    assert summary["peaks"] == pytest.approx(SITES_PER_FACTOR, rel=0.2)
    assert (summary["level"], record.warnings) == ("pass", [])
    assert reproduced(tmp_path, chip, [libraries["input"]], threads=2)[0] == summary


def test_real_reproducible_peaks_are_significant_too(data, tmp_path):
    chip = {path.name: library(path) for path in sorted(data.glob("fly/GAF_embryo_*.bam"))}
    summary, _ = reproduced(tmp_path, chip, [library(data / "fly/input_embryo.bam")])
    assert 35 <= summary["peaks"] <= summary["called"] < summary["between"][0]["reproducible"]


def test_one_replicate_is_compared_with_itself(libraries, tmp_path):
    summary, _ = reproduced(tmp_path, {"SRF_1": libraries["SRF_1"]})
    assert summary["peaks"] == pytest.approx(SITES_PER_FACTOR, rel=0.3)
    assert (summary["between"], summary["rescue_ratio"]) == ([], None)
    assert (summary["level"], summary["worrying"]) == (None, False)
    assert 0.7 < summary["share_reproduced"] <= 1


@pytest.mark.parametrize(
    ("support", "worrying", "words"),
    [
        (Support(110, 100, 90), False, "90 of the 100"),
        (Support(45, 100, 40), True, "more reads"),
        (Support(0, 100, 0), True, "more reads"),
        (Support(12, 10, 10), False, "too few"),
        (Support(125, 0, 0), True, "may be background"),
    ],
)
def test_one_replicate_gets_a_check_that_can_fail_and_no_grade(support, worrying, words):
    found = judge({}, {"a": support.reproducible}, 0, support)
    assert (found.level, found.worrying) == (None, worrying)
    assert words in found.finding


@pytest.mark.parametrize("reproducible", [0, 200])
def test_replicates_without_significant_peaks_get_no_grade(reproducible):
    found = judge({("a", "b"): reproducible}, {"a": 150, "b": 140}, 210, Support(reproducible, 0, 0))
    assert (found.level, found.worrying) == (None, reproducible > 0)


@pytest.mark.parametrize(
    ("peaks", "model", "doubtful", "words"),
    [
        (20, {"mu": 2}, False, "the 20 reproducible peaks"),
        (19, {"mu": 2}, False, "pooled peaks, because IDR leaves 19"),
        (0, None, False, "pooled peaks, because IDR gave no fit"),
        (200, {"mu": 0}, True, "pooled peaks, because the reproducible ones may be background"),
    ],
)
def test_the_search_falls_back_to_the_pooled_peaks(peaks, model, doubtful, words):
    with messages.recorded() as record:
        enough = suffice({"peaks": peaks, "doubtful": doubtful, "between": [], "within": [{"model": model}]})
    assert enough == ("pooled" not in words)
    assert words in record.notes[0]


def test_the_reproducible_peaks_cannot_be_searched_without_idr(tmp_path):
    rows = [{"sample": "a", "factor": "F", "reads": write_bed(tmp_path / "reads.bed", fragments())}]
    genome = write_fasta(tmp_path / "genome.fa")
    write_project(tmp_path, rows, genome=genome, run_idr=False, searched_peaks="reproducible")
    assert "needs IDR" in chipmotif("run", "-n", cwd=tmp_path, ok=False).said


@pytest.mark.parametrize("odd", ["USF1_1", "input"])
def test_the_wrong_sample_among_three_is_named(libraries, tmp_path, odd):
    summary, record = reproduced(tmp_path, {name: libraries[name] for name in (odd, "SRF_1", "SRF_2")})
    assert (summary["disagreeing"], summary["chosen"]) == ([odd], ["SRF_1", "SRF_2"])
    assert odd in record.warnings[0]


def test_too_few_peaks_give_a_note(tmp_path):
    chip = {name: library(write_bed(tmp_path / f"{name}.bed", fragments(background=0))) for name in "ab"}
    summary, record = reproduced(tmp_path, chip)
    assert (summary["peaks"], summary["level"], record.warnings) == (0, None, [])
    assert "a fit needs at least 20" in record.notes[0]


def test_an_experiment_cannot_take_the_name_of_anothers_reproducible_peaks(tmp_path):
    reads = write_bed(tmp_path / "reads.bed", fragments())
    rows = [{"sample": name, "factor": name, "reads": reads} for name in ("F", "F.idr")]
    write_project(tmp_path, rows, genome=write_fasta(tmp_path / "genome.fa"))
    assert "would overwrite the reproducible ones of 'F'" in chipmotif("run", "-n", cwd=tmp_path, ok=False).said


@pytest.mark.parametrize(
    ("between", "within", "pooled", "expected"),
    [
        (100, (100, 50), 200, (2, 2, "pass", [])),
        (100, (100, 40), 125, (1.25, 2.5, "borderline", ["b"])),
        (100, (100, 100), 300, (3, 1, "borderline", [])),
        (0, (0, 100), 80, (None, None, "fail", ["a"])),
        (2, (1, 9), 8, (None, None, None, [])),
    ],
)
def test_the_ratios_and_their_grade(between, within, pooled, expected):
    found = judge({("a", "b"): between}, dict(zip("ab", within)), pooled, Support(between, 100, between))
    assert (found.rescue_ratio, found.self_consistency_ratio, found.level, found.disagreeing) == expected


def test_a_shared_control_does_not_make_sparse_background_agree(tmp_path):
    def background(name, seed):
        starts = np.random.default_rng(seed).integers(0, 2_000_000, 10_000)
        lines = (f"chr1\t{start}\t{start + 50}\t.\t60\t{'+-'[start % 2]}\n" for start in starts)
        (tmp_path / name).write_text("".join(lines))
        return library(tmp_path / name)

    summary, _ = reproduced(tmp_path, {"a": background("a.bed", 97)}, [background("control.bed", 2)])
    assert "no better than chance" in summary["within"][0]["no_fit"]
