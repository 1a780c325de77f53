"""`reproducible_peaks`."""

import dataclasses
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np

from chipmotif import messages, settings
from chipmotif.api import arguments
from chipmotif.api.arguments import Paths
from chipmotif.errors import InputError, PathLike, listed
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.formats.peaks.peak_files import PeakColumns, load_peaks
from chipmotif.model.intervals import Intervals
from chipmotif.reproducibility import pairs
from chipmotif.reproducibility.consistency import disagreeing
from chipmotif.run_record import Destination

_NEARLY_ALL = 0.95  # with a larger reproducible share, under a twentieth of the pairs is left to define the noise


def _ranked_peaks(path: PathLike, columns: PeakColumns) -> Intervals:
    peaks = load_peaks(path, None, columns).peaks
    if peaks.scored:
        return peaks
    if len(peaks) >= pairs.FEWEST_PAIRS:
        remedy = "Give narrowPeak, or another peak file with a signal that varies, or name it with --score-column."
        raise InputError("The peaks have no scores to rank them by.", remedy, path)
    return dataclasses.replace(peaks, signal=np.zeros(len(peaks)))


def _renamed(peaks: Intervals, path: PathLike, model: Intervals, model_path: PathLike) -> Intervals:
    """`peaks` with their chromosomes spelt as in `model`."""
    own, known = dict.fromkeys(peaks.contigs), dict.fromkeys(model.contigs, 0)
    names = Contigs(known, str(model_path)).aliases(own)
    if not names and min(len(peaks), len(model)) >= pairs.FEWEST_PAIRS:
        cause = f"None of its chromosome names ({listed(own)}) is in {model_path} ({listed(known)})."
        raise InputError(cause, "Call all replicates' peaks on one genome.", path)
    return dataclasses.replace(peaks, contigs=np.array([names.get(name, name) for name in peaks.contigs], object))


def _is_one_replicate(found: pairs.Pairs) -> bool:
    return found.model is not None and np.array_equal(*found.signals)


def _comment_on(found: pairs.Pairs) -> None:
    if found.model is None:
        messages.warn(
            f"The replicates have no IDR: {found.no_fit}. No peak is listed as reproducible. IDR needs relaxed peak"
            " lists, as from `chipmotif peaks --q-value 1 --threshold 0`; in a mammal, use a threshold of 2."
        )
    elif found.model.share > _NEARLY_ALL and not _is_one_replicate(found):
        messages.warn("The fit finds almost no noise among the shared peaks, so it is unreliable. Give relaxed lists.")


def _best_pair(between: dict[tuple[int, int], pairs.Pairs], names: list[str]) -> tuple[int, int]:
    """The two replicates that reproduce most peaks, as in the workflow. A replicate and its own copy come last."""
    counts = {pair: int(found.passed.sum()) for pair, found in between.items()}
    copies = [pair for pair, found in between.items() if _is_one_replicate(found)]
    for a, b in copies:
        messages.warn(
            f"{names[a]} and {names[b]} give every shared peak the same signal. A replicate always agrees with itself."
        )
    a, b = best = max(counts, key=lambda pair: (pair not in copies, counts[pair]))
    if len(between) > 1:
        messages.note(f"Of {len(between)} pairs of replicates, {names[a]} and {names[b]} reproduce most peaks.")
        distinct = {pair: count for pair, count in counts.items() if pair not in copies}
        for one, most in disagreeing(distinct).items():
            messages.warn(
                f"{names[one]} disagrees: it reproduces at most {most:,} peaks with another replicate, and the best"
                f" pair {counts[best]:,}. Check that it is the right sample."
            )
    return best


def reproducible_peaks(
    first: PathLike,
    second: PathLike,
    output: PathLike,
    *,
    others: Paths = (),
    score_column: str | int | None = None,
    summit_column: str | int | None = None,
    seed: int | None = None,
    **options: Any,
) -> Path:
    """Compare the relaxed peaks of replicates by IDR, and return the path of peaks.narrowPeak.

    `others` are further replicates. Every two are then compared, and the two that reproduce most peaks count.
    `options` are keys of the config's section `idr`, such as `threshold=0.01`.
    `score_column` and `summit_column` choose those columns of all files, by number, by name or as "none".
    """
    chosen = settings.load(pairs.IdrOptions, "idr", *settings.split(options, ["idr"]))
    seed = arguments.checked_seed(seed)
    read = [first, second, *arguments.path_tuple(others)]
    names = list(map(str, read))
    arguments.require_files(read)
    parameters: dict[str, Any] = {"first": names[0], "second": names[1], "idr": dataclasses.asdict(chosen)}
    parameters |= {"score_column": score_column, "summit_column": summit_column, "others": names[2:]}
    with Destination(output, "idr").run(parameters, seed, read) as run:
        peaks = [_ranked_peaks(path, PeakColumns(score_column, summit_column)) for path in read]
        between = {
            (a, b): pairs.compare(peaks[a], _renamed(peaks[b], read[b], peaks[a], read[a]), chosen, seed)
            for a, b in combinations(range(len(read)), 2)
        }
        best = _best_pair(between, names)
        found = between[best]
        _comment_on(found)
        found.write_peaks(run.folder / "peaks.narrowPeak")
        found.write_table(run.folder / "idr.tsv")
        run.results["idr"] = {
            "peaks": list(map(len, peaks)),
            **found.summary(),
            "chosen": [names[one] for one in best],
            "between": [{"replicates": [names[a], names[b]], **one.summary()} for (a, b), one in between.items()],
        }
    if found.model:
        messages.status(
            f"{found.passed.sum():,} of {len(found.peaks):,} shared peaks have an IDR of at most {chosen.threshold:g}"
        )
    return Path(output) / "peaks.narrowPeak"
