"""Size factors: what each library's counts are divided by."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from chipmotif import messages
from chipmotif.errors import InputError, listed

BASES = {"library": "the libraries' depths", "spike_in": "the spike-in", "peaks": "the counts in the sites"}
DISAGREEMENT = 0.5  # in log2. A shift of 1.4-fold is enough to make deeply read sites significant.


@dataclass(frozen=True)
class CountedLibrary:
    sample: str
    experiment: str
    batch: str
    fragments: int  # after filtering
    spike_in: int


def _median_of_ratios(counts: np.ndarray) -> np.ndarray:
    """DESeq2's own factors, from the sites that every library has a fragment in. Zeros if there is no such site."""
    logs = np.log(counts[counts.all(1)])
    return np.exp(np.median(logs - logs.mean(1, keepdims=True), 0)) if len(logs) else np.zeros(counts.shape[1])


def size_factors(
    counts: np.ndarray, libraries: Sequence[CountedLibrary], in_first: np.ndarray, choice: str
) -> tuple[str, np.ndarray]:
    """The key of BASES that was used, and its factors, whose geometric mean is 1. `counts` has one row a site."""
    sizes = {
        "library": np.array([one.fragments for one in libraries]),
        "spike_in": np.array([one.spike_in for one in libraries]),
        "peaks": _median_of_ratios(counts),
    }
    logs = {name: np.log2(own) - np.log2(own).mean() for name, own in sizes.items() if own.all()}
    lacking = listed([one.sample for one in libraries if not one.spike_in])
    used = choice if choice != "auto" else "spike_in" if "spike_in" in logs else "library"
    if used not in logs:
        cause = (
            f"No fragment of {lacking} is from a spike-in (`reads.spike_in`)"
            if used == "spike_in"
            else "No site has a fragment of every library"
        )
        raise InputError(f"{cause}, so {BASES[used]} cannot normalise.", "Set `differential.normalise: library`.")
    if choice == "auto" and used == "library" and sizes["spike_in"].any():
        messages.warn(f"No fragment of {lacking} is from the spike-in, so {BASES[used]} normalise instead.")
    shifts = {name: own[in_first].mean() - own[~in_first].mean() for name, own in logs.items()}
    for name, shift in shifts.items():
        if abs(gap := shifts[used] - shift) > DISAGREEMENT:
            messages.warn(
                f"The ways to normalise disagree. By {BASES[name]} in place of {BASES[used]}, every fold change would"
                f" be {2 ** abs(gap):.1f} times {'higher' if gap > 0 else 'lower'}. Either binding changes at most"
                " sites, or the ChIPs differ in efficiency. `differential.normalise` chooses."
            )
    return used, 2 ** logs[used]
