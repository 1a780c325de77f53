"""Reading motifs that are a grid of numbers under a heading, as most databases write them.

The formats differ in the heading, in whether a row is a base or a position, and in whether the bases are labelled.
"""

import re
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from chipmotif import messages
from chipmotif.errors import InputError, PathLike, counted
from chipmotif.formats import tables
from chipmotif.formats.motifs.motif_drafts import (
    KNOWN_FORMATS,
    Draft,
    Line,
    base_order,
    from_logarithms,
    spread_of_totals,
)

_BASES = frozenset("ACGTUacgtu")
_NOT_PROBABILITIES = re.compile("enrichment score matrix|energy matrix|reverse complement.* matrix", re.IGNORECASE)
_EQUAL_TOTALS = 0.05  # Rounding, and sites with an N, make the totals of positions differ by a few percent.


@dataclass
class _Grid:
    line: int
    heading: list[str] = field(default_factory=list)
    columns: list[int] | None = None  # where A, C, G and T are, if a header names them
    rows: list[tuple[int, list[str]]] = field(default_factory=list)

    @property
    def title(self) -> list[str]:
        """The words after >."""
        text = self.heading[0][1:].strip() if self.heading and self.heading[0].startswith(">") else ""
        return text.split("\t") if "\t" in text else text.split()

    @property
    def is_homer(self) -> bool:
        """HOMER's title is a consensus, a name and a threshold."""
        return len(self.title) > 2 and _is_number(self.title[2]) and all(len(cells) == 4 for _, cells in self.rows)

    @property
    def labels(self) -> list[str]:
        return [cells[0] for _, cells in self.rows if cells[0] in _BASES]


def read_grids(lines: list[Line], path: PathLike) -> tuple[list[Draft], str]:
    """The motifs, and the name of the format."""
    grids = _split(lines)
    if not any(grid.rows or grid.title for grid in grids):
        raise InputError("The file holds no motif in a known format.", KNOWN_FORMATS, path)
    if empty := sum(bool(grid.columns) and not grid.rows for grid in grids):  # CIS-BP withholds licensed matrices
        messages.warn(f"{Path(path).name}: left out {counted(empty, 'motif')} whose matrix is empty.")
    grids = [grid for grid in grids if grid.rows or (grid.title and not grid.columns)]
    stem = re.sub(r"\s+", "_", Path(Path(path).name.removesuffix(".gz")).stem)
    drafts = [
        Draft(grid.line, *_names(grid, stem if len(grids) == 1 else f"motif{number}"))
        for number, grid in enumerate(grids, 1)
    ]
    directions = [_fill(draft, grid, path) for draft, grid in zip(drafts, grids)]
    of_others = set(directions) - {None}
    formats = []
    for draft, grid, by_base in zip(drafts, grids, directions):
        if by_base is None:
            by_base = _square_is_by_base(draft, grid, of_others, path)
        if by_base:
            draft.rows = [list(position) for position in zip(*draft.rows)]
        formats.append(_format_name(grid, by_base))
    return drafts, " and ".join(dict.fromkeys(formats))


def _is_number(cell: str) -> bool:
    return tables.number(cell) is not None


def _cells(text: str) -> list[str]:
    if text.count(",") >= 3 and len(text.split()) == 1:  # elsewhere a comma is a decimal mark
        text = text.replace(",", " ")
    return re.sub(r'[\[\]|:"]', " ", text).split() or ["?"]


def _is_row(cells: list[str]) -> bool:
    numbers = sum(map(_is_number, cells))
    return numbers == len(cells) or (numbers > 0 and cells[0] in _BASES) or numbers >= max(3, len(cells) / 2)


def _split(lines: list[Line]) -> list[_Grid]:
    has_titles = False  # Once > starts the motifs, any other text is a damaged row and not a heading.
    grids = [_Grid(lines[0][0] if lines else 1)]
    for line, text in lines:
        if text.startswith(("#", ";")) or not text.strip("-+|/= \t") or re.match(r"P[O0]\s+1\b|XX$", text):
            continue
        grid, cells = grids[-1], _cells(text)
        if text.startswith(">"):
            has_titles = True
            grids.append(_Grid(line, [text]))
        elif len(cells) <= 5 and (columns := base_order(cells[-4:])):
            if grid.rows or grid.columns:
                grids.append(_Grid(line))
            grids[-1].columns = columns
        elif has_titles or _is_row(cells) or (grid.rows and not grid.labels and _is_number(cells[0])):
            if not has_titles and _is_complete(grid, line):
                grids.append(_Grid(line))
            grids[-1].rows.append((line, cells))
        elif grid.rows or grid.columns:
            grids.append(_Grid(line, [text]))
        else:
            grid.heading.append(text)
    # UniPROBE's full files give scores and energies before each probability matrix, all under one name.
    kept, heading = [], []
    for grid in grids:
        heading += grid.heading
        if grid.title or not (grid.heading and _NOT_PROBABILITIES.match(grid.heading[-1])):
            kept.append(_Grid(grid.line, heading, grid.columns, grid.rows))
            heading = []
    return kept


def _is_complete(grid: _Grid, line: int) -> bool:
    """Whether a row at `line` starts another matrix, although no heading comes before it."""
    if len(grid.rows) < 4 or grid.columns:
        return False
    (before_last, _), (last, _) = grid.rows[-2:]
    return len(grid.labels) == 4 or (not grid.heading and line - last > last - before_last)


def _names(grid: _Grid, default: str) -> tuple[str, str]:
    """The motif's identifier and its name."""
    if grid.is_homer and not grid.labels:
        return grid.title[1], grid.title[0]
    if grid.title:
        return grid.title[0], " ".join(grid.title[1:])
    heading = [text for text in grid.heading if not text.lower().endswith(("matrix", "enologos")) and text != ">"]
    keys = r"(?:^|\s)((?:TF|RBP) Name|Motif|Gene|Protein)(?::[ \t]*|[ \t]+)(\S+)"
    stated = dict(re.findall(keys, "\n".join(heading)))
    factor = stated.get("TF Name") or stated.get("RBP Name") or stated.get("Protein") or stated.get("Gene", "")
    if grid.columns and "Motif" in stated:  # In CIS-BP this is an accession, and in UniPROBE only a seed word.
        return stated["Motif"], factor
    words = re.sub(r"^(DE|ID|NA|\d+)\s+", "", heading[0]).split() if heading else [default]
    return (factor or stated["Motif"], "") if stated else (words[0], "" if grid.labels else " ".join(words[1:]))


def _fill(draft: Draft, grid: _Grid, path: PathLike) -> bool | None:
    """Give the draft its numbers. Returns whether a row is a base, or None if the shape and labels do not tell."""
    rows, order = grid.rows, base_order(grid.labels)
    if order and len(rows) == 5 and rows[0][1][0] not in _BASES:  # the first row numbers the positions
        rows = rows[1:]
    if order and len(rows) == 4:
        draft.rows = [draft.numbers(rows[index][1][1:], path, rows[index][0]) for index in order]
    else:
        for line, cells in rows:
            has_consensus = len(cells) in (5, 6) and len(cells[-1]) == 1 and cells[-1].isalpha()
            draft.rows.append(draft.numbers(cells[: len(cells) - has_consensus][cells[0] in _BASES :], path, line))
    widths = {len(row) for row in draft.rows}
    if len(widths) == 1 and 0 not in widths and order and len(rows) == 4:
        return True
    if not grid.labels:
        if widths == {5} and _has_numbered_rows(np.array(draft.rows), grid):
            draft.rows = [[row[1 + index] for index in grid.columns or range(4)] for row in draft.rows]
            return False
        if widths == {4}:
            draft.rows = [[row[index] for index in grid.columns or range(4)] for row in draft.rows]
            is_stated = grid.columns or (grid.is_homer and np.allclose(np.sum(draft.rows, 1), 1, atol=_EQUAL_TOTALS))
            return None if len(rows) == 4 and not is_stated else False
        if len(widths) == 1 and len(rows) == 4 and not grid.columns:
            return True
    raise InputError(f"The rows of {draft.id!r} do not form a matrix.", KNOWN_FORMATS, path, grid.line)


def _has_numbered_rows(cells: np.ndarray, grid: _Grid) -> bool:
    if cells[0, 0] not in (0, 1) or not np.array_equal(cells[:, 0], cells[0, 0] + np.arange(len(cells))):
        return False
    return bool(grid.columns) or len(cells) != 4 or not _rows_are_positions(cells.T)


def _rows_are_positions(cells: np.ndarray) -> bool:
    """Every position of a motif has the same total, and the bases seldom do."""
    return from_logarithms(cells) is not None if cells.min() < 0 else spread_of_totals(cells) <= _EQUAL_TOTALS


def _square_is_by_base(draft: Draft, grid: _Grid, of_others: set[bool | None], path: PathLike) -> bool:
    """The direction of an unlabelled 4 x 4 matrix, from its totals, the file's other matrices, or its accession."""
    cells = np.array(draft.rows)
    if (by_base := _rows_are_positions(cells.T)) != _rows_are_positions(cells):
        return by_base
    if len(of_others) == 1:
        return True in of_others
    if re.fullmatch(r"MA\d{4}\.\d+", draft.id) or np.array_equal(cells, cells.T):
        return True
    cause = f"{draft.id!r} has four rows of four numbers, and nothing shows whether a row is a base or a position."
    remedy = "Start the rows with A, C, G and T if they are bases, or else put the line 'A C G T' above them."
    raise InputError(cause, remedy, path, grid.line)


def _format_name(grid: _Grid, by_base: bool) -> str:
    if not by_base:
        if grid.is_homer:
            return "HOMER"
        if grid.title:
            return "HOCOMOCO or Cluster-Buster"
        return "CIS-BP" if grid.columns and len(grid.rows[0][1]) == 5 else "a table with a row for each position"
    if grid.title:
        return "JASPAR"
    return "UniPROBE or RSAT" if grid.labels else "raw JASPAR"
