"""The user's sequences with their scores, summits and places in the genome."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from chipmotif import messages
from chipmotif.errors import NothingToSearch, PathLike, counted
from chipmotif.formats.genome.indexed import Genome
from chipmotif.model.intervals import Intervals
from chipmotif.model.sequences import Sequences

SHORTEST_SEQUENCE = 6
# This is how bedtools getfasta names its sequences, with or without -name.
_LOCATION = re.compile(r"(?:.*::)?(.+):(\d{1,12})-(\d{1,12})(?:\([+.]?\))?")


@dataclass(frozen=True)
class Candidates:
    """The user's sequences, before any background."""

    sequences: Sequences
    scores: np.ndarray  # NaN where there is none
    summits: np.ndarray
    locations: Intervals | None
    cut_off: np.ndarray | None = None  # the bases of each FASTA record that lie before the searched part
    kept_as: Mapping[str, str] = field(default_factory=dict)  # for a left-out copy, the name of the record kept

    @classmethod
    def of(cls, sequences: Sequences, scores: np.ndarray, locations: Intervals | None = None) -> "Candidates":
        summits = sequences.lengths // 2 if locations is None else locations.summit_offsets
        return cls(sequences, scores, summits, locations)

    @classmethod
    def at(cls, regions: Intervals, genome: Genome, mask_lowercase: bool) -> "Candidates":
        return cls.of(genome.fetch(regions, mask_lowercase), regions.signal, regions)

    def around_summits(self, reach: int) -> "Candidates":
        """At most `reach` bases on either side of each summit."""
        begins, ends = np.maximum(self.summits - reach, 0), np.minimum(self.summits + reach + 1, self.sequences.lengths)
        cut, locations = self.sequences.take(np.arange(len(begins)), begins, ends), self.locations
        if locations is not None:
            locations = replace(locations, starts=locations.starts + begins, ends=locations.starts + ends)
        return Candidates(cut, self.scores, self.summits - begins, locations, begins, self.kept_as)

    def __getitem__(self, chosen: np.ndarray) -> "Candidates":
        if chosen.all():
            return self
        locations = None if self.locations is None else self.locations[chosen]
        cut_off = None if self.cut_off is None else self.cut_off[chosen]
        sequences = self.sequences.take(np.flatnonzero(chosen))
        return Candidates(sequences, self.scores[chosen], self.summits[chosen], locations, cut_off, self.kept_as)


def searchable(sequences: Sequences, path: PathLike) -> np.ndarray:
    """Which sequences have room for a motif."""
    usable = sequences.base_counts.sum(1) >= SHORTEST_SEQUENCE
    if not usable.any():
        if (sequences.lengths < SHORTEST_SEQUENCE).all():
            cause = f"Every sequence is shorter than a motif, which needs {SHORTEST_SEQUENCE} bases."
            raise NothingToSearch(cause, "Give longer ones, such as 100 bases around each summit.", path)
        cause = "The sequences hold only N or other unknown letters, or too few known bases for a motif."
        raise NothingToSearch(cause, "Check their masking, and the genome that they were cut from.", path)
    if not usable.all():
        short = counted(int((~usable).sum()), "sequence")
        messages.note(f"{path}: left out {short} of fewer than {SHORTEST_SEQUENCE} known bases.")
    return usable


def is_location(name: str) -> bool:
    return bool(_LOCATION.fullmatch(name.removesuffix("(-)")))


def locations_in_names(sequences: Sequences) -> Intervals | None:
    """Genome coordinates, if every identifier is `chrom:start-end` and agrees with its sequence's length."""
    places = []
    for name, length in zip(sequences.names, sequences.lengths.tolist()):
        match = _LOCATION.fullmatch(name)
        if not match and name.endswith("(-)") and _LOCATION.fullmatch(name[:-3]):
            messages.warn(
                f"{name} is on the minus strand, so no site gets genome coordinates."
                " For those, give the BED with its genome, or run bedtools getfasta without -s."
            )
        if not match or length - (int(match[3]) - int(match[2])) not in (0, 1):  # 1 where the start counts from 1
            return None
        places.append((match[1], int(match[3]) - length, int(match[3])))
    return Intervals.of(*zip(*places))
