"""The panel: a sample of each experiment's summits and of open chromatin, which shows what motifs are common.

Its size is bounded, so the cost of a project grows in proportion to its experiments. It holds no names, since
which experiments are related follows from their peaks alone.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from chipmotif.errors import PathLike
from chipmotif.formats import files
from chipmotif.formats.genome.indexed import Genome
from chipmotif.matrices.roles import WINDOW_REACH
from chipmotif.model.intervals import Intervals
from chipmotif.model.overlaps import overlapping_pairs
from chipmotif.model.search_input import Reference
from chipmotif.regions.choices import FEWEST_UNRELATED
from chipmotif.run_record import FORMAT_VERSION

# A sample of 1,000 gives a share to within 0.03. Of a very large panel's experiments, each gives fewer.
MOST_OF_ONE, MOST_OF_ALL, MOST_OPEN = 1000, 40_000, 5000
SAME_SITE = 150  # summits this near each other lie in one nucleosome-free stretch
# Where this share of either experiment's peaks lies in the other's, the two are taken for one protein or one complex.
RELATED = 0.6
NEAREST = 12  # the weights fall so fast that further experiments would change no share


def _sample(peaks: Intervals, most: int) -> dict[str, Any]:
    ordered = peaks.by_position()
    chosen = ordered[np.linspace(0, len(peaks) - 1, min(len(peaks), most)).round().astype(int)]
    return {"peaks": len(peaks), "contigs": chosen.contigs.tolist(), "summits": chosen.summits.tolist()}


def write_panel(path: PathLike, experiments: Sequence[Intervals], open_chromatin: Intervals | None) -> None:
    each = min(MOST_OF_ONE, MOST_OF_ALL // len(experiments))
    content = {"format_version": FORMAT_VERSION, "experiments": [_sample(one, each) for one in experiments if len(one)]}
    files.write_json(
        path, {**content, "open_chromatin": _sample(open_chromatin, MOST_OPEN) if open_chromatin else None}, None
    )


def _summits(sample: dict[str, Any]) -> Intervals:
    summits = np.array(sample["summits"])
    return Intervals.of(sample["contigs"], summits, summits + 1, summits)


def read_references(path: PathLike, peaks: Intervals, genome: Genome, mask_lowercase: bool) -> tuple[Reference, ...]:
    """What the motifs of these peaks are compared with."""
    content, sites = files.read_json(path), peaks.around_summits(SAME_SITE)

    def at_peaks(summits: Intervals) -> np.ndarray:
        return np.bincount(overlapping_pairs(summits, sites)[0], minlength=len(summits)) > 0

    def reference(name: str, summits: Intervals, weights: np.ndarray) -> Reference:
        windows = genome.fetch(genome.clipped(summits.around_summits(WINDOW_REACH)), mask_lowercase)
        return Reference(name, windows, weights / weights.sum())

    references = []
    if samples := [_summits(one) for one in content["experiments"]]:
        sizes, totals = np.array(list(map(len, samples))), np.array([one["peaks"] for one in content["experiments"]])
        shared = (
            np.add.reduceat(at_peaks(Intervals.joined(samples)), np.cumsum(sizes) - sizes, dtype=int) / sizes * totals
        )
        unrelated = np.flatnonzero(shared < RELATED * np.minimum(totals, len(peaks)))  # never the experiment itself
        if len(unrelated) >= FEWEST_UNRELATED:
            # Experiments of the same cell type share sites, and have the motifs that fill every experiment of it.
            # So each weighs as the square of its Jaccard index. The constant serves where none shares a site.
            weights = (shared / np.maximum(totals + len(peaks) - shared, 1)) ** 2 + 1e-6
            near = unrelated[np.argsort(-weights[unrelated], kind="stable")[:NEAREST]]
            summits = Intervals.joined([samples[index] for index in near])
            references.append(
                reference("unrelated experiments", summits, np.repeat(weights[near] / sizes[near], sizes[near]))
            )
    if content["open_chromatin"]:
        summits = _summits(content["open_chromatin"])
        if elsewhere := summits[~at_peaks(summits)]:
            references.append(reference("other open chromatin", elsewhere, np.ones(len(elsewhere))))
    return tuple(references)
