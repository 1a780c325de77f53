"""Reading a bigWig's values around regions."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from chipmotif.errors import InputError, PathLike, listed
from chipmotif.formats import files
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.model.intervals import Intervals

_MAGIC = (0x888FFC26).to_bytes(4, "little")
_FIRST_VERSION_WITH_END_MARK = 4
_BLOCK = 1 << 20  # regions that start in the same block of this many bases may be read by one query
_LARGEST_GAP = 20_000


def is_bigwig(path: PathLike) -> bool:
    return files.first_bytes(path).startswith(_MAGIC)


@contextmanager
def _opened(path: PathLike) -> Iterator[Any]:
    import pyBigWig

    start = files.first_bytes(path)
    with Path(path).open("rb") as raw:
        raw.seek(-len(_MAGIC), 2)
        marked = int.from_bytes(start[4:6], "little") >= _FIRST_VERSION_WITH_END_MARK
        if len(start) < 8 or (marked and raw.read() != _MAGIC):
            raise files.truncated(path)
    try:
        file = pyBigWig.open(str(Path(path).absolute()))  # an absolute path is never taken for an address
        try:
            yield file
        finally:
            file.close()
    except RuntimeError:
        raise files.truncated(path) from None


def check_bigwig(path: PathLike, genome: Contigs | None = None) -> dict[str, str]:
    """Raise an error if the file is not a complete bigWig, or does not match `genome`.

    Returns the file's name for each contig of the genome that it has.
    """
    with _opened(path) as file:
        lengths = file.chroms()
    return {own: name for name, own in genome.match(lengths, path, lengths).items()} if genome else {}


def read_signal(
    path: PathLike, regions: Intervals, margin: int, own_names: Mapping[str, str] | None = None
) -> np.ndarray:
    """The float32 values of all regions, concatenated, each with `margin` bases on both sides. NaN means no data.

    `own_names` are the file's names for the regions' contigs, from `check_bigwig`.
    """
    import pyBigWig

    starts, ends = regions.starts - margin, regions.ends + margin
    places = np.concatenate([[0], np.cumsum(ends - starts)])
    signal = np.full(places[-1], np.nan, np.float32)
    with _opened(path) as file:
        lengths = file.chroms()
        wanted = dict.fromkeys(regions.contigs)
        names = Contigs(lengths, str(path)).aliases(wanted)
        names |= {
            contig: name for contig, name in (own_names or {}).items() if contig in wanted and contig not in names
        }
        if not names:
            cause = f"It covers none of the regions: it has {listed(lengths)}, and they lie on {listed(wanted)}."
            raise InputError(cause, "Give a track of the same genome.", path)
        for batch in _batches(regions):
            name = names.get(regions.contigs[batch[0]], "")
            first, last = max(int(starts[batch].min()), 0), min(int(ends[batch].max()), lengths.get(name, 0))
            if first >= last:
                continue
            values = file.values(name, first, last, numpy=True) if pyBigWig.numpy else file.values(name, first, last)
            for start, end, place in zip(starts[batch].tolist(), ends[batch].tolist(), places[batch].tolist()):
                low, high = max(start, first), min(end, last)
                if low < high:
                    signal[place + low - start : place + high - start] = values[low - first : high - first]
    return signal


def _batches(regions: Intervals) -> list[np.ndarray]:
    """Group the regions that lie close together, and return the indices of each group."""
    contigs = np.unique(regions.contigs.astype(str), return_inverse=True)[1]
    order = np.lexsort((regions.starts, contigs))
    starts = regions.starts[order]
    apart = (np.diff(contigs[order]) != 0) | (np.diff(starts // _BLOCK) != 0) | (np.diff(starts) > _LARGEST_GAP)
    return np.split(order, np.flatnonzero(apart) + 1)
