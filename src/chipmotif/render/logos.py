"""Sequence logos as the page and the figures share them: their letters, colours and stacking."""

import re
from collections.abc import Iterator
from functools import cache

import numpy as np
from markupsafe import Markup

from chipmotif.model.motif import information

# Each letter fills a square of 100.
GLYPHS = {
    "A": "M0 100L39 0H61L100 100H78L69 75H31L22 100ZM37 58H63L50 22Z",
    "C": "M100 28C92 8 75 0 53 0C20 0 0 20 0 50S20 100 53 100C75 100 92 92 100 72L80 66C75 78 66 83 53 83"
    "C33 83 22 70 22 50S33 17 53 17C66 17 75 22 80 34Z",
    "G": "M98 26C90 8 74 0 53 0C20 0 0 20 0 50S20 100 53 100C72 100 88 94 100 85V47H52V63H79V76C72 81 63 83 53 83"
    "C33 83 22 70 22 50S33 17 53 17C65 17 74 22 78 32Z",
    "T": "M0 0H100V17H61V100H39V17H0Z",
    "U": "M0 0H22V60C22 77 33 83 50 83S78 77 78 60V0H100V62C100 88 80 100 50 100S0 88 0 62Z",
}
COLOURS = {"A": "#009E73", "C": "#0072B2", "G": "#E69F00", "T": "#D55E00", "U": "#D55E00"}
COLUMN_WIDTH, BIT_HEIGHT = 13, 21
MIN_END_BITS = 0.25
_UNITS = 8  # a small logo's coordinates are whole eighths of a pixel
_LEAST_SHOWN, _LEAST_LEGIBLE = (
    0.3,
    2.0,
)  # pixels of height; between them, a letter looks like a line and is drawn as one


def letters(matrix: np.ndarray, rna: bool) -> Iterator[tuple[int, str, float, float]]:
    """The column of each letter of a logo, the letter, and its top and its height in bits. The tallest is on top."""
    for column, heights in enumerate(matrix * information(matrix)[:, None]):
        order = np.argsort(heights, kind="stable")
        for base, top in zip(order.tolist(), np.cumsum(heights[order]).tolist()):
            yield column, ("ACGU" if rna else "ACGT")[base], top, float(heights[base])


@cache
def _strokes(letter: str) -> list[tuple[str, list[tuple[int, float]]]]:
    """The commands of a glyph. Each number comes with its axis, 0 for x, as a share of the glyph's square."""
    return [
        (command, [(int(command == "V" or i % 2), int(number) / 100) for i, number in enumerate(numbers.split())])
        for command, numbers in re.findall(r"([A-Z])([\d ]*)", GLYPHS[letter])
    ]


def _outline(letter: str, corner: tuple[int, int], size: tuple[int, int]) -> str:
    if size[1] < _LEAST_LEGIBLE * _UNITS:
        return f"M{corner[0]} {corner[1]}h{size[0]}v{round(0.7 * size[1])}h-{size[0]}Z"
    return "".join(
        command + " ".join([str(corner[axis] + round(share * size[axis])) for axis, share in numbers])
        for command, numbers in _strokes(letter)
    )


def logo_svg(matrix: np.ndarray, rna: bool, label: str) -> Markup:
    """A small logo without its faint ends. The page's script draws the large logos.

    Each base is one path. With an element for each letter, a page of a thousand logos takes seconds to open.
    """
    bits = information(matrix)
    shown = np.flatnonzero(bits >= min(MIN_END_BITS, bits.max()))
    matrix, outlines = matrix[shown[0] : shown[-1] + 1], dict.fromkeys(GLYPHS, "")
    for column, letter, top, size in letters(matrix, rna):
        if size * BIT_HEIGHT > _LEAST_SHOWN:
            corner = column * COLUMN_WIDTH * _UNITS, round((2 - top) * BIT_HEIGHT * _UNITS)
            outlines[letter] += _outline(
                letter, corner, ((COLUMN_WIDTH - 1) * _UNITS, round(size * BIT_HEIGHT * _UNITS))
            )
    paths = "".join(
        f'<path fill="{COLOURS[letter]}" d="{outline}"/>' for letter, outline in outlines.items() if outline
    )
    width, height = len(matrix) * COLUMN_WIDTH, 2 * BIT_HEIGHT
    opening = Markup(
        '<svg class="small-logo" role="img" aria-label="{}" width="{}" viewBox="0 0 {} {}" fill-rule="evenodd">'
    )
    return opening.format(label, width, width * _UNITS, height * _UNITS) + Markup(paths + "</svg>")
