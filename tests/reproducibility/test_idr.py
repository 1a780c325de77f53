"""`chipmotif idr` and its function."""

import gzip

import numpy as np
import pytest
from projects import chipmotif, contents, read_tsv

from chipmotif import InputError, reproducible_peaks
from chipmotif.formats import files
from chipmotif.formats.peaks.peak_files import read_peaks
from chipmotif.model.intervals import Intervals
from chipmotif.reproducibility import copula, pairs


def signals(real, noise, seed=0):
    rng = np.random.default_rng(seed)
    return np.hstack([rng.normal(rng.normal(2.5, 0.9, real), 0.4, (2, real)), rng.normal(size=(2, noise))])


def written(folder, values, contigs=("chr1", "chr1")):
    paths = folder / "a.bed", folder / "b.bed"
    for path, row, contig in zip(paths, values, contigs):
        path.write_text("".join(f"{contig}\t{i * 500}\t{i * 500 + 200}\t.\t{value}\n" for i, value in enumerate(row)))
    return paths


def test_the_peaks_are_those_of_the_reference(data, tmp_path):
    chipmotif("idr", data / "idr/rep1.regionPeak.gz", data / "idr/rep2.regionPeak.gz", "-o", tmp_path)
    with gzip.open(data / "idr/reference_output.txt.gz", "rt") as file:
        rows = [line.split() for line in file]
    expected = {f"{row[0]}:{row[1]}-{row[2]}" for row in rows if 10 ** -float(row[11]) <= 0.05}
    found = set(read_peaks(tmp_path / "peaks.narrowPeak").names)
    assert len(found & expected) >= 0.97 * max(len(found), len(expected))
    assert len(read_tsv(tmp_path / "idr.tsv")) == len(rows)


def test_the_fit_recovers_a_simulated_mixture_and_its_error_rate(tmp_path):
    found = read_peaks(reproducible_peaks(*written(tmp_path, signals(1500, 3500)), tmp_path / "out"))
    assert len(found) > 1300
    assert 0.02 < (found.starts >= 1500 * 500).mean() < 0.08
    model = files.read_json(tmp_path / "out/run.json")["idr"]["model"]
    assert model.pop("sigma") == pytest.approx(0.985, rel=0.25)  # ranks say little about the spread
    assert model == pytest.approx({"mu": 2.5, "rho": 0.835, "share": 0.3}, rel=0.12)
    assert sum(float(row["global_idr"]) <= 0.05 for row in read_tsv(tmp_path / "out/idr.tsv")) == len(found)


def test_the_global_idr_is_the_mean_of_the_local_ones_that_are_no_higher():
    assert copula.global_idr(np.array([0.5, 0.1, 0.5, 0.0])) == pytest.approx([0.275, 0.05, 0.275, 0])


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("decimals", [0, 6])
def test_unrelated_ranks_give_no_peaks_even_with_ties(tmp_path, seed, decimals):
    paths = written(tmp_path, signals(0, 300, seed).round(decimals))
    assert reproducible_peaks(*paths, tmp_path / "out").read_text() == ""
    assert "no better than chance" in files.read_json(tmp_path / "out/run.json")["warnings"][0]


def test_a_faint_correlation_throughout_gives_no_peaks(tmp_path):
    rng = np.random.default_rng(0)
    values = rng.normal(size=(2, 2000)) + 0.5 * rng.normal(size=2000)
    assert len(read_peaks(reproducible_peaks(*written(tmp_path, values), tmp_path / "out"))) < 20


def test_agreeing_on_the_last_ranks_is_not_reproducing_a_peak():
    weakest, strongest = copula.local_idr(np.array([[0.001, 0.999]] * 2), copula.Mixture(0.1, 1.5, 0.95, 0.4))
    assert weakest == 1
    assert strongest < 0.05


@pytest.mark.parametrize("count", [0, 1, 19])
def test_too_few_peaks_are_no_failure(tmp_path, count):
    done = chipmotif("idr", *written(tmp_path, signals(count, 0)), "-o", tmp_path / "out")
    assert "a fit needs at least 20" in done.said
    assert [row["global_idr"] for row in read_tsv(tmp_path / "out/idr.tsv")] == ["NA"] * count
    assert (tmp_path / "out/peaks.narrowPeak").read_text() == ""


def test_overlapping_peaks_match_and_touching_ones_do_not():
    first = Intervals.of(["a", "a", "a", "b"], [0, 90, 500, 0], [100, 200, 600, 100], signal=[1, 5, 2, 3])
    second = Intervals.of(["a", "a", "c"], [150, 600, 0], [250, 700, 100], signal=[7, 1, 1])
    found = pairs.compare(first, second, pairs.IdrOptions(0.05), 1)
    assert (found.peaks.names, found.signals.tolist()) == (["a:0-250"], [[5], [7]])


def test_the_order_of_rows_and_the_spelling_of_chromosomes_do_not_matter(tmp_path):
    values = signals(200, 400).round(1)
    reproducible_peaks(*written(tmp_path, values), tmp_path / "one")
    first, second = written(tmp_path, values, ("chr1", "1"))
    second.write_text("".join(reversed(second.read_text().splitlines(keepends=True))))
    reproducible_peaks(first, second, tmp_path / "two")
    one, two = contents(tmp_path / "one"), contents(tmp_path / "two")
    assert [name for name in one if one[name] != two[name]] == ["run.json"]


def test_a_file_against_itself_warns(tmp_path):
    first, _ = written(tmp_path, signals(100, 100))
    assert "agrees with itself" in chipmotif("idr", first, first, "-o", tmp_path / "out").said


@pytest.mark.parametrize(
    ("values", "contigs", "options", "message"),
    [
        (np.ones((2, 50)), ("chr1", "chr1"), {}, "no scores"),
        (signals(50, 0), ("chr1", "scaffold"), {}, "None of its chromosome names"),
        (signals(50, 0), ("chr1", "chr1"), {"threshold": 2}, "idr.threshold cannot be 2"),
    ],
)
def test_bad_input_writes_nothing(tmp_path, values, contigs, options, message):
    with pytest.raises(InputError, match=message):
        reproducible_peaks(*written(tmp_path, values, contigs), tmp_path / "out", **options)
    assert not list(tmp_path.glob("out/*"))


def test_of_three_real_replicates_the_best_pair_counts_in_any_order(data, tmp_path):
    one, two, three = sorted((data / "cases/idr-three").glob("rep*"))
    chipmotif("idr", three, one, two, "-o", tmp_path / "all")
    pair = reproducible_peaks(one, two, tmp_path / "pair")
    assert (tmp_path / "all/peaks.narrowPeak").read_bytes() == pair.read_bytes()
    summary = files.read_json(tmp_path / "all/run.json")["idr"]
    assert [entry["reproducible"] for entry in summary["between"]] == [381, 371, 404]
    assert (summary["chosen"], summary["reproducible"]) == ([str(one), str(two)], 404)


def test_neither_a_wrong_sample_nor_a_copy_wins_among_four(tmp_path):
    first, second = written(tmp_path, signals(300, 700))
    (tmp_path / "odd").mkdir()
    wrong, _ = written(tmp_path / "odd", signals(0, 1000, 1), ("1", "1"))
    reproducible_peaks(wrong, first, tmp_path / "out", others=[first, second])
    record = files.read_json(tmp_path / "out/run.json")
    assert record["idr"]["chosen"] == [str(first), str(second)]
    copied, odd = record["warnings"]
    assert "agrees with itself" in copied and odd.startswith(f"{wrong} disagrees")
