"""Each quick way to a result, against the plain one."""

import numpy as np
import pytest

from chipmotif.matrices import copies
from chipmotif.model.motif import Sites
from chipmotif.model.sequences import COMPLEMENT, UNKNOWN, Sequences, decode
from chipmotif.search_input.candidates import Candidates
from chipmotif.search_input.inputs import against_shuffles

WIDTH = 8


def relatives(count, rng):
    """Sequences of uneven length, with unknown letters, of which a tenth descend from one ancestor."""
    ancestor = rng.integers(0, 4, 160)
    for index in range(count):
        changed = rng.random(160) < (1 if index % 10 else rng.uniform(0, 0.5))
        codes = np.where(changed, rng.integers(0, 4, 160), ancestor)
        codes[rng.random(160) < 0.02] = UNKNOWN
        first, last = rng.integers(0, 45), rng.integers(115, 161)
        yield codes[first:last], 76 - first


def search_of(parts):
    sequences = Sequences.from_strings([decode(codes) for codes in parts])
    return against_shuffles(Candidates.of(sequences, np.full(len(parts), np.nan)), seed=1, copies=2)


@pytest.mark.parametrize("count", [41, 202, 703])
def test_copied_sites_are_those_of_comparing_each_pair(count):
    rng = np.random.default_rng(count)
    parts, offsets = zip(*relatives(count, rng))
    reverse = rng.random(count) < 0.5
    data = search_of([COMPLEMENT[codes[::-1]] if turned else codes for codes, turned in zip(parts, reverse)])
    starts = np.where(reverse, data.sequences.lengths[:count] - offsets - WIDTH, offsets)
    sites = Sites(data.sequences.starts[:count] + starts, reverse, np.zeros(count), WIDTH)

    margin = (copies.FOOTPRINT - WIDTH) // 2 + copies.FLANK
    padded = [np.pad(codes, margin, constant_values=UNKNOWN) for codes in parts]
    windows = np.array([codes[at : at + WIDTH + 2 * margin] for codes, at in zip(padded, offsets)])
    compared = np.arange(count)[:: 1 + count // copies.MAX_COMPARED]
    expected = np.zeros(count, bool)
    for flanks in (windows[:, : copies.FLANK], windows[:, -copies.FLANK :]):
        agreeing = ((flanks[:, None] == flanks[compared]) & (flanks[compared] != UNKNOWN)).sum(2)
        expected |= ((agreeing >= copies.MIN_AGREEING) & (np.arange(count)[:, None] != compared)).any(1)

    assert 0 < expected.sum() < count / 5
    assert (copies.copied_sites(data, sites, data.bound) == expected).all()


def test_shuffles_have_the_base_counts_that_they_are_given():
    sequences = search_of([codes for codes, _ in relatives(50, np.random.default_rng(1))]).sequences
    assert sequences.base_counts.tolist() == [np.bincount(sequences[i], minlength=5)[:4].tolist() for i in range(150)]
