"""The report of a workflow run, in a browser."""

import re
from dataclasses import replace
from decimal import Decimal
from xml.etree import ElementTree

import numpy as np
import pytest
from projects import chipmotif, read_tsv, run_project

from benchmarks.large_study import outline_of
from chipmotif import read_motifs
from chipmotif.formats import files
from chipmotif.formats.peaks.peak_files import load_peaks
from chipmotif.methods.motifcatcher.tree import Tree
from chipmotif.model.motif import consensus, similarity, word_matrix
from chipmotif.project.example.simulation import write_example
from chipmotif.qc.experiments import Member, experiment_quality
from chipmotif.render.html.page import write_report
from chipmotif.render.html.provenance import methods_paragraph, references
from chipmotif.render.logos import logo_svg
from chipmotif.results.model import SearchResult
from chipmotif.results.study import Experiment, Study, study_of_workflow

pytestmark = pytest.mark.xdist_group("report")

SCRIPT, FORMULA, MATH = "</script><script>alert(1)</script>", "=1+1", "$x_1$"


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    folder = tmp_path_factory.mktemp("data")
    write_example(folder)
    return folder


@pytest.fixture(scope="module")
def results(example, tmp_path_factory):
    folder = tmp_path_factory.mktemp("panel")
    (folder / "empty.bed").write_text("")
    (folder / "anywhere.bed").write_text("".join(f"chr1\t{at}\t{at + 200}\n" for at in range(1100, 100_000, 1200)))
    rows = [
        {"sample": "one", "factor": "SRF", "reads": example / "SRF_1.bam"},
        {"sample": SCRIPT, "factor": "SRF", "reads": example / "SRF_2.bam"},
        {"sample": "two", "factor": SCRIPT, "reads": example / "USF1_1.bam"},
        {"sample": "three", "factor": FORMULA, "peaks": "empty.bed"},
        {"sample": "four", "factor": MATH, "peaks": "anywhere.bed"},
    ]
    run_project(folder, rows, "results/report.html", genome=example / "genome.fa.gz", comparisons=[["SRF", SCRIPT]])
    return folder / "results"


def names(page):
    return page.locator("#experiments tbody tr:visible th").all_inner_texts()


def test_the_overview_gives_each_experiment_a_verdict(visit, results):
    page = visit(results / "report.html")
    assert names(page) == ["SRF", SCRIPT, FORMULA, MATH]
    assert page.locator("#experiments .verdict").all_inner_texts() == ["Worked", "Probably worked", "Failed", "Unclear"]
    assert page.locator("#experiments tbody tr").first.locator("svg path").count() == 4
    assert page.locator("#panel .found").count() == 2


def test_the_rank_plot_and_the_ratios_are_shown(visit, results):
    section = visit(results / "report.html").locator("#reproducibility")
    idr = files.read_json(results / "idr/SRF.json")
    assert f"The rescue ratio is {idr['rescue_ratio']:.2f}" in section.inner_text()
    assert f"between one and {SCRIPT}. The replicates agree." in section.inner_text()
    assert f"{idr['peaks']} of the {idr['called']} significant peaks have" in section.inner_text()
    assert section.locator("circle").count() == len(idr["between"][0]["plot"]["passed"]) > 200


def test_sorting_and_searching(visit, results):
    page = visit(results / "report.html")
    page.get_by_role("button", name=re.compile("^Peaks")).click()
    assert names(page)[:2] == [FORMULA, MATH]
    page.get_by_role("button", name="Verdict").dblclick()
    assert names(page) == [FORMULA, MATH, SCRIPT, "SRF"]
    page.get_by_label("Search").fill("probably WORKED")
    assert names(page) == [SCRIPT]
    assert page.locator("#shown").inner_text() == "1 of 4 shown"


@pytest.mark.parametrize(
    ("name", "says"),
    [
        ("SRF", "only rank and label the motifs"),
        (SCRIPT, "Without a control"),
        (FORMULA, "There are no peaks"),
        (MATH, "found no"),
        (f"SRF vs {SCRIPT}", f"Enriched in {SCRIPT}"),
        (f"SRF vs {SCRIPT}", "those that only the second has"),
    ],
)
def test_details_show_names_as_typed_and_explain_what_is_missing(visit, results, name, says):
    page = visit(results / "report.html")
    page.locator("#overview").get_by_role("link", name=name, exact=True).last.click()
    page.locator("#details").get_by_role("heading", name=name, exact=True).wait_for()
    assert says in page.locator("#details").inner_text()
    assert not re.search("NaN|undefined|null|Infinity", page.locator("#details").inner_html())


def test_a_reload_or_a_link_keeps_the_open_experiment(visit, results):
    page = visit(results / "report.html")
    page.locator("#experiments").get_by_role("link", name=MATH).click()
    page.locator("#details").get_by_role("heading", name=MATH).wait_for()
    page.get_by_role("link", name="Methods").click()
    page.wait_for_function("() => location.hash === '#provenance&experiment-3'")
    address = page.url
    for load in (page.reload, lambda: (page.goto("about:blank"), page.goto(address))):
        load()
        assert page.locator("#details h2").inner_text() == MATH
        assert 0 <= page.locator("#methods").bounding_box()["y"] < page.viewport_size["height"]


def test_a_pairs_comparison_shows_only_what_applies_and_fits_a_phone(visit, results):
    page = visit(results / "report.html")
    assert "By peak rank" in page.locator("#details").inner_text()
    page.locator("#overview").get_by_role("link", name=f"SRF vs {SCRIPT}").click()
    page.get_by_text("Telling the sets apart").first.wait_for()
    assert not re.search("(?i)rank|centrality|summit", page.locator("#details").inner_text())
    page.set_viewport_size({"width": 360, "height": 700})
    boxes = [cell.bounding_box() for cell in page.locator(".sets tbody :is(td, th)").all()]
    assert max(box["x"] + box["width"] for box in boxes) <= 360
    heads = [head.bounding_box()["x"] for head in page.locator(".sets thead th").all()]
    cells = [cell.bounding_box()["x"] for cell in page.locator(".sets tbody tr").first.locator("td[title]").all()]
    assert cells == pytest.approx(heads, abs=2)


def test_the_page_of_a_plain_fasta_speaks_of_no_peaks(visit, tmp_path):
    flanks = ["".join(row) for row in np.random.default_rng(1).choice(list("ACGT"), (40, 120))]
    texts = [f">s{i}\n{one[: 40 + i]}CTGTATATATATACAG{one[40 + i :]}\n" for i, one in enumerate(flanks)]
    (tmp_path / "upstream.fa").write_text("".join(texts))
    chipmotif("find", tmp_path / "upstream.fa", "-o", tmp_path / "out")
    text = visit(tmp_path / "out/report.html").locator("main").inner_text()
    assert "A clear motif lies near the middle" in text and "Along the sequences" in text
    assert not re.search("(?i)peak|summit|chromatin|cell type|no scores|by rank", text)


def test_downloads(visit, results):
    page, saved = visit(results / "report.html"), []
    for button in ("Matrix (MEME)", "Logo (SVG)"):
        with page.expect_download() as download:
            page.get_by_role("button", name=button).first.click()
        saved.append(download.value.path())
    assert similarity(read_motifs(saved[0])[0].matrix, word_matrix("CCWTATAWGG")) > 0.9
    assert len(ElementTree.parse(saved[1]).findall("{*}path")) >= 10
    assert (results / page.get_by_role("link", name="sites.tsv").get_attribute("href")).is_file()


def test_the_keyboard_and_a_narrow_window(visit, results):
    page = visit(results / "report.html")
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.get_by_label("Search").focus()
    for key in ("Tab", "Enter"):
        page.keyboard.press(key)
    assert names(page)[-1] == "SRF"
    for key in ["Tab"] * 7 + ["Enter"]:
        page.keyboard.press(key)
    page.locator("#details").get_by_role("heading", name=names(page)[0], exact=True).wait_for()
    assert page.evaluate("document.activeElement.id") == "details"


def test_the_methods_paragraph_tells_what_ran(results):
    text = (results / "report.html").read_text()
    paragraph = re.search(r'id="methods">(.*?)</p>', text)[1]
    for part in ("Boyle et al. 2008", "the local background", "2 experiments were supplied", "Yao et al. 2014"):
        assert part in paragraph
    assert not re.search("BWA|Cutadapt|MotifCatcher", paragraph)
    assert files.read_json(results / "reads/one.json")["inputs"].popitem()[1] in text


def test_the_methods_paragraph_claims_no_step_that_did_not_run(results):
    study = study_of_workflow(results, outline_of(results.parent))
    paragraph = methods_paragraph(study)
    assert "on the genome genome.fa.gz." in paragraph and "was called primary" in paragraph
    assert {"Ovek Baydar et al. 2026", "Landt et al. 2012"} <= set(references(paragraph))
    assert not re.search("by auto|drawn at random|all peak sets share|ranked lower|transcript", paragraph)
    few = {**study.parameters, "compare": {**study.parameters["compare"], "max_sites": 30}}
    assert "more than 30 such sites" in methods_paragraph(replace(study, parameters=few))
    first, *others = study.experiments
    ranked = replace(first, searches={".": replace(first.first, panel=["unrelated experiments"])})
    paragraph = methods_paragraph(replace(study, experiments=[ranked, *others]))
    with_motifs = sum(bool(one.first.motifs) for one in study.experiments)
    assert f"In 1 of {with_motifs} searches, motifs were ranked lower the more often they also occurred" in paragraph


def test_the_methods_are_copied_with_their_references(visit, results):
    page = visit(results / "report.html")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.get_by_role("button", name="Copy with the references").click()
    page.get_by_text("Copied.").wait_for()
    parts = page.locator("#methods, .references li").all_text_contents()
    assert page.evaluate("navigator.clipboard.readText()") == "\n\n".join(parts)
    page.evaluate("Object.defineProperty(navigator, 'clipboard', {value: undefined})")
    page.get_by_role("button", name="Copy with the references").click()
    assert all(part in page.evaluate("getSelection().toString()") for part in parts)


def test_the_table_of_quality_gives_meanings_limits_and_the_length_that_was_used(visit, results):
    page = visit(results / "report.html")
    cells = page.locator("#details tr", has_text="(NSC)").locator("td").all_inner_texts()
    assert "Without enrichment it is 1" in cells[0] and cells[-1] == "≥\u00a01.05"
    members = [Member(role, role, results / "reads/one.tags", None) for role in ("chip", "control")]
    peaks = load_peaks(results / "peaks/SRF.narrowPeak", None).peaks
    quality = experiment_quality("SRF", peaks, {"fragment_length": 55}, members, {})
    quality["samples"][0] |= {"nsc": 1.01, "pbc2": None}
    quality["samples"][1] |= {"nsc": 1.01, "fragment_length": 200, "fragment_length_source": "fallback"}
    text = page.evaluate("(samples) => html('div', {}, filterTable(samples)).textContent", quality["samples"])
    assert "55 bp (from the ChIP)" in text and "200 bp" not in text and text.count("1.01 (low)") == 1
    idr = files.read_json(results / "idr/SRF.json")
    idr["within"][0]["reproducible"] = 0
    text = page.evaluate("(idr) => reproducibilityView(idr).textContent", idr)
    assert "The self-consistency ratio has no value, since one of its counts is 0" in text


def test_two_hundred_experiments(visit, results, tmp_path):
    one = Experiment("", "SRF", {"motifs/SRF/auto": SearchResult.read(results / "motifs/SRF/auto")})
    parameters = {**one.first.run.parameters, "orthologs": [], "seed": 1}
    write_report(tmp_path / "report.html", Study([replace(one, name=f"e{i}") for i in range(200)], parameters), None)
    page = visit(tmp_path / "report.html")
    assert page.locator(".motif").count() == len(one.first.motifs)  # only the open experiment is drawn
    page.get_by_label("Search").fill("e199")
    assert names(page) == ["e199"]


def test_one_experiment_has_its_replicates_beside_the_verdict_and_nothing_to_sort(visit, results, tmp_path):
    study = study_of_workflow(results, outline_of(results.parent))
    alone = replace(study, experiments=study.experiments[:1], comparisons=[], side_by_side={}, compared_sets=[])
    write_report(tmp_path / "report.html", alone, None)
    page = visit(tmp_path / "report.html")
    assert "The replicates agree." in page.locator("#experiments .why").inner_text()
    assert page.locator("#overview button").count() == 0


def test_the_factors_own_motif_is_named_and_drawn_before_a_look_alike(visit, results, tmp_path):
    search = SearchResult.read(results / "motifs/SRF/auto")
    match = {**search.motifs[0].matches[0], "match": "Twin"}
    names = {"best_match": "Twin", "match_label": "Twin", "match_family": None}
    motif = replace(search.motifs[0], matrix=word_matrix("GCCATTTTGN"), matches=[match], **names)
    one = Experiment("YY1", "YY1", {".": replace(search, motifs=[motif])})
    write_report(tmp_path / "report.html", Study([one], {**search.run.parameters, "orthologs": [], "seed": 1}), None)
    page = visit(tmp_path / "report.html")
    assert page.locator("#experiments [data-label='Known motif']").inner_text() == "YY1\nAlso like Twin"
    assert page.locator("#details .pair figcaption").all_inner_texts()[1:3] == ["The factor's own: Yy1", "Known: Twin"]
    assert page.locator("#details figure", has_text="The factor's own: Yy1").count() == 2
    own = page.evaluate("readJson('data-0').searches[0].motifs[0].matches[0]")
    assert (own["offset"], consensus(np.array(own["matrix"]))) == (1, "CCATTTTG")


def test_each_motif_shows_its_role_and_the_bar_shows_direct_binding(visit, results):
    page = visit(results / "report.html")
    name = page.locator("#details h2").inner_text()
    search = SearchResult.read(results / "motifs" / name / "auto")
    assert page.locator("#details .role").all_inner_texts() == [motif.role for motif in search.motifs if motif.role]
    assert search.motifs[0].role_evidence in page.locator("#details .motif").first.inner_text()
    bar = page.locator("#details .binding div").first
    direct = bar.locator("span").first.bounding_box()["width"] / bar.bounding_box()["width"]
    assert direct == pytest.approx(search.binding["primary"]["share"], abs=0.01)


def test_a_small_logo_puts_each_letter_in_its_column(browser):
    page = browser.new_page()
    page.set_content(logo_svg(word_matrix("NGATCN"), False, "GATC"))
    boxes = page.evaluate(
        "[...document.querySelectorAll('path')].map((path) => path.getBoundingClientRect())"
        ".map((box) => [box.x - 8, box.width, box.height].map(Math.round))"  # the body's margin is 8 pixels
    )
    page.close()
    assert boxes == [[13 * "GATC".index(letter), 12, 42] for letter in "ACGT"]


@pytest.fixture(scope="module")
def find(example, results, tmp_path_factory):
    def run(method, *options):
        folder = tmp_path_factory.mktemp(method)
        peaks = results / "peaks/SRF.narrowPeak"
        chipmotif("find", peaks, "--genome", results / "genome/genome.fa", "--method", method, "-o", folder, *options)
        return folder

    return run


def test_cermit_shows_its_clusters_and_its_null(visit, find):
    page = visit(find("cermit", "--permutations", 4) / "report.html")
    assert page.locator("#experiments .verdict").inner_text() == "Worked"  # the file's name gives the factor
    page.get_by_text("cERMIT's cluster of").first.click()
    assert page.get_by_role("columnheader", name="Score (J)").first.is_visible()
    assert page.get_by_text("Gamma fit").first.is_visible()


def test_most_shows_its_profiles(visit, find, example):
    page = visit(find("most", "--signal", example / "accessibility.bw") / "report.html")
    assert page.locator("figure", has_text="Signal: accessibility.bw").first.locator("polyline").count() == 2


def test_the_slider_cuts_the_tree_as_the_search_does(visit, find):
    folder = find("motifcatcher", "--subsets", 20)
    view, page = files.read_json(folder / "details.json")["view"], visit(folder / "report.html")
    tree, counts = Tree(len(view["leaves"]), [tuple(merge) for merge in view["merges"]]), []
    slider = page.get_by_label("Cut the tree at")
    for key in ("Home", "ArrowRight", "End"):
        slider.press(key)
        counts.append(len(tree.families(float(slider.input_value()))))
        assert f": {counts[-1]} famil" in page.locator("#families").inner_text()
    assert counts[0] > counts[-1] == 1
    assert page.get_by_role("img", name="MotifMap").locator("rect").count() >= len(view["map"][0]["sites"])


def test_known_motifs_are_looked_up_sorted_and_checked_against_the_expected_share(visit, results, tmp_path):
    inputs = results / "peaks/SRF.narrowPeak", "--genome", results / "genome/genome.fa"
    chipmotif("enrich", *inputs, "--taxon", "vertebrates", "-o", tmp_path)
    rows, bound = (
        read_tsv(tmp_path / "enrichment.tsv"),
        files.read_json(tmp_path / "enrichment.json")["tested"]["bound"],
    )
    for row in rows:
        seen, due = (bound * float(row[key]) + 1 for key in ("bound_share", "expected_share"))
        assert np.log2(seen / due) == pytest.approx(float(row["log2_enrichment"]), abs=0.03)
    page = visit(tmp_path / "report.html")

    def column(place):
        return page.locator(f".every tbody tr:not([hidden]) td:nth-child({place})").all_text_contents()

    assert len({name.casefold() for name in column(1)}) == len(rows) > len({row["name"] for row in rows})
    assert column(6)[0] == page.locator(".known tbody td").nth(3).inner_text()
    page.get_by_role("button", name=re.compile(r"^p\b")).dblclick()
    assert column(9) == sorted(column(9), key=Decimal, reverse=True)
    page.get_by_label("Look up a factor").fill("ctcf")
    assert "CTCF MA0139.2" in column(1) and len(column(1)) == sum("CTCF" in row["name"] for row in rows)
    assert f"{len(rows):,} motifs of JASPAR 2026 CORE" in page.locator("#methods").inner_text()
    assert "Nucleic Acids Research" in page.locator(".references").inner_text()


def test_the_annotation_names_its_motifs_genes_and_methods(visit, results, tmp_path):
    genes = tmp_path / "genes.bed"
    genes.write_text("".join(f"chr1\t{at}\t{at + 900}\t<i>G{at}\t0\t+\n" for at in range(1000, 400_000, 3000)))
    inputs = results / "motifs/SRF/auto/motifs.meme", results / "peaks/SRF.narrowPeak"
    chipmotif("annotate", *inputs, "--genome", results / "genome/genome.fa", "--genes", genes, "-o", tmp_path / "out")
    page, rows = visit(tmp_path / "out/report.html"), read_tsv(tmp_path / "out/peaks.tsv")
    strongest = [row["gene"] for row in sorted(rows, key=lambda row: -float(row["signal"])) if row["gene"] != "NA"]
    assert page.locator(".genes strong").all_inner_texts() == strongest[:10]
    share = sum(row["motif1_has_site"] == "yes" for row in rows) / len(rows)
    first = page.locator(".sites div").first.inner_text()
    assert SearchResult.read(inputs[0].parent).motifs[0].name in first and first.endswith(f"in {share:.0%}")
    assert "nearest transcript start in genes.bed" in page.locator("#methods").inner_text()
