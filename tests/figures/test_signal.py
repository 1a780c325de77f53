"""The signal around peaks and at loci, and the files for genome browsers."""

import gzip
import shutil
from xml.etree import ElementTree

import numpy as np
import pyBigWig
import pysam
import pytest
from dnaio import SequenceRecord
from projects import chipmotif, contents, read_tsv, write_project

from chipmotif.alignment.by_position import ByPosition
from chipmotif.analyses.loci import find_loci, gene_models
from chipmotif.coverage import profiles
from chipmotif.coverage.filtered_bam import write_bam
from chipmotif.errors import InputError
from chipmotif.formats.genes.transcripts import read_genes
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.model.axis import Axis
from chipmotif.model.intervals import Intervals
from chipmotif.peaks.density import Density
from chipmotif.reads.library import Library, pack

pytestmark = pytest.mark.xdist_group("signal")

NAME, WORD, PEAKS, SPACING = "<b>{x}&", "GTCAGGTTAC", 60, 4000
# Inner lies in an intron of Outer.
GENES = "1\t1000\t9000\tOuter\t0\t+\t1000\t9000\t0\t2\t500,500\t0,7500\n"
GENES += "1\t3000\t3500\tInner\t0\t-\t3000\t3500\t0\t1\t500\t0\n"
CONTIGS = Contigs({"chr1": 12_000}, "genome.fa")


def reads_around(centres, rng):
    minus = rng.random(len(centres)) < 0.5
    starts = np.where(minus, centres + 40, centres - 76)
    return "".join(f"chr1\t{at}\t{at + 36}\tr\t60\t{'+-'[int(side)]}\n" for at, side in zip(starts, minus))


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """Two thirds of the peaks hold the word, on either strand."""
    folder, rng = tmp_path_factory.mktemp("signal"), np.random.default_rng(1)
    length, summits = (PEAKS + 1) * SPACING, SPACING * np.arange(1, PEAKS + 1)
    bases = rng.choice(list("ACGT"), length)
    for first, word in enumerate([WORD, WORD[::-1].translate(str.maketrans("ACGT", "TGCA"))]):
        bases[summits[first::3, None] + np.arange(-5, 5)] = list(word)
    (folder / "genome.fa").write_text(f">chr1\n{''.join(bases)}\n")
    (folder / "genes.bed").write_text(GENES)
    bound = np.repeat(summits, rng.integers(40, 160, PEAKS))
    bound += rng.integers(-50, 50, len(bound))
    (folder / "chip.bed").write_text(reads_around(np.append(bound, rng.integers(200, length - 200, 4000)), rng))
    (folder / "input.bed").write_text(reads_around(rng.integers(200, length - 200, 10_000), rng))
    rows = [{"sample": "chip", "factor": NAME, "reads": "chip.bed", "control": "input"}]
    config = {"genome": "genome.fa", "genes": "genes.bed", "loci": ["inner", "1:7,001-9,000"], "run_idr": False}
    write_project(folder, [*rows, {"sample": "input", "reads": "input.bed"}], figures=True, **config)
    chipmotif("run", "all", "filtered_bam", "--cores", "2", cwd=folder)
    return folder


def figure_table(project, name):
    (path,) = project.glob(f"results/figures/experiments/*/{name}.tsv")
    return read_tsv(path)


def test_the_heat_map_shows_the_tracks_and_the_annotations_sites(project):
    rows = [row for row in figure_table(project, "signal") if row["sample"] == "chip"]
    (table,) = project.glob("results/annotation/*/peaks.tsv")
    peaks = sorted(read_tsv(table), key=lambda row: (row["motif1_has_site"] == "no", -float(row["signal"])))
    assert [row["group"] == "With motif1" for row in rows] == [row["motif1_has_site"] == "yes" for row in peaks]
    assert 40 <= sum(row["group"] == "With motif1" for row in rows) <= 45 < len(rows)
    with pyBigWig.open(str(project / "results/tracks/samples/chip.bw")) as track:
        values = np.nan_to_num(track.values("chr1", 0, track.chroms("chr1")))
    summits = np.array([int(row["summit"]) for row in peaks])
    expected = values[summits[:, None] + np.arange(-1000, 1000)].reshape(len(peaks), -1, profiles.BIN).mean(axis=2)
    drawn = np.array([[float(row[str(at)]) for at in profiles.DISTANCES] for row in rows])
    assert np.corrcoef(drawn.ravel(), expected.ravel())[0, 1] > 0.99
    assert drawn.sum() == pytest.approx(expected.sum(), rel=0.01)


def test_sites_of_both_strands_are_drawn_along_the_motif(project):
    rows = [row["bases"] for row in figure_table(project, "sequences")][:40]
    words = [WORD, WORD[::-1].translate(str.maketrans("ACGT", "TGCA"))]
    assert any(len({row.find(word) for row in rows}) == 1 and word in rows[0] for word in words)


def test_the_fold_track_is_about_one_without_enrichment(project):
    (path,) = project.glob("results/tracks/*.fold.bw")
    with pyBigWig.open(str(path)) as track:
        values = np.nan_to_num(track.values("chr1", 0, PEAKS * SPACING)).reshape(PEAKS, SPACING)
    # Two fifths of the ChIP's reads are background.
    assert 0.3 < values[:, 1000:3000].mean() < 0.45 and values[1:, 0].min() > 3


def test_the_browsers_files_survive_a_move(project, tmp_path):
    moved = shutil.copytree(project / "results", tmp_path / "moved")
    session = ElementTree.parse(moved / "igv_session.xml").getroot()
    resources = {one.get("name"): one.get("path") for one in session.iter("Resource")}
    assert len(resources) == 6 and f"{NAME} peaks" in resources
    assert all((moved / path).is_file() for path in [session.get("genome"), *resources.values()])
    hub = (moved / "hub/hub.txt").read_text()
    paths = [moved / "hub" / line.split()[1] for line in hub.splitlines() if line.startswith("bigDataUrl")]
    assert len(paths) == 6 and "<" not in hub and all(path.is_file() for path in paths)
    with pyBigWig.open(str(paths[-2])) as peaks:
        assert len(peaks.entries("chr1", 0, 10**5 + 2000)) == 25


def test_the_report_shows_the_figures_and_links_to_their_files(project):
    page = (project / "results/report.html").read_text()
    assert page.count("data:image/svg+xml") == 6 and NAME not in page
    for path in project.glob("results/figures/**/*.pdf"):
        assert f'href="{path.relative_to(project / "results")}"' in page
    assert {row["track"] for row in read_tsv(project / "results/figures/loci/1_7001-9000.tsv")} >= {"chip", "peak"}


def test_a_rerun_gives_the_same_bytes(project):
    before = contents(project / "results")
    chipmotif("run", "--cores", "1", "--forcerun", "browser_files", "draw_loci", "draw_experiment", cwd=project)
    assert contents(project / "results") == before


def test_a_gene_has_only_its_own_exons(tmp_path):
    (tmp_path / "genes.bed.gz").write_bytes(gzip.compress(GENES.encode()))
    genes = read_genes(tmp_path / "genes.bed.gz")
    inner, region = find_loci(["INNER", "1:1,001-2000"], genes, CONTIGS)
    assert (inner.start, inner.end, region.contig, region.start, region.end) == (0, 8500, "chr1", 1000, 2000)
    exons = {gene.name: gene.exons for gene in gene_models(inner, genes, CONTIGS)}
    assert exons == {"Outer": [(1000, 1500), (8500, 9000)], "Inner": [(3000, 3500)]}
    with pytest.raises(InputError, match=r"(?s)4 problems.*nearest names are 'Outer'.*no such chromosome"):
        find_loci(["Outr", "chr9:1-5", "chr1:9-2", "chr1:13000-14000"], genes, CONTIGS)
    with pytest.raises(InputError, match="has no `genes`"):
        find_loci(["Outer"], None, CONTIGS)


def mixed_library(rng):
    """Pairs and single reads, and the 5' ends of each with whether they lie on the minus strand."""
    axis, positions = Axis({"a": 3000}), rng.integers(100, 2500, 600)
    lengths = rng.integers(20, 400, 600) * (rng.random(600) < 0.5)
    reverse = (lengths == 0) & (rng.random(600) < 0.5)
    tags = np.sort(pack(positions + axis.offsets[0], reverse, lengths))
    ends = [*zip(positions, reverse), *((at + length - 1, True) for at, length in zip(positions, lengths) if length)]
    return Library(axis, tags, {"read_length": 36}, True), ends


@pytest.mark.parametrize("width", [8, 9])
def test_ends_are_counted_along_each_sites_strand(width):
    library, ends = mixed_library(np.random.default_rng(width))
    starts, minus = np.array([50, 1200, 1300, 2900]), np.array([False, True, False, True])
    sites = Intervals(np.array(["a"] * 4, object), starts, starts + width, starts, np.zeros(4), minus)
    expected = np.zeros((2, len(profiles.END_DISTANCES)), int)
    for start, on_minus in zip(starts, minus):
        for at, reverse in ends:
            distance = (start + width - 1 - at if on_minus else at - start) - width // 2
            if abs(distance) <= profiles.END_REACH:
                expected[int(reverse != on_minus), distance + profiles.END_REACH] += 1
    assert (profiles.ends_around(library, sites) == expected).all()


def test_the_bam_has_the_librarys_ends(tmp_path):
    library, ends = mixed_library(np.random.default_rng(0))
    write_bam(tmp_path / "a.bam", library)
    with pysam.AlignmentFile(tmp_path / "a.bam") as bam:
        found = [
            (one.reference_end - 1 if one.is_reverse else one.reference_start, one.is_reverse) for one in bam.fetch("a")
        ]
    assert sorted(found) == sorted(ends)


def test_the_fingerprint_counts_empty_bins():
    density = Density(np.array([20_000, 20_600, 20_700, 20_800]), Axis({"a": 2000}), 50)
    assert np.transpose(profiles.fingerprint(density, 2000)).tolist() == [[0, 0], [0.5, 0], [0.75, 0.25], [1, 1]]


def test_quality_and_adapters_by_position():
    adapter = "AGATCGGAAGAGC"
    reads = [SequenceRecord("a", "TT" + adapter, "h" * 15), SequenceRecord("b", "CCCC", "TTTJ")]
    tally = ByPosition([adapter], 64)
    assert list(tally.watching([[(read,) for read in reads]])) == [[(read,) for read in reads]]
    (mate,) = tally.summary()
    assert mate["mean"][2:5] == [30, 25, 40] and mate["low"][2:5] == [20, 10, 40]
    assert mate["adapter"] == [0, 0] + [0.5] * 13
