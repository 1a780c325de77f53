"""From the libraries of one experiment to its peaks and its track."""

import math
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from chipmotif import messages
from chipmotif.errors import InputError, PathLike, counted
from chipmotif.formats.peaks.narrowpeak import write_narrowpeak
from chipmotif.model.intervals import Intervals
from chipmotif.peaks import advice, artefacts, noise, placing, pooling, significance
from chipmotif.peaks.density import BANDWIDTH_PER_FRAGMENT, Density, grid_step
from chipmotif.reads.assays import EXONUCLEASE, assay_of
from chipmotif.reads.copies import first_copies
from chipmotif.reads.library import Library
from chipmotif.reads.organelles import has_nuclear_reads, nuclear, organelles
from chipmotif.reads.spike_in import spike_in_fragments, spike_in_scale, warn_of_uneven_contigs

_BANDWIDTH_RANGE = (10, 200)
_TESTED_BANDWIDTHS = 3


@dataclass(frozen=True)
class PeakOptions:
    bandwidth: float | str
    threshold: float
    q_value: float
    valley: float
    outlier_fold: float | str
    min_width: int
    max_width: int
    genome_size: float | str
    copies_once: bool
    sparse_control: bool
    keep_organelles: bool
    track_scale: str
    summits: str


@dataclass(frozen=True)
class _Kept:
    """The fragment centres that the test counts, and what else is kept of the ChIP's reads."""

    chip: np.ndarray
    control: np.ndarray
    ends: np.ndarray  # of the fragments in `chip`, if they may place the summits
    crowded: np.ndarray  # the tags by which tall peaks are judged


@dataclass(frozen=True)
class Calls:
    """Called peaks with their -log10 p and q values, in axis order. Only `find_peaks` leaves axis coordinates."""

    peaks: Intervals
    log_p: np.ndarray
    log_q: np.ndarray

    def __getitem__(self, chosen: np.ndarray) -> "Calls":
        return Calls(self.peaks[chosen], self.log_p[chosen], self.log_q[chosen])


def _without_copies(library: Library) -> Library:
    return replace(library, tags=library.tags[first_copies(library.tags)])


def _leave_out_organelles(chip: list[Library], controls: list[Library]) -> int:
    """Change both lists in place, and return the number of the ChIP's fragments that this removes."""
    before = sum(map(len, chip))
    for libraries in (chip, controls):
        for index, library in enumerate(libraries):
            libraries[index] = nuclear(library)
    if removed := before - sum(map(len, chip)):
        messages.note(
            f"Left {removed:,} fragments of mitochondria or plastids out of the peaks, the depth and the track;"
            " `peaks.keep_organelles: true` keeps them."
        )
    return removed


def _pooled(
    chip: list[Library], controls: list[Library], fragment_length: int, options: PeakOptions
) -> tuple[Density, _Kept, int]:
    """The ChIP's density, the fragment centres to test, and the effective genome size."""
    bandwidth = options.bandwidth
    if isinstance(bandwidth, str):
        bandwidth = int(np.clip(round(BANDWIDTH_PER_FRAGMENT * fragment_length), *_BANDWIDTH_RANGE))
    axis, renamings = pooling.shared_axis([*chip, *controls], grid_step(bandwidth))
    exact_lengths = any(library.exact_lengths for library in (*chip, *controls))
    if not exact_lengths and not options.keep_organelles:
        # A BED has only the contigs with reads, so the axis becomes what it would be without the organelles' reads.
        gone = set(axis.names[organelles(axis)])
        axis = replace(axis, contigs={name: length for name, length in axis.contigs.items() if name not in gone})
    shifts = [pooling.shift_of(library, fragment_length) for library in chip]
    control_shifts = [pooling.shift_of(library, fragment_length, is_control=True) for library in controls]
    crowded = pooling.pooled_tags(
        map(artefacts.crowded, chip if options.outlier_fold == "auto" else []), renamings, axis
    )
    originals = list(map(_without_copies, chip)) if options.copies_once else []
    with_ends = [] if options.summits == "centres" else originals or chip
    ends, distinct = placing.fragment_ends(pooling.pooled_tags(with_ends, renamings, axis)), None
    if options.copies_once:
        controls[:] = map(_without_copies, controls)
        distinct = pooling.fragment_centres(originals, renamings, shifts, axis)
    centres = pooling.fragment_centres(chip, renamings, shifts, axis)
    tested = centres if distinct is None else distinct
    control = pooling.fragment_centres(controls, renamings[len(shifts) :], control_shifts, axis)
    # Estimate the size before clipping centres to contig ends, so that BED (which has no lengths) and BAM agree.
    size = options.genome_size
    if isinstance(size, str):
        size = max(1, pooling.effective_size(tested, axis), pooling.effective_size(control, axis))
    axis = pooling.with_coverage(axis, (centres, control), round(_TESTED_BANDWIDTHS * bandwidth), exact_lengths)
    for positions in (centres, tested, control):
        pooling.keep_inside(positions, axis)
    return Density(centres, axis, bandwidth), _Kept(tested, control, ends, crowded), int(size)


def _apart(summits: np.ndarray, heights: np.ndarray, distance: int) -> np.ndarray:
    """Which of the sorted summits have no higher one within `distance`. The left one wins a tie."""
    kept = np.ones(len(summits), bool)
    for lag in range(1, len(summits)):
        near = summits[lag:] - summits[:-lag] < distance
        if not near.any():
            break
        rising = heights[lag:] > heights[:-lag]
        kept[:-lag] &= ~(near & rising)
        kept[lag:] &= ~(near & ~rising)
    return kept


def _tested(
    density: Density, kept: _Kept, summits: np.ndarray, size: int, sparse_control: bool
) -> tuple[np.ndarray, np.ndarray]:
    """The background rate and the -log10 p-value at each summit."""
    if not len(summits):
        return np.zeros(0), np.zeros(0)
    chip, control, axis = kept.chip, kept.control, density.axis
    width = round(_TESTED_BANDWIDTHS * density.bandwidth)
    # Counts are expected over the full width even at a contig's end, because centres beyond it were moved inside.
    counts = significance.in_window(chip, axis, summits, width)[0]
    reference = control if len(control) else chip
    around = np.maximum(significance.surrounding_rate(reference, axis, summits, width), len(reference) / size)
    windows, weight = noise.Windows.of(reference, width, size), noise.reads_an_event(chip)
    if len(control):
        ratio = len(chip) / len(control)
        background = np.maximum(significance.control_rate(control, axis, summits, width) * ratio, len(chip) / size)
        seen = significance.in_window(control, axis, summits, width)[0]
        weights = noise.reads_an_event(control), weight
        log_p = noise.log_p_given_control(counts, seen, around * width, windows, *weights, ratio, sparse_control)
    else:
        background = around
        log_p = noise.log_p_alone(counts, around * width, windows, weight)
    # A peak must also stand out from the background taken as exact, which is the stricter test on a broad rise.
    log_p = np.minimum(log_p, significance.poisson_log_p(counts / weight, background * width / weight))
    return background * (len(density.centres) / len(chip)), log_p  # the density includes any copies


def _significant(density: Density, kept: _Kept, size: int, options: PeakOptions, threads: int) -> Calls:
    axis = density.axis
    starts, summits, ends = density.hills(density.threshold(size, options.threshold), options.valley, threads)
    heights = density.at(summits, threads)
    apart = _apart(summits, heights, options.min_width)
    starts, summits, ends, heights = starts[apart], summits[apart], ends[apart], heights[apart]

    background, log_p = _tested(density, kept, summits, size, options.sparse_control)
    # Summits are selected as maxima, so the multiple-testing correction counts every grid step as a test.
    log_q = significance.log_q_values(log_p, size / axis.step)
    signal = np.maximum(heights - background, 0) * density.to_fseq_units
    peaks = Intervals(axis.names[axis.contig_at(summits)], starts, ends, summits, signal)
    return Calls(peaks, log_p, log_q)[log_q >= -math.log10(options.q_value)]


def _with_summits(
    peaks: Intervals, density: Density, kept: _Kept, fragment_length: int, choice: str, threads: int
) -> tuple[Intervals, str]:
    """The peaks with their final summits, and whether the fragments' centres or their ends placed those."""
    centres, ends = (replace(density, centres=positions) for positions in (kept.chip, kept.ends))
    if choice == "auto" and placing.ends_are_sharper(peaks, centres, ends, fragment_length, threads):
        messages.note(
            "The fragments' ends pile up more sharply than their centres, so the summits lie where most fragments"
            " end; `peaks.summits: centres` prevents that."
        )
        choice = "ends"
    if choice == "ends":
        return placing.by_ends(peaks, ends, fragment_length, threads), "ends"
    return placing.by_centres(peaks, density, threads), "centres"


def _resized(peaks: Intervals, density: Density, options: PeakOptions) -> tuple[Intervals, int]:
    """The peaks at their final widths and in contig coordinates, and the number of fragments in them."""
    contigs = density.axis.contig_at(peaks.summits)
    offsets, lengths = density.axis.offsets[contigs], density.axis.lengths[contigs]
    peaks = peaks.resized(options.min_width, options.max_width)
    widths = np.minimum(peaks.lengths, lengths)
    starts = np.clip(peaks.starts - offsets, 0, lengths - widths)
    order = np.argsort(starts + offsets, kind="stable")
    firsts, lasts = (np.searchsorted(density.centres, (edges + offsets)[order]) for edges in (starts, starts + widths))
    before = np.maximum.accumulate(np.concatenate([[0], lasts]))[:-1]
    inside = int(np.maximum(lasts - np.maximum(firsts, before), 0).sum())
    return replace(peaks, starts=starts, ends=starts + widths, summits=peaks.summits - offsets), inside


def _list_artefacts(
    peaks: Intervals, why: list[str], density: Density, options: PeakOptions, path: PathLike | None
) -> None:
    if path is None:
        return
    artefacts.write_artefacts(path, _resized(peaks, density, options)[0], why)
    if why:
        messages.note(
            f"Discarded {counted(len(why), 'very tall peak')} as artefacts, which {Path(path).name} lists with the"
            " reasons; `peaks.outlier_fold: 0` keeps them."
        )


def find_peaks(
    chip: list[Library],
    controls: list[Library],
    options: PeakOptions,
    track_path: PathLike | None,
    threads: int = 1,
    artefacts_path: PathLike | None = None,
) -> tuple[Calls, dict[str, Any]]:
    """Pool the replicates, write a bigWig and a table of artefacts if asked, and return the peaks and a summary.

    Empties both lists, so that the libraries' memory is free for the pooled reads.
    """
    if options.min_width > options.max_width:
        cause = f"peaks.min_width ({options.min_width}) is above peaks.max_width ({options.max_width})."
        raise InputError(cause, "Change one of them.")
    advice.warn_of_empty(chip, controls)
    advice.warn_of_copies([*chip, *controls])
    advice.suggest_assay(chip)
    scale = spike_in_scale(chip) if track_path is not None and options.track_scale == "spike_in" else None
    spiked = {"spike_in_reads": spike_in_fragments(chip), "control_spike_in_reads": spike_in_fragments(controls)}
    # A ChIP with no other reads is an experiment on the organelle.
    options = replace(options, keep_organelles=options.keep_organelles or not any(map(has_nuclear_reads, chip)))
    organelle_reads = None if options.keep_organelles else _leave_out_organelles(chip, controls)
    warn_of_uneven_contigs(chip, controls)
    control_reads = sum(map(len, controls))
    advice.warn_of_shallow_control(sum(map(len, chip)), control_reads, options.sparse_control)
    read_length = max((library.summary["read_length"] or 0 for library in chip), default=0)
    stacked = any(assay_of(library.summary) == EXONUCLEASE or library.summary.get("footprint") for library in chip)
    fragment_length = pooling.pooled_fragment_length(chip)
    density, kept, size = _pooled(chip, controls, fragment_length, options)
    reads = len(density.centres)

    calls = Calls(Intervals.of([], [], []), np.zeros(0), np.zeros(0))
    if reads:
        calls = _significant(density, kept, size, options, threads)
    seen = artefacts.Witnesses(kept.crowded, kept.chip, kept.control, read_length, fragment_length, stacked)
    why = artefacts.reasons(calls.peaks, density, size, options.outlier_fold, seen, threads)
    outliers = why != ""
    _list_artefacts(calls.peaks[outliers], why[outliers].tolist(), density, options, artefacts_path)
    calls = calls[~outliers]
    peaks, placed_by = _with_summits(calls.peaks, density, kept, fragment_length, options.summits, threads)
    peaks, inside = _resized(peaks, density, options)
    if not len(peaks):
        reason = f"no site stands out among {reads:,} reads" if reads else "there are no usable reads"
        messages.warn(f"No peaks: {reason}. The ChIP may have failed, or be sequenced too shallowly.")

    if track_path is not None:
        messages.status("Writing the track")
        density.write_track(track_path, scale)
    order = np.lexsort((peaks.starts, density.axis.contig_at(calls.peaks.summits)))
    return replace(calls, peaks=peaks)[order], {
        "peaks": len(peaks),
        "frip": inside / max(reads, 1),
        "reads": reads,
        "control_reads": control_reads,
        "control_used": bool(control_reads),
        "fragment_length": fragment_length,
        "bandwidth": density.bandwidth,
        "threshold": density.threshold(size, options.threshold) * density.to_fseq_units,
        "mean_density": reads / size * density.to_fseq_units,
        "effective_genome_size": size,
        "outliers_cut": int(outliers.sum()),
        "organelle_reads": organelle_reads,
        **spiked,
        "track_factor": scale or density.to_fseq_units,
        "summits": placed_by,
    }


def call_peaks(
    chip: list[Library],
    controls: list[Library],
    options: PeakOptions,
    peaks_path: PathLike,
    track_path: PathLike | None,
    threads: int = 1,
    artefacts_path: PathLike | None = None,
) -> dict[str, Any]:
    """Write the peaks of `find_peaks` as narrowPeak, and return its summary."""
    calls, summary = find_peaks(chip, controls, options, track_path, threads, artefacts_path)
    write_narrowpeak(peaks_path, calls.peaks, calls.log_p, calls.log_q)
    return summary
