"""A locus as a genome browser shows it: tracks, peaks, motif sites and genes."""

from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.path import Path as Outline

from chipmotif.render.print.output import pages
from chipmotif.render.print.sheet import MARGIN, Sheet
from chipmotif.render.print.signal import UNIT
from chipmotif.render.print.style import DOUBLE, GREY, INK, PALE, SERIES, SMALL, text_width
from chipmotif.results.signal import GeneModel, Locus, LocusTracks

_COLUMNS = ("experiment", "track", "name", "chrom", "start", "end", "value")
_EXPERIMENTS_A_PAGE, _MOST_GENE_ROWS = 10, 8
_LEFT, _RIGHT = 30.0, DOUBLE - MARGIN
_TRACK_HEIGHT, _THINNEST = 11.0, 0.25
_CHIP, _CONTROL, _SITE = SERIES[0], "#999999", SERIES[1]


def locus_figures(
    stem: str, locus: Locus, experiments: Sequence[LocusTracks], genes: Sequence[GeneModel]
) -> Iterator[Sheet]:
    place = f"{locus.contig}:{locus.start + 1:,}-{locus.end:,}"
    is_place = locus.name.replace(",", "") == place.replace(",", "")
    title = place if is_place else f"{locus.name} ({place})"
    for name, shown in pages(stem, experiments, _EXPERIMENTS_A_PAGE):
        sheet = Sheet(name, DOUBLE, title, _COLUMNS)
        _scale_bar(sheet, locus)
        for one in shown:
            _experiment(sheet, locus, one, max(other.highest for other in experiments if other.factor == one.factor))
        _genes(sheet, locus, genes)
        sheet.y += 1
        if any(one.chip is not None for one in shown):
            sheet.key(f"The mean of the replicates, from 0 to the number shown. {UNIT}.", color=_CHIP, linewidth=3)
        if any(one.control is not None for one in shown):
            sheet.key("The control, on the same scale", color=_CONTROL, linewidth=3)
        sheet.key("Peaks", color=INK, linewidth=3)
        sheet.key("Sites of the primary or first motif, in the searched peaks", color=_SITE, linewidth=3)
        yield sheet


def _x(locus: Locus, position: float) -> float:
    return _LEFT + (_RIGHT - _LEFT) * min(max((position - locus.start) / (locus.end - locus.start), 0), 1)


def _bars(sheet: Sheet, locus: Locus, spans: Sequence[tuple[int, int]], y: float, height: float, fill: str) -> None:
    edges = [(_x(locus, start), _x(locus, end)) for start, end in spans if start < locus.end and end > locus.start]
    sheet.boxes([(left, y, max(right - left, _THINNEST), height) for left, right in edges], fill)


def _scale_bar(sheet: Sheet, locus: Locus) -> None:
    most = max((locus.end - locus.start) // 5, 1)
    length = max(size for step in (1, 2, 5) if (size := step * 10 ** (len(str(most)) - 1)) <= most)
    left = _x(locus, locus.end - length)
    sheet.lines([[(left, sheet.y), (_RIGHT, sheet.y)]], width=1)
    sheet.label(left - 1, sheet.y, f"{length // 1000:,} kb" if length >= 1000 else f"{length} bp", SMALL, ha="right")
    sheet.y += 3


def _experiment(sheet: Sheet, locus: Locus, one: LocusTracks, highest: float) -> None:
    """A factor's conditions share `highest`, since scales of their own would hide a change."""
    label_end = sheet.text(MARGIN, sheet.y, one.name, _LEFT - MARGIN - 1)
    if one.motif:
        label_end = sheet.text(MARGIN, label_end, f"Sites of {one.motif.id}", _LEFT - MARGIN - 1, SMALL, GREY)
    every = ("chip", one.chip, _CHIP), ("control", one.control, _CONTROL)
    if signals := [(track, values, fill) for track, values, fill in every if values is not None]:
        base = sheet.y + _TRACK_HEIGHT
        for track, values, fill in signals:
            edges = (locus.start + np.arange(len(values) + 1) * (locus.end - locus.start) // len(values)).tolist()
            across = np.repeat([_x(locus, edge) for edge in edges], 2)
            down = base - _TRACK_HEIGHT * np.concatenate([[0], np.repeat(values, 2), [0]]) / (highest or 1)
            sheet.shapes([Outline(np.column_stack([across, down]))], fill)
            bins = zip(edges, edges[1:], values.tolist())
            sheet.rows += [[one.name, track, None, locus.contig, *cells] for cells in bins]
        sheet.lines([[(_LEFT, sheet.y), (_LEFT, base), (_RIGHT, base)]], GREY, 0.3)
        sheet.label(_LEFT + 0.8, sheet.y + 1, f"{highest:.3g}", SMALL, GREY)
        sheet.y = base
    sheet.lines([[(_LEFT, sheet.y + 1.2), (_RIGHT, sheet.y + 1.2)]], PALE, 0.3)
    _bars(sheet, locus, one.peaks, sheet.y + 0.6, 1.2, INK)
    _bars(sheet, locus, one.sites, sheet.y + 2.2, 1.6, _SITE)
    for track, name, spans in (("peak", None, one.peaks), ("site", one.motif and one.motif.id, one.sites)):
        sheet.rows += [[one.name, track, name, locus.contig, *span, None] for span in spans]
    sheet.y = max(sheet.y + 4, label_end) + 2


def _genes(sheet: Sheet, locus: Locus, genes: Sequence[GeneModel]) -> None:
    """Each goes into the first row with room for it and its name. The gene that was asked for is placed first."""
    rows: list[list[tuple[float, float]]] = [[] for _ in range(_MOST_GENE_ROWS)]
    for gene in sorted(genes, key=lambda one: (one.name.casefold() != locus.name.casefold(), one.start, one.name)):
        label = f"\u2190 {gene.name}" if gene.reverse else f"{gene.name} \u2192"
        left, right, half = _x(locus, gene.start), _x(locus, gene.end), text_width(label, SMALL) / 2
        middle = min((left + right) / 2, _RIGHT - half)
        low, high = min(left, middle - half) - 1, max(right, middle + half) + 1
        row = next((at for at, taken in enumerate(rows) if all(high < a or b < low for a, b in taken)), None)
        if row is not None:
            rows[row].append((low, high))
            y = sheet.y + 6 * row
            sheet.lines([[(left, y + 1), (right, y + 1)]])
            _bars(sheet, locus, gene.exons, y, 2, INK)
            sheet.label(middle, y + 3.6, label, SMALL, ha="center")
        for track, spans in (("gene", [(gene.start, gene.end)]), ("exon", gene.exons)):
            sheet.rows += [[None, track, gene.name, locus.contig, *span, None] for span in spans]
    sheet.y += 6 * sum(map(bool, rows))
    if hidden := len(genes) - sum(map(len, rows)):
        sheet.paragraph(f"There is no room for {hidden:,} more of the genes, which the table lists.")
