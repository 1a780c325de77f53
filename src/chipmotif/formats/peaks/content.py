"""What a column holds, judged from its cells and from the peaks beside them."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from chipmotif.formats import tables
from chipmotif.formats.peaks.frames import MAX_COORDINATE, REGION, STRANDS, Frame, position
from chipmotif.model.intervals import Intervals

NEARLY_ALL = 0.9  # leaves room for a few rows that were clipped or edited
ENOUGH_ROWS = 10  # fewer rows show a pattern by chance
_SAMPLED_ROWS = 1000
_FAR_FROM_ORIGIN = 1000  # nearer to a contig's start, coordinates are as small as scores
_MOST_OVERLAPS = 20  # a count of overlapping features stays below this, and a count of reads does not


@dataclass(frozen=True)
class Column:
    """One column in a sample of the rows. The properties that answer yes or no are the words of `layouts.UNNAMED`."""

    texts: list[str]
    peaks: Intervals  # of the same rows, with their coordinates as typed

    @cached_property
    def filled(self) -> list[str]:
        return [text for text in self.texts if text.casefold() not in tables.MISSING]

    @cached_property
    def values(self) -> np.ndarray:
        """NaN where a cell is no number."""
        return np.array([tables.number(text) for text in self.texts], float)

    @cached_property
    def positions(self) -> np.ndarray:
        """The cells as coordinates, in which commas separate thousands."""
        return np.array([position(text) for text in self.texts], float)

    @cached_property
    def known(self) -> np.ndarray:
        return self.values[np.isfinite(self.values)]

    @property
    def anything(self) -> bool:
        return True

    @property
    def number(self) -> bool:
        """Numbers, or nothing at all."""
        return 2 * int((~np.isnan(self.values)).sum()) > len(self.filled) or not self.filled

    @property
    def name(self) -> bool:
        return not self.number or not self.filled or self.serial

    @property
    def integer(self) -> bool:
        return self.number and bool((self.known == self.known.round()).all())

    @property
    def fraction(self) -> bool:
        return self.number and not self.integer

    @property
    def count(self) -> bool:
        return self.integer and len(self.known) > 0 and self.known.min() >= 0

    @property
    def reads(self) -> bool:
        """Counts that are large and varied enough to be of reads."""
        varied = len(np.unique(self.known)) >= ENOUGH_ROWS
        return self.count and varied and self.known.max() > _MOST_OVERLAPS

    @property
    def flag(self) -> bool:
        return self.count and self.known.max() <= 1

    @property
    def probability(self) -> bool:
        return self.number and len(self.known) > 0 and self.known.min() >= 0 and self.known.max() <= 1

    @property
    def p_value(self) -> bool:
        """Probabilities that are mostly significant and span orders of magnitude, as no measure of signal does."""
        if not self.probability or not (positive := self.known[self.known > 0]).size:
            return False
        return bool(np.median(self.known) <= 0.05 and positive.min() < min(1e-4, positive.max() / 100))

    @property
    def serial(self) -> bool:
        """Row numbers, perhaps with the gaps that filtering leaves."""
        steps = np.diff(self.known)
        if not self.count or len(self.known) < ENOUGH_ROWS or steps.min() <= 0:
            return False
        # A score rises from row to row only in a file that is sorted by it, and so not by position.
        by_position = (np.diff(self.peaks.starts) > 0).mean() >= NEARLY_ALL
        return bool(steps.max() <= steps.min() + 1 or by_position)

    @property
    def capped(self) -> bool:
        """BED's own score, which is cut off at 1,000."""
        return self.count and self.known.max() == 1000 and (self.known == 1000).sum() > 1

    @property
    def strands(self) -> bool:
        return all(set(text.split(",")) <= set(STRANDS) for text in self.texts)

    @property
    def regions(self) -> bool:
        return all(REGION.fullmatch(text.partition(",")[0]) for text in self.texts)

    @property
    def strand(self) -> bool:
        return all(text in STRANDS for text in self.filled)

    @property
    def colour(self) -> bool:
        return all(re.fullmatch(r"0|\d+,\d+,\d+|#\w{6}|\d{5,9}", text) for text in self.filled)

    @property
    def region(self) -> bool:
        return bool(self.filled) and all(map(REGION.fullmatch, self.filled))

    @property
    def width(self) -> bool:
        """The peaks' lengths, with or without their last base."""
        return self.inclusive_width or bool((self.positions == self.peaks.lengths).all())

    @property
    def inclusive_width(self) -> bool:
        """The lengths of peaks whose starts count from 1."""
        return bool((self.positions == self.peaks.lengths + 1).mean() >= NEARLY_ALL)

    def _near(self, values: np.ndarray) -> bool:
        """Whether `values` follow the peaks along the genome, as the coordinates of nearby features do."""
        given = np.isfinite(values) & (values != -1)
        starts, reach = self.peaks.starts[given], np.maximum(self.peaks.lengths, self.peaks.starts // 10)[given]
        if not given.any() or np.median(starts) < _FAR_FROM_ORIGIN or (values[given] % 1).any():
            return False
        return bool((np.abs(values[given] - starts) <= reach).mean() >= NEARLY_ALL)

    @property
    def coordinate(self) -> bool:
        return self.number and self._near(self.positions)

    @property
    def coordinates(self) -> bool:
        """One or more coordinates in each cell, with commas between them."""
        return self._near(np.array([tables.number(text.partition(",")[0]) for text in self.texts], float))

    @property
    def thick(self) -> bool:
        """BED's thickStart or thickEnd, which is 0 where it is not used."""
        inside = (self.positions >= self.peaks.starts) & (self.positions <= self.peaks.ends)
        return bool((inside | (self.positions == 0)).all())

    @property
    def inner(self) -> bool:
        """A coordinate inside the peak, and not just a copy of one of its ends."""
        inside = (self.positions > self.peaks.starts + 1) & (self.positions < self.peaks.ends)
        return self.coordinate and bool(inside.mean() >= NEARLY_ALL)

    @property
    def central(self) -> bool:
        """Offsets that gather around the peaks' middles, as summits do and counts do not."""
        shares = self.positions / np.maximum(self.peaks.lengths, 1)
        return bool((shares <= 1).mean() >= NEARLY_ALL and 0.35 < np.median(shares) < 0.65)

    @cached_property
    def listed(self) -> bool:
        """Several numbers in a cell, as from `bedtools merge -o collapse`. 12,5 alone may also be one number."""
        several = [text for text in self.filled if "," in text]
        if not several:
            return False
        if self.coordinates or any(re.fullmatch(r"[-\d.,e]+", t) and tables.number(t) is None for t in several):
            return True
        # A decimal comma stands in most cells of its column, and a thousands separator has three digits after it.
        rare = len(self.filled) >= ENOUGH_ROWS and 2 * len(several) < len(self.filled)
        return rare and any(re.fullmatch(r"\d+,([1-9]\d|[1-46-9])", text) for text in several)

    def why_no_score(self) -> str:
        """What the column holds instead of a score, or nothing if it could be one."""
        faults = {"listed": "lists", "coordinate": "coordinates", "width": "the peaks' widths"}
        return next((fault for word, fault in faults.items() if getattr(self, word)), "")


def sample_columns(frame: Frame, typed: Intervals) -> list[Column]:
    """Every column, in rows from all over the file, since files are often sorted by one of their columns."""
    step = -(-len(frame.rows) // _SAMPLED_ROWS)
    rows, peaks = frame.rows[::step], typed[::step]
    width = max(len(frame.header), tables.usual_width(rows), frame.end + 1)
    return [Column([cells[at] if at < len(cells) else "" for _, cells in rows], peaks) for at in range(width)]


def second_interval(columns: list[Column], first: int) -> int | None:
    """Where the columns of another file begin, which bedtools intersect, window and closest append to a peak's."""
    for index in range(first, len(columns) - 2):
        column = columns[index]
        same = np.array(column.texts, object) == column.peaks.contigs
        if same.any() and all(text == "." for text, equal in zip(column.texts, same) if not equal):
            for start in (index + 1, index + 3):  # of BED, and of GFF
                pair = [one.positions[same] for one in columns[start : start + 2]]
                if len(pair) == 2 and ((pair[0] <= pair[1]) & (pair[1] > 1) & (pair[1] < MAX_COORDINATE)).all():
                    return index
    return None
