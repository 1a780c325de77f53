"""The tables of one annotated peak set."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from chipmotif import messages
from chipmotif.annotate.nearest import FEATURES, GENE_COLUMNS, NearestGenes, nearest_genes
from chipmotif.annotate.peak_table import PeakTable, SiteRule
from chipmotif.annotate.spacing import Spacing, find_spacings
from chipmotif.annotate.summary import SPACING_COLUMNS_WITH_NAMES, Annotation
from chipmotif.errors import PathLike
from chipmotif.formats import tables
from chipmotif.formats.genome.indexed import Genome
from chipmotif.formats.peaks.peak_files import PeakFile
from chipmotif.formats.peaks.placement import on_genome
from chipmotif.model.genes import Genes
from chipmotif.model.intervals import Intervals
from chipmotif.model.motif import Motif
from chipmotif.model.statistics import format_p
from chipmotif.reads.blacklist import Blacklist

SHORTEST_PEAK = 50  # a shorter peak only marks a summit, and this many bases on each side of that are scanned
BEST_PEAKS = 10  # enough to recognise a factor's known targets; peaks.tsv has the others
MOST_SPACED_MOTIFS = 50  # the pairs grow with the square of the motifs, and each costs the others some power


@dataclass(frozen=True)
class AnnotateOptions:
    promoter: int
    max_gap: int


@dataclass(frozen=True)
class PlacedPeaks:
    file: PeakFile
    covered: np.ndarray  # the indices of the peaks that the genome covers
    scanned: Intervals  # the stretch to read for each of those, under the genome's names


def place_peaks(file: PeakFile, genome: Genome, path: PathLike, blacklist: Blacklist) -> PlacedPeaks:
    """Peaks in the blacklist are left out. Peaks of another assembly are an error."""
    if not len(file.peaks):
        return PlacedPeaks(file, np.zeros(0, int), file.peaks)
    with messages.silenced():  # it would say that peaks are left out, and here they keep their rows
        peaks, covered = on_genome(file.peaks, genome, path, {})
    if missing := len(file.peaks) - len(covered):
        messages.warn(
            f"{path}: {genome.contigs.source} does not cover {missing:,} of {len(file.peaks):,} peaks."
            " They keep their rows, with NA for the sites."
        )
    kept = np.ones(len(file.peaks), bool)
    kept[covered] = clear = blacklist.clear(peaks, genome.contigs, "peaks")
    file, peaks, covered = file[kept], peaks[clear], np.cumsum(kept)[covered[clear]] - 1
    return PlacedPeaks(file, covered, scanned_stretches(peaks, genome))


def scanned_stretches(peaks: Intervals, genome: Genome) -> Intervals:
    short, around = peaks.lengths < SHORTEST_PEAK, peaks.around_summits(SHORTEST_PEAK)
    starts, ends = np.where(short, around.starts, peaks.starts), np.where(short, around.ends, peaks.ends)
    return genome.clipped(replace(peaks, starts=starts, ends=ends))


def write_annotation(
    motifs: Sequence[Motif],
    peaks: PlacedPeaks,
    genome: Genome,
    genes: Genes | None,
    options: AnnotateOptions,
    folder: Path,
    threads: int,
    searched: Mapping[str, tuple[np.ndarray, float]] | None = None,
) -> Annotation:
    """Write the tables and their summary. `searched` has the base frequencies and threshold of motifs from a search."""
    given = peaks.file.peaks
    with messages.recorded() as record:
        nearest = nearest_genes(given, genes, genome.contigs, options.promoter) if genes else None
        if nearest and (geneless := nearest.count(None)):
            messages.warn(f"{geneless:,} of {len(given):,} peaks lie on chromosomes without any annotated gene.")
        sequences = genome.fetch(peaks.scanned)
        totals = (sequences.base_totals if len(sequences) else np.zeros(4)) + 1.0
        frequencies = (totals + totals[::-1]) / (2 * totals.sum())  # of both strands
        # Distances count from the summit as given, even where the genome ends before it.
        scanned = replace(peaks.scanned, summits=given.summits[peaks.covered])
        length = float(np.median(scanned.lengths)) if len(scanned) else 1.0
        rules = [SiteRule.of(one, length, *(searched or {}).get(one.id, (frequencies, None))) for one in motifs]
        table = PeakTable(peaks.file, peaks.covered, scanned, sequences, nearest)
        holders = table.write(folder, motifs, rules, threads)
        spaced = motifs[:MOST_SPACED_MOTIFS]
        if len(spaced) < len(motifs):
            messages.warn(f"Spacings are tested for only the first {len(spaced)} of the {len(motifs):,} motifs.")
        rows = [
            _row(one) for one in find_spacings(spaced, peaks.scanned, genome, frequencies, options.max_gap, threads)
        ]
    tables.write_table(folder / "spacing.tsv", {key: [row[key] for row in rows] for key in SPACING_COLUMNS_WITH_NAMES})
    features = {feature: nearest.count(feature) for feature in FEATURES} if nearest else {}
    thresholds = {motif.id: round(rule.threshold, 3) for motif, rule in zip(motifs, rules)}
    written = sorted(path.name for path in folder.iterdir())
    result = Annotation(len(given), len(spaced), options.promoter, features, rows, record.warnings, written, thresholds)
    sites = [
        {"id": motif.id, "name": motif.name, "consensus": motif.consensus, "peaks": count}
        for motif, count in zip(motifs, holders)
    ]
    result = replace(result, sites=sites, best_peaks=_best_peaks(peaks.file, nearest) if nearest else [])
    result.write(folder)
    return result


def _best_peaks(file: PeakFile, nearest: NearestGenes) -> list[dict[str, Any]]:
    """The strongest peaks that have a gene. Without scores, these are the file's first."""
    peaks = file.peaks
    signal = np.where(np.isfinite(peaks.signal) & ~file.stood_in, peaks.signal, -np.inf)
    ranked = (int(index) for index in np.argsort(-signal, kind="stable") if nearest.cells[index, -1] is not None)
    return [
        {"chrom": str(peaks.contigs[index]), "summit": int(peaks.summits[index]), "scored": bool(peaks.scored)}
        | dict(zip(GENE_COLUMNS, nearest.cells[index].tolist()))
        for index in itertools.islice(ranked, BEST_PEAKS)
    ]


def _row(spacing: Spacing) -> dict[str, Any]:
    row = {key: getattr(spacing, key) for key in ("orientation", "side", "gap", "n_pairs", "counts")}
    for key, motif in (("first", spacing.first), ("second", spacing.second)):
        row |= {key: motif.id, f"{key}_name": motif.name or motif.consensus}
    return {**row, "expected": round(spacing.expected, 2), "p_value": format_p(spacing.log_p)}
