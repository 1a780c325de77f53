"""One figure and its data. Things are placed by hand, since a layout engine would draw each figure twice more."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path as Outline
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Affine2D

from chipmotif.formats import tables
from chipmotif.render.print.style import BODY, GREY, INK, POINT, SMALL, TITLE, line_height, wrapped

MARGIN = 2.0
AXIS_ROOM = 15.0  # left of a plot, for its ticks and label
_INCH = 25.4

Point = tuple[float, float]


class Sheet:
    """Places are millimetres from the top left corner. The page ends at `y`, which moves down as it is filled."""

    def __init__(self, name: str, width: float, title: str, columns: Sequence[str]) -> None:
        self.name, self.width, self.columns = name, width, columns
        self.rows: list[Sequence[Any]] = []
        self.figure = Figure()
        self.y, self.right = MARGIN, width - MARGIN
        self._to_inches = Affine2D()  # set once the height is known
        self._transform = self._to_inches + self.figure.dpi_scale_trans
        self._boxes: list[tuple[Axes, tuple[float, float, float, float]]] = []
        self.paragraph(title, TITLE, INK)
        self.y += 1

    def label(self, x: float, y: float, text: str, size: float = BODY, colour: str = INK, **style: Any) -> None:
        """One line, whose middle is at `y` unless it is rotated."""
        if "rotation" not in style:
            y += 0.36 * size * POINT
        self.figure.text(
            x, y, text, size=size, color=colour, transform=self._transform, rotation_mode="anchor", **style
        )

    def text(
        self, x: float, y: float, text: str, width: float, size: float = BODY, colour: str = INK, **style: Any
    ) -> float:
        """Wrapped text from `y` down. Returns where it ends."""
        for line in wrapped(text, width, size):
            self.label(x, y + line_height(size) / 2, line, size, colour, **style)
            y += line_height(size)
        return y

    def paragraph(self, text: str, size: float = SMALL, colour: str = GREY) -> None:
        self.y = self.text(MARGIN, self.y, text, self.right - MARGIN, size, colour) + 1

    def explain(self, reason: str) -> "Sheet":
        """Why there is nothing to draw."""
        self.paragraph(reason, BODY)
        return self

    def lines(self, runs: Iterable[Sequence[Point]], colour: str = INK, width: float = 0.5) -> None:
        self._patch([Outline(run) for run in runs], fill=False, edgecolor=colour, linewidth=width)

    def shapes(self, outlines: Sequence[Outline], colour: Any) -> None:
        self._patch(outlines, facecolor=colour, linewidth=0)

    def boxes(self, boxes: Iterable[tuple[float, float, float, float]], colour: Any) -> None:
        """Each is left, top, width and height."""
        corners = ([(x, y), (x + w, y), (x + w, y + h), (x, y + h), (x, y)] for x, y, w, h in boxes)
        self.shapes([Outline(points, closed=True) for points in corners], colour)

    def _patch(self, outlines: Sequence[Outline], **style: Any) -> None:
        if outlines:
            joined = Outline.make_compound_path(*outlines)
            self.figure.add_artist(PathPatch(joined, transform=self._transform, **style))

    def rule(self) -> None:
        self.lines([[(MARGIN, self.y), (self.right, self.y)]], GREY, 0.3)
        self.y += 1.5

    def axes(self, x: float, y: float, width: float, height: float, x_label: str, y_label: str) -> Axes:
        axes = self.figure.add_axes((0, 0, 1, 1))
        self._boxes.append((axes, (x, y, width, height)))
        axes.patch.set_visible(False)
        # With places given, matplotlib need not measure every tick to find them.
        axes.set_title("", y=1)
        axes.set_xlabel("\n".join(wrapped(x_label, width + 4)))
        axes.set_ylabel("\n".join(wrapped(y_label, height + 4)))
        axes.xaxis.set_label_coords(0.5, -5 / height)
        axes.yaxis.set_label_coords(-9.5 / width, 0.5)
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        return axes

    def raster(self, x: float, y: float, width: float, height: float, cells: Any, **style: Any) -> None:
        """An image with one pixel for each cell, which keeps a vector file small."""
        axes = self.axes(x, y, width, height, "", "")
        axes.imshow(cells, aspect="auto", interpolation="none", **style)
        axes.set_axis_off()

    def plot(self, x_label: str, y_label: str, height: float = 48) -> Axes:
        """Axes across the page."""
        axes = self.axes(AXIS_ROOM, self.y + 1, self.right - AXIS_ROOM - 3, height, x_label, y_label)
        self.y += height + 11
        return axes

    def key(self, text: str, **style: Any) -> None:
        """One entry of a legend, under the plot, where it hides no data. `style` is that of the line."""
        middle = self.y + line_height(SMALL) / 2
        sample = Line2D([MARGIN + 0.5, MARGIN + 3.5, MARGIN + 6.5], [middle] * 3, markevery=[1], **style)
        sample.set_transform(self._transform)
        self.figure.add_artist(sample)
        self.y = self.text(MARGIN + 8, self.y, text, self.right - MARGIN - 8, SMALL) + 0.4

    def finished(self) -> Figure:
        height = self.y + MARGIN / 2
        self.figure.set_size_inches(self.width / _INCH, height / _INCH)
        self._to_inches.clear().scale(1, -1).translate(0, height).scale(1 / _INCH)
        for axes, (x, y, w, h) in self._boxes:
            axes.set_position((x / self.width, 1 - (y + h) / height, w / self.width, h / height))
        return self.figure

    def save(self, folder: Path) -> None:
        figure = self.finished()
        figure.savefig(folder / f"{self.name}.pdf", metadata={"CreationDate": None})
        figure.savefig(folder / f"{self.name}.svg", metadata={"Date": None})
        table = {column: [row[i] for row in self.rows] for i, column in enumerate(self.columns)}
        tables.write_table(folder / f"{self.name}.tsv", table)
