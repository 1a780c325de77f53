"""Sites that are only a piece of something longer that sequences share, such as a transposon.

No factor reads bases far from its site. So two sites that also agree there are copies of one ancestor.
"""

from collections.abc import Iterator

import numpy as np

from chipmotif.model.motif import Sites
from chipmotif.model.search_input import SearchInput
from chipmotif.model.sequences import UNKNOWN

FOOTPRINT = 50  # bases around a site's middle that a factor may read
FLANK = 30  # bases that are compared on each side, beyond the footprint
# Unrelated flanks agree in this many bases about once in a million pairs. Two Alus agree in 24 on average.
MIN_AGREEING = 21
# Unrelated flanks give 0 and identical ones 0.75. Copies that agree in half their bases give 0.25, so most sites
# must be such copies to reach this.
MIN_EXCESS_AGREEMENT, MIN_SITES = 0.1, 8
MAX_COMPARED = 400  # each site is compared with this many others, which finds any family that holds 2% of them
REACH = 150  # on each side of a site: half a short interspersed element
_SITES_PER_BATCH = 512  # so that a batch's comparisons stay in the processor's cache
_COUNT_BITS, _COUNTS_PER_CELL = 6, 4  # a float32 holds whole numbers of 24 bits exactly


def copied_sites(data: SearchInput, sites: Sites, among: np.ndarray) -> np.ndarray:
    """Which sites share a far flank with a site in another sequence, of those that `among` marks."""
    holders, offsets = data.sequences.locate(sites.positions)
    eligible = np.flatnonzero(among[holders])
    compared = eligible[:: 1 + len(eligible) // MAX_COMPARED]
    copied = np.zeros(len(sites), bool)
    margin = max(FOOTPRINT - sites.width, 0) // 2 + FLANK
    places = np.arange(-margin, sites.width + margin)
    windows = data.sequences.windows(sites.positions - margin, sites.reverse, len(places))
    room = offsets, data.sequences.lengths[holders] - offsets - sites.width
    cut = np.flatnonzero(np.minimum(*room) < margin)  # these windows reach beyond their sequence
    before, after = (np.where(sites.reverse, *sides)[cut, None] for sides in (room[::-1], room))
    windows[cut] = np.where((places < -before) | (places >= sites.width + after), UNKNOWN, windows[cut])
    for flanks in (windows[:, :FLANK], windows[:, -FLANK:]) if len(compared) else ():
        for rows, columns in _alike_pairs(flanks, flanks[compared]):
            copied[rows[holders[rows] != holders[compared[columns]]]] = True
    # Copies of an ancient transposon have diverged too far to show in pairs, but still agree column by column.
    rest = windows[compared[~copied[compared]]]
    return copied | (max(column_agreement(rest[:, :FLANK]), column_agreement(rest[:, -FLANK:])) >= MIN_EXCESS_AGREEMENT)


def _alike_pairs(flanks: np.ndarray, others: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """In batches, the indices of each flank and other flank that agree in at least MIN_AGREEING bases.

    A count needs only a few bits, so each cell of the product of one-hot rows holds several counts side by side.
    Each count starts from a value at which MIN_AGREEING more set its highest bit.
    """
    places, highest_bit = 1 << _COUNT_BITS * np.arange(_COUNTS_PER_CELL), 1 << _COUNT_BITS - 1
    padded = np.full((-(-len(others) // _COUNTS_PER_CELL) * _COUNTS_PER_CELL, FLANK), UNKNOWN, np.uint8)
    padded[: len(others)] = others
    packed = (places.astype(np.float32) @ one_hot(padded).reshape(-1, _COUNTS_PER_CELL, UNKNOWN * FLANK)).T
    start, highest_bits = (int(places.sum()) * value for value in (highest_bit - MIN_AGREEING, highest_bit))
    for first in range(0, len(flanks), _SITES_PER_BATCH):
        cells = (one_hot(flanks[first : first + _SITES_PER_BATCH]) @ packed).astype(np.int32).ravel() + start
        hits = np.flatnonzero(cells & highest_bits != 0)
        which, place = np.nonzero(cells[hits, None] & places * highest_bit)
        rows, columns = np.divmod(hits[which], packed.shape[1])
        yield first + rows, columns * _COUNTS_PER_CELL + place


def column_agreement(flanks: np.ndarray, min_sites: int = MIN_SITES) -> float:
    """How much more often two flanks have the same base in a column than their composition explains."""
    counts = np.stack([(flanks == base).sum(0) for base in range(UNKNOWN)], axis=1)
    counts = counts[counts.sum(1) >= min_sites]
    if len(counts) < FLANK // 2:
        return 0.0
    sites = counts.sum(1)
    same = (counts * (counts - 1)).sum() / (sites * (sites - 1)).sum()
    return float(same - ((counts.sum(0) / sites.sum()) ** 2).sum())


def one_hot(windows: np.ndarray) -> np.ndarray:
    """The product of two such rows counts the known bases in which the windows agree."""
    return np.eye(UNKNOWN + 1, UNKNOWN, dtype=np.float32).take(windows, axis=0).reshape(len(windows), -1)


def whole_copies(data: SearchInput, sites: Sites) -> np.ndarray:
    """The positions around `sites`. A shuffle loses what its source does, so the two stay comparable."""
    starts, lengths = data.sequences.starts, data.sequences.lengths
    holders, middles = data.sequences.locate(sites.positions + sites.width // 2)
    original = data.sources[holders] == holders
    covered = np.zeros(len(data.sequences.codes), bool)
    for holder, middle in zip(holders[original].tolist(), middles[original].tolist()):
        covered[starts[holder] + max(middle - REACH, 0) : starts[holder] + min(middle + REACH, lengths[holder])] = True
    for index in np.flatnonzero(np.isin(data.sources, holders[original])).tolist():
        source = starts[data.sources[index]]
        covered[starts[index] : starts[index] + lengths[index]] = covered[source : source + lengths[index]]
    return np.flatnonzero(covered)
