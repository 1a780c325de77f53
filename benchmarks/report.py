"""The report of 1 and of 200 experiments, with every section: writing it, and using it in Chromium."""

import shutil
import statistics
import sys
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import Any

from benchmarks.figures import Figure
from benchmarks.large_study import multiplied, outline_of
from benchmarks.measure import CHIPMOTIF, measure
from benchmarks.real_data import Absent
from chipmotif.formats import files
from chipmotif.project.example.simulation import CONTIG_LENGTH, CONTIGS, WORDS, write_example
from chipmotif.render.html.gallery import gallery_section
from chipmotif.render.html.page import write_report
from chipmotif.results.groups import merged_table
from chipmotif.results.study import study_of_workflow

EXPERIMENTS, VISITS = 200, 3
LAPTOP = {"width": 1366, "height": 768}
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
MOST_TO_LOAD, MOST_TO_ACT = 1.0, 0.2  # seconds; a longer wait is felt as one
# A task that is queued from an animation frame runs once that frame is laid out and painted.
_PAINTED = "await new Promise((done) => requestAnimationFrame(() => setTimeout(done)))"
_BUSY = "CPU of the page's thread until then"  # unlike the wall times, this holds on a busy machine
_SEARCH = "const field = document.getElementById('search'); field.value = '%s'; field.dispatchEvent(new Event('input'))"
ACTIONS = {
    "sort": "document.querySelectorAll('#experiments thead button')[1].click()",
    "filter": _SEARCH % "unclear",
    "clear the filter": _SEARCH % "",
    "open an experiment": "const changed = new Promise((done) => addEventListener('hashchange', done));"
    " document.querySelector('#experiments [href=\"#experiment-100\"]').click(); await changed",
}


def chromium_program() -> str | None:
    return shutil.which("chromium") or shutil.which("chromium-browser")


def run(folder: Path) -> Iterator[Figure]:
    if chromium_program() is None:
        raise Absent("chromium is not on PATH")
    small, results = small_project(folder), folder / "results"
    first = small["experiments"][0]["name"]
    alone = {"experiments": small["experiments"][:1], "enrichment": {f"enrichment/{first}": first}}
    files.write_json(results / "1.json", {**small, **alone, "comparisons": {}, "side_by_side": {}})
    files.write_json(results / f"{EXPERIMENTS}.json", multiplied(results, small, EXPERIMENTS))
    for count, jobs in ((1, ["report"]), (EXPERIMENTS, ["report", "merge_motifs", "draw_panel"])):
        for job in jobs:
            used = measure([sys.executable, "-m", __name__, job, results / f"{count}.json"])
            yield Figure(f"{count}: {job}", f"{used.cpu:.1f} s of CPU, {used.memory / 1e6:.0f} MB")
        yield from in_browser(results / f"{count}.html", count)


def small_project(folder: Path) -> dict[str, Any]:
    """Runs three factors from reads, with replicates, a control, genes and comparisons. Returns the outline."""
    write_example(folder / "data")
    factors = list(WORDS)[:3]
    rows = [f"{name}_{copy},{name},input,data/{name}_{copy}.bam\n" for name in factors for copy in (1, 2)]
    (folder / "samples.csv").write_text("".join(["sample,factor,control,reads\n", *rows, "input,,,data/input.bam\n"]))
    exons = (
        f'{contig}\tmade\texon\t{at}\t{at + 600}\t.\t+\t.\tgene_id "{gene}"; transcript_id "{gene}.1";\n'
        for contig in CONTIGS
        for start in range(1000, CONTIG_LENGTH - 9000, 9000)
        for gene in [f"{contig}_{start}"]
        for at in (start, start + 4000)
    )
    (folder / "genes.gtf").write_text("".join(exons))
    config = {"genome": "data/genome.fa.gz", "samples": "samples.csv", "genes": "genes.gtf"}
    files.write_json(folder / "config.yaml", {**config, "comparisons": [factors[:2], factors]})
    measure([*CHIPMOTIF, "run", "--cores", 1], cwd=folder)
    return outline_of(folder)


def in_browser(report: Path, count: int) -> Iterator[Figure]:
    """Medians of wall times, each from a new tab."""
    from playwright.sync_api import sync_playwright

    errors: list[str] = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_program(), args=QUIET)
        visits = [_visit(browser.new_page(viewport=LAPTOP), report, count > 1, errors) for _ in range(VISITS)]  # type: ignore[arg-type]
        browser.close()
    yield Figure(f"{count}: size", f"{report.stat().st_size / 1e6:.2f} MB")
    for name in visits[0]:
        seconds = statistics.median(visit[name] for visit in visits) / 1000
        if name == _BUSY:
            yield Figure(f"{count}: {name}", f"{seconds:.2f} s")
            continue
        yield Figure.at_most(f"{count}: {name}", seconds, MOST_TO_ACT if name in ACTIONS else MOST_TO_LOAD, "s")
    yield Figure(f"{count}: console errors", str(len(errors)), "0", not errors)


def _visit(page: Any, report: Path, act: bool, errors: list[str]) -> dict[str, float]:
    page.on("console", lambda message: errors.append(message.text))
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.add_init_script(
        f"window.usable = new Promise((ready) => addEventListener('load', async () => {{ {_PAINTED};"
        " ready(performance.now()) }))"
    )
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})
    page.goto(report.as_uri())
    painted = page.wait_for_function("() => performance.getEntriesByName('first-contentful-paint')[0]?.startTime")
    times = {"first screen": painted.json_value(), "usable page": page.evaluate("() => window.usable")}
    times[_BUSY] = (
        1000 * {one["name"]: one["value"] for one in session.send("Performance.getMetrics")["metrics"]}["TaskDuration"]
    )
    for name, action in ACTIONS.items() if act else ():
        timed = f"const start = performance.now(); {action}; {_PAINTED}; return performance.now() - start"
        times[name] = page.evaluate(f"async () => {{ {timed} }}")
    page.close()
    return times


def _gallery(results: Path, count: int) -> str:
    """Every experiment gets the figures of one real one, through a link."""
    original = min((results / "figures/experiments").iterdir())
    links = [results / f"figures/copy{number}" for number in range(count)]
    for link in (link for link in links if not link.exists()):
        link.symlink_to(original.resolve())
    return gallery_section(results, {"figures/loci": "Loci"} | {f"figures/{link.name}": link.name for link in links})


def _job(job: str, outline: Path) -> None:
    """What the workflow's rule of that name does, in a process of its own."""
    study = study_of_workflow(outline.parent, files.read_json(outline))
    searches = [one.first for one in study.experiments]
    if job == "report":
        write_report(outline.with_suffix(".html"), study, None, _gallery(outline.parent, len(searches)))
    elif job == "merge_motifs":
        files.write_text(outline.with_suffix(".tsv"), merged_table({one.name: [one] for one in searches}, ["auto"]))
    else:
        from chipmotif.render.print import annotation, enrichment, output, panel

        annotations = [one.annotation for one in study.experiments if one.annotation]
        known = enrichment.family_figures(list(study.known.values()))
        sheets = chain(panel.heat_maps(searches), known, annotation.annotation_figures(annotations))
        output.write_figures(outline.with_suffix(""), sheets)


if __name__ == "__main__":
    _job(sys.argv[1], Path(sys.argv[2]))
