"""peaks.tsv and peaks.xlsx: one row for each peak of the input."""

import contextlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from chipmotif import messages
from chipmotif.annotate.nearest import GENE_COLUMNS, NearestGenes
from chipmotif.formats import tables, workbook
from chipmotif.formats.peaks.peak_files import PeakFile
from chipmotif.matrices.scanning import Scanner, ScoreDistribution, ScoreMatrix
from chipmotif.model.intervals import Intervals
from chipmotif.model.motif import Motif, Sites
from chipmotif.model.sequences import LETTERS, Sequences

PEAK_COLUMNS = ("name", "chrom", "start", "end", "summit", "signal")
SITE_COLUMNS = ("site", "start", "strand", "score", "p_value", "distance")  # each follows a motif's id
_TIED_P_VALUE = 0.005  # admits any word of four bases; ties between weaker matches go to the leftmost
_CELLS_PER_BATCH = 500_000
_MOST_WORKBOOK_CELLS = 30_000_000  # a spreadsheet could hardly open more, and the sheet stays below zip's 2 GB
CHANCE_SHARE = 0.05  # the median share of the background that the thresholds of found motifs admit


class SiteRule(NamedTuple):
    chances: ScoreDistribution
    threshold: float

    @classmethod
    def of(cls, motif: Motif, length: float, frequencies: np.ndarray, threshold: float | None = None) -> "SiteRule":
        """Without a `threshold` from its search, a motif gets one that chance seldom reaches in such a peak."""
        scores = ScoreMatrix.of(motif.matrix, frequencies)
        chances = ScoreDistribution(scores, frequencies)
        if threshold is None:  # a short motif's best word counts, however often chance gives it
            best = float(scores.to_bits(scores.cells.max(1).sum()))
            threshold = min(chances.threshold(CHANCE_SHARE / (2 * length)), best) - 0.5 / scores.units
        return cls(chances, threshold)


class PeakTable:
    """`scanned` is the stretch that was read for each of the peaks at the indices `covered`."""

    def __init__(
        self, file: PeakFile, covered: np.ndarray, scanned: Intervals, sequences: Sequences, genes: NearestGenes | None
    ) -> None:
        self.file, self.covered, self.scanned, self.sequences, self.genes = file, covered, scanned, sequences, genes

    def write(self, folder: Path, motifs: Sequence[Motif], rules: Sequence[SiteRule], threads: int) -> list[int]:
        """Returns how many peaks have each motif. The rows are made in batches, so many motifs need little memory."""
        holders = [0] * len(motifs)
        header = [*PEAK_COLUMNS, *(GENE_COLUMNS if self.genes else ())]
        header += [f"{motif.id}_{column}" for motif in motifs for column in SITE_COLUMNS]
        header += ["host_gene"] * bool(self.genes) + [f"{motif.id}_has_site" for motif in motifs]
        count, step = len(self.file.peaks), max(_CELLS_PER_BATCH // len(header), 1)
        fits = count < workbook.MOST_ROWS and len(header) <= workbook.MOST_COLUMNS
        with contextlib.ExitStack() as stack:
            text = stack.enter_context((folder / "peaks.tsv").open("w", encoding="utf-8", newline="\n"))
            text.write(tables.format_table({name: [] for name in header}))
            if fits := fits and count * len(header) <= _MOST_WORKBOOK_CELLS:
                sheet = stack.enter_context(workbook.worksheet(folder / "peaks.xlsx", header))
            else:
                messages.warn("The table is too large for a spreadsheet, so there is no peaks.xlsx. Use peaks.tsv.")
            for first in range(0, count, step):
                columns = self._columns(first, min(first + step, count), rules, threads)
                cells = (map(_cell_texts(column).__getitem__, column) for column in columns)
                text.writelines("\t".join(row) + "\n" for row in zip(*cells))
                if fits:
                    sheet.append(columns)
                answers = columns[len(columns) - len(motifs) :]
                holders = [before + column.count("yes") for before, column in zip(holders, answers)]
        return holders

    def _columns(self, first: int, last: int, rules: Sequence[SiteRule], threads: int) -> list[list[Any]]:
        peaks = self.file.peaks[first:last]
        names = [name if name not in ("", ".") else own for name, own in zip(self.file.names[first:last], peaks.names)]
        signal = peaks.signal.astype(object)
        signal[~np.isfinite(peaks.signal) | self.file.stood_in[first:last]] = None
        columns = [names, *(one.tolist() for one in (peaks.contigs, peaks.starts, peaks.ends, peaks.summits, signal))]
        if self.genes:
            columns += self.genes.cells[first:last].T.tolist()
        read = np.arange(*np.searchsorted(self.covered, [first, last]))
        scanner = Scanner(self.sequences.take(read), True, threads)
        answers = [self.genes.hosts[first:last].tolist()] if self.genes else []
        for rule in rules:
            cells = np.full((len(SITE_COLUMNS) + 1, last - first), None, object)
            if len(read):
                has_site, values = _best_sites(scanner, self.scanned[read], rule)
                cells[-1, self.covered[read] - first] = "no"
                for row, own in zip(cells, values):
                    row[self.covered[read[has_site]] - first] = own
            columns += cells[:-1].tolist()
            answers.append(cells[-1].tolist())
        return columns + answers


def _cell_texts(column: list[Any]) -> dict[Any, str]:
    """Most values repeat, and formatting one costs more than looking it up."""
    return {value: str(value) if isinstance(value, int) else tables.format_cell(value) for value in set(column)}


def _central_of_equals(scanner: Scanner, peaks: Intervals, chances: ScoreDistribution) -> Sites:
    """Each peak's best site. A short motif often has several, and the one nearest the summit is the likeliest bound."""
    best = scanner.best_sites(chances.scores)
    good = scanner.sites_above(chances.scores, chances.threshold(_TIED_P_VALUE))
    good = good[good.scores == best.scores[scanner.sequences.locate(good.positions)[0]]]
    holders, offsets = scanner.sequences.locate(good.positions)
    order = np.lexsort((good.reverse, offsets, abs(offsets + good.width // 2 - peaks.summit_offsets[holders]), holders))
    holders, firsts = np.unique(holders[order], return_index=True)
    best.positions[holders], best.reverse[holders] = good.positions[order[firsts]], good.reverse[order[firsts]]
    return best


def sites_of_peaks(sequences: Sequences, peaks: Intervals, rule: SiteRule) -> tuple[np.ndarray, Intervals]:
    """Which peaks the table says have a site; and the best sites of those, with their scores as the signal."""
    has_room, (_, starts, strands, scores, _, _, answers) = _best_sites(Scanner(sequences, True, 1), peaks, rule)
    sites = Intervals.of(peaks.contigs[has_room], starts, starts + len(rule.chances.scores.cells), signal=scores)
    has_site = has_room.copy()
    has_site[has_room] = answers == "yes"
    return has_site, replace(sites, reverse=strands == "-")[answers == "yes"]


def _best_sites(scanner: Scanner, peaks: Intervals, rule: SiteRule) -> tuple[np.ndarray, list[np.ndarray]]:
    """Which peaks have room for a site; and for those, SITE_COLUMNS and whether the site reaches the threshold."""
    chances = rule.chances
    sites = _central_of_equals(scanner, peaks, chances)
    has_site = sites.positions >= 0
    sites = sites[has_site]
    starts = peaks.starts[has_site] + scanner.sequences.locate(sites.positions)[1]
    letters = np.array(list(LETTERS))[scanner.sequences.windows(sites.positions, sites.reverse, sites.width)]
    scores, inverse = np.unique(sites.scores, return_inverse=True)
    p_values = np.array([float(f"{p:.3g}") for p in chances.p_values(scores).tolist()])[inverse]
    words, strands = letters.view(f"U{sites.width}").ravel(), np.where(sites.reverse, "-", "+")
    distances = starts + sites.width // 2 - peaks.summits[has_site]
    rounded = sites.scores.round(2) + 0.0  # the sum turns -0 to 0
    return has_site, [
        words,
        starts,
        strands,
        rounded,
        p_values,
        distances,
        np.where(sites.scores >= rule.threshold, "yes", "no"),
    ]
