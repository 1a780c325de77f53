"""The colours of differential binding, on the page and in print."""

from chipmotif.results.differential import Likeness

CHANGES = {0: "#999999", 1: "#D55E00", -1: "#0072B2"}
_EXPERIMENTS = ("#D55E00", "#0072B2", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")  # Okabe and Ito
_DEEPEST = (86, 180, 233)  # black text is still easy to read on it


def experiment_colour(likeness: Likeness, experiment: str) -> str:
    return _EXPERIMENTS[likeness.experiments.index(experiment) % len(_EXPERIMENTS)]


def correlation_colour(value: float, lowest: float) -> str:
    """White for the table's `lowest` value, since libraries of one factor all correlate highly."""
    share = (value - lowest) / max(1 - lowest, 1e-3)
    return "#" + "".join(f"{round(255 + share * (part - 255)):02x}" for part in _DEEPEST)
