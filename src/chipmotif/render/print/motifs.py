"""The figures of any search: logos, occurrence by rank, position and ROC."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator

from chipmotif.render.binding import binding_parts
from chipmotif.render.print import logos
from chipmotif.render.print.labels import match_label, motif_label, significance
from chipmotif.render.print.sheet import MARGIN, Sheet
from chipmotif.render.print.style import BODY, DOUBLE, GREY, INK, SINGLE, SMALL, colour, marker
from chipmotif.results.model import SearchResult
from chipmotif.results.own_names import is_own, look_alike

LOGOS_SHOWN, CURVES_SHOWN = 5, 3
_LOGO_HEIGHT = 9.0
_UNBOUND: dict[str, Any] = {"linestyle": ":", "linewidth": 0.8, "clip_on": False, "zorder": 3}
_MOST_IN_A_COLUMN = 45  # positions


def search_figures(search: SearchResult) -> Iterator[Sheet]:
    for draw in (logo_figure, rank_figure, position_figure, roc_figure, binding_figure):
        yield draw(search)


def _line(index: int) -> dict[str, Any]:
    return {"color": colour(index), "marker": marker(index)}


def logo_figure(search: SearchResult) -> Sheet:
    shown = [(motif, next(iter(motif.matches), None)) for motif in search.motifs[:LOGOS_SHOWN]]
    span = max((logos.aligned(*pair)[2] for pair in shown), default=0)
    width, columns = SINGLE if span <= _MOST_IN_A_COLUMN else DOUBLE, ("experiment", "motif", "logo", "name")
    title = search.title("motifs and known matches")
    sheet = Sheet(f"logos-{search.method}", width, title, (*columns, *logos.MATRIX_COLUMNS))
    if not shown:
        return sheet.explain(search.why_empty)
    left = MARGIN + logos.SCALE_ROOM

    def draw(matrix: Any, start: int, column: float) -> None:
        logos.draw_scale(sheet, left, sheet.y + 0.5, _LOGO_HEIGHT)
        logos.draw_logo(sheet, matrix, left + start * column, sheet.y + 0.5, column, _LOGO_HEIGHT, search.rna)
        sheet.y += _LOGO_HEIGHT + 2

    for motif, match in shown:
        start, match_start, span = logos.aligned(motif, match)
        column = logos.fitted(span, sheet.right - left)
        sheet.rule()
        heading = motif.id + f" ({motif.role})" * bool(motif.role) + f", of {motif.name}" * is_own(motif)
        sheet.paragraph(f"{heading}: {motif.n_sites:,} sites, {significance(motif)}", BODY, INK)
        draw(motif.matrix, start, column)
        for position in (1, *range(5, motif.width + 1, 5)):
            sheet.label(left + (start + position - 0.53) * column, sheet.y, str(position), SMALL, GREY, ha="center")
        sheet.y += 2
        labels = [search.name, motif.id]
        sheet.rows += [[*labels, "found", motif.consensus, *cells] for cells in logos.matrix_rows(motif.matrix)]
        if match:
            draw(match["matrix"], match_start, column)
            known = logos.matrix_rows(match["matrix"], match["offset"])
            sheet.rows += [[*labels, "known", match["match"], *cells] for cells in known]
        whose = "The factor's own" if is_own(motif) else "Known"
        sheet.paragraph(f"{whose}: {match_label(match)}" if match else "No known match.")
        if other := look_alike(motif):
            sheet.paragraph(f"Also like {other}")
        elif match and motif.name != match["match"] and not is_own(motif):
            sheet.paragraph(f"Like {motif.name}")
        if motif.role:
            sheet.paragraph(motif.role_evidence)
    if len(search.motifs) > len(shown):
        sheet.paragraph(f"The first {len(shown)} of {len(search.motifs)} motifs.")
    return sheet


def rank_figure(search: SearchResult) -> Sheet:
    columns = ("experiment", "motif", "first_rank", "last_rank", "share", "background_share")
    sheet = Sheet(f"rank-{search.method}", SINGLE, search.title("occurrence by rank"), columns)
    if not search.motifs:
        return sheet.explain(search.why_empty)
    order = (
        "Rank by evidence (1 = strongest)" if search.motifs[0].by_rank["scored"] else "Order in the input (no scores)"
    )
    axes = sheet.plot(order, "Sequences with a site (%)")
    for index, motif in enumerate(search.motifs[:CURVES_SHOWN]):
        lasts, shares = motif.by_rank["last_rank"], motif.by_rank["share"]
        firsts = [1, *(last + 1 for last in lasts[:-1])]
        axes.plot(np.add(firsts, lasts) / 2, np.multiply(shares, 100), clip_on=False, **_line(index))
        axes.axhline(100 * (motif.background_share or 0), color=colour(index), **_UNBOUND)
        sheet.key(motif_label(motif), **_line(index))
        sheet.rows += [[search.name, motif.id, *cells, motif.background_share] for cells in zip(firsts, lasts, shares)]
    sheet.key("The same in unbound sequences", color=GREY, linestyle=":")
    axes.set(xlim=(0, lasts[-1]), ylim=(0, 100))
    axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], integer=True))
    axes.xaxis.set_major_formatter("{x:,.0f}")
    return sheet


def position_figure(search: SearchResult) -> Sheet:
    columns = ("experiment", "motif", "distance", "bound", "background")
    sheet = Sheet(f"position-{search.method}", SINGLE, search.title("position of sites"), columns)
    if not search.motifs:
        return sheet.explain(search.why_empty)
    distances = search.motifs[0].by_position["distance"]
    step, parameters = distances[1] - distances[0], search.run.parameters
    centre = "summit" if parameters.get("mode") or parameters.get("genome") else "sequence's middle"
    axes = sheet.plot(f"Distance from the {centre} ({search.unit})", f"Sequences (% per {step:g} {search.unit})")
    for index, motif in enumerate(search.motifs[:CURVES_SHOWN]):
        bound, background = (motif.by_position[key] for key in ("bound", "background"))
        axes.plot(distances, np.multiply(bound, 100), clip_on=False, **_line(index))
        axes.plot(distances, np.multiply(background, 100), color=colour(index), **_UNBOUND)
        sheet.key(motif_label(motif), **_line(index))
        sheet.rows += [[search.name, motif.id, *cells] for cells in zip(distances, bound, background)]
    sheet.key("The same in unbound sequences", color=GREY, linestyle=":")
    sheet.paragraph("Each sequence counts once, at its best site.")
    axes.set_ylim(bottom=0)
    return sheet


def roc_figure(search: SearchResult) -> Sheet:
    columns = ("experiment", "motif", "false_positive_rate", "true_positive_rate")
    sheet = Sheet(f"roc-{search.method}", SINGLE, search.title("ROC of the best site's score"), columns)
    if not search.motifs:
        return sheet.explain(search.why_empty)
    axes = sheet.axes(
        20, sheet.y + 1, 56, 56, "False positive rate (unbound sequences)", "True positive rate (bound sequences)"
    )
    sheet.y += 67
    axes.plot([0, 1], [0, 1], color=GREY, linestyle=":", linewidth=0.8)
    for index, motif in enumerate(search.motifs[:CURVES_SHOWN]):
        rates = [motif.roc[column] for column in columns[2:]]
        style: dict[str, Any] = {"color": colour(index), "linestyle": ("-", "--", "-.")[index]}
        axes.plot(*rates, clip_on=False, **style)
        held_out = "" if motif.auroc_held_out is None else f", {motif.auroc_held_out:.2f} held out"
        sheet.key(f"{motif_label(motif)}: AUROC {motif.auroc:.2f}{held_out}", **style)
        sheet.rows += [[search.name, motif.id, *cells] for cells in zip(*rates)]
    sheet.key("Chance", color=GREY, linestyle=":")
    axes.set(xlim=(0, 1), ylim=(0, 1))
    return sheet


def binding_figure(search: SearchResult) -> Sheet:
    columns = ("experiment", "motif", "peaks", "share", "background_share")
    sheet = Sheet(f"binding-{search.method}", SINGLE, search.title("direct and indirect binding"), columns)
    if not (parts := binding_parts(search)):
        return sheet.explain("No motif has a role." if search.motifs else search.why_empty)
    left, length = MARGIN + 16, sheet.right - MARGIN - 16
    for title, shares in (
        ("Bound", [one.share for one in parts]),
        ("Background", [one.background_share for one in parts]),
    ):
        sheet.label(MARGIN, sheet.y + 2, title, SMALL)
        for part, start, share in zip(parts, np.cumsum([0, *shares]), shares):
            sheet.boxes([(left + length * start, sheet.y, length * share, 4)], part.colour)
        sheet.y += 5.5
    for part in parts:
        text = f"{part.title}, {part.peaks:,} ({part.share:.0%}; background {part.background_share:.0%})"
        sheet.key(text, color=part.colour, linewidth=4, solid_capstyle="butt")
        sheet.rows.append([search.name, part.key, part.peaks, part.share, part.background_share])
    roles = [f"{motif.id} is {'a ' * (motif.role == 'partner')}{motif.role}" for motif in search.motifs if motif.role]
    sheet.paragraph(f"{'; '.join(roles)}. {search.roles_note}")
    return sheet
