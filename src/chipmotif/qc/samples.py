"""The quality of one sample."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from chipmotif.model.intervals import Intervals
from chipmotif.peaks.pooling import fragment_centres, keep_inside
from chipmotif.qc.cross_correlation import cross_correlation
from chipmotif.qc.standards import limits, sample_warnings
from chipmotif.reads.assays import assay_of
from chipmotif.reads.library import Library


def ratio(part: float, whole: float) -> float | None:
    return part / whole if whole else None


def complexity(summary: Mapping[str, Any]) -> dict[str, float | None]:
    """Library complexity (NRF, PBC1, PBC2), from the nuclear reads before pile-ups and duplicates were removed.

    Reads flagged as duplicates were removed earlier. They count in NRF, but PBC needs their positions, so it is None.
    """
    positions, removed = summary["positions"], summary["removed"]
    distinct, once, twice = (positions[key] for key in ("distinct", "seen_once", "seen_twice"))
    # The first release stored neither count, and its positions include the organelles.
    fragments = positions.get("fragments", summary["kept"] + removed["pileup"] + removed["over_cap"])
    marked = positions.get("marked", removed["marked_duplicate"])
    return {
        "nrf": ratio(distinct, fragments + marked),
        "pbc1": None if marked else ratio(once, distinct),
        "pbc2": None if marked else ratio(once, twice),
    }


def fragments_in(peaks: Intervals, library: Library, fragment_length: int) -> np.ndarray:
    """How many fragments have their centre in each peak."""
    centres = fragment_centres([library], [{}], [fragment_length // 2], library.axis)
    keep_inside(centres, library.axis)
    return np.diff(np.searchsorted(centres, library.axis.spans(peaks)), axis=0)[0]


def _fastq(alignment: Mapping[str, Any]) -> dict[str, Any]:
    reads = alignment["reads"]
    return {
        "reads": reads,
        "with_adapter": ratio(alignment["with_adapter"], reads),
        "too_short": ratio(alignment["too_short"], reads),
        "bases_kept": ratio(alignment["bases_kept"], alignment["bases"]),
        "aligned": ratio(alignment["aligned"], reads - alignment["too_short"]),
    }


def sample_quality(
    name: str, role: str, library: Library, alignment: Mapping[str, Any] | None, frip: float | None
) -> dict[str, Any]:
    """`alignment` is the aligner's summary, for a sample that came as FASTQ."""
    copied = "records", "removed", "kept", "layout", "read_length", "fragment_length", "fragment_length_source"
    quality = {
        "name": name,
        "role": role,
        "assay": assay_of(library.summary),
        "fastq": _fastq(alignment) if alignment else None,
        **{key: library.summary[key] for key in copied},
        **complexity(library.summary),
        **cross_correlation(library),
        "frip": frip,
    }
    size = int(library.axis.lengths.sum())
    return {**quality, "warnings": sample_warnings(quality, size), "limits": limits(quality, size)}
