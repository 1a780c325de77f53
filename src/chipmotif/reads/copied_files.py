"""Files of one sample that hold the same alignments, whatever their format, compression and order."""

from collections.abc import Sequence

import numpy as np

from chipmotif import messages
from chipmotif.reads.records import FileTags


def _same_tags(one: FileTags, other: FileTags) -> bool:
    if not len(one) or len(one) != len(other):
        return False
    tags, others = (np.sort(np.frombuffer(part.tags, np.uint64)) for part in (one, other))
    return np.array_equal(tags, others)


def is_copy(part: FileTags, earlier: Sequence[FileTags]) -> bool:
    """Whether one of the `earlier` files has reads at just the same positions. If so, a warning says it."""
    original = next((other for other in earlier if _same_tags(part, other)), None)
    if original is not None:
        messages.warn(f"{part.file.path} holds the same reads as {original.file.path}, so they count once.")
    return original is not None
