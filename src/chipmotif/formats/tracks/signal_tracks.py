"""Signal tracks, recognised by their content: a bigWig, a bedGraph, or a peak file whose scores are the heights."""

import re
from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from chipmotif import messages
from chipmotif.errors import InputError, PathLike, listed
from chipmotif.formats import files
from chipmotif.formats.genome import fasta
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.formats.peaks import bigbed
from chipmotif.formats.peaks.peak_files import load_heights
from chipmotif.formats.peaks.placement import check_ends
from chipmotif.formats.tracks import bedgraph, bigwig_reader
from chipmotif.formats.tracks.bedgraph import Steps
from chipmotif.model.intervals import Intervals

_WIGGLE = re.compile(rb"^(fixed|variable)Step\s", re.MULTILINE)
_OVERLAPS = "Where rows overlap, the highest counts, and bases in no row count as 0."
_LONGEST_SPREAD = 16  # Steps up to this long are painted together, base by base, and longer ones one at a time.


def check_track(path: PathLike, genome: Contigs | None = None) -> dict[str, str]:
    """Raise an error if the file is no track, or does not match `genome`, and note how a text file is read.

    Returns the file's name for each contig of the genome that it has.
    """
    if bigwig_reader.is_bigwig(path):
        return bigwig_reader.check_bigwig(path, genome)
    steps, how = _steps(path)
    last_starts: dict[str, int] = {}
    for part in steps:
        last_starts[part.contig] = max(last_starts.get(part.contig, 0), int(part.starts.max()))
    if not last_starts:
        raise InputError("This track has no rows.", "Give a bigWig, a bedGraph or a peak file with content.", path)
    messages.note(f"{path}: {how} {_OVERLAPS}")
    if genome is None:
        return {}
    names = genome.match(last_starts, path)
    check_ends({own: last_starts[name] for name, own in names.items()}, genome, path)
    return {own: name for name, own in names.items()}


def read_track(
    path: PathLike, regions: Intervals, margin: int, own_names: Mapping[str, str] | None = None
) -> np.ndarray:
    """The float32 values of all regions, concatenated, each with `margin` bases on both sides. NaN means no data.

    `own_names` are the file's names for the regions' contigs, from `check_track`.
    """
    if bigwig_reader.is_bigwig(path):
        return bigwig_reader.read_signal(path, regions, margin, own_names)
    wanted = dict.fromkeys(regions.contigs)
    if not own_names:  # An alias can depend on all of the file's names, so they take a pass of their own.
        present = dict.fromkeys((part.contig for part in _steps(path)[0]), 0)
        own_names = Contigs(present, str(path)).aliases(wanted)
        if not own_names:
            cause = f"It covers none of the regions: it has {listed(present)}, and they lie on {listed(wanted)}."
            raise InputError(cause, "Give a track of the same genome.", path)
    return _painted(_steps(path)[0], regions, margin, own_names)


def _steps(path: PathLike) -> tuple[Iterator[Steps], str]:
    """The rows of a track that is no bigWig, and a sentence on how they are read."""
    if not bigbed.is_bigbed(path) and not files.first_bytes(path).startswith(b"PK\x03\x04"):
        if _WIGGLE.search(files.peek(path)):
            raise InputError("This is a wiggle file, which cannot serve as a track.", "Run wigToBigWig on it.", path)
        if fasta.is_fasta(path):
            raise InputError("This is FASTA, not a bigWig, a bedGraph or a peak file.", "Give one of those.", path)
        if bedgraph.is_bedgraph(path):
            return bedgraph.read_bedgraph(path), "read as a bedGraph track. Height: column 4."
    peaks, layout, source = load_heights(path)
    how = f"read as a track of peaks ({layout}). Height: {source}, over each peak's whole width."
    return bedgraph.by_contig(peaks.contigs, peaks.starts, peaks.ends, peaks.signal), how


def _painted(steps: Iterable[Steps], regions: Intervals, margin: int, own_names: Mapping[str, str]) -> np.ndarray:
    starts, ends = regions.starts - margin, regions.ends + margin
    places = np.concatenate([[0], np.cumsum(ends - starts)])
    signal = np.full(places[-1], np.nan, np.float32)
    members: dict[str | None, list[int]] = {}
    for index, contig in enumerate(regions.contigs):
        members.setdefault(own_names.get(contig), []).append(index)
    indices = {name: np.array(found) for name, found in members.items()}
    for part in steps:
        if part.contig not in indices:
            continue
        order = np.argsort(part.starts, kind="stable")
        lows, highs, heights = part.starts[order], part.ends[order], part.heights[order]
        here = indices[part.contig]
        firsts = np.searchsorted(np.maximum.accumulate(highs), starts[here], "right")
        lasts = np.searchsorted(lows, ends[here])
        for index, first, last in zip(*(column[firsts < lasts].tolist() for column in (here, firsts, lasts))):
            window = signal[places[index] : places[index + 1]]
            low, high = (np.clip(edges[first:last] - starts[index], 0, len(window)) for edges in (lows, highs))
            _paint(window, low, high, heights[first:last])
    return signal


def _paint(window: np.ndarray, lows: np.ndarray, highs: np.ndarray, heights: np.ndarray) -> None:
    """Raise each stretch of the window to its height."""
    lengths = highs - lows
    for row in np.flatnonzero(lengths > _LONGEST_SPREAD).tolist():
        stretch = window[lows[row] : highs[row]]
        np.fmax(stretch, heights[row], out=stretch, casting="same_kind")
    short = np.where(lengths > _LONGEST_SPREAD, 0, lengths)
    bases = np.arange(short.sum()) + np.repeat(lows - (np.cumsum(short) - short), short)
    np.fmax.at(window, bases, np.repeat(heights, short).astype(np.float32))
