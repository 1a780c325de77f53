import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

from chipmotif._core import peaks as core
from chipmotif.model.axis import Axis
from chipmotif.peaks import significance
from chipmotif.peaks.density import Density

CENTRES = st.lists(st.integers(0, 300) | st.integers(0, 6000), max_size=30).map(
    lambda c: np.sort(np.array(c, np.int64))
)


def naive(centres, bandwidth, positions):
    distances = positions[:, None] - centres
    return (stats.norm.pdf(distances, scale=bandwidth) * (abs(distances) <= 4 * bandwidth)).sum(axis=1)


@given(CENTRES, st.floats(1, 60), st.integers(1, 9), st.integers(0, 300), st.integers(0, 3000))
def test_the_grid_agrees_with_a_naive_version(centres, bandwidth, step, first, count):
    expected = naive(centres, bandwidth, np.arange(first, first + count) * step + step // 2)
    bins, values = core.density_on_grid(centres, bandwidth, step, first, first + count, 0)
    assert bins.tolist() == (first + np.flatnonzero(expected)).tolist()
    assert np.allclose(values, expected[expected > 0], rtol=1e-6, atol=0)


@given(CENTRES, st.floats(1, 60), st.integers(0, 300), st.integers(0, 40))
def test_a_summit_is_the_highest_base_nearby(centres, bandwidth, guess, radius):
    summits = core.summits(centres, bandwidth, 0, np.array([guess]), radius, 2)
    assert abs(summits[0] - guess) <= radius
    highest = naive(centres, bandwidth, np.arange(guess - radius, guess + radius + 1)).max()
    assert core.density_at(centres, bandwidth, summits, 2)[0] == pytest.approx(highest)


@given(st.lists(st.integers(0, 20), max_size=30), st.sampled_from([0, 0.5, 1]))
def test_each_hill_has_one_prominent_top(heights, depth):
    values = np.array(heights, np.float32)
    bins = np.flatnonzero(values)

    def prominent(top):
        """On each side, the way to anything higher leads through a gap or a deep valley."""
        left = [i for i in range(top) if values[i] >= values[top]]
        right = [i for i in range(top, len(values)) if values[i] > values[top]]
        ways = [values[i:top] for i in left[-1:]] + [values[top:i] for i in right[:1]]
        return all(way.min() == 0 or way.min() < depth * values[top] for way in ways)

    hills = core.hills(bins, values[bins], depth)
    assert bins[hills[:, 1]].tolist() == [top for top in bins if prominent(top)]
    assert [i for first, _, last in hills for i in range(first, last + 1)] == list(range(len(bins)))


def test_the_threshold_has_the_moments_of_uniform_reads():
    centres = np.sort(np.random.default_rng(1).integers(0, 10**7, 100_000))
    density = Density(centres, Axis({}), 50)
    values = density.at(np.arange(1000, 10**7 - 1000, 100), 1)
    assert density.threshold(10**7, 10) == pytest.approx(values.mean() + 10 * values.std(), rel=0.01)


@given(st.floats(0.001, 1e4), st.integers(1, 5000))
def test_poisson_tails_are_right_far_below_the_smallest_float(mean, excess):
    count = int(mean) + excess
    expected = -special.logsumexp(stats.poisson.logpmf(np.arange(count, count + 2000), mean)) / np.log(10)
    assert significance.poisson_log_p(np.array([count]), np.array([mean]))[0] == pytest.approx(expected, rel=1e-6)


def test_q_values_count_the_tests_that_were_not_candidates():
    log_p = np.random.default_rng(1).exponential(3, 50).round(1)
    expected = stats.false_discovery_control(np.concatenate([10**-log_p, np.ones(950)]))[:50]
    assert np.allclose(10 ** -significance.log_q_values(log_p, 1000), expected)


@pytest.mark.parametrize("seed", range(10))
def test_a_plateau_places_the_summit_as_a_smoothed_pile_of_fragments_does(seed):
    rng, places = np.random.default_rng(seed), np.arange(1000)
    centres = np.sort(rng.integers(400, 600, 30))
    pile = (np.abs(places[:, None] - centres) <= 100).sum(1)
    smoothed = np.exp(-(((places[:, None] - places) / 20) ** 2) / 2) @ pile
    assert abs(core.summits(centres, 20, 201, np.array([500]), 80, 1)[0] - smoothed.argmax()) <= 1
