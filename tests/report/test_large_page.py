"""The report of more experiments than its first screen and its heat maps have room for, in a browser."""

import re
from unittest import mock

import pytest
from projects import run_project

from benchmarks.large_study import multiplied, outline_of
from benchmarks.report import LAPTOP
from chipmotif.project.example.simulation import write_example
from chipmotif.render.html.page import write_report
from chipmotif.results.study import study_of_workflow

pytestmark = pytest.mark.xdist_group("large_report")

EXPERIMENTS, MOST_NAMED = 64, 4


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("large")
    write_example(folder / "data")
    rows = [{"sample": "one", "factor": "SRF", "reads": "data/SRF_1.bam"}]
    run_project(folder, rows, "results/report.html", genome="data/genome.fa.gz", enrich=True, run_idr=False)
    study = study_of_workflow(folder / "results", multiplied(folder / "results", outline_of(folder), EXPERIMENTS))
    with mock.patch("chipmotif.render.html.page.MOST_NAMED", MOST_NAMED):
        return folder / "report.html", study, write_report(folder / "report.html", study, None)


@pytest.fixture
def page(visit, written):
    opened = visit(written[0])
    opened.set_viewport_size(LAPTOP)
    return opened


def with_verdict(written, level):
    return [row.experiment.name for row in written[2] if row.verdict.level == level]


def shown(page):
    return page.locator("#experiments tbody tr:not([hidden]) th").all_text_contents()


def test_the_first_screen_counts_the_verdicts_and_names_the_failures(page, written):
    assert f"{len(with_verdict(written, 'Worked'))} worked" in page.locator("#tally").inner_text()
    doubtful = [with_verdict(written, level)[:MOST_NAMED] for level in ("Failed", "Probably failed", "Unclear")]
    assert doubtful[1] and page.locator("#doubtful a").all_inner_texts() == [name for some in doubtful for name in some]
    for size in (LAPTOP, {"width": 390, "height": 750}):
        page.set_viewport_size(size)
        assert page.evaluate("document.getElementById('doubtful').getBoundingClientRect().bottom") < size["height"]
        assert page.evaluate("document.documentElement.scrollWidth") <= size["width"]


def test_scripts_still_find_one_verdict_an_experiment(written):
    levels = re.findall(r'<span class="verdict" data-level="([^"]+)"', written[0].read_text())
    assert levels == [row.verdict.level for row in written[2]]


def test_a_count_filters_the_table(page, written):
    worked = page.locator("#tally button").first
    worked.click()
    assert shown(page) == with_verdict(written, "Worked")  # without those that only probably worked
    page.locator("#search").fill(last := shown(page)[-1])
    assert shown(page) == [last]
    page.locator("#search").fill("")
    worked.click()
    assert len(shown(page)) == EXPERIMENTS
    page.locator("#doubtful button").last.click()
    assert shown(page) == with_verdict(written, "Unclear")


def test_an_experiments_details_hold_its_known_motifs_and_spacings(page, written):
    place, one = [(i, one) for i, one in enumerate(written[1].experiments) if one.annotation.spacings][-1]
    page.locator(f'#experiments th [href="#experiment-{place}"]').click()
    page.locator("#details h2", has_text=one.name).wait_for()
    assert page.locator(".motif").count() == len(one.first.motifs)  # only the open experiment is drawn
    listed = [text.split("\n")[0] for text in page.locator("#details .known tbody th").all_inner_texts()]
    assert listed == [row["name"] for row in written[1].known[f"enrichment/{one.name}"].listed]
    assert page.locator("#details .spacing").count() == len(one.annotation.spacings)
    assert page.locator(f"#annotation-{place}").count() == 1


@pytest.mark.parametrize(("section", "says"), [("#panel", "these 40 are in the most"), ("#known", "full at 40")])
def test_a_heat_map_keeps_its_labels_in_view_and_says_what_it_leaves_out(page, section, says):
    assert says in page.locator(section).text_content()
    frame = page.locator(f"{section} .scroll").first
    frame.evaluate("(frame) => frame.scrollIntoView()")
    page.locator(f"{section} .heat tbody tr:last-child td:last-child").scroll_into_view_if_needed()
    assert min(frame.evaluate("(frame) => [frame.scrollLeft, frame.scrollTop]")) > 300
    assert frame.locator("thead").bounding_box()["y"] == pytest.approx(frame.bounding_box()["y"], abs=2)
    assert frame.locator("tbody th").last.bounding_box()["x"] == pytest.approx(frame.bounding_box()["x"], abs=2)


def test_a_factor_is_looked_up_among_the_known_motifs_of_all_experiments(page, written):
    known = list(written[1].known.values())
    name = next(one.listed[0]["name"] for one in known if one.listed).lower()
    page.get_by_label("Look up a factor").fill(name)
    having = [one.name for one in known if any(name in text.lower() for text in [one.name, *one.names.values()])]
    assert page.locator("#known-lists > details:not([hidden]) > summary strong").all_text_contents() == having
    assert 0 < len(having) < EXPERIMENTS
