"""The figures of an experiment's reads around its peaks, and of the bases around its sites."""

from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.colors import to_rgb
from matplotlib.ticker import MaxNLocator

from chipmotif.coverage import profiles
from chipmotif.render.change_colours import CHANGES
from chipmotif.render.logos import COLOURS
from chipmotif.render.print import logos
from chipmotif.render.print.labels import motif_label
from chipmotif.render.print.output import pages
from chipmotif.render.print.sheet import AXIS_ROOM, MARGIN, Sheet
from chipmotif.render.print.style import DOUBLE, GREY, PALE, SERIES, SINGLE, SMALL, colour
from chipmotif.results.signal import LibrarySignal, Signal

UNIT = "Fragments per bp in 20 million"
_LIBRARIES_A_PAGE, _LIBRARIES_IN_A_COLUMN = 7, 2
_PROFILE_HEIGHT, _MAP_HEIGHT, _LEAST_BLOCK, _GAP = 20.0, 70.0, 4.0, 4.0
_SATURATED_PERCENT = 99  # of the cells lie within the colour scale, so that a few tall peaks do not pale the rest
_MOST_SITE_ROWS = 500  # more would be thinner than a printed line
_ENDS_A_WINDOW, _WIDEST_WINDOW = 50, 25  # ends and bases; chance moves a count of 50 by a seventh


def signal_figures(signal: Signal) -> Iterator[Sheet]:
    yield sequence_figure(signal)
    if signal.libraries:
        yield from heat_map_figures(signal)
        yield footprint_figure(signal)
        yield fingerprint_figure(signal)


def heat_map_figures(signal: Signal) -> Iterator[Sheet]:
    """All pages share their scales."""
    columns = ("experiment", "sample", "group", "first_rank", "last_rank", *map(str, profiles.DISTANCES))
    for name, libraries in pages("signal", signal.libraries, _LIBRARIES_A_PAGE):
        width = SINGLE if len(libraries) <= _LIBRARIES_IN_A_COLUMN else DOUBLE
        sheet = Sheet(name, width, f"{signal.name}: signal around the summits", columns)
        yield _heat_maps(sheet, signal, libraries) if signal.groups else sheet.explain("There are no peaks.")


def _means(signal: Signal, library: LibrarySignal) -> list[np.ndarray]:
    return [np.average(rows, 0, np.diff(edges)) for rows, edges in zip(library.rows, signal.edges)]


def _heat_maps(sheet: Sheet, signal: Signal, libraries: Sequence[LibrarySignal]) -> Sheet:
    darkest = max(float(np.percentile(np.vstack(one.rows), _SATURATED_PERCENT)) for one in signal.libraries) or 1.0
    highest = max(mean.max() for one in signal.libraries for mean in _means(signal, one)) or 1.0
    step = min((sheet.right - AXIS_ROOM + _GAP) / len(libraries), 45)
    width, lefts = step - _GAP, [AXIS_ROOM + place * step for place in range(len(libraries))]
    top = 1 + max(sheet.text(x, sheet.y, one.label, width, SMALL) for x, one in zip(lefts, libraries))
    shades = [colour(at) if group.sign is None else CHANGES[group.sign] for at, group in enumerate(signal.groups)]
    sizes = np.array([len(group.peaks) for group in signal.groups])
    heights = np.maximum(_MAP_HEIGHT * sizes / sizes.sum(), _LEAST_BLOCK)
    tops = top + _PROFILE_HEIGHT + 2 + np.cumsum([0, *(heights + 1)])
    for x, library in zip(lefts, libraries):
        is_first = library is libraries[0]
        axes = sheet.axes(x, top, width, _PROFILE_HEIGHT, "", "Mean signal" * is_first)
        for shade, mean in zip(shades, _means(signal, library)):
            axes.plot(profiles.DISTANCES, mean, color=shade)
        axes.set(xlim=(-profiles.REACH, profiles.REACH), ylim=(0, 1.05 * highest), xticks=[])
        axes.yaxis.set_major_locator(MaxNLocator(3))
        axes.tick_params(labelleft=is_first)
        for group, edges, rows, y, height in zip(signal.groups, signal.edges, library.rows, tops, heights):
            sheet.raster(x, y, width, height, rows, cmap="Blues", vmin=0, vmax=darkest)
            ranks = zip((edges[:-1] + 1).tolist(), edges[1:].tolist(), rows.round(4).tolist())
            sheet.rows += [[signal.name, library.name, group.title, first, last, *row] for first, last, row in ranks]
        reach = f"{profiles.REACH / 1000:g}"
        for share, text, side in ((0, f"\u2212{reach}", "left"), (0.5, "0", "center"), (1, f"{reach} kb", "right")):
            sheet.label(x + share * width, tops[-1] + 1, text, SMALL, ha=side)
    for shade, y, height in zip(shades, tops, heights):
        sheet.boxes([(AXIS_ROOM - 2.5, y, 1.5, height)], shade)
    sheet.label(AXIS_ROOM - 4, (tops[0] + tops[-1]) / 2, "Strongest first", SMALL, ha="center", rotation=90)
    sheet.y = tops[-1] + 4
    sheet.raster(AXIS_ROOM, sheet.y, 20, 2, np.linspace([0], [1], 64).T, cmap="Blues")
    sheet.label(AXIS_ROOM - 1, sheet.y + 1, "0", SMALL, ha="right")
    sheet.label(AXIS_ROOM + 21, sheet.y + 1, f"\u2265 {darkest:.3g} {UNIT.lower()}", SMALL)
    sheet.y += 4
    for shade, group in zip(shades, signal.groups):
        sheet.key(f"{group.title}: {len(group.peaks):,}", color=shade)
    if signal.motif:
        sheet.paragraph(motif_label(signal.motif))
    if signal.note:
        sheet.paragraph(signal.note)
    if sizes.sum() > sum(len(edges) - 1 for edges in signal.edges):
        sheet.paragraph("A row is the mean of peaks of neighbouring ranks.")
    return sheet


def footprint_figure(signal: Signal) -> Sheet:
    columns = ("experiment", "sample", "distance", "same_strand", "other_strand")
    sheet = Sheet("footprint", SINGLE, f"{signal.name}: 5' ends around the sites", columns)
    if not (signal.motif and len(signal.site_bases)):
        return sheet.explain(signal.why_no_sites)
    axes = sheet.plot("Distance from the site's middle, along its strand (bp)", "5' ends per site in 20 million")
    half = signal.motif.width // 2
    axes.axvspan(-half - 0.5, signal.motif.width - half - 0.5, color=PALE, linewidth=0)
    chip = [one for one in signal.libraries if not one.is_control]
    per_base = max(sum(one.counted_ends for one in chip), 1) / chip[0].ends.size
    window = np.ones(min(int(_ENDS_A_WINDOW / per_base) | 1, _WIDEST_WINDOW))

    def smoothed(ends: np.ndarray) -> np.ndarray:
        return np.convolve(ends, window, "same") / np.convolve(np.ones(len(ends)), window, "same")

    for ends, shade, strand in zip(np.mean([one.ends for one in chip], axis=0), SERIES, ("the site's", "the other")):
        axes.plot(profiles.END_DISTANCES, smoothed(ends), color=shade, linewidth=0.8)
        sheet.key(f"Reads on {strand} strand", color=shade)
    if controls := [one.ends for one in signal.libraries if one.is_control]:
        axes.plot(profiles.END_DISTANCES, smoothed(np.mean(controls, axis=(0, 1))), color=GREY, linewidth=0.4)
        sheet.key("The control, for either strand", color=GREY)
    axes.set(xlim=(-profiles.END_REACH, profiles.END_REACH), ylim=(0, None))
    over = f", over windows of {len(window)} bp" * (len(window) > 1)
    sheet.paragraph(f"The band is {motif_label(signal.motif)}. Each curve is the mean of the libraries{over}.")
    for one in signal.libraries:
        sheet.rows += [
            [signal.name, one.name, *row] for row in zip(profiles.END_DISTANCES.tolist(), *one.ends.tolist())
        ]
    return sheet


def fingerprint_figure(signal: Signal) -> Sheet:
    sheet = Sheet("fingerprint", SINGLE, f"{signal.name}: fingerprint", ("experiment", "sample", "bins", "fragments"))
    axes = sheet.plot(f"Share of the bins of {profiles.FINGERPRINT_BIN} bp, emptiest first", "Share of the fragments")
    axes.plot([0, 1], [0, 1], color=GREY, linestyle=":", linewidth=0.8)
    for index, one in enumerate(signal.libraries):
        style = "--" if one.is_control else "-"
        axes.plot(*one.fingerprint, color=colour(index), linestyle=style, clip_on=False)
        sheet.key(one.label, color=colour(index), linestyle=style)
        sheet.rows += [[signal.name, one.name, *point] for point in np.transpose(one.fingerprint).tolist()]
    axes.set(xlim=(0, 1), ylim=(0, 1))
    sheet.paragraph("A good ChIP rises steeply at the right. A shallow library has empty bins, and so starts late.")
    return sheet


def sequence_figure(signal: Signal) -> Sheet:
    sheet = Sheet(
        "sequences", SINGLE, f"{signal.name}: bases around the sites", ("experiment", "motif", "rank", "bases")
    )
    count, length = signal.site_bases.shape
    if not (signal.motif and count):
        return sheet.explain(signal.why_no_sites)
    ranks = np.linspace(0, count - 1, min(count, _MOST_SITE_ROWS)).round().astype(int)
    bases = np.minimum(signal.site_bases[ranks], 4)
    left = MARGIN + logos.SCALE_ROOM
    column = (sheet.right - left) / length
    logos.draw_scale(sheet, left + signal.flank * column, sheet.y + 0.5, 9)
    logos.draw_logo(sheet, signal.motif.matrix, left + signal.flank * column, sheet.y + 0.5, column, 9, False)
    top, height = sheet.y + 11, min(_MAP_HEIGHT, max(1.5 * len(ranks), 18))
    shades = np.array([to_rgb(COLOURS.get(letter, "white")) for letter in "ACGTN"])
    sheet.raster(left, top, sheet.right - left, height, shades[bases])
    sheet.label(left - 1.5, top + height / 2, "Best site first", SMALL, ha="center", rotation=90)
    sheet.y = top + height + 1.5
    for place, letter in enumerate("ACGT"):
        sheet.boxes([(left + 9 * place, sheet.y, 2.4, 2.4)], COLOURS[letter])
        sheet.label(left + 9 * place + 3.2, sheet.y + 1.2, letter, SMALL)
    sheet.y += 4
    shown = f"{len(ranks):,} of the {count:,} sites, at even steps" if len(ranks) < count else f"all {count:,} sites"
    sheet.paragraph(
        f"{motif_label(signal.motif)}. A row is a peak's best site and {signal.flank} bp on each side: {shown}."
    )
    words = ("".join(row) for row in np.array(list("ACGTN"))[bases])
    sheet.rows += [[signal.name, signal.motif.id, rank + 1, word] for rank, word in zip(ranks.tolist(), words)]
    return sheet
