"""Sites that are only a piece of something longer that sequences share, such as a transposon.

No factor reads bases far from its site. So two sites that also agree there are copies of one ancestor.
"""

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


def copied_sites(data: SearchInput, sites: Sites, among: np.ndarray) -> np.ndarray:
    """Which sites share a far flank with a site in another sequence, of those that `among` marks."""
    holders, offsets = data.sequences.locate(sites.positions)
    eligible = np.flatnonzero(among[holders])
    compared = eligible[:: 1 + len(eligible) // MAX_COMPARED]
    copied = np.zeros(len(sites), bool)
    margin = max(FOOTPRINT - sites.width, 0) // 2 + FLANK
    places = np.arange(-margin, sites.width + margin)
    windows = data.sequences.windows(sites.positions - margin, sites.reverse, len(places))
    along = offsets[:, None] + np.where(sites.reverse[:, None], places[::-1], places)
    windows[(along < 0) | (along >= data.sequences.lengths[holders, None])] = UNKNOWN
    for flanks in (windows[:, :FLANK], windows[:, -FLANK:]) if len(compared) else ():
        others = one_hot(flanks[compared]).T
        for first in range(0, len(sites), _SITES_PER_BATCH):
            alike = one_hot(flanks[first : first + _SITES_PER_BATCH]) @ others >= MIN_AGREEING
            rows, columns = np.divmod(np.flatnonzero(alike), len(compared))
            copied[first + rows[holders[first + rows] != holders[compared[columns]]]] = True
    # Copies of an ancient transposon have diverged too far to show in pairs, but still agree column by column.
    rest = windows[compared[~copied[compared]]]
    return copied | (max(column_agreement(rest[:, :FLANK]), column_agreement(rest[:, -FLANK:])) >= MIN_EXCESS_AGREEMENT)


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
