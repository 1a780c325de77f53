"""What kind of library this is. Each assay's defaults are in the config schema."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from chipmotif._core import reads as core
from chipmotif.reads.fragment_length import estimate
from chipmotif.reads.library import LENGTH_MASK

EXONUCLEASE = "chipexo"
TETHERED = ("cutandrun", "cutandtag")
# An exonuclease trims a fragment to the protein's footprint, of 10 to 55 bp. Sonication leaves 90 bp or more.
_LONGEST_FOOTPRINT = 60
_MOST_DISTINCT = 0.7  # and it stops on the same bases, so a short library without stacks is something else
SAMPLED_READS = 500_000  # they hold enough sites to show a footprint
_MOST_COPIES = 5  # so that many footprints decide, and no few towers


def assay_of(summary: Mapping[str, Any]) -> str:
    return summary.get("assay", "chip")  # the first release stored none


def footprint(tags: np.ndarray, positions: Mapping[str, int], read_length: int | None) -> int | None:
    """How far apart the strands lie, if single reads stack and lie as close as an exonuclease leaves them.

    `tags` must still hold their pile-ups, which may be all that there is of the footprints.
    """
    if positions["distinct"] >= _MOST_DISTINCT * (positions["fragments"] + positions["marked"]):
        return None
    found = estimate(core.thin_stacks(tags[(tags & LENGTH_MASK) == 0], 0, _MOST_COPIES)[0], read_length, "auto")
    short = found["fragment_length_source"] != "fallback" and found["fragment_length"] <= _LONGEST_FOOTPRINT
    return found["fragment_length"] if short else None
