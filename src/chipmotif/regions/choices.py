"""The choices about regions that are made before any data are read."""

from dataclasses import dataclass

from chipmotif.errors import InputError

# This is the paper's smallest ensemble. With fewer factors, one factor's own peaks fill the background.
MIN_ENSEMBLE_FACTORS = 6
FEWEST_UNRELATED = 3  # with fewer in a panel, one relative of the factor would make its motif look common


@dataclass(frozen=True)
class RegionOptions:
    min_length: int
    max_length: int
    top_peaks: int | str
    top_dhs: int
    background_per_peak: int | str

    def __post_init__(self) -> None:
        if self.min_length > self.max_length:
            cause = f"min_length ({self.min_length}) is above max_length ({self.max_length})."
            raise InputError(cause, "Lower the first or raise the second.")

    @property
    def most_peaks(self) -> int | None:
        return self.top_peaks if isinstance(self.top_peaks, int) else None


def choose_mode(mode: str, has_dhs: bool, factors: int, paper: bool = True) -> tuple[str, str]:
    """The mode to use, and the reason. Outside the `paper`, relatives must not hide each other's motifs."""
    if mode != "auto":
        return mode, "The config asks for it."
    if not paper:
        return "flanks", "Other experiments and open chromatin, where there are any, only rank and label the motifs."
    if has_dhs:
        return "dhs", "Open chromatin was given."
    if factors >= MIN_ENSEMBLE_FACTORS:
        return "ensemble", f"The peaks of {factors} factors are enough to serve as each other's background."
    return "flanks", f"No open chromatin was given, and an ensemble needs {MIN_ENSEMBLE_FACTORS} factors."
