"""The choices about regions that are made before any data are read."""

# The default search finds more co-factors' motifs up to about this many background regions. The published methods
# gain less, and their time grows with the background, so `find` gives them half.
RICH_BACKGROUND, PLAIN_BACKGROUND = 5000, 2500
# This is the paper's smallest ensemble. With fewer factors, one factor's own peaks fill the background.
MIN_ENSEMBLE_FACTORS = 6


def choose_mode(mode: str, has_dhs: bool, factors: int) -> tuple[str, str]:
    """The mode to use, and the reason."""
    if mode != "auto":
        return mode, "The config asks for it."
    if has_dhs:
        return "dhs", "Open chromatin was given."
    if factors >= MIN_ENSEMBLE_FACTORS:
        return "ensemble", f"The peaks of {factors} factors are enough to serve as each other's background."
    return "flanks", f"No open chromatin was given, and an ensemble needs {MIN_ENSEMBLE_FACTORS} factors."
