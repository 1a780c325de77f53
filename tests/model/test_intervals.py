import itertools
import random

import numpy as np
import pytest
import simulated_sequences as sim
from hypothesis import given
from hypothesis import strategies as st

from chipmotif.model.intervals import Intervals, nearest_indices

INTERVALS = st.builds(sim.intervals, st.integers(0, 10**6).map(random.Random), st.integers(0, 25))


def rows(regions):
    return list(zip(sim.spans(regions), regions.summits.tolist(), regions.signal.tolist()))


@given(st.lists(st.integers(0, 30), min_size=1).map(sorted))
def test_the_nearest_position_is_the_left_one_of_a_tie(positions):
    ordered, places = np.array(positions), np.arange(-2, 33)
    expected = [min(positions, key=lambda position: abs(position - place)) for place in places]
    assert ordered[nearest_indices(ordered, places)].tolist() == expected


@given(INTERVALS)
def test_merging_agrees_with_a_naive_version(regions):
    expected = []
    for (contig, start, end), summit, signal in sorted(rows(regions)):
        if expected and expected[-1][0][0] == contig and start < expected[-1][0][2]:
            (_, start, reach), *best = expected.pop()
            end, (summit, signal) = max(end, reach), max((summit, signal), best, key=lambda pair: pair[1])
        expected.append(((contig, start, end), summit, signal))
    assert rows(regions.merged()) == expected


@given(INTERVALS, st.integers(1, 30))
def test_separated_intervals_share_no_base_and_keep_their_summits(regions, distance):
    before = rows(regions)
    apart = regions.separated(distance)
    assert rows(regions) == before
    assert len(sim.covered(apart)) == len(set(sim.covered(apart)))
    originals = {signal: (span, summit) for span, summit, signal in before}
    for (contig, start, end), summit, signal in rows(apart):
        (own_contig, own_start, own_end), own_summit = originals.pop(signal)
        assert (contig, summit) == (own_contig, own_summit) and own_start <= start <= summit < end <= own_end
    for signal, ((contig, start, end), summit) in originals.items():
        assert any(
            c == contig and s < end and start < e and abs(top - summit) < distance and higher > signal
            for (c, s, e), top, higher in before
        )
    assert rows(regions[::-1].separated(distance)) == rows(apart)


def test_an_overlap_is_shared_halfway_between_the_summits():
    regions = Intervals.of(["a"] * 3, [0, 50, 60], [200, 300, 250], [80, 180, 190], [1, 3, 2])
    assert sim.spans(regions.separated(50)) == [("a", 0, 130), ("a", 130, 300)]


@given(INTERVALS, st.integers(1, 30), st.integers(0, 20))
def test_resizing_keeps_the_summit_in_proportion(regions, shortest, more):
    resized = regions.resized(shortest, shortest + more)
    assert resized.lengths.tolist() == [min(max(length, shortest), shortest + more) for length in regions.lengths]
    assert ((resized.starts <= regions.summits) & (regions.summits < resized.ends)).all()
    share = (regions.summits + 0.5 - regions.starts) / regions.lengths
    assert resized.summits + 0.5 - resized.starts == pytest.approx(share * resized.lengths, abs=0.501)
    same = resized.lengths == regions.lengths
    assert rows(resized[same]) == rows(regions[same])


def test_the_order_of_rows_never_matters():
    regions = Intervals.of(["b", "a", "a", "a"], [0, 9, 5, 1], [4, 12, 8, 3], signal=[2, 2, np.nan, 1])
    for order in itertools.permutations(range(4)):
        assert regions[np.array(order)].by_strength().names == ["a:9-12", "b:0-4", "a:1-3", "a:5-8"]
