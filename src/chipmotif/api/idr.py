"""`reproducible_peaks`."""

import dataclasses
from pathlib import Path
from typing import Any

import numpy as np

from chipmotif import messages, settings
from chipmotif.api import arguments
from chipmotif.errors import InputError, PathLike, listed
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.formats.peaks.peak_files import PeakColumns, load_peaks
from chipmotif.model.intervals import Intervals
from chipmotif.reproducibility import pairs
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
        raise InputError(cause, "Call both replicates' peaks on one genome.", path)
    return dataclasses.replace(peaks, contigs=np.array([names.get(name, name) for name in peaks.contigs], object))


def _comment_on(found: pairs.Pairs) -> None:
    if found.model is None:
        messages.warn(
            f"The replicates have no IDR: {found.no_fit}. No peak is listed as reproducible. IDR needs relaxed peak"
            " lists, as from `chipmotif peaks --q-value 1 --threshold 0`; in a mammal, use a threshold of 2."
        )
    elif np.array_equal(*found.signals):
        messages.warn("The two files give every shared peak the same signal. A replicate always agrees with itself.")
    elif found.model.share > _NEARLY_ALL:
        messages.warn("The fit finds almost no noise among the shared peaks, so it is unreliable. Give relaxed lists.")


def reproducible_peaks(
    first: PathLike,
    second: PathLike,
    output: PathLike,
    *,
    score_column: str | int | None = None,
    summit_column: str | int | None = None,
    seed: int | None = None,
    **options: Any,
) -> Path:
    """Compare the relaxed peaks of two replicates by IDR, and return the path of peaks.narrowPeak.

    `options` are keys of the config's section `idr`, such as `threshold=0.01`.
    `score_column` and `summit_column` choose those columns of both files, by number, by name or as "none".
    """
    chosen = settings.load(pairs.IdrOptions, "idr", *settings.split(options, ["idr"]))
    seed = arguments.checked_seed(seed)
    read = [first, second]
    arguments.require_files(read)
    parameters: dict[str, Any] = {"first": str(first), "second": str(second), "idr": dataclasses.asdict(chosen)}
    parameters |= {"score_column": score_column, "summit_column": summit_column}
    with Destination(output, "idr").run(parameters, seed, read) as run:
        one, other = (_ranked_peaks(path, PeakColumns(score_column, summit_column)) for path in read)
        found = pairs.compare(one, _renamed(other, second, one, first), chosen, seed)
        _comment_on(found)
        found.write_peaks(run.folder / "peaks.narrowPeak")
        found.write_table(run.folder / "idr.tsv")
        run.results["idr"] = {"peaks": [len(one), len(other)], **found.summary()}
    if found.model:
        messages.status(
            f"{found.passed.sum():,} of {len(found.peaks):,} shared peaks have an IDR of at most {chosen.threshold:g}"
        )
    return Path(output) / "peaks.narrowPeak"
