"""What differential.html draws, and the methods paragraph's sentences on differential binding."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from chipmotif.render.change_colours import CHANGES, correlation_colour, experiment_colour
from chipmotif.render.html.motif_methods import account_of
from chipmotif.results.differential import DIRECTIONS, LEVEL, Differential, Likeness
from chipmotif.results.study import Study

MOST_LIBRARIES = 40  # with more, the table of correlations would be most of the page
_GRID = 120  # points that lie nearer than this share of an axis would hide each other


@dataclass(frozen=True)
class Scale:
    """From values to the pixels of one axis."""

    low: float
    high: float
    first: float
    last: float

    @classmethod
    def around(cls, values: Any, first: float, last: float) -> "Scale":
        low, high = float(np.min(values)), float(np.max(values))
        margin = max(0.08 * (high - low), 0.05)
        return cls(low - margin, high + margin, first, last)

    def __call__(self, value: float) -> float:
        return round(self.first + (value - self.low) / (self.high - self.low) * (self.last - self.first), 1)

    def ticks(self) -> list[tuple[float, str]]:
        unit = 10 ** math.floor(math.log10((self.high - self.low) / 7))
        step = next(unit * times for times in (1, 2, 5, 10) if (self.high - self.low) / (unit * times) <= 7)
        values = (step * count for count in range(math.ceil(self.low / step), math.floor(self.high / step) + 1))
        return [(self(value), f"{value:g}") for value in values]

    def log_ticks(self) -> list[tuple[float, str]]:
        steps = (1, 2, 5) if self.high - self.low < 2.5 else (1,)
        values = (times * 10.0**power for power in range(-2, 9) for times in steps)
        return [(self(math.log10(one)), f"{one:,.8g}") for one in values if self.low <= math.log10(one) <= self.high]


def _scales(xs: Any, ys: Any) -> tuple[Scale, Scale]:
    return Scale.around(xs, 50, 450), Scale.around(ys, 260, 10)  # the frame in differential.html


def _ma_plot(test: Differential) -> dict[str, Any]:
    points = test.plotted(_GRID)
    every = np.concatenate(list(points.values()))
    counts = np.append(every[:, 0], every[:, 0].mean() + np.array([-0.4, 0.4]))  # room for two ticks
    x, y = _scales(counts, np.append(every[:, 1], [-1, 1]))
    dots = {CHANGES[sign]: "".join(f"M{x(a)} {y(b)}h0" for a, b in own.tolist()) for sign, own in points.items()}
    return {"x": x.log_ticks(), "y": y.ticks(), "zero": y(0), "dots": dots}


def _components(likeness: Likeness) -> dict[str, Any]:
    x, y = _scales(*zip(*likeness.components))
    return {"x": x.ticks(), "y": y.ticks(), "places": [(x(a), y(b)) for a, b in likeness.components]}


def differential_section() -> dict[str, Any]:
    return {
        "directions": DIRECTIONS,
        "colours": CHANGES,
        "ma_plot": _ma_plot,
        "components": _components,
        "experiment_colour": experiment_colour,
        "correlation_colour": correlation_colour,
        "most_libraries": MOST_LIBRARIES,
    }


def differential_methods(study: Study) -> Iterator[str]:
    if not (study.changes and study.likeness):
        return
    yield (
        f"For each compared pair, peaks were called on all its libraries together, and fragments were counted in"
        f" {study.likeness.length:,} bp around their summits."
    )
    tests = [one.test for one in study.changes.values()]
    yield f"Counts were normalised by {' or '.join(dict.fromkeys(test.basis for test in tests))}."
    if tested := [test.about for test in tests if test.tested]:
        batches = ", with the batch as a covariate" * any(about["batches"] for about in tested)
        yield (
            f"Differential binding was tested by the Wald test of {tested[0]['tested_with']} (Muzellec et al. 2023)"
            f"{batches}, at a false discovery rate of {LEVEL:g}."
        )
    if searched := [one.first for one in study.changed_sets if one.first.searched]:
        yield (
            "The sites of each direction were searched against other sites of like strength, with the Wald"
            f" statistic as evidence, by {account_of(study, searched[0])}."
        )
