import re

from projects import ROOT

from chipmotif.annotate import nearest, peak_table, summary
from chipmotif.discovery import description, set_aside
from chipmotif.matrices import site_tables
from chipmotif.results import enrichment, model, verdict_table
from docs import settings_tables


def test_the_tables_of_settings_are_current():
    page = settings_tables.PAGE.read_text(encoding="utf-8")
    assert page == settings_tables.updated(page), "run `make docs`"


def test_every_column_of_the_results_is_described():
    page = (ROOT / "docs/outputs.md").read_text(encoding="utf-8")
    columns = [
        *model.FIRST_COLUMNS,
        *model.LAST_COLUMNS,
        *description.MATCH_COLUMNS,
        *set_aside.COLUMNS,
        *verdict_table.COLUMNS,
        *enrichment.COLUMNS,
        *peak_table.PEAK_COLUMNS,
        *nearest.GENE_COLUMNS,
        *summary.SPACING_COLUMNS_WITH_NAMES,
        *site_tables.HEADER.split(),
    ]
    assert [name for name in columns if f"`{name}`" not in page] == []


def prose(page):
    return re.sub(r"(?ms)^ *```.*?^ *```", "", page.read_text(encoding="utf-8"))


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links(page):
    for link in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", prose(page)):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield link


def test_every_relative_link_and_anchor_resolves():
    pages = [*ROOT.glob("*.md"), *ROOT.glob("config/**/*.md"), *ROOT.glob("docs/**/*.md")]
    assert [f"{page.relative_to(ROOT)}: {link}" for page in pages for link in broken_links(page)] == []


def test_a_broken_link_is_seen(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("# The `run.json` file\n```\n# code\n```\n[a](page.md#the-runjson-file) [b](#code) [c](gone.md)\n")
    assert list(broken_links(page)) == ["#code", "gone.md"]
