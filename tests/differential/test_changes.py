"""Counting, normalising and testing, and the sites that the search of a change compares."""

import numpy as np
import pytest

from chipmotif import InputError, messages
from chipmotif.analyses.differential import changes_between
from chipmotif.differential.consensus import count_fragments
from chipmotif.differential.deseq import design_matrix
from chipmotif.differential.likeness import likeness
from chipmotif.differential.normalising import CountedLibrary
from chipmotif.model.axis import Axis
from chipmotif.model.intervals import Intervals
from chipmotif.reads.library import Library, pack
from chipmotif.results.differential import Consensus, Likeness
from chipmotif.search_input.changed_sites import matched

SITES = 120


def drawn(folds, replicates=3):
    rng = np.random.default_rng(1)
    means = rng.uniform(80, 300, (SITES, 1)) * np.where(np.arange(2 * replicates) < replicates, np.c_[folds], 1)
    return rng.poisson(means * rng.gamma(100, 0.01, means.shape))


def compared(counts, normalise="auto", pooled=slice(None), **given):
    count = counts.shape[1]
    values = {"batch": [""] * count, "fragments": [1000] * count, "spike_in": [0] * count} | given
    libraries = [CountedLibrary(f"s{i}", "AB"[2 * i // count], *own) for i, own in enumerate(zip(*values.values()))]
    starts = 1000 * np.arange(len(counts))
    sites = Intervals.of(["chr1"] * len(counts), starts, starts + 200)
    consensus = Consensus(sites, counts, Likeness(libraries, len(sites), 200, 100, [], [], []))
    with messages.recorded() as said:
        return changes_between(consensus, sites[pooled], "AB", normalise, 1), " ".join(said.warnings)


def test_counts_are_those_of_a_naive_overlap(monkeypatch):
    monkeypatch.setattr("chipmotif.differential.consensus.CHUNK", 64)
    rng, axis = np.random.default_rng(1), Axis({"a": 2000, "b": 2000})
    contigs, places, kinds = rng.integers(2, size=900), rng.integers(2000, size=900), rng.integers(3, size=900)
    lengths = np.where(kinds == 2, rng.integers(30, 300, 900), 0)
    library = Library(axis, np.sort(pack(places + axis.offsets[contigs], kinds == 1, lengths)), {}, True)
    starts = np.where(kinds == 1, places - 79, places)
    ends = starts + np.where(kinds == 2, lengths, 80)
    windows = [(contig, start) for contig in range(3) for start in range(0, 1950, 50)]
    sites = Intervals.of(*zip(*(("abc"[contig], start, start + 50) for contig, start in windows)))
    naive = [((contigs == contig) & (starts < start + 50) & (ends > start)).sum() for contig, start in windows]
    assert count_fragments(library, sites, 80).tolist() == naive


def test_a_global_loss_survives_the_default_and_not_factors_from_the_peaks():
    counts = drawn(np.where(np.arange(SITES) < 110, 0.25, 1))
    test, warnings = compared(counts)
    assert test.count("down") >= 110 and test.count("up") <= 1
    assert "stronger in B, typically" in test.global_change and "disagree" in warnings
    turned, _ = compared(counts, "peaks")
    assert turned.count("up") >= 10 and turned.count("down") < 10


def test_a_large_group_that_changes_alone_is_no_global_change():
    test, _ = compared(drawn(np.where(np.arange(SITES) < 80, 0.5, 1)))
    assert test.count("down") >= 75 and not test.global_change


def test_the_spike_in_is_used_only_if_every_library_has_one():
    counts = drawn(np.ones(SITES), 1)
    test, _ = compared(counts, spike_in=[400, 100])
    assert test.basis == "the spike-in" and np.median(test.changes.log2_fold_change) == pytest.approx(-2, abs=0.1)
    test, warnings = compared(counts, spike_in=[400, 0])
    assert test.about["normalised_by"] == "library" and "s1" in warnings
    with pytest.raises(InputError, match="is from a spike-in"):
        compared(counts, "spike_in")


def test_a_batch_that_hides_a_change_is_allowed_for():
    counts = drawn(np.where(np.arange(SITES) < 20, 2, 1))
    counts *= np.tile(np.random.default_rng(2).permuted(np.tile([1, 3, 9], (SITES, 1)), axis=1), 2)
    assert compared(counts)[0].count("up") == 0
    assert compared(counts, batch=["1", "a + b", "C(x)"] * 2)[0].signs[:20].sum() >= 19
    with messages.recorded() as said:
        assert design_matrix(np.arange(4) < 2, "xxyy").shape == (4, 2)
    assert "leaves `batch` out" in said.warnings[0]


def test_only_sites_with_a_pooled_peak_are_tested_and_copies_give_no_change():
    test, _ = compared(np.tile(drawn(np.ones(SITES))[:, :1], 4), pooled=slice(30))
    assert len(test.sites) == 30 and (test.changes.q_value > 0.9).all()


@pytest.mark.parametrize(
    ("given", "sites", "reason"),
    [
        ({"fragments": [9, 9, 9, 0]}, SITES, "B has 1 replicate"),
        ({"fragments": [0, 0, 9, 9]}, 0, "A has 0 replicates"),
        ({"pooled": slice(3)}, 3, "show 3 sites"),
        ({"pooled": slice(0)}, 0, "show 0 sites"),
    ],
)
def test_without_a_test_there_are_fold_changes_and_a_reason(given, sites, reason):
    test, warnings = compared(drawn(np.ones(SITES), 2), **given)
    assert reason in test.headline and reason in warnings
    assert np.isfinite(test.changes.log2_fold_change).sum() == np.isnan(test.changes.p_value).sum() == sites


def test_the_other_sites_are_as_strong_as_the_changed_ones():
    rng = np.random.default_rng(1)
    strength = rng.normal(size=5000)
    changed = rng.random(5000) < 0.4 / (1 + np.exp(-2 * strength))
    own, others = matched(strength, changed, 500, 1)
    assert 400 < len(own) <= 500 and changed[own].all() and not changed[others].any()
    assert abs(strength[own].mean() - strength[others].mean()) < 0.05 < strength[own].mean() - strength.mean()


def test_a_swapped_library_lies_with_the_other_experiment():
    counts = drawn(np.where(np.arange(SITES) < 40, 0.25, 1))[:, [0, 1, 5, 3, 4, 2]]
    alike = likeness(counts, np.ones(6))
    assert [first > 0 for first, _ in alike["components"]] == [False, False, True, True, True, False]
    assert np.allclose(alike["correlations"], np.corrcoef(np.log2(counts.T + 4)), atol=1e-3)
