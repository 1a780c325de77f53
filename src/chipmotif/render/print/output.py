"""Writing a folder of figures."""

import tempfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TypeVar

from matplotlib.text import Text

from chipmotif import messages
from chipmotif.errors import PathLike
from chipmotif.formats import files
from chipmotif.render.print import style
from chipmotif.render.print.sheet import Sheet

Item = TypeVar("Item")


def write_figures(folder: PathLike, sheets: Iterable[Sheet]) -> None:
    """`sheets` must be lazy, so that they are drawn in the style, and one at a time."""
    undrawn: set[str] = set()
    with style.styled(), tempfile.TemporaryDirectory() as fonts, files.atomic_folder(folder) as partial:
        for sheet in sheets:
            texts = sheet.finished().findobj(Text)
            written = "".join(text.get_text() for text in texts)
            font = style.plain_font(set(written), Path(fonts))
            for text in texts:
                text.get_fontproperties().set_file(font)
            undrawn |= style.lacking(written)
            sheet.save(partial)
    if undrawn:
        messages.warn(f"The figures' font lacks {' '.join(sorted(undrawn))}. The SVGs keep them; the PDFs show boxes.")


def pages(name: str, items: Sequence[Item], size: int) -> Iterator[tuple[str, Sequence[Item]]]:
    """Evenly filled pages of at most `size` items, each with its figure's name: `name`, `name-2` and so on."""
    count = -(-len(items) // size)
    for page in range(count):
        yield (
            f"{name}-{page + 1}" if page else name,
            items[page * len(items) // count : (page + 1) * len(items) // count],
        )
