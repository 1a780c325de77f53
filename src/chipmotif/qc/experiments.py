"""The quality of one experiment, as results/qc/<experiment>.json holds it. An undefined value is null.

name, peaks, median_width, frip (of the pooled replicates; null for peak files)
samples     replicates, then controls; empty for peak files. Each has
              name, role (chip or control), assay, layout, read_length, fragment_length, fragment_length_source
              fastq: null, or reads and the shares with_adapter, too_short, bases_kept and aligned
              records, removed {filter: count, in the order of the filters}, kept
              nrf, pbc1, pbc2, nsc, rsc, frip (in this experiment's peaks), warnings
              limits {measure: its lowest good value}, for the measures that it is judged by
              fragment_length_used, only if it took the experiment's length in place of its own
              cross_correlation: null, or {shift: [bp], correlation: [...], background}
agreement   for each two replicates: replicates (their names), and either pearson and spearman (of log counts in
            the peaks) or, for peak files, overlap (the share of the shorter list's peaks that the other holds)
scatter     {replicate: [fragments]} in the same peaks, at most SCATTER_POINTS; empty without two replicates of reads
warnings    the experiment's own and its samples', as sentences
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from chipmotif.errors import PathLike
from chipmotif.model.intervals import Intervals
from chipmotif.model.overlaps import overlapping_pairs
from chipmotif.model.statistics import midranks
from chipmotif.qc.samples import fragments_in, ratio, sample_quality
from chipmotif.qc.standards import experiment_warnings
from chipmotif.reads.library import Library
from chipmotif.reads.organelles import nuclear

SCATTER_POINTS = 1000


@dataclass(frozen=True)
class Member:
    name: str
    role: str
    library: PathLike  # loaded one at a time
    alignment: Mapping[str, Any] | None


def _pearson(first: np.ndarray, second: np.ndarray) -> float | None:
    if len(first) < 3 or not np.ptp(first) or not np.ptp(second):
        return None
    first, second = first - first.mean(), second - second.mean()
    # Avoids a BLAS dot product, whose rounding depends on the number of threads.
    return float((first * second).sum() / np.sqrt((first**2).sum() * (second**2).sum()))


def _overlap(first: Intervals, second: Intervals) -> float | None:
    shorter, longer = sorted((first, second), key=len)
    return ratio(len(np.unique(overlapping_pairs(shorter, longer)[0])), len(shorter))


def _agreement(counts: Mapping[str, np.ndarray], peak_files: Mapping[str, Intervals]) -> list[dict[str, Any]]:
    of_reads = [
        {
            "replicates": [a, b],
            "pearson": _pearson(np.log1p(counts[a]), np.log1p(counts[b])),
            "spearman": _pearson(midranks(counts[a]), midranks(counts[b])),
            "overlap": None,
        }
        for a, b in combinations(counts, 2)
    ]
    return of_reads + [
        {"replicates": [a, b], "pearson": None, "spearman": None, "overlap": _overlap(peak_files[a], peak_files[b])}
        for a, b in combinations(peak_files, 2)
    ]


def experiment_quality(
    name: str,
    peaks: Intervals,
    calling: Mapping[str, Any],
    members: Sequence[Member],
    peak_files: Mapping[str, Intervals],
) -> dict[str, Any]:
    """`calling` is the summary of the step that called or imported `peaks`."""
    disjoint = peaks.merged()
    samples, counts = [], {}
    for member in members:
        library = Library.load(member.library)
        # Fragments are placed as the peak caller placed them.
        own_length = member.role == "chip" and library.summary["fragment_length_source"] != "fallback"
        counted = library if calling.get("organelle_reads") is None else nuclear(library)
        length = (library.summary if own_length else calling)["fragment_length"]
        inside = fragments_in(disjoint, counted, length)
        frip = ratio(int(inside.sum()), len(counted))
        samples.append(sample_quality(member.name, member.role, library, member.alignment, frip))
        if not own_length and library.summary["fragment_length_source"] != "pairs":  # a pair has its own length
            samples[-1]["fragment_length_used"] = length
        if member.role == "chip":
            counts[member.name] = inside
    shown = np.linspace(0, len(disjoint), min(len(disjoint), SCATTER_POINTS), endpoint=False).astype(int)
    quality = {
        "name": name,
        "peaks": len(peaks),
        "median_width": int(np.median(peaks.lengths)) if len(peaks) else None,
        "frip": calling.get("frip"),
        "samples": samples,
        "agreement": _agreement(counts, peak_files),
        "scatter": {replicate: inside[shown].tolist() for replicate, inside in counts.items() if len(counts) > 1},
    }
    of_samples = [warning for sample in samples for warning in sample["warnings"]]
    return {**quality, "warnings": experiment_warnings(quality) + of_samples}
