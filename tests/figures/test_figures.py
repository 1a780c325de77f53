"""Figures: their text, their geometry and their bytes."""

import html
import json
import re
from itertools import combinations
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from made_results import motif_result
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text
from projects import ROOT, chipmotif, contents, read_tsv, run_project, write_project

from chipmotif import find_motifs, messages
from chipmotif.formats.tables import unescaped
from chipmotif.methods.cermit import figures as cermit
from chipmotif.methods.motifrg import figures as motifrg
from chipmotif.methods.options import METHODS
from chipmotif.render.print import logos, panel, quality, sets, style
from chipmotif.render.print.output import pages, write_figures
from chipmotif.results.model import SearchResult

pytestmark = pytest.mark.xdist_group("figures")

SCRIPT = "<script>alert(1)</script>"
LONG = "Nuclear_factor_of_kappa_light_polypeptide_gene_enhancer " * 2 + "W" * 60
NAMES = [SCRIPT, "=1+1", "$x_1$", "NF-κB", "_{a}\\b", LONG]
WORD, PEAKS, SPACING = "GTCACGTGAC", 60, 2000


@pytest.fixture(scope="module")
def world(tmp_path_factory):
    folder, rng = tmp_path_factory.mktemp("figures"), np.random.default_rng(1)
    bases = rng.choice(list("ACGT"), (PEAKS + 1) * SPACING)
    summits = SPACING * np.arange(1, PEAKS + 1)
    bases[summits[:, None] + np.arange(-5, 5)] = list(WORD)
    genome = "".join(bases)
    (folder / "genome.fa").write_text(f">chr1\n{genome}\n")
    (folder / "peaks.bed").write_text("".join(f"chr1\t{at - 50}\t{at + 50}\tp{at}\t{at}\n" for at in summits))
    (folder / "none.bed").write_text("")
    (folder / "in.fa").write_text("".join(f">s{at}\n{genome[at - 30 : at + 40]}\n" for at in summits))
    for method in ("motifrg", "motifcatcher"):
        find_motifs(folder / "in.fa", folder / method, method=method, max_motifs=2, report=False, threads=1)
    return folder


def svg_text(path):
    return [node.text for node in ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")]


def squeezed(*texts):
    return "".join(texts).replace(" ", "")


def quality_of(name):
    curve = {"shift": [0, 100, 200, 1500], "correlation": [0.0, 0.2, 0.1, 0.0]}
    common = {
        "role": "chip",
        "records": 40_000_000,
        "kept": 30_000_000,
        "fragment_length": 100,
        "nsc": 1.2,
        "rsc": None,
    }
    names = [f"{name}{number}" for number in (1, 2, 3)]
    samples = [
        {**common, "name": one, "removed": {"marked_duplicate": 10**7}, "cross_correlation": curve} for one in names
    ]
    pairs = [{"replicates": pair, "pearson": 0.9, "spearman": None, "overlap": 0.5} for pair in combinations(names, 2)]
    return {
        "name": name,
        "peaks": 3,
        "samples": samples,
        "agreement": pairs,
        "scatter": {one: [0, 50, 2000] for one in names},
    }


def every_kind(world, name):
    words, caught = (SearchResult.read(world / method, name) for method in ("motifrg", "motifcatcher"))
    yield from sets.experiment_figures([words], quality_of(name))
    yield quality.overlap_figure(quality_of(name))
    yield from METHODS["motifcatcher"].module("figures").of_search(caught)
    yield from cermit.logo_tables([words, words], [name, name])
    yield from motifrg.comparison_figures(words, [words, caught])
    yield from panel.heat_maps([words, caught])


@pytest.mark.parametrize("name", ["$x_1$", LONG], ids=["short", "long"])
def test_no_text_is_cut_off_or_overlaps(world, name):
    with style.styled():
        for sheet in every_kind(world, name):
            figure = sheet.finished()
            renderer = FigureCanvasAgg(figure).get_renderer()
            texts = list(figure.texts)
            for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
                low, high = sorted(axis.get_view_interval())
                ticks = zip(axis.get_ticklabels(), axis.get_ticklocs())
                texts += [axis.label, *(label for label, place in ticks if low <= place <= high)]
            boxes = [
                (text.get_text(), text.get_window_extent(renderer).padded(-1)) for text in texts if text.get_text()
            ]
            assert squeezed(name) in squeezed(*(text.get_text() for text in figure.findobj(Text))), sheet.name
            assert [text for text, box in boxes if not all(figure.bbox.contains(*at) for at in box.corners())] == []
            assert [(a, b) for (a, one), (b, other) in combinations(boxes, 2) if one.overlaps(other)] == [], sheet.name
            assert round(figure.get_figwidth() * 25.4) in (89, 183)


def test_names_show_as_typed(world, tmp_path):
    write_figures(tmp_path, panel.heat_maps([SearchResult.read(world / "motifrg", name) for name in NAMES]))
    shown = svg_text(tmp_path / "heat_map.svg")
    assert set(NAMES[:-1]) <= set(shown)
    assert squeezed(LONG) in squeezed(*shown)
    rows = [row for row in read_tsv(tmp_path / "heat_map.tsv") if row["row"] == "1"]
    assert [unescaped(row["experiment"]) for row in rows] == NAMES
    assert rows[1]["experiment"] == "'=1+1"
    assert {row["motif"] for row in rows} == {"motif1"}


def test_a_character_that_the_font_lacks_gives_one_warning(world, tmp_path):
    with messages.recorded() as record:
        write_figures(tmp_path, panel.heat_maps([SearchResult.read(world / "motifrg", "因")] * 2))
    assert len(record.warnings) == 1
    assert "因" in record.warnings[0]
    assert "因" in svg_text(tmp_path / "heat_map.svg")


def test_the_command_gives_the_same_bytes_whatever_the_users_style(world, tmp_path):
    (tmp_path / "matplotlibrc").write_text("font.size: 20\ntext.usetex: True\nsavefig.bbox: tight\naxes.grid: True\n")
    chipmotif("figures", world / "motifcatcher", "-o", "again", cwd=tmp_path, env={"SOURCE_DATE_EPOCH": "86400"})
    before = dict(matplotlib.rcParams.find_all("font"))
    first = contents(sets.draw_folder(world / "motifcatcher", tmp_path / "first"))
    assert dict(matplotlib.rcParams.find_all("font")) == before
    assert first == contents(tmp_path / "again")
    assert b"/FontFile2" in first["tree.pdf"]
    assert b"/Type3" not in first["tree.pdf"]

    def sites(path):
        return {
            (row["sequence"], row["start"], row["end"], row["strand"])
            for row in read_tsv(path)
            if row["motif"] == "motif1"
        }

    assert sites(tmp_path / "first/map.tsv") == sites(world / "motifcatcher/sites.tsv") != set()
    assert [row["parent"] for row in read_tsv(tmp_path / "first/tree.tsv")].count("NA") == 1
    assert "no search in this folder" in chipmotif("figures", tmp_path, ok=False).said


def test_a_known_logo_is_aligned_and_the_factors_own_comes_first():
    motif = motif_result(matches=[{"match": "USF2"}, {"match": "Max::Myc"}])
    assert logos.aligned(motif, {"offset": -2, "matrix": [0] * 5}) == (2, 0, 8)
    assert logos.aligned(motif, {"offset": 3, "matrix": [0] * 5}) == (0, 3, 8)
    assert [cermit.known_for(motif, factor, False)["match"] for factor in ("MYC", "SRF")] == ["Max::Myc", "USF2"]


def test_the_table_shows_the_factors_own_motif_even_for_a_miss():
    motif = motif_result(WORD, matches=[{"match": "TFE3"}])
    hit, miss, unknown = (cermit.known_for(motif, factor, True) for factor in ("usf1", "GATA3", "my factor"))
    assert (hit["match"], miss["match"].upper(), unknown["match"]) == ("USF1", "GATA3", "TFE3")
    assert hit["similarity"] > 0.8 > 0.6 > miss["similarity"]


def test_pages_hold_everything_once():
    assert list(pages("a", "vwxyz", 2)) == [("a", "v"), ("a-2", "wx"), ("a-3", "yz")]


def test_the_workflow_explains_gaps_and_captions_its_report(world, tmp_path):
    rows = [
        {"sample": "a", "factor": SCRIPT, "peaks": world / "peaks.bed"},
        {"sample": "b", "factor": "{x}", "peaks": world / "none.bed"},
    ]
    run_project(tmp_path, rows, "figures", "figure_most", genome=world / "genome.fa", methods=["most"])
    folder = tmp_path / "results/figures"
    empty = list(folder.glob("experiments/_x_/*.svg"))
    assert len(empty) == 6
    assert all(re.search("No search was run.*There are no peaks", " ".join(svg_text(path))) for path in empty)
    assert "no signal tracks" in " ".join(svg_text(next(folder.glob("most/profiles-_script*.svg"))))
    folds = read_tsv(folder / "most/site_auroc.tsv")
    assert {row["experiment"] for row in folds} == {SCRIPT}
    assert np.mean([float(row["auroc"]) for row in folds]) > 0.95
    assert "{x}: no motif from MOST." in svg_text(folder / "most/site_auroc.svg")
    manual = (ROOT / "docs/outputs.md").read_text(encoding="utf-8")
    headers = {name for path in folder.rglob("*.tsv") for name in path.read_text().split("\n")[0].split("\t")}
    assert [name for name in headers if f"`{name}`" not in manual] == []

    chipmotif("run", "figures", "figure_most", "--report", "snakemake.html", cwd=tmp_path)
    page = (tmp_path / "snakemake.html").read_text(encoding="utf-8")
    assert SCRIPT not in page
    results = json.loads(re.search(r"var results = (\{.results.*);", page)[1])
    assert len(results) == len(list(folder.rglob("*.svg")))
    assert all(result["caption"].count("<p>") >= 2 for result in results.values())
    assert sum(html.escape(SCRIPT) in result["caption"] for result in results.values()) == 6


def test_a_target_runs_what_it_needs_or_says_what_to_add(world, tmp_path):
    write_project(tmp_path, [{"sample": "a", "factor": "A", "peaks": world / "peaks.bed"}], genome=world / "genome.fa")
    planned = chipmotif("run", "-n", "all", "figure_cermit", "figure_motifcatcher", cwd=tmp_path).said
    assert "results/motifs/A/cermit/details.json" in planned
    assert "results/runs/A.json" in planned
    assert "draw_experiment" not in planned
    assert chipmotif("run", "figure_motifrg", cwd=tmp_path, ok=False).said.count("Add `comparisons: [[A, B]]`") == 1
