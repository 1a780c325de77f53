"""`chipmotif compare`."""

import json
import random

import numpy as np
import pytest
from projects import contents, read_tsv
from searches import command, write_fasta, write_rows
from simulated_sequences import bases, planted

from benchmarks import compare_real
from chipmotif import InputError, compare_peaks, messages
from chipmotif.cache.genomes import temporary_genome
from chipmotif.discovery.set_enrichment import cell_of
from chipmotif.formats.set_folders import set_folders, set_names
from chipmotif.model.intervals import Intervals
from chipmotif.regions.sharing import sharing

SPACING, EACH = 700, 150
WORDS = {"a": "AGATAAGG", "b": "TGACTCAT", "c": "CCGGAAGT", "abc": "TGTTTACA", "ab": "GGGATTTC"}


@pytest.fixture(scope="module")
def sets(tmp_path_factory):
    """Each key of WORDS names the sets that have the peaks with its word. The sets differ in the width of peaks."""
    folder, rng, owners = tmp_path_factory.mktemp("sets"), random.Random(1), list(WORDS) * EACH
    middles = [planted(rng, bases(rng, 60), WORDS[one] if rng.random() < 0.7 else "N") for one in owners]
    write_fasta(folder / "genome.fa", {"chr1": "".join(bases(rng, 320) + one + bases(rng, 320) for one in middles)})
    for name, reach in zip("abc", (30, 50, 150)):
        places = [SPACING * i + 350 for i, one in enumerate(owners) if name in one]
        write_rows(folder / f"{name}.bed", [("chr1", place - reach, place + reach) for place in places])
    return folder


def compare(sets, names, output, **options):
    options = {"genome": sets / "genome.fa", "max_motifs": 2, "report": False, **options}
    return compare_peaks([sets / f"{name}.bed" for name in names], output, **options)


def holds(motif, word):
    return word[1:-1] in motif.name or word[1:-1].translate(str.maketrans("ACGT", "TGCA"))[::-1] in motif.name


def test_each_set_and_the_shared_sites_get_their_own_motif(sets, tmp_path):
    found = compare(sets, "abc", tmp_path, report=True)
    assert list(found) == ["a", "b", "c", "shared"]
    for motifs, word in zip(found.values(), WORDS.values()):
        assert [holds(motif, word) for motif in motifs if motif.p_value < 0.01] == [True]
    assert [row["sites"] for row in read_tsv(tmp_path / "sets.tsv")] == [str(EACH)] * 4
    cells = [row for row in read_tsv(tmp_path / "motif_enrichment.tsv") if row["motif"] == "motif1"]
    assert len(cells) == 16
    for cell in cells:
        own = cell["found_in"] == cell["set"]
        assert (float(cell["share"]) > 0.5, float(cell["z"]) > 3) == (own, own)
        assert not own or float(cell["log2_enrichment"]) > 2
        assert float(cell["z"]) > -3, "a set without another's motif is not depleted of it"
    assert read_tsv(tmp_path / "side_by_side.tsv") == read_tsv(tmp_path / "motif_enrichment.tsv")
    assert "150 specific sites of 450 peaks" in (tmp_path / "report.html").read_text()
    assert '<span class="verdict"' not in (tmp_path / "a/report.html").read_text()


def test_a_sample_is_announced_and_depends_on_neither_threads_nor_order(sets, tmp_path):
    compare(sets, "abc", tmp_path / "one", max_sites=60, threads=1)
    compare(sets, "cab", tmp_path / "two", max_sites=60, threads=2)
    one, two = contents(tmp_path / "one/a"), contents(tmp_path / "two/a")
    assert {name for name in one if one[name] != two[name]} == {"run.json"}
    assert "a random 60 of the 150 specific sites" in (tmp_path / "one/run.json").read_text()
    searched = json.loads((tmp_path / "one/a/details.json").read_text())["searched"]
    assert (searched["bound"], searched["unbound"]) == (60, 120)


def test_sets_without_sites_get_a_note_while_the_others_finish(sets, tmp_path):
    lines = (sets / "a.bed").read_text().splitlines(keepends=True)
    (sets / "shared.bed").write_text("".join(lines[1::3] + lines[2::3]))
    (sets / "<b>none.bed").write_text("")
    (sets / "few.bed").write_text("".join((sets / "c.bed").read_text().splitlines(keepends=True)[:6:2]))
    found = compare(sets, ["a", "shared", "<b>none", "few"], tmp_path, report=True)
    assert list(found) == ["a", "shared", "_b_none", "few", "shared-2"]
    assert holds(found["a"][0], WORDS["a"])
    assert "compared with all of their peaks" in (tmp_path / "a/run.json").read_text()
    notes = ["in another set too", "has no peaks", "only 3 specific sites", "No site is in all sets"]
    for row, note in zip(read_tsv(tmp_path / "sets.tsv")[1:], notes, strict=True):
        assert note in row["note"] and note in (tmp_path / "report.html").read_text()
        assert read_tsv(tmp_path / row["folder"] / "motifs.tsv") == []
    assert "<b>none" not in (tmp_path / "report.html").read_text()

    compare(sets, ["few", "<b>none"], tmp_path)
    assert {path.name for path in tmp_path.iterdir() if path.is_dir()} == {"few", "_b_none", "shared"}


def test_a_warning_names_its_set_once(monkeypatch):
    shown = []
    monkeypatch.setattr(messages.logger, "warning", lambda form, *parts: shown.append(form % parts))
    with messages.about("a"):
        messages.warn("a: only 3 specific sites.")
        messages.warn("all is well.")
    assert shown == ["warning: a: only 3 specific sites.", "warning: [a] all is well."]


def test_the_command_takes_another_method_and_shows_no_depleted_motif(sets, tmp_path, capsys):
    flags = "--genome", sets / "genome.fa", "-o", tmp_path, "--method", "motifrg", "--no-report", "--min-z", 4
    command(capsys, "compare", sets / "a.bed", sets / "b.bed", *flags)
    assert [row["direction"] for row in read_tsv(tmp_path / "a/motifs.tsv")] == ["enriched", "depleted"]
    assert [row["motifs"] for row in read_tsv(tmp_path / "sets.tsv")][:2] == ["1", "1"]


@pytest.mark.parametrize(
    ("names", "options", "message"),
    [
        (["a.bed"], {}, "at least two"),
        (["a.bed", "a.bed"], {}, "given twice"),
        (["a.bed", "genome.fa"], {}, "This is FASTA"),
        (["a.bed", "b.bed"], {"genome": None}, "--genome"),
        (["a.bed", "b.bed"], {"method": "motifgr"}, "Did you mean 'motifrg'"),
        (["a.bed", "b.bed"], {"max_sites": 3}, "at least 20"),
    ],
)
def test_bad_input_writes_nothing(sets, tmp_path, names, options, message):
    with pytest.raises(InputError, match=message):
        compare_peaks([sets / name for name in names], tmp_path / "out", **{"genome": sets / "genome.fa", **options})
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("paths", "folders"),
    [
        (["DNase_K562.narrowPeak.gz", "x.rep1.bed"], ["DNase_K562", "x.rep1", "shared"]),
        (["wt/peaks.bed", "ko/Peaks.bed", "z.bed"], ["wt_peaks", "ko_Peaks", "z", "shared"]),
        (["x.bed", "x.narrowPeak"], ["x.bed", "x.narrowPeak", "shared"]),
        (["wt/macs/p.bed", "ko/macs/p.bed"], ["wt_macs_p", "ko_macs_p", "shared"]),
        (["Shared.bed", "report.html.bed", "...bed"], ["Shared", "report.html-2", "_.", "shared-2"]),
    ],
)
def test_folders_never_collide(paths, folders):
    assert set_folders(set_names(paths)) == folders


def test_sharing_agrees_with_counting_bases(tmp_path):
    rng, size, length = np.random.default_rng(1), 6000, 20
    write_fasta(tmp_path / "genome.fa", {"one": "A" * size, "two": "C" * size})
    sets, covered = [], np.zeros((3, 2, size), bool)
    for own in covered:
        contigs, starts = rng.integers(0, 2, 100), rng.integers(0, size - 60, 100)
        peaks = Intervals.of(np.array(["one", "two"])[contigs], starts, starts + rng.integers(length, 60, 100))
        sets.append(peaks)
        for contig, start, end in zip(contigs, peaks.starts, peaks.ends):
            own[contig, start:end] = True
    with temporary_genome(tmp_path / "genome.fa", False) as genome:
        found = sharing(sets, length, genome)

    def near(places, sites):
        return all(((sites.contigs == name) & (abs(sites.summits - at) < 3 * length)).any() for name, at in places)

    for index, (peaks, specific) in enumerate(zip(sets, found.specific)):
        others = dict(zip(["one", "two"], np.delete(covered, index, 0).any(0)))
        rows = zip(peaks.contigs, peaks.starts, peaks.ends, peaks.summits)
        alone = {(name, summit) for name, start, end, summit in rows if not others[name][start:end].any()}
        assert set(zip(specific.contigs, specific.summits)) <= alone and near(alone, specific)
        assert set(specific.lengths) == {length}
    in_all = {(["one", "two"][contig], place) for contig, place in np.argwhere(covered.all(0))}
    assert set(zip(found.shared.contigs, found.shared.summits)) <= in_all and near(in_all, found.shared)


def test_gc_content_alone_gives_no_enrichment():
    """The motif is in 10% of one stratum and 50% of the other, and the set lies mostly in the second."""
    counts = [10, 90, 90, 810, 450, 450, 50, 50]
    holds, is_own, strata = (
        np.repeat(one, counts) for one in ([True, False] * 4, [True, True, False, False] * 2, [0] * 4 + [1] * 4)
    )
    assert vars(cell_of(holds, is_own, strata)) == {"share": 0.46, "log2_enrichment": 0, "z": 0}
    assert cell_of(holds, is_own, 0 * strata).log2_enrichment == pytest.approx(np.log2(46 / 14), abs=0.01)


@pytest.fixture(scope="module")
def human(data, tmp_path_factory):
    return compare_real.write_genome(tmp_path_factory.mktemp("human"))


def test_each_cell_type_has_its_own_factor_first(human, tmp_path):
    compare_peaks([*map(compare_real.dnase, compare_real.EXPECTED)], tmp_path, genome=human, report=False)
    for name, factors in compare_real.EXPECTED.items():
        assert compare_real.is_first(tmp_path / name, factors), name


def test_parts_of_one_file_have_no_motif_whatever_their_size_and_width(human, tmp_path):
    parts = compare_real.write_split(compare_real.dnase("DNase_K562"), human, compare_real.SPLITS[1], 0, tmp_path)
    compare_peaks(parts, tmp_path / "out", genome=human, report=False, max_sites=2000)
    assert [row["motifs"] for row in read_tsv(tmp_path / "out/sets.tsv")] == ["0"] * 4
