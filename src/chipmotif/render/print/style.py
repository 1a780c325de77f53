"""The one style of all figures, and the size of text in it. Lengths are millimetres and type sizes points."""

import contextlib
import io
import re
import string
import warnings
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
from fontTools import subset
from fontTools.ttLib import TTFont
from matplotlib.ft2font import FT2Font, LoadFlags

SINGLE, DOUBLE = 89.0, 183.0  # journal columns
TITLE, BODY, SMALL = 8.0, 7.0, 6.0
POINT = 25.4 / 72
LEADING = 1.3
INK, GREY, PALE = "#000000", "#595959", "#DDDDDD"
SERIES = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")  # Okabe and Ito
MARKERS = "os^Dvp*"

_FONT_FILE = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")
_COMMON_LETTERS = set(
    string.printable + "\u2212\u00d7\u00b1\u2264\u2265\u2026\u2013"
)  # with the signs of axes and labels
_SETTINGS = {
    "font.family": "DejaVu Sans",  # it comes with matplotlib, so every machine has the same
    "font.size": BODY,
    "text.parse_math": False,
    "text.hinting": "none",
    "svg.fonttype": "none",
    "svg.hashsalt": "chipmotif",
    "pdf.fonttype": 42,
    "axes.linewidth": 0.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-9, 12),
    "lines.linewidth": 1.0,
    "lines.markersize": 3.0,
    "lines.markeredgewidth": 0.0,
    **{
        f"{axis}tick.{key}": value
        for axis in "xy"
        for key, value in {"labelsize": SMALL, "major.width": 0.5, "major.size": 2.5, "major.pad": 2}.items()
    },
}


@contextlib.contextmanager
def styled() -> Iterator[None]:
    """Figures are made and saved within this, where the user's matplotlibrc has no say."""
    settings: Any = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"} | _SETTINGS
    with matplotlib.rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")  # `lacking` lets the caller say it once
        yield


@cache
def _font_bytes(whole: bool) -> bytes:
    saved = io.BytesIO()
    with TTFont(_FONT_FILE, recalcTimestamp=False) as font:
        for table in ("FFTM", "GDEF", "GPOS", "GSUB", "MATH", "kern"):
            if table in font:
                del font[table]
        if not whole:
            options = subset.Options(glyph_names=True, notdef_outline=True, name_IDs=["*"], name_legacy=True)
            subsetter = subset.Subsetter(options)
            subsetter.populate(unicodes=map(ord, _COMMON_LETTERS))
            subsetter.subset(font)
        font.save(saved)
    return saved.getvalue()


def plain_font(letters: set[str], folder: Path) -> Path:
    """A copy of the font in `folder` that can draw `letters`.

    Embedding the whole font takes most of a PDF's time. So the copy has no tables of kerning and ligatures, and only
    the common letters if those will do.
    """
    whole = not letters <= _COMMON_LETTERS
    path = folder / ("whole" if whole else "common") / _FONT_FILE.name
    if not path.exists():
        path.parent.mkdir()
        path.write_bytes(_font_bytes(whole))
    return path


def colour(index: int) -> str:
    return SERIES[index % len(SERIES)]


def marker(index: int) -> str:
    return MARKERS[index % len(MARKERS)]


@cache
def _font() -> FT2Font:
    font = FT2Font(str(_FONT_FILE))
    font.set_size(100, 72)
    return font


def lacking(text: str) -> set[str]:
    """The characters that the font cannot draw."""
    return {letter for letter in set(text) - {"\n"} if not _font().get_char_index(ord(letter))}


@cache
def _ems(letter: str) -> float:
    if lacking(letter):
        return 1.2
    return _font().load_char(ord(letter), LoadFlags.NO_HINTING).linearHoriAdvance / 65536 / 100


def text_width(text: str, size: float = BODY) -> float:
    return sum(map(_ems, text.replace("\n", " "))) * size * POINT


def line_height(size: float = BODY) -> float:
    return size * POINT * LEADING


def wrapped(text: str, width: float, size: float = BODY) -> list[str]:
    """Lines that fit. Nothing is cut off: a word that is too long goes on in the next line."""
    lines = [""]
    # XML cannot hold control characters.
    for word in re.findall(r"[^ _]*[ _]|[^ _]+", re.sub(r"[\x00-\x1f\ufffe\uffff]", " ", text)):
        for piece in [word] if text_width(word.rstrip(), size) <= width else word:
            if lines[-1] and text_width((lines[-1] + piece).rstrip(), size) > width:
                lines.append("")
            lines[-1] += piece
    return [line.rstrip() for line in lines]
