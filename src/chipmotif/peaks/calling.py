"""From the libraries of one experiment to its peaks and its track."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from chipmotif import messages
from chipmotif.errors import InputError, PathLike
from chipmotif.formats.peaks.narrowpeak import write_narrowpeak
from chipmotif.model.intervals import Intervals
from chipmotif.peaks import noise, pooling, significance
from chipmotif.peaks.density import Density, grid_step
from chipmotif.reads.library import Library, first_copies
from chipmotif.reads.organelles import has_nuclear_reads, nuclear, organelles
from chipmotif.reads.spike_in import spike_in_fragments, spike_in_scale, warn_of_uneven_contigs

_BANDWIDTH_PER_FRAGMENT = 0.4
_BANDWIDTH_RANGE = (10, 200)
_EDGE_PER_FRAGMENT = 0.1  # fragment lengths vary, which blurs the edges of the plateau of centres around a site
_TESTED_BANDWIDTHS = 3
_FSEQ_BANDWIDTH = 100
_OUTLIER_TIMES_MEDIAN = 5
_SHALLOW_CONTROL = 10  # from about this ratio of depths, a simulation can lose a fifth of the sites


@dataclass(frozen=True)
class PeakOptions:
    bandwidth: float | str
    threshold: float
    q_value: float
    valley: float
    outlier_fold: float
    min_width: int
    max_width: int
    genome_size: float | str
    copies_once: bool
    sparse_control: bool
    keep_organelles: bool
    track_scale: str


@dataclass(frozen=True)
class _Counted:
    """The fragment centres that the test counts."""

    chip: np.ndarray
    control: np.ndarray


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
) -> tuple[Density, _Counted, int]:
    """The ChIP's density, the fragment centres to test, and the effective genome size."""
    bandwidth = options.bandwidth
    if isinstance(bandwidth, str):
        bandwidth = int(np.clip(round(_BANDWIDTH_PER_FRAGMENT * fragment_length), *_BANDWIDTH_RANGE))
    axis, renamings = pooling.shared_axis([*chip, *controls], grid_step(bandwidth))
    exact_lengths = any(library.exact_lengths for library in (*chip, *controls))
    if not exact_lengths and not options.keep_organelles:
        # A BED has only the contigs with reads, so the axis becomes what it would be without the organelles' reads.
        gone = set(axis.names[organelles(axis)])
        axis = replace(axis, contigs={name: length for name, length in axis.contigs.items() if name not in gone})
    lengths = [
        fragment_length if summary["fragment_length_source"] == "fallback" else summary["fragment_length"]
        for summary in (library.summary for library in chip)
    ]
    shifts, distinct = [length // 2 for length in lengths], None
    if options.copies_once:
        controls[:] = map(_without_copies, controls)
        distinct = pooling.fragment_centres(list(map(_without_copies, chip)), renamings, shifts, axis)
    centres = pooling.fragment_centres(chip, renamings, shifts, axis)
    tested = centres if distinct is None else distinct
    # A control has too little enrichment to show its own fragment length.
    control = pooling.fragment_centres(
        controls, renamings[len(lengths) :], [fragment_length // 2] * len(controls), axis
    )
    # Estimate the size before clipping centres to contig ends, so that BED (which has no lengths) and BAM agree.
    size = options.genome_size
    if isinstance(size, str):
        size = max(1, pooling.effective_size(tested, axis), pooling.effective_size(control, axis))
    axis = pooling.with_coverage(axis, (centres, control), round(_TESTED_BANDWIDTHS * bandwidth), exact_lengths)
    for positions in (centres, tested, control):
        pooling.keep_inside(positions, axis)
    return Density(centres, axis, bandwidth), _Counted(tested, control), int(size)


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
    density: Density, counted: _Counted, summits: np.ndarray, size: int, sparse_control: bool
) -> tuple[np.ndarray, np.ndarray]:
    """The background rate and the -log10 p-value at each summit."""
    if not len(summits):
        return np.zeros(0), np.zeros(0)
    chip, control, axis = counted.chip, counted.control, density.axis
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


def _significant(density: Density, counted: _Counted, size: int, options: PeakOptions, threads: int) -> Calls:
    axis = density.axis
    starts, summits, ends = density.hills(density.threshold(size, options.threshold), options.valley, threads)
    heights = density.at(summits, threads)
    apart = _apart(summits, heights, options.min_width)
    starts, summits, ends, heights = starts[apart], summits[apart], ends[apart], heights[apart]

    background, log_p = _tested(density, counted, summits, size, options.sparse_control)
    # Summits are selected as maxima, so the multiple-testing correction counts every grid step as a test.
    log_q = significance.log_q_values(log_p, size / axis.step)
    signal = np.maximum(heights - background, 0) * density.to_fseq_units
    peaks = Intervals(axis.names[axis.contig_at(summits)], starts, ends, summits, signal)
    return Calls(peaks, log_p, log_q)[log_q >= -math.log10(options.q_value)]


def _outliers(density: Density, summits: np.ndarray, size: int, fold: float, threads: int) -> np.ndarray:
    """Which peaks are artefacts by the cut of Georgiev et al. 2010, restated as `fold` times the mean density."""
    if not fold or not len(summits):
        return np.zeros(len(summits), bool)
    heights = replace(density, bandwidth=_FSEQ_BANDWIDTH).at(summits, threads)
    # In a library with almost no background, ordinary peaks reach any multiple of the mean.
    return heights >= max(fold * len(density.centres) / size, _OUTLIER_TIMES_MEDIAN * float(np.median(heights)))


def _centred(peaks: Intervals, density: Density, threads: int) -> Intervals:
    """Move each summit to the base that most fragments cover, unless another peak is within two fragment lengths.

    Fragment centres spread evenly over one fragment length around a site, so the density has a flat top whose
    highest base is random. A box kernel of that width locates the site by the edges of the plateau instead.
    """
    fragment = density.bandwidth / _BANDWIDTH_PER_FRAGMENT
    soft = replace(density, bandwidth=max(_EDGE_PER_FRAGMENT * fragment, 1))
    gaps = np.diff(peaks.summits, prepend=-np.inf, append=np.inf)
    alone = np.minimum(gaps[:-1], gaps[1:]) > 2 * fragment
    summits = peaks.summits.copy()
    summits[alone] = soft.summits_near(summits[alone], int(density.bandwidth), threads, plateau=fragment)
    return replace(peaks, summits=np.clip(summits, peaks.starts, peaks.ends - 1))


def _resized(peaks: Intervals, density: Density, options: PeakOptions) -> tuple[Intervals, int]:
    """The peaks at their final widths and in contig coordinates, and the number of fragments in them."""
    contigs = density.axis.contig_at(peaks.summits)
    offsets, lengths = density.axis.offsets[contigs], density.axis.lengths[contigs]
    peaks = peaks.resized(options.min_width, options.max_width)
    widths = np.minimum(peaks.lengths, lengths)
    starts = np.clip(peaks.starts - offsets, 0, lengths - widths)
    order = np.argsort(starts + offsets, kind="stable")
    firsts, lasts = (np.searchsorted(density.centres, (edges + offsets)[order]) for edges in (starts, starts + widths))
    counted = np.maximum.accumulate(np.concatenate([[0], lasts]))[:-1]
    inside = int(np.maximum(lasts - np.maximum(firsts, counted), 0).sum())
    return replace(peaks, starts=starts, ends=starts + widths, summits=peaks.summits - offsets), inside


def _warn_of_empty(chip: Sequence[Library], controls: Sequence[Library]) -> None:
    for role, libraries in (("ChIP", chip), ("control", controls)):
        for library in libraries:
            if not len(library):
                messages.warn(f"The {role} {library.name} is empty: {library.summary['empty_because']}.")
    if not any(map(len, controls)):
        messages.warn(
            "Without a control, the background is estimated from the ChIP within 10 kb, so artefacts may pass as peaks."
        )


def _warn_of_copies(libraries: Sequence[Library]) -> None:
    for first, second in itertools.combinations(filter(len, libraries), 2):
        if np.array_equal(first.tags, second.tags):
            messages.warn(
                f"{first.name} and {second.name} hold the same reads. A replicate that is given twice overstates"
                " the peaks' significance, and a ChIP as its own control hides them."
            )


def find_peaks(
    chip: list[Library],
    controls: list[Library],
    options: PeakOptions,
    track_path: PathLike | None,
    threads: int = 1,
) -> tuple[Calls, dict[str, Any]]:
    """Pool the replicates, write a bigWig if asked, and return the peaks and a summary.

    Empties both lists, so that the libraries' memory is free for the pooled reads.
    """
    if options.min_width > options.max_width:
        cause = f"peaks.min_width ({options.min_width}) is above peaks.max_width ({options.max_width})."
        raise InputError(cause, "Change one of them.")
    _warn_of_empty(chip, controls)
    _warn_of_copies([*chip, *controls])
    scale = spike_in_scale(chip) if track_path is not None and options.track_scale == "spike_in" else None
    spiked = {"spike_in_reads": spike_in_fragments(chip), "control_spike_in_reads": spike_in_fragments(controls)}
    # A ChIP with no other reads is an experiment on the organelle.
    options = replace(options, keep_organelles=options.keep_organelles or not any(map(has_nuclear_reads, chip)))
    organelle_reads = None if options.keep_organelles else _leave_out_organelles(chip, controls)
    warn_of_uneven_contigs(chip, controls)
    control_reads = sum(map(len, controls))
    if options.sparse_control and 0 < _SHALLOW_CONTROL * control_reads < sum(map(len, chip)):
        messages.note(
            f"The control has only {control_reads:,} fragments to the target's {sum(map(len, chip)):,}. It cannot tell"
            " weak sites from artefacts, so some will be missed. Pooling several controls helps."
        )
    fragment_length = pooling.pooled_fragment_length(chip)
    density, counted, size = _pooled(chip, controls, fragment_length, options)
    reads = len(density.centres)

    calls = Calls(Intervals.of([], [], []), np.zeros(0), np.zeros(0))
    if reads:
        calls = _significant(density, counted, size, options, threads)
    outliers = _outliers(density, calls.peaks.summits, size, options.outlier_fold, threads)
    if outliers.any():
        messages.note(
            f"Discarded {outliers.sum():,} peaks of over {options.outlier_fold:,g} times the mean density as"
            " artefacts; `peaks.outlier_fold: 0` keeps them."
        )
    calls = calls[~outliers]
    peaks, inside = _resized(_centred(calls.peaks, density, threads), density, options)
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
    }


def call_peaks(
    chip: list[Library],
    controls: list[Library],
    options: PeakOptions,
    peaks_path: PathLike,
    track_path: PathLike | None,
    threads: int = 1,
) -> dict[str, Any]:
    """Write the peaks of `find_peaks` as narrowPeak, and return its summary."""
    calls, summary = find_peaks(chip, controls, options, track_path, threads)
    write_narrowpeak(peaks_path, calls.peaks, calls.log_p, calls.log_q)
    return summary
