"""The consensus counts and the test of a pair, and their files."""

from dataclasses import asdict, dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np

from chipmotif.annotate.site_list import bed_text
from chipmotif.differential.deseq import Changes
from chipmotif.differential.normalising import BASES, CountedLibrary
from chipmotif.errors import PathLike, counted
from chipmotif.formats import files, tables
from chipmotif.model.intervals import Intervals
from chipmotif.results.enrichment import Enrichment
from chipmotif.results.model import Json, MotifResult, SearchResult
from chipmotif.run_record import FORMAT_VERSION, RunRecord

LEVEL = 0.05
DIRECTIONS = {"up": 1, "down": -1}
SITE_COLUMNS = ("chrom", "start", "end", "summit", "mean_count", *Changes._fields, "change", "gene")
# Counting noise alone turns some fold changes round: after ESR1's degradation, a seventh still pointed up.
_NEARLY_ALL = 0.8
_CLEAR_SHIFT = 0.5  # in log2


def _cells(path: Path, width: int) -> np.ndarray:
    """The rows of a table of ours, without its header."""
    rows = [line.split("\t") for line in files.read_text(path).split("\n")[1:] if line]
    return np.array(rows, object).reshape(len(rows), width)


@dataclass(frozen=True)
class Likeness:
    """consensus.json."""

    libraries: list[CountedLibrary]
    sites: int
    length: int  # of every site
    fragment_length: int  # of every single read
    correlations: list[list[float]]
    components: list[list[float]]  # two for each library
    explained: list[float]

    @classmethod
    def read(cls, folder: PathLike) -> "Likeness":
        content = files.read_json(Path(folder) / "consensus.json")
        del content["format_version"]
        return cls(**content | {"libraries": [CountedLibrary(**one) for one in content["libraries"]]})

    @property
    def experiments(self) -> list[str]:
        return list(dict.fromkeys(one.experiment for one in self.libraries))

    def axis_label(self, index: int) -> str:
        return f"Component {index + 1} ({self.explained[index]:.0%} of the variance)"


@dataclass(frozen=True)
class Consensus:
    sites: Intervals
    counts: np.ndarray  # one row a site, and one column a library
    about: Likeness

    def write(self, folder: Path) -> None:
        about, libraries = self.about, [asdict(one) for one in self.about.libraries]
        files.write_text(folder / "peaks.bed", bed_text(self.sites, [None] * len(self.sites)))
        header = "\t".join(map(tables.format_cell, ["site", *(one.sample for one in about.libraries)]))
        files.write_text(folder / "counts.tsv", f"{header}\n{tables.format_rows([self.sites.names, *self.counts.T])}")
        rows = [one | {"batch": one["batch"] or None} for one in libraries]
        files.write_text(folder / "samples.tsv", tables.table_of(libraries[0], rows))
        files.write_json(folder / "consensus.json", {"format_version": FORMAT_VERSION, **asdict(about)}, indent=None)

    @classmethod
    def read(cls, folder: Path) -> "Consensus":
        about = Likeness.read(folder)
        rows = [line.split("\t") for line in files.read_text(folder / "peaks.bed").split("\n") if line]
        starts, ends = (np.array([int(row[column]) for row in rows], np.int64) for column in (1, 2))
        # A window is shorter only where its contig ends.
        summits = np.where(starts > 0, starts + about.length // 2, ends - about.length + about.length // 2)
        sites = Intervals.of([row[0] for row in rows], starts, ends, np.clip(summits, starts, ends - 1))
        return cls(sites, _cells(folder / "counts.tsv", 1 + len(about.libraries))[:, 1:].astype(np.int64), about)


@dataclass(frozen=True)
class Differential:
    sites: Intervals  # their signal is the mean of the normalised counts
    changes: Changes
    genes: list[str | None]
    about: Json  # `experiments`, `normalised_by`, `size_factors`, `batches`, `tested_with` and `why_untested`
    warnings: list[str] = field(default_factory=list)

    @property
    def tested(self) -> bool:
        return not self.about["why_untested"]

    @property
    def basis(self) -> str:
        return BASES[self.about["normalised_by"]]

    @property
    def fold_label(self) -> str:
        return "log2 fold change, {} over {}".format(*self.about["experiments"])

    @cached_property
    def signs(self) -> np.ndarray:
        """The value of DIRECTIONS for each site that changes, and 0 for the others."""
        return np.where(self.changes.q_value < LEVEL, np.sign(self.changes.log2_fold_change), 0).astype(int)

    @property
    def strength(self) -> np.ndarray:
        """About each site's count in the experiment that has more. By the mean, a lost site would pass for weak."""
        return 2 * self.sites.signal / (1 + 2 ** -np.abs(self.changes.log2_fold_change))

    @property
    def labels(self) -> list[str | None]:
        names = {0: "unchanged" if self.tested else None} | {sign: name for name, sign in DIRECTIONS.items()}
        return [names[sign] for sign in self.signs.tolist()]

    def stronger(self, direction: str) -> str:
        return f"stronger in {self.about['experiments'][direction == 'down']}"

    def count(self, direction: str) -> int:
        return int((self.signs == DIRECTIONS[direction]).sum())

    @property
    def headline(self) -> str:
        if not self.tested:
            return self.about["why_untested"]
        up, down = (f"{self.count(one):,} {self.stronger(one)}" for one in DIRECTIONS)
        return f"Of {counted(len(self.sites), 'site')}, the test finds {up} and {down} (q < {LEVEL:g})."

    @property
    def global_change(self) -> str:
        """A sentence if nearly all sites move one way. Weak sites hold much background, so they have no say."""
        if not self.signs.any():
            return ""
        strong = self.sites.signal >= np.median(self.sites.signal)
        middle = float(np.median(self.changes.log2_fold_change[strong]))
        along = self.changes.log2_fold_change[strong] * np.sign(middle)
        share, called = float((along > 0).mean()), self.signs[strong] == np.sign(middle)
        # A large group of sites may change while the others stay, and a motif may well explain that.
        others_stay = called.mean() < _NEARLY_ALL and np.median(along[~called]) < _CLEAR_SHIFT
        if share < _NEARLY_ALL or abs(middle) < _CLEAR_SHIFT or others_stay:
            return ""
        return (
            f"Nearly all sites move one way: of the better-read half, {share:.0%} are"
            f" {self.stronger('up' if middle > 0 else 'down')}, typically {2 ** abs(middle):.1f}-fold."
            " Binding changes as a whole, so no motif is sought to explain it."
        )

    def plotted(self, steps: int) -> dict[int, np.ndarray]:
        """For each sign, rows of log10 mean count and fold change: one for each filled cell of a grid of `steps`."""
        points = np.column_stack([np.log10(self.sites.signal), self.changes.log2_fold_change])
        cells = (points / np.maximum(np.ptp(points, axis=0), 1e-9) * steps).round()
        chosen = np.unique(np.column_stack([self.signs, cells]), axis=0, return_index=True)[1]
        return {sign: points[chosen[self.signs[chosen] == sign]] for sign in (0, *DIRECTIONS.values())}

    def write(self, folder: Path) -> None:
        sites = self.sites
        numbers = [
            [None if np.isnan(value) else f"{value:.6g}" for value in column.tolist()]
            for column in (sites.signal, *self.changes)
        ]
        columns = sites.contigs.tolist(), sites.starts, sites.ends, sites.summits, *numbers, self.labels, self.genes
        tables.write_table(folder / "sites.tsv", dict(zip(SITE_COLUMNS, columns)))
        # The names are here too, since the table guards those that a spreadsheet would take for formulas.
        content = {"about": self.about, "contigs": list(dict.fromkeys(sites.contigs)), "genes": self.genes}
        files.write_json(folder / "differential.json", {"format_version": FORMAT_VERSION, **content}, indent=None)

    @classmethod
    def read(cls, folder: Path) -> "Differential":
        content, cells = files.read_json(folder / "differential.json"), _cells(folder / "sites.tsv", len(SITE_COLUMNS))
        names = dict(zip(dict.fromkeys(cells[:, 0]), content["contigs"]))
        mean, *changes = np.where(cells[:, 4:9] == "NA", "nan", cells[:, 4:9]).astype(float).T
        starts, ends, summits = cells[:, 1:4].astype(np.int64).T
        sites = Intervals.of([names[one] for one in cells[:, 0]], starts, ends, summits, mean)
        return cls(sites, Changes(*changes), content["genes"], content["about"], RunRecord.read(folder).warnings)


@dataclass(frozen=True)
class ExplainedChange:
    """A pair's test, with the motifs of each of DIRECTIONS."""

    title: str
    test: Differential
    searches: dict[str, SearchResult]
    known: dict[str, Enrichment]  # empty with `enrich: false`

    @classmethod
    def read(cls, folder: Path, title: str, enriched: bool) -> "ExplainedChange":
        searches = {one: SearchResult.read(folder / one, title) for one in DIRECTIONS}
        known = {one: Enrichment.read(folder / one / "enrichment", title) for one in DIRECTIONS if enriched}
        return cls(title, Differential.read(folder), searches, known)

    def motifs(self, direction: str) -> list[MotifResult]:
        return [one for one in self.searches[direction].motifs if one.marks_its_set]

    def why_no_motif(self, direction: str) -> str:
        search = self.searches[direction]
        return "No motif sets these sites apart from the others." if search.searched else search.run.warnings[-1]
