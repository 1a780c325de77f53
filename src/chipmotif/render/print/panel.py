"""The heat map of motifs against experiments."""

from collections.abc import Iterator, Sequence

import matplotlib
import numpy as np

from chipmotif.methods.interface import SIGNIFICANT
from chipmotif.render.print import logos
from chipmotif.render.print.labels import close_match
from chipmotif.render.print.output import pages
from chipmotif.render.print.sheet import MARGIN, Sheet
from chipmotif.render.print.style import DOUBLE, GREY, INK, PALE, SINGLE, SMALL, line_height, text_width, wrapped
from chipmotif.results.groups import by_search, lead_of, own_names, shared_motifs
from chipmotif.results.model import SearchResult

EXPERIMENTS_A_PAGE, MOTIFS_SHOWN = 24, 30
_LEFT, _ROW = 55.0, 5.6
_COLUMNS = ("row", "row_consensus", "row_match", "experiment", "motif", "auroc")


def heat_maps(searches: Sequence[SearchResult]) -> Iterator[Sheet]:
    for name, shown in pages("heat_map", searches, EXPERIMENTS_A_PAGE):
        yield heat_map(name, shown)


def _shade(auroc: float) -> tuple[float, ...]:
    return matplotlib.colormaps["viridis_r"](float(np.clip(2 * auroc - 1, 0, 1)))


def heat_map(name: str, searches: Sequence[SearchResult]) -> Sheet:
    title = f"Motifs across experiments ({searches[0].method_name})"
    sheet = Sheet(name, SINGLE if len(searches) <= 4 else DOUBLE, title, _COLUMNS)
    groups = shared_motifs(searches)
    if not groups:
        return sheet.explain(f"No experiment has a motif with p ≤ {SIGNIFICANT}.")
    cell = min(9.0, (sheet.right - _LEFT) / len(searches))
    _draw_names(sheet, [search.name for search in searches], cell)
    shown = sorted(groups[:MOTIFS_SHOWN], key=lambda group: (group[0].rank > 0, group[0].search))
    for number, group in enumerate(shown, 1):
        lead, best = lead_of(group), by_search(group)
        known = own_names(group) or close_match(lead)
        label = wrapped(known or "no close match", 21, SMALL)
        height = max(_ROW, len(label) * line_height(SMALL) + 0.2)
        top = sheet.y + (height - len(label) * line_height(SMALL)) / 2
        sheet.text(MARGIN, top, known or "no close match", 21, SMALL, INK if known else GREY)
        column = min(2.0, (_LEFT - 25) / len(lead.matrix))
        logos.draw_logo(sheet, lead.matrix, 24, sheet.y + (height - _ROW) / 2, column, _ROW - 0.7, searches[0].rna)
        boxes = [(_LEFT + index * cell, sheet.y, cell - 0.3, height - 0.3) for index in range(len(searches))]
        sheet.boxes([box for index, box in enumerate(boxes) if index not in best], "#F0F0F0")
        for index, search in enumerate(searches):
            motif = best.get(index)
            sheet.rows.append(
                [number, lead.consensus, known, search.name, *((motif.id, motif.auroc) if motif else (None, None))]
            )
            if motif:
                sheet.boxes([boxes[index]], _shade(motif.auroc))
                x, y, ink = boxes[index][0] + cell / 2 - 0.15, sheet.y + height / 2, ("white", INK)[motif.auroc < 0.72]
                sheet.label(x, y - 0.15, f"{motif.auroc:.2f}", 5, ink, ha="center")
        sheet.y += height
    _draw_scale(sheet)
    count = f" {len(shown)} of {len(groups)} motifs are shown." * (len(shown) < len(groups))
    sheet.paragraph(
        f"Rows join like motifs, and name the factors whose own they are, or else their best known match."
        f" Logos are 2 bits high. Grey: the experiment's search found no such motif with p ≤ {SIGNIFICANT}.{count}"
    )
    return sheet


def _draw_names(sheet: Sheet, names: list[str], cell: float) -> None:
    """Upright above the columns. One that would not fit is numbered, and given in full above them."""
    labels = [wrapped(name, 36, SMALL) for name in names]
    for index, name in enumerate(names):
        if len(labels[index]) * line_height(SMALL) > cell:
            labels[index] = [f"Experiment {index + 1}"]
            sheet.paragraph(f"Experiment {index + 1}: {name}")
    sheet.y += max(text_width(line, SMALL) for lines in labels for line in lines) + 1
    for index, lines in enumerate(labels):
        for place, line in enumerate(lines):
            x = _LEFT + (index + 0.5) * cell + (place - (len(lines) - 1) / 2) * line_height(SMALL) + 0.6
            sheet.label(x, sheet.y - 1, line, SMALL, rotation=90)


def _draw_scale(sheet: Sheet) -> None:
    length, steps, top = 30.0, 25, sheet.y + 2
    for step in range(steps):
        start = length * step / steps
        sheet.boxes([(_LEFT + start, top, length - start, 2.5)], _shade(0.5 + (step + 0.5) / steps / 2))
    sheet.lines([[(_LEFT, top + 2.5), (_LEFT + length, top + 2.5)]], PALE)
    for share, text in ((0, "≤ 0.5"), (0.5, "0.75"), (1, "1")):
        sheet.label(_LEFT + share * length, top + 4.3, text, SMALL, ha="center")
    sheet.label(_LEFT - 2, top + 1.25, "AUROC, bound against unbound", SMALL, ha="right")
    sheet.y = top + 7
