"""From the libraries of one experiment to its reproducible peaks, as results/idr/<experiment>.json sums them up.

peaks, threshold    the number of reproducible peaks that were written, and their highest global IDR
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
from itertools import combinations
from typing import Any

import numpy as np

from chipmotif import messages
from chipmotif.errors import PathLike
from chipmotif.formats.peaks.narrowpeak import write_narrowpeak
from chipmotif.model import streams
from chipmotif.model.intervals import Intervals
from chipmotif.model.overlaps import holding
from chipmotif.peaks.calling import Calls, PeakOptions, find_peaks
from chipmotif.reads.library import Library, first_copies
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


def _strongest_within(calls: Calls, regions: Intervals) -> Calls:
    """The strongest peak whose summit lies in each region."""
    peaks = calls.peaks
    order = np.argsort(-peaks.signal, kind="stable")
    places, firsts = np.unique(holding(regions, peaks.contigs, peaks.summits)[order], return_index=True)
    return calls[np.sort(order[firsts[places >= 0]])]


def halves(library: Library, seed: int, number: int) -> tuple[Library, Library]:
    """Two pseudoreplicates, which share the reads out evenly at random. A pair's mates stay together."""
    first = np.zeros(len(library), bool)
    first[::2] = True
    np.random.default_rng([seed, streams.PSEUDOREPLICATES, number]).shuffle(first)
    if library.summary.get("assay", "chip") != "chip":
        # These assays keep PCR copies, which would reproduce each other if they were parted.
        originals = first_copies(library.tags)
        first = first[originals][np.cumsum(originals) - 1]
    return replace(library, tags=library.tags[first]), replace(library, tags=library.tags[~first])


def _entry(names: Sequence[str], pairs: Pairs, plotted: bool) -> dict[str, Any]:
    return {"replicates": list(names), **pairs.summary(), "plot": pairs.plotted() if plotted else None}


def reproduce(
    chip: Mapping[str, Library],
    controls: Sequence[Library],
    called: Intervals,
    peak_options: PeakOptions,
    options: IdrOptions,
    seed: int,
    peaks_path: PathLike,
    table_path: PathLike,
    threads: int = 1,
) -> dict[str, Any]:
    """Write the reproducible peaks and the table of the comparison behind them, and return a summary.

    `chip` is keyed by the replicates' names. The pair that reproduces most peaks decides, as in ENCODE's conservative
    set. The peaks' bounds, summits and statistics come from the pooled reads, which place them best. `called` are the
    experiment's pooled peaks.
    """
    length = max(sum(library.axis.contigs.values()) for library in chip.values())
    loose = replace(peak_options, q_value=1, threshold=min(peak_options.threshold, relaxed_threshold(length)))

    def relaxed(libraries: Iterable[Library], against: Iterable[Library]) -> Calls:
        with messages.silenced():  # calling the pooled peaks says the same of these libraries
            calls = find_peaks(list(libraries), list(against), loose, None, threads)[0]
        best = np.argsort(-calls.peaks.signal, kind="stable")[:_MOST_RELAXED]
        return calls[np.sort(best[calls.peaks.signal[best] > 0])]

    split = {name: halves(library, seed, number) for number, (name, library) in enumerate(chip.items())}
    # The two sides of a comparison get different halves of each control. Subtracting the same control from both would
    # rank the peaks of a read or two alike, and the model would fit that agreement in place of the sites'.
    control_halves = [halves(library, seed, number) for number, library in enumerate(controls, len(chip))]

    def ranked(libraries: Iterable[Library], side: int) -> Intervals:
        return relaxed(libraries, (pair[side] for pair in control_halves)).peaks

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
    kept = _strongest_within(relaxed(chip.values(), controls), chosen.peaks[chosen.passed])

    write_narrowpeak(peaks_path, kept.peaks, kept.log_p, kept.log_q)
    chosen.write_table(table_path)
    confirmed = int((holding(chosen.peaks[chosen.passed], called.contigs, called.summits) >= 0).sum())
    support = Support(len(kept.peaks), len(called), confirmed)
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
        "peaks": len(kept.peaks),
        "threshold": options.threshold,
        "called": len(called),
        "confirmed": confirmed,
        "share_reproduced": support.share_reproduced,
        "doubtful": support.doubtful,
        "between": [_entry(pair, pairs, plotted=True) for pair, pairs in between.items()],
        "within": [_entry([name], pairs, plotted=not between) for name, pairs in within.items()],
        "pooled": pooled and _entry([*chip], pooled, plotted=False),
        "chosen": list(names),
        **asdict(consistency),
    }
