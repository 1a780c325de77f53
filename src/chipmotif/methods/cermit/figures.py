"""cERMIT's table of predicted against known logos (Georgiev et al. 2010, figures 3 and 4)."""

import functools
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from chipmotif.discovery.description import match_details
from chipmotif.formats.motifs.jaspar import jaspar_core
from chipmotif.known.identity import Factors
from chipmotif.known.matching import KnownMotifs
from chipmotif.render.print import logos
from chipmotif.render.print.labels import match_label, significance
from chipmotif.render.print.output import pages
from chipmotif.render.print.sheet import MARGIN, Sheet
from chipmotif.render.print.style import DOUBLE, GREY, SMALL
from chipmotif.results.model import Json, MotifResult, SearchResult

ROWS_A_PAGE = 13
_PREDICTED, _KNOWN, _ROOM, _HEIGHT = 48.0, 118.0, 62.0, 9.0
_COLUMNS = ("experiment", "motif", "logo", "name", *logos.MATRIX_COLUMNS)


def logo_tables(searches: Sequence[SearchResult], factors: Sequence[str]) -> Iterator[Sheet]:
    for name, rows in pages("logo_table", list(zip(searches, factors, strict=True)), ROWS_A_PAGE):
        sheet = Sheet(name, DOUBLE, "Motifs predicted by cERMIT, against known motifs", _COLUMNS)
        for x, heading in ((MARGIN, "Experiment"), (_PREDICTED, "Predicted"), (_KNOWN, "Known")):
            sheet.label(x, sheet.y + 1.5, heading)
        sheet.y += 4
        for search, factor in rows:
            sheet.rule()
            name_end = sheet.text(MARGIN, sheet.y, search.name, _PREDICTED - logos.SCALE_ROOM - MARGIN - 1)
            sheet.y = max(name_end, _draw_pair(sheet, search, factor)) + 1
        sheet.rule()
        sheet.paragraph(
            "Each experiment's first motif. The known motif is the named factor's if it has one,"
            " and else the best match. The two are aligned from their scales."
        )
        yield sheet


@functools.cache
def _jaspar_factors() -> Factors:
    return Factors(jaspar_core())


def known_for(motif: MotifResult, factor: str, in_jaspar: bool) -> Json | None:
    """The factor's own motif, however unlike it is, since the table should show a miss as one."""
    if in_jaspar and (indexes := _jaspar_factors().own(factor)):
        known = KnownMotifs(jaspar_core().subset(np.isin(np.arange(len(jaspar_core().ids)), indexes)), True)
        return match_details(motif.id, next(known.nearest(motif.matrix)))
    own = [match for match in motif.matches if factor.casefold() in match["match"].casefold().split("::")]
    return next(iter(own or motif.matches), None)


def _draw_pair(sheet: Sheet, search: SearchResult, factor: str) -> float:
    """Returns where the row ends."""
    if not search.motifs:
        return sheet.text(_PREDICTED, sheet.y, search.why_empty, sheet.right - _PREDICTED, colour=GREY)
    motif = search.motifs[0]
    in_jaspar = not search.rna and not search.run.parameters["search"]["known_motifs"]
    match = known_for(motif, factor, in_jaspar)
    start, match_start, span = logos.aligned(motif, match)
    column, below = logos.fitted(span, _ROOM), sheet.y + _HEIGHT + 0.8
    logos.draw_scale(sheet, _PREDICTED, sheet.y, _HEIGHT)
    logos.draw_logo(sheet, motif.matrix, _PREDICTED + start * column, sheet.y, column, _HEIGHT, search.rna)
    end = sheet.text(_PREDICTED, below, f"Score {motif.score:.1f}, {significance(motif)}", _ROOM, SMALL, GREY)
    labels = [search.name, motif.id]
    sheet.rows += [[*labels, "found", motif.consensus, *cells] for cells in logos.matrix_rows(motif.matrix)]
    if not match:
        sheet.text(_KNOWN, sheet.y + 3, "No known match.", _ROOM, colour=GREY)
        return end
    logos.draw_scale(sheet, _KNOWN, sheet.y, _HEIGHT)
    logos.draw_logo(sheet, match["matrix"], _KNOWN + match_start * column, sheet.y, column, _HEIGHT, search.rna)
    known = logos.matrix_rows(match["matrix"], match["offset"])
    sheet.rows += [[*labels, "known", match["match"], *cells] for cells in known]
    return max(end, sheet.text(_KNOWN, below, match_label(match), _ROOM, SMALL, GREY))


def of_search(search: SearchResult) -> Iterator[Sheet]:
    return logo_tables([search], [search.name])


def of_panel(searches: Mapping[str, SearchResult], factors: Sequence[str], grades: Sequence[Json]) -> Iterator[Sheet]:
    return logo_tables(list(searches.values()), factors)
