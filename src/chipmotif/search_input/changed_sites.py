"""The search of the sites that change in one direction, against other sites of like strength.

A test finds changes more easily at strong sites, and those hold more of the factor's own motif. Without the matching,
that motif would explain every change.
"""

from dataclasses import replace

import numpy as np

from chipmotif import messages
from chipmotif.errors import NothingToSearch, counted
from chipmotif.formats.genome.indexed import Genome
from chipmotif.model import streams
from chipmotif.model.intervals import Intervals
from chipmotif.model.search_input import SearchInput
from chipmotif.model.statistics import residuals
from chipmotif.search_input import inputs
from chipmotif.search_input.candidates import SHORTEST_SEQUENCE, Candidates
from chipmotif.search_input.options import Preparation
from chipmotif.search_input.peak_sets import FEWEST_SITES

_CLASSES = 10  # of strength, each with as many changed sites
_RATIOS = (1, 2, 3, 4)  # other sites for each changed one; more would add little power


def matched(strength: np.ndarray, changed: np.ndarray, most: int, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """Up to `most` changed sites, and other sites in one ratio to them in every class of strength."""
    order = np.random.default_rng([seed, streams.COMPARED_SITES]).permutation(len(strength))
    edges = np.quantile(strength[changed], np.linspace(0, 1, _CLASSES + 1))
    order = order[(strength[order] >= edges[0]) & (strength[order] <= edges[-1])]
    classes = np.searchsorted(edges[1:-1], strength, "right")
    own, others = (
        [sites[classes[sites] == one] for one in range(_CLASSES)]
        for sites in (order[changed[order]][:most], order[~changed[order]])
    )
    sizes = {ratio: [min(len(a), len(b) // ratio) for a, b in zip(own, others)] for ratio in _RATIOS}
    ratio = max(_RATIOS, key=lambda one: sum(sizes[one]) * one / (1 + one))  # the precision of a difference
    return (
        np.sort(np.concatenate([sites[:size] for sites, size in zip(own, sizes[ratio])])),
        np.sort(np.concatenate([sites[: ratio * size] for sites, size in zip(others, sizes[ratio])])),
    )


def against_other_sites(
    sites: Intervals, statistic: np.ndarray, changed: np.ndarray, genome: Genome, how: Preparation, most: int
) -> SearchInput:
    """The sites' signal is their strength, as a count. `statistic` is higher where the change is clearer."""
    every = Candidates.at(sites, genome, how.shared.mask_lowercase)
    usable = every.sequences.base_counts.sum(1) >= SHORTEST_SEQUENCE
    every, statistic, changed = every[usable], statistic[usable], changed[usable]
    strength, count = np.log1p(every.scores), counted(int(changed.sum()), "site")
    if changed.sum() < FEWEST_SITES:
        raise NothingToSearch(
            f"A search needs {FEWEST_SITES} sites that change in one direction, and this has {count}."
        )
    own, others = matched(strength, changed, most, how.seed)
    if len(own) < FEWEST_SITES:
        raise NothingToSearch(f"Too few other sites are of like strength to compare the {count} with.")
    messages.note(f"Of the {count}, {len(own):,} are searched against {len(others):,} other sites of like strength.")
    scores = np.full(len(strength), np.nan)
    scores[own] = residuals(statistic[own], [strength[own], strength[own] ** 2])
    bound, background = (replace(every, scores=scores)[np.isin(np.arange(len(scores)), one)] for one in (own, others))
    data = inputs.against_background(bound, background, "other_sets", inputs.Comparing(how.shared.adjust, how.seed))
    return replace(data, set_names=("changed sites", "other sites"))
