"""Telling a library's original molecules from the copies that PCR made of them."""

import numpy as np

from chipmotif.reads.library import LENGTH_MASK, POSITION_SHIFT

_LONE_DISTANCE = 100  # the two borders of a ChIP-exo footprint are closer than this, so neither is alone
_FEWEST_LONE = 20  # with fewer lone stacks, a few binding sites could pass for the background
_TALLEST_PERCENTILE = 90  # the taller lone stacks may be sites that show on one strand only


def _reads_a_molecule(positions: np.ndarray, sizes: np.ndarray) -> float:
    """The size of the stack that a background read typically lies in. A stack that stands alone is one molecule."""
    apart = np.concatenate([[True], np.diff(positions) > _LONE_DISTANCE, [True]])
    lone = sizes[apart[:-1] & apart[1:]]
    if len(lone) < _FEWEST_LONE:
        return 1
    lone = np.minimum(lone, int(np.percentile(lone, _TALLEST_PERCENTILE)))
    return int((lone**2).sum()) / int(lone.sum())


def first_copies(tags: np.ndarray) -> np.ndarray:
    """Which of the sorted tags stand for a molecule. Each is followed by its copies.

    Equal pairs are one molecule. Equal single reads may be many, so a stack of them counts by its height.
    """
    firsts = np.ones(len(tags), bool)
    firsts[1:] = tags[1:] != tags[:-1]
    starts = np.flatnonzero(firsts)
    single = (tags[starts] & LENGTH_MASK) == 0
    starts, sizes = starts[single], np.diff(starts, append=len(tags))[single]
    if not len(starts):
        return firsts
    molecules = np.rint(sizes / _reads_a_molecule(tags[starts] >> POSITION_SHIFT, sizes)).astype(np.int64)
    starts, sizes, molecules = (column[molecules > 1] for column in (starts, sizes, molecules))
    stack = np.repeat(np.arange(len(starts)), molecules)
    number = np.arange(len(stack)) - (np.cumsum(molecules) - molecules)[stack]
    firsts[starts[stack] + number * sizes[stack] // molecules[stack]] = True
    return firsts
