"""From the libraries of one experiment to its reproducible peaks, as results/idr/<experiment>.json sums them up.

peaks, threshold    the number of peaks that were written, which are reproducible and significant, and their highest IDR
between             for each two replicates: replicates (their names), pairs, reproducible, model, no_fit, and plot
within              the same for the two halves of each replicate; only a lone replicate has a plot
pooled              the same for the halves of the pooled replicates, without a plot; null with one replicate
called, confirmed   the number of pooled peaks, and of those whose summit lies in a reproducible pair
chosen              the names of the replicates whose comparison gave the peaks
share_reproduced, doubtful, rescue_ratio, self_consistency_ratio, level, disagreeing, finding, worrying
                    see `consistency`
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, replace
from itertools import combinations, compress
from pathlib import Path
from typing import Any

import numpy as np

from chipmotif import messages
from chipmotif.errors import PathLike
from chipmotif.formats import files
from chipmotif.model import streams
from chipmotif.model.intervals import Intervals
from chipmotif.model.overlaps import holding
from chipmotif.peaks.calling import PeakOptions, find_peaks
from chipmotif.reads.assays import assay_of
from chipmotif.reads.copies import first_copies
from chipmotif.reads.library import Library
from chipmotif.reproducibility.consistency import Support, judge
from chipmotif.reproducibility.pairs import IdrOptions, Pairs, compare

_MOST_RELAXED = 300_000  # as in ENCODE's pipeline
_BASES_PER_HILL = 600  # by Rice's formula, uniform reads rise through their mean about once in nine bandwidths


def relaxed_threshold(genome_length: int) -> float:
    """The peak caller's threshold at which noise alone about fills a relaxed list, or 0 in a small genome.

    The mixture needs noise, or it takes the weaker sites for it: of the example's 260 SRF sites, a threshold of 2
    leaves 104 reproducible, and one of 0 leaves 260. The number of hills falls as exp(-threshold ** 2 / 2).
    """
    return math.sqrt(2 * math.log(max(1, genome_length / _BASES_PER_HILL / _MOST_RELAXED)))


def _copy_within(called_path: PathLike, regions: Intervals, path: PathLike) -> np.ndarray:
    """Copy the lines of the peak caller's file whose summit lies in a region, and return which those are."""
    with Path(called_path).open(encoding="utf-8") as file:
        lines = file.readlines()
    rows = [line.split("\t") for line in lines]
    summits = np.array([int(row[1]) + int(row[9]) for row in rows], np.int64)
    inside = holding(regions, np.array([row[0] for row in rows], object), summits) >= 0
    files.write_text(path, "".join(compress(lines, inside)))
    return inside


def halves(library: Library, seed: int, number: int) -> tuple[Library, Library]:
    """Two pseudoreplicates, which share the reads out evenly at random. A pair's mates stay together."""
    first = np.zeros(len(library), bool)
    first[::2] = True
    np.random.default_rng([seed, streams.PSEUDOREPLICATES, number]).shuffle(first)
    if assay_of(library.summary) != "chip":
        # These assays keep PCR copies, which would reproduce each other if they were parted.
        originals = first_copies(library.tags)
        first = first[originals][np.cumsum(originals) - 1]
    return replace(library, tags=library.tags[first]), replace(library, tags=library.tags[~first])


def _entry(names: Sequence[str], pairs: Pairs, plotted: bool) -> dict[str, Any]:
    return {"replicates": list(names), **pairs.summary(), "plot": pairs.plotted() if plotted else None}


def reproduce(
    chip: Mapping[str, Library],
    controls: Sequence[Library],
    called_path: PathLike,
    peak_options: PeakOptions,
    options: IdrOptions,
    seed: int,
    peaks_path: PathLike,
    table_path: PathLike,
    threads: int = 1,
) -> dict[str, Any]:
    """Write the reproducible peaks and the table of the comparison behind them, and return a summary.

    `chip` is keyed by the replicates' names. The pair that reproduces most peaks decides, as in ENCODE's conservative
    set. `called_path` holds the significant peaks of the pooled reads, and those that this pair reproduces are written.
    Replicates share the bias of their chromatin, so a place that is reproducible alone may be background.
    """
    length = max(sum(library.axis.contigs.values()) for library in chip.values())
    loose = replace(peak_options, q_value=1, threshold=min(peak_options.threshold, relaxed_threshold(length)))

    split = {name: halves(library, seed, number) for number, (name, library) in enumerate(chip.items())}
    # The two sides of a comparison get different halves of each control. Subtracting the same control from both would
    # rank the peaks of a read or two alike, and the model would fit that agreement in place of the sites'.
    control_halves = [halves(library, seed, number) for number, library in enumerate(controls, len(chip))]

    def ranked(libraries: Iterable[Library], side: int) -> Intervals:
        with messages.silenced():  # calling the pooled peaks says the same of these libraries
            peaks = find_peaks(list(libraries), [pair[side] for pair in control_halves], loose, None, threads)[0].peaks
        best = np.argsort(-peaks.signal, kind="stable")[:_MOST_RELAXED]
        return peaks[np.sort(best[peaks.signal[best] > 0])]

    def between_halves(*names: str) -> Pairs:
        first, second = (ranked((split[name][side] for name in names), side) for side in (0, 1))
        return compare(first, second, options, seed)

    within = {name: between_halves(name) for name in chip}
    pooled = between_halves(*chip) if len(chip) > 1 else None
    split.clear()
    firsts = {name: ranked([chip[name]], 0) for name in list(chip)[:-1]}
    seconds = {name: ranked([chip[name]], 1) for name in list(chip)[1:]}
    between = {(a, b): compare(firsts[a], seconds[b], options, seed) for a, b in combinations(chip, 2)}
    control_halves.clear()
    candidates = [(list(pair), pairs) for pair, pairs in between.items()]
    candidates = candidates or [([name], pairs) for name, pairs in within.items()]
    names, chosen = max(candidates, key=lambda candidate: candidate[1].passed.sum())

    inside = _copy_within(called_path, chosen.peaks[chosen.passed], peaks_path)
    chosen.write_table(table_path)
    support = Support(int(chosen.passed.sum()), len(inside), int(inside.sum()))
    consistency = judge(
        {pair: int(pairs.passed.sum()) for pair, pairs in between.items()},
        {name: int(pairs.passed.sum()) for name, pairs in within.items()},
        int(pooled.passed.sum()) if pooled else 0,
        support,
    )
    if chosen.no_fit:
        compared = " and ".join(names) if between else f"The two halves of {names[0]}"
        messages.note(f"{compared} have no IDR: {chosen.no_fit}. No peak is listed as reproducible.")
    if consistency.worrying:
        messages.warn(consistency.finding)
    return {
        "peaks": support.both,
        "threshold": options.threshold,
        "called": support.significant,
        "confirmed": support.both,
        "share_reproduced": support.share_reproduced,
        "doubtful": support.doubtful,
        "between": [_entry(pair, pairs, plotted=True) for pair, pairs in between.items()],
        "within": [_entry([name], pairs, plotted=not between) for name, pairs in within.items()],
        "pooled": pooled and _entry([*chip], pooled, plotted=False),
        "chosen": list(names),
        **asdict(consistency),
    }
