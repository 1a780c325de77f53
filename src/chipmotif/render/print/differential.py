"""A pair's MA plot and the motifs of its change, and how the libraries resemble each other."""

from collections.abc import Iterator

from matplotlib.ticker import LogLocator, NullLocator, StrMethodFormatter

from chipmotif.render.change_colours import CHANGES, correlation_colour, experiment_colour
from chipmotif.render.print import logos
from chipmotif.render.print.labels import close_match, significance
from chipmotif.render.print.sheet import AXIS_ROOM, MARGIN, Sheet
from chipmotif.render.print.style import DOUBLE, GREY, SINGLE, SMALL, marker
from chipmotif.results.differential import DIRECTIONS, LEVEL, ExplainedChange, Likeness

_GRID, _MOST_MOTIFS = 200, 5  # points in one cell of the grid would hide each other
_CELLS, _WIDEST, _SMALLEST_WITH_TEXT = 112.0, 9.0, 5.5  # of the table of correlations


def change_figures(change: ExplainedChange) -> Iterator[Sheet]:
    yield _ma_plot(change)
    yield _motifs(change)


def _ma_plot(change: ExplainedChange) -> Sheet:
    test, columns = change.test, ("site", "mean_count", "log2_fold_change", "change")
    sheet = Sheet("ma", SINGLE, f"{change.title}: change in binding", columns)
    if not len(test.sites):
        return sheet.explain(test.headline)
    sheet.rows += zip(test.sites.names, test.sites.signal.tolist(), test.changes.log2_fold_change.tolist(), test.labels)
    axes = sheet.plot("Mean normalised count", "log2 fold change", 55)
    axes.axhline(0, color=GREY, linewidth=0.5, linestyle="--")
    for sign, points in test.plotted(_GRID).items():
        axes.plot(10 ** points[:, 0], points[:, 1], "o", color=CHANGES[sign], markersize=2)
    axes.set_xscale("log")
    is_wide = test.sites.signal.max() > 300 * test.sites.signal.min()
    axes.xaxis.set_major_locator(LogLocator(subs=(1,) if is_wide else (1, 2, 5)))
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,.8g}"))
    axes.xaxis.set_minor_locator(NullLocator())
    for direction, sign in DIRECTIONS.items() if test.tested else ():
        text = f"{test.count(direction):,} of {len(test.sites):,} {test.stronger(direction)} (q < {LEVEL:g})"
        sheet.key(text, color=CHANGES[sign], marker="o", linestyle="")
    sheet.paragraph(
        f"Each point is a site: {test.fold_label}, normalised by {test.basis}. {test.about['why_untested']}"
    )
    return sheet


def _motifs(change: ExplainedChange) -> Sheet:
    test, columns = change.test, ("direction", "motif", "consensus", "match_label", "p_value", "share", "other_share")
    sheet = Sheet("change_motifs", SINGLE, f"{change.title}: motifs of the change", columns)
    if reason := test.global_change if test.tested else test.headline:
        return sheet.explain(reason)
    for direction, sign in DIRECTIONS.items():
        sheet.rule()
        sheet.paragraph(f"Sites {test.stronger(direction)}: {test.count(direction):,}", colour=CHANGES[sign])
        for motif in change.motifs(direction)[:_MOST_MOTIFS]:
            shares = motif.bound_share, motif.background_share
            sheet.rows.append([direction, motif.id, motif.consensus, motif.name, motif.p_value, *shares])
            logos.draw_logo(sheet, motif.matrix, MARGIN, sheet.y, min(2.5, 38 / motif.width), 6, False)
            end = sheet.text(43, sheet.y, close_match(motif) or "no close match", sheet.right - 43, SMALL)
            text = "{:.0%} against {:.0%}; ".format(*shares) + significance(motif)
            sheet.y = max(sheet.y + 6, sheet.text(43, end, text, sheet.right - 43, SMALL, GREY)) + 2
        if not change.motifs(direction):
            sheet.paragraph(change.why_no_motif(direction))
    if sheet.rows:
        sheet.paragraph("Shares are of the changed sites and of other sites of like strength. Logos are 2 bits high.")
    return sheet


def likeness_figures(likeness: Likeness) -> Iterator[Sheet]:
    columns = ("sample", "experiment", "component_1", "component_2", "other", "correlation")
    sheet, libraries = Sheet("samples", DOUBLE, "How the libraries resemble each other", columns), likeness.libraries
    if not likeness.correlations:
        yield sheet.explain("There are too few consensus sites to compare the libraries in.")
        return
    top, cell = sheet.y + 3, min(_WIDEST, (sheet.right - _CELLS) / len(libraries))
    axes = sheet.axes(AXIS_ROOM, top, 60, 50, likeness.axis_label(0), likeness.axis_label(1))
    axes.margins(0.1)
    lowest = min(map(min, likeness.correlations))
    boxes: dict[str, list[tuple[float, float, float, float]]] = {}
    for row, (one, (x, y), values) in enumerate(zip(libraries, likeness.components, likeness.correlations)):
        sheet.rows += [[one.sample, one.experiment, x, y, other.sample, r] for other, r in zip(libraries, values)]
        colour, middle = experiment_colour(likeness, one.experiment), top + (row + 0.5) * cell
        axes.plot(x, y, marker(likeness.experiments.index(one.experiment)), color=colour, markersize=4)
        axes.annotate(str(row + 1), (x, y), (3, 1), textcoords="offset points", size=5)
        if cell >= 2:
            name = one.sample if len(one.sample) <= 20 else f"{one.sample[:9]}…{one.sample[-10:]}"
            sheet.label(_CELLS - 1, middle, f"{name}  {row + 1}", 5, colour, ha="right")
            sheet.label(_CELLS + (row + 0.5) * cell, top - 1.5, str(row + 1), 5, ha="center")
        for column, value in enumerate(values):
            shade = correlation_colour(max(round(value, 2), lowest), lowest)
            boxes.setdefault(shade, []).append((_CELLS + column * cell, top + row * cell, cell, cell))
            if cell >= _SMALLEST_WITH_TEXT:
                sheet.label(_CELLS + (column + 0.5) * cell, middle, f"{value:.2f}", 5, ha="center")
    for shade, same in boxes.items():
        sheet.boxes(same, shade)
    sheet.y = top + max(61, cell * len(libraries) + 2)
    for index, name in enumerate(likeness.experiments):
        sheet.key(name, color=experiment_colour(likeness, name), marker=marker(index), markersize=4, linestyle="")
    sheet.paragraph(
        f"From the log counts in {likeness.sites:,} consensus sites, at equal depth. Left: principal components. Right:"
        f" Pearson's correlation, from {lowest:.2f} (white) to 1 (blue). Replicates should lie together."
    )
    yield sheet
