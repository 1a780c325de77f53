"""Open chromatin from DNase or ATAC reads. The signal is where the enzyme cut, not where fragments lie."""

from dataclasses import replace
from typing import Any

from chipmotif import messages, settings
from chipmotif.errors import InputError, PathLike
from chipmotif.peaks.calling import PeakOptions, call_peaks
from chipmotif.peaks.placing import fragment_ends
from chipmotif.reads.library import Library, pack

_BANDWIDTH = 50  # about a quarter of a nucleosome-free region


def _cuts(library: Library) -> Library:
    """The 5' end of each single read, and both ends of each pair, as fragments of one base."""
    summary = {**library.summary, "fragment_length": 1, "fragment_length_source": "given"}
    return replace(library, tags=pack(fragment_ends(library.tags), False, 0), summary=summary)


def call_open_chromatin(library: Library, peaks_path: PathLike, threads: int = 1) -> dict[str, Any]:
    """Write narrowPeak and return a summary. The settings for ChIP peaks do not apply."""
    options = settings.load(PeakOptions, "peaks", {"bandwidth": _BANDWIDTH})
    with messages.silenced():  # its warnings speak of a ChIP and its control
        summary = call_peaks([_cuts(library)], [], options, peaks_path, None, threads)
    if not summary["peaks"]:
        cause = f"No open chromatin stands out among {len(library):,} usable reads."
        raise InputError(cause, "Give deeper DNase or ATAC reads, or choose another `regions.mode`.", library.name)
    return summary
