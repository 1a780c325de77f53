"""Which of the tallest peaks are artefacts, and why. Peaks and reads are in axis coordinates."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from chipmotif.errors import PathLike
from chipmotif.formats import tables
from chipmotif.model.intervals import Intervals
from chipmotif.peaks.density import Density
from chipmotif.reads.library import CHUNK, POSITION_SHIFT, Library, pack, unpack

_PAPER_FOLD = 1400  # F-Seq's score of 10, at which Georgiev et al. 2010 cut, over a mammalian genome's mean density
_FSEQ_BANDWIDTH = 100
_TIMES_MEDIAN = 5  # in a library with almost no background, ordinary peaks reach any multiple of the mean
_CROWD, _CROWDED_FOLD = 4, 20  # reads this much denser than the mean include all but the fringe of a strong peak
_PILE_GAP, _PILE_REACH = 200, 2000  # a pile of reads ends at such a gap, or this far from its summit
_ORDINARY_PEAKS = 50  # the strongest of the other peaks show how far apart the strands of a true site lie
# Each of these limits is far from what a true site shows, since losing the best site is worse than keeping a tower.
_LEAST_ENRICHMENT = 10  # below it, the control too is over a hundred times as high as its mean
_ONE_STRAND = 0.9
_FEW_STACKS = 5
_STANDARD_ERRORS = 3


@dataclass(frozen=True)
class Witnesses:
    """What can show a tall peak to be an artefact."""

    tags: np.ndarray  # the ChIP's `crowded` reads
    chip: np.ndarray  # the centres of the ChIP's fragments and of the control's, as the test counts them
    control: np.ndarray
    read_length: int
    fragment_length: int
    stacks_are_signal: bool


def crowded(library: Library) -> Library:
    """The reads in dense places. Only those are kept for judging peaks, since all would double the memory needed."""
    span = math.ceil(_CROWD * int(library.axis.lengths.sum()) / max(len(library), 1) / _CROWDED_FOLD)
    kept = np.zeros(len(library), bool)
    for start in range(0, len(library) - _CROWD, CHUNK):
        tags = library.tags[start : start + CHUNK + _CROWD]
        close = tags[_CROWD:] - tags[:-_CROWD] < span << POSITION_SHIFT
        for first in (start, start + _CROWD):
            kept[first : first + len(close)] |= close
    return replace(library, tags=library.tags[kept])


def _pile(tags: np.ndarray, summit: int) -> np.ndarray:
    """The unbroken run of reads at a summit. A fixed window could cut off one strand of a neighbouring site."""
    first, last = np.searchsorted(tags, pack(summit + np.array([-_PILE_REACH, _PILE_REACH]), False, 0))
    positions = unpack(tags[first:last])[0]
    runs = np.cumsum(np.diff(positions, prepend=positions[:1]) > _PILE_GAP)
    return tags[first:last][np.isin(runs, runs[np.abs(positions - summit) <= _PILE_GAP])]


def _strands(pile: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The 5' ends of the forward and of the reverse single reads. A pair has no strand."""
    positions, reverse, lengths = unpack(pile)
    return positions[~reverse & (lengths == 0)], positions[reverse]


def _usual_shift(tags: np.ndarray, summits: np.ndarray) -> float | None:
    """How far the reverse reads lie behind the forward ones. A tower can mislead the library's fragment length."""
    strands = (_strands(_pile(tags, summit)) for summit in summits.tolist())
    shifts = [reverse.mean() - forward.mean() for forward, reverse in strands if len(forward) and len(reverse)]
    return float(np.median(shifts)) if shifts else None


def _lacks_shift(forward: np.ndarray, reverse: np.ndarray, usual: float, read_length: int) -> bool:
    """Reads that flank a site lie a fragment apart. Reads that merely map to one place lie a read apart."""
    if usual < 1.5 * read_length:  # the two cannot be told apart
        return False
    error = math.sqrt(forward.var() / len(forward) + reverse.var() / len(reverse))
    return reverse.mean() - forward.mean() + _STANDARD_ERRORS * error < (read_length + usual) / 2


def _reason(start: int, summit: int, end: int, seen: Witnesses, usual_shift: float) -> str:
    own, control = (int(np.diff(np.searchsorted(centres, [start, end]))[0]) for centres in (seen.chip, seen.control))
    # Two standard deviations come off the control's count, so that a few reads of a shallow one decide nothing.
    if own * len(seen.control) < _LEAST_ENRICHMENT * (control - 2 * math.sqrt(control)) * len(seen.chip):
        return "control"
    pile = _pile(seen.tags, summit)
    stacks = np.sort(np.unique(pile, return_counts=True)[1])
    if not seen.stacks_are_signal and 2 * stacks[-_FEW_STACKS:].sum() > len(pile) > 2 * _FEW_STACKS:
        return "copies"
    forward, reverse = _strands(pile)
    if 2 * (len(forward) + len(reverse)) <= len(pile):
        return ""
    if max(len(forward), len(reverse)) >= _ONE_STRAND * (len(forward) + len(reverse)):
        return "one_strand"
    return "no_shift" if _lacks_shift(forward, reverse, usual_shift, seen.read_length) else ""


def reasons(
    peaks: Intervals, density: Density, size: int, fold: float | str, seen: Witnesses, threads: int
) -> np.ndarray:
    """Why each peak is an artefact, or "". A number as `fold` is the paper's rule, by which height alone decides."""
    found = np.full(len(peaks), "", object)
    if not fold or not len(peaks):
        return found
    heights = replace(density, bandwidth=_FSEQ_BANDWIDTH).at(peaks.summits, threads)
    limit = (_PAPER_FOLD if isinstance(fold, str) else fold) * len(density.centres) / size
    tall = heights >= max(limit, _TIMES_MEDIAN * float(np.median(heights)))
    if not isinstance(fold, str):
        found[tall] = "height"
    elif tall.any():
        ordinary = peaks.summits[~tall][np.argsort(-heights[~tall], kind="stable")[:_ORDINARY_PEAKS]]
        usual = _usual_shift(seen.tags, ordinary) or seen.fragment_length
        places = zip(*(column[tall].tolist() for column in (peaks.starts, peaks.summits, peaks.ends)))
        found[tall] = [_reason(start, summit, end, seen, usual) for start, summit, end in places]
    return found


def write_artefacts(path: PathLike, peaks: Intervals, why: Sequence[str]) -> None:
    """These `peaks` are in contig coordinates."""
    columns = {"chrom": peaks.contigs.tolist(), "start": peaks.starts, "end": peaks.ends, "summit": peaks.summits}
    tables.write_table(path, {**columns, "signal": peaks.signal, "reason": list(why)})
