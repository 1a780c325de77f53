"""The bar of direct and indirect binding, as the page and the figures both draw it."""

from typing import NamedTuple

from chipmotif.results.model import SearchResult

_PARTS = {
    "primary": ("Direct: with the primary motif", "#0072B2"),
    "partner": ("Indirect: with only a partner's", "#E69F00"),
    "neither": ("With neither", "#B4BCC4"),
}


class Part(NamedTuple):
    key: str
    title: str
    colour: str
    peaks: int
    share: float
    background_share: float


def binding_parts(search: SearchResult) -> list[Part]:
    """Empty where the motifs have no roles."""
    return [
        Part(key, *_PARTS[key], int(row["peaks"]), row["share"], row["background_share"])
        for key, row in (search.binding or {}).items()
    ]
