"""The settings that shape the input of a search."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from chipmotif import settings
from chipmotif.regions.choices import RegionOptions

ONLY_FOR_SEARCHES = ("max_motifs", "adjust")  # the keys that mean nothing to the test of known motifs
LENGTHS = ("min_length", "max_length")  # the keys of the section `regions` that the commands take


@dataclass(frozen=True)
class SearchOptions:
    max_motifs: int
    known_motifs: str | None
    taxon: str
    mask_lowercase: bool
    flanking_background: bool
    adjust: bool
    scores: str


@dataclass(frozen=True)
class Preparation:
    """All that shapes the input of a search."""

    shared: SearchOptions
    seed: int
    regions: RegionOptions
    scale: str = "graded"  # what the scores of peaks become
    # The settings come from a paper, and give way where the input does not allow them.
    flanks_if_possible: bool = False
    scale_if_possible: bool = False

    @classmethod
    def of(cls, sections: Mapping[str, Any]) -> "Preparation":
        """From the sections `search` and `regions`, the `seed`, and any `scale` and `paper`."""
        shared = settings.load(SearchOptions, "search", sections["search"])
        regions = settings.load(RegionOptions, "regions", sections.get("regions"))
        scale = sections.get("scale") or cls.scale
        return cls(shared, sections["seed"], regions, scale, scale_if_possible=bool(sections.get("paper")))

    def as_json(self) -> dict[str, Any]:
        return {"search": asdict(self.shared), "regions": asdict(self.regions), "scale": self.scale}


def split_lengths(options: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The options that belong to the section `regions`, and the others."""
    others = dict(options)
    return {key: others.pop(key) for key in LENGTHS if key in options}, others
