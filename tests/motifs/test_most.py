"""MOST+ and `evaluate` on a simulated genome, in which only one of two motifs lies in open chromatin."""

import json
import random
from itertools import pairwise
from types import SimpleNamespace

import numpy as np
import pytest
from projects import chipmotif, contents, rank_of, read_tsv, run_project, write_project
from searches import command, write_fasta, write_rows
from simulated_sequences import bases, genome

from chipmotif import InputError, Motif, evaluate_motifs, find_motifs
from chipmotif.formats.tracks.bigwig_reader import read_signal
from chipmotif.formats.tracks.bigwig_writer import write_bigwig
from chipmotif.matrices.scanning import ScoreMatrix
from chipmotif.model.intervals import Intervals
from chipmotif.model.motif import reverse_word, word_matrix
from chipmotif.sites.site_level import Grades, SummitBins

TRUE, DECOY = "TGACCTAGCAT", "GGATTCGTACA"
PEAKS, SPACING = 300, 1500
LENGTH = (PEAKS + 1) * SPACING


def write_track(path, values, contig="chr1"):
    write_bigwig(path, {contig: len(values)}, 5, [(contig, np.arange(0, len(values), 5), values[::5])])
    return path


@pytest.fixture(scope="module")
def world(tmp_path_factory):
    """Each motif is in 100 peaks. TRUE lies at the summit, under a hill of `open` and upstream of one of `beside`."""
    folder, rng = tmp_path_factory.mktemp("most"), random.Random(1)
    text, summits = list(bases(rng, LENGTH)), [(i + 1) * SPACING for i in range(PEAKS)]
    hill, opened, beside = 8 * np.exp(-((np.arange(-150, 150) / 50) ** 2)), np.ones(LENGTH), np.ones(LENGTH)
    for index, summit in enumerate(summits):
        sign = rng.choice([1, -1])
        if index % 3 < 2:
            word, middle = (TRUE, summit) if index % 3 else (DECOY, summit + rng.choice([-75, 75]))
            text[middle - 5 : middle + 6] = word if sign > 0 else reverse_word(word)
        if index % 3 == 1:
            opened[summit - 150 : summit + 150] += hill
            beside[summit + sign * 150 - 150 : summit + sign * 150 + 150] += hill
    noise = np.random.default_rng(1)
    return SimpleNamespace(
        genome=write_fasta(folder / "genome.fa", {"chr1": "".join(text)}),
        # The decoy's peaks are stronger, so that sequence alone prefers it.
        peaks=write_rows(
            folder / "peaks.bed",
            [("chr1", at - 100, at + 100, f"p{i}", rng.random() + 0.5 * (i % 3 == 0)) for i, at in enumerate(summits)],
        ),
        open=write_track(folder / "open.bw", noise.poisson(opened).astype(float)),
        beside=write_track(folder / "beside.bw", beside, "1"),
    )


def find(world, output=None, **options):
    return find_motifs(world.peaks, output, genome=world.genome, method="most", report=False, max_motifs=2, **options)


def test_signal_lifts_the_true_motif_above_an_equally_frequent_decoy(world, tmp_path):
    plain, lifted = find(world, tmp_path / "plain"), find(world, tmp_path / "lifted", signals=world.open)
    assert [rank_of(word, tmp_path / "plain") for word in (DECOY, TRUE)] == [1, 2]
    assert [rank_of(word, tmp_path / "lifted") for word in (TRUE, DECOY)] == [1, 2]
    assert lifted[0].score / lifted[1].score > 1.5 * plain[1].score / plain[0].score
    assert [motif.n_sites for motif in lifted] == pytest.approx([100, 100], abs=5)  # a few chance near-matches
    assert all(motif.p_value < 1e-20 for motif in lifted)
    assert not (tmp_path / "plain/profiles.tsv").exists()


def test_the_papers_score_is_equation_2(world, tmp_path):
    weights = {"intensity_weight": 100, "kurtosis_weight": 20, "asymmetry_weight": -3}
    find(world, tmp_path, signals=world.open, scoring="paper", recounts=0, **weights)
    assert rank_of(TRUE, tmp_path) == 1
    for row in read_tsv(tmp_path / "words.tsv")[:20]:
        terms = sum(weight * float(row[key.replace("_weight", ":open.bw")]) for key, weight in weights.items())
        assert float(row["score"]) == pytest.approx(int(row["count"]) / float(row["expected"]) + terms, rel=1e-3)


def test_profiles_follow_the_strand_and_bytes_do_not_follow_the_threads(world, tmp_path):
    for threads in (1, 2):
        first = find(world, tmp_path / str(threads), signals=[world.open, world.beside], threads=threads)[0]
    assert contents(tmp_path / "1") == contents(tmp_path / "2")
    details = json.loads((tmp_path / "1/details.json").read_text())
    profile = details["motifs"][0]["view"]["profiles"][1]
    side = {TRUE: 150, reverse_word(TRUE): -150}[first.consensus]
    assert profile["track"] == "beside.bw" and details["view"]["distance"][np.argmax(profile["mean"])] == side
    assert profile["mean"][::-1][np.argmax(profile["mean"])] == 1
    rows = [row for row in read_tsv(tmp_path / "1/profiles.tsv") if row["track"] == "beside.bw"]
    assert [float(row["mean"]) for row in rows if row["id"] == "motif1"] == profile["mean"]
    for word in {row["id"] for row in rows} & {TRUE[1:10], reverse_word(TRUE)[1:10]} or [None]:
        top = max((row for row in rows if row["id"] == word), key=lambda row: float(row["mean"]))
        assert float(top["distance"]) == (150 if word in TRUE else -150)


def as_bedgraph(bigwig, path):
    values = np.nan_to_num(read_signal(bigwig, Intervals.of(["chr1"], [0], [LENGTH]), 0))
    edges = [0, *(np.flatnonzero(np.diff(values)) + 1), LENGTH]
    return write_rows(path, [("1", start, end, values[start]) for start, end in pairwise(edges) if values[start]])


def test_a_bedgraph_gives_the_same_result_as_its_bigwig(world, tmp_path):
    find(world, tmp_path / "bigwig", signals=world.open)
    find(world, tmp_path / "text", signals=as_bedgraph(world.open, tmp_path / "open.bw"))
    for name in ("motifs.tsv", "words.tsv", "profiles.tsv"):
        assert (tmp_path / "text" / name).read_bytes() == (tmp_path / "bigwig" / name).read_bytes()
    assert "read as a bedGraph track" in (tmp_path / "text/run.json").read_text()


def test_a_track_runs_along_a_peak_on_the_minus_strand(world, tmp_path):
    """Each peak takes its site's strand, and lies off its centre, so that every site has the hill downstream."""
    text = "".join(world.genome.read_text().splitlines()[1:])
    strands = {at: "+" if text[at - 5 : at + 6] == TRUE else "-" for at in range(2 * SPACING, LENGTH, 3 * SPACING)}
    for strand in "+-":
        rows = [("chr1", at - 30, at + 170, ".", 0, strand) for at in strands if strands[at] == strand]
        peaks, out = write_rows(tmp_path / "peaks.bed", rows), tmp_path / f"out{strand}"
        options = {"method": "most", "rna": True, "signals": world.beside, "report": False, "max_motifs": 1}
        assert find_motifs(peaks, out, genome=world.genome, **options)[0].consensus == TRUE
        profile = [row for row in read_tsv(out / "profiles.tsv") if row["id"] == "motif1"]
        top = max(profile, key=lambda row: float(row["mean"]))
        assert float(top["distance"]) == 150 and float(top["mean"]) > 8.5


def test_noise_is_not_significant_even_where_the_bound_sequences_are_longer(tmp_path):
    for seed in range(4):
        rng = random.Random(seed)
        bound = write_fasta(tmp_path / "bound.fa", {f"s{i}": bases(rng, 400) for i in range(150)})
        other = write_fasta(tmp_path / "other.fa", {f"s{i}": bases(rng, 40) for i in range(900)})
        found = find_motifs(bound, method="most", background=other if seed % 2 else None)
        assert found and min(motif.p_value for motif in found) > 0.05


@pytest.mark.parametrize("options", [{"rna": True}, {"max_words": 1}, {"word_width": 6, "markov_order": 5}])
def test_the_edges_of_the_options(tmp_path, options):
    rng = random.Random(2)
    path = write_fasta(tmp_path / "in.fa", {f"s{i}": bases(rng, 30) + TRUE + bases(rng, 30) for i in range(60)})
    found = find_motifs(path, method="most", **options)[0].consensus
    assert found in ([TRUE] if "rna" in options else [TRUE, reverse_word(TRUE)])


def test_a_weight_without_signal_gets_a_warning(world, tmp_path):
    find(world, tmp_path, intensity_weight=3)
    assert "'intensity_weight' can have no effect" in json.loads((tmp_path / "run.json").read_text())["warnings"][0]


def test_no_over_represented_word_gives_empty_tables(world, tmp_path):
    assert find(world, tmp_path, signals=world.open, word_p_value=1e-300, word_width=6) == []
    assert read_tsv(tmp_path / "words.tsv") == read_tsv(tmp_path / "profiles.tsv") == []


def test_a_track_is_read_under_aliases_and_beyond_its_ends(tmp_path):
    path = write_track(tmp_path / "track.bw", np.arange(100.0), "1")
    signal = read_signal(path, Intervals.of(["chr1", "chr2", "chr1", "chr1"], [97, 5, 1, 300], [99, 6, 4, 301]), 2)
    assert np.nan_to_num(signal, nan=-1).tolist() == [95] * 5 + [-1] * 7 + [0] * 5 + [5] + [-1] * 5


def test_unusable_signal_gets_one_message(world, tmp_path, capsys):
    (tmp_path / "cut.bw").write_bytes(world.open.read_bytes()[:5000])
    bare = write_fasta(tmp_path / "bare.fa", {"a": "ACGTTGCAAGGT" * 5})
    named = write_fasta(tmp_path / "named.fa", {"chr1:100-160": "ACGTTGCAAGGT" * 5})
    peaks, elsewhere = [world.peaks, "--genome", world.genome], write_track(tmp_path / "other.bw", np.ones(50), "chr9")
    for words, track, message in [
        (peaks, world.genome, "not a bigWig, a bedGraph or a peak file"),
        (peaks, tmp_path / "cut.bw", "truncated"),
        (peaks, write_track(tmp_path / "zero.bw", np.zeros(LENGTH)), "covers none of the regions"),
        (peaks, write_track(tmp_path / "short.bw", np.ones(LENGTH - 500)), "assemblies differ"),
        ([named], elsewhere, "covers none of the regions"),
        ([bare], world.open, "need genome coordinates"),
    ]:
        status, said = command(capsys, "find", *words, "--method", "most", "--signal", track, "-o", tmp_path / "out")
        assert status == 1 and message in said and said.count("error:") == 1 and not (tmp_path / "out").exists()


@pytest.mark.parametrize("width", [7, 10, 140])
def test_each_bin_has_the_best_site_whose_middle_lies_in_it(tmp_path, width):
    opened = genome(tmp_path, {"chr1": bases(random.Random(3), 4000)})
    starts = np.array([10, 1000, 1700, 2900])
    bins = SummitBins.of(Intervals.of(["chr1"] * 4, starts, starts + 1), opened, 3, 1)
    assert bins.peaks.summits.tolist() == starts[1:].tolist()
    matrix = np.random.default_rng(3).dirichlet([1] * 4, width)
    text, scores = opened.fetch(Intervals.of(["chr1"], [0], [4000])), ScoreMatrix.of(matrix, bins.frequencies)
    inner = slice(1, -1) if width > 128 else slice(None)  # the outer bins' widest sites would leave the window
    for summit, row in zip(starts[1:], bins.scores(matrix)):
        places = np.arange(summit - 650, summit + 650) - width // 2
        strands = [scores.score_windows(text.windows(places, np.full(1300, flip), width)) for flip in (False, True)]
        assert row[inner] == pytest.approx(np.max(strands, 0).reshape(13, 100).max(1)[inner])


def test_a_folds_motif_is_chosen_among_three_and_without_its_test_peaks():
    grades = Grades(np.array([[0.9, 0.5, 0.5], [0.5, 0.8, 0.6], [0.6, 0.6, 0.7], [1, 1, 1]]), [])
    assert grades.of_chosen.tolist() == [0.5, 0.6, 0.5]


def test_evaluate_grades_a_motif_by_its_sites_at_summits(world, tmp_path):
    motifs = [Motif("decoy", word_matrix(DECOY)), Motif("true", word_matrix(TRUE))]
    aurocs = evaluate_motifs(motifs, world.peaks, tmp_path, genome=world.genome)
    assert aurocs == pytest.approx({"decoy": 0.5, "true": 1 / 3 + 2 / 3 * 0.5}, abs=0.05)
    assert [row["motif"] for row in read_tsv(tmp_path / "folds.tsv")] == ["true"] * 10
    assert not (tmp_path / "weights.json").exists()
    with pytest.raises(InputError, match="--genome"):
        evaluate_motifs(motifs, world.peaks, tmp_path)


@pytest.fixture(scope="module")
def weights(world, tmp_path_factory):
    """Learned from a start at which the signal counts for nothing."""
    folder = tmp_path_factory.mktemp("weights")
    (folder / "true.jaspar").write_text(
        ">true\n" + "".join(f"{b} [ {' '.join(str(9 * (b == letter)) for letter in TRUE)} ]\n" for b in "ACGT")
    )
    zeros = [word for term in ("intensity", "kurtosis", "asymmetry", "profile") for word in (f"--{term}-weight", 0)]
    track = as_bedgraph(world.open, folder / "open.bedGraph")
    flags = ["--genome", world.genome, "--signal", track, "--folds", 5, "--max-words", 40, *zeros]
    chipmotif("evaluate", folder / "true.jaspar", world.peaks, *flags, "-o", folder / "out")
    return folder / "out/weights.json"


def test_learned_weights_lift_the_true_motif_and_round_trip(world, weights, tmp_path):
    (saved,) = json.loads(weights.read_text())["tracks"]
    find(world, tmp_path / "saved", signals=world.open, signal_weights=weights)
    typed = {f"{term}_weight": value for term, value in saved.items() if term != "name"}
    find(world, tmp_path / "typed", signals=world.open, **typed)
    assert rank_of(TRUE, tmp_path / "saved") == 1
    for name in ("motifs.tsv", "words.tsv", "details.json"):
        assert (tmp_path / "saved" / name).read_bytes() == (tmp_path / "typed" / name).read_bytes()
    assert str(weights) in json.loads((tmp_path / "saved/run.json").read_text())["inputs"]


def test_weights_that_do_not_fit_are_refused(world, weights, tmp_path):
    content = json.loads(weights.read_text())
    for change, options, message in [
        ({"format_version": 2}, {}, "Another version"),
        ({"format": "other"}, {}, "not a file of signal weights"),
        ({"tracks": [{**content["tracks"][0], "kurtosis": "high"}]}, {}, "It needs"),
        ({}, {"scoring": "paper"}, "learned with scoring scaled"),
        ({}, {"signals": [world.open, world.beside]}, "as many tracks"),
        ({}, {"signals": []}, "there are none"),
    ]:
        (tmp_path / "weights.json").write_text(json.dumps(content | change))
        with pytest.raises(InputError, match=message):
            find(world, **{"signals": world.open, **options}, signal_weights=tmp_path / "weights.json")


def test_the_workflow_gives_signals_and_weights_to_most_alone(world, weights, tmp_path):
    rows = [{"sample": "a", "factor": "F", "peaks": world.peaks}]
    config = {"genome": world.genome, "methods": ["auto", "most"], "most": {"signal_weights": weights}}
    write_project(tmp_path, rows, signals=[world.genome], **config)
    assert "not a bigWig" in chipmotif("run", cwd=tmp_path, ok=False).said and not (tmp_path / "results").exists()
    track = as_bedgraph(world.open, tmp_path / "open.bedGraph")
    run_project(tmp_path, rows, "motifs", signals=[track], **config)
    folder = tmp_path / "results/motifs/F"
    for method, expected in (("auto", set()), ("most", {str(track), str(weights)})):
        read = json.loads((folder / method / "run.json").read_text())["inputs"]
        assert read.keys() & {str(track), str(weights)} == expected
    assert rank_of(TRUE, folder / "most") == 1 and read_tsv(folder / "most/profiles.tsv")
    assert "read as a bedGraph track" in (folder / "most/run.json").read_text()
