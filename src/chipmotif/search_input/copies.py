"""Repeated FASTA records. Copies are not independent evidence of a motif, so they count once."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from chipmotif import messages
from chipmotif.errors import PathLike, counted
from chipmotif.formats.genome import fasta
from chipmotif.model.sequences import Sequences
from chipmotif.search_input.candidates import is_location

# Shorter sequences, such as aligned sites or k-mers, can be equal without having a common origin.
MIN_COPY_BASES = 25


@dataclass(frozen=True)
class DistinctRecords:
    sequences: Sequences
    scores: np.ndarray  # NaN where there is none
    kept_as: dict[str, str]  # for the identifier of a copy, that of the record which stands for it


def read_distinct(path: PathLike, mask_lowercase: bool = False) -> DistinctRecords:
    """The first of each set of copies. Short sequences are copies only if they share their identifier too."""
    records, scores = fasta.read_records(path, mask_lowercase)
    firsts: dict[tuple[bytes, str | int], int] = {}
    long_enough = (records.base_counts.sum(1) >= MIN_COPY_BASES).tolist()
    codes, spans = records.codes.tobytes(), pairwise(records.starts.tolist())
    owners = [
        firsts.setdefault((codes[start:end], "" if long else name or index), index)
        for index, (name, long, (start, end)) in enumerate(zip(records.names, long_enough, spans))
    ]
    kept, groups = np.unique(owners, return_inverse=True)
    if copies := len(records) - len(kept):
        peaks = all(map(is_location, records.names))
        rule = "" if np.isnan(scores).all() else f", with {'their highest' if peaks else 'the mean of their'} score"
        messages.note(f"{path}: left out {counted(copies, 'repeated record')}. Copies count once{rule}.")
        scores = _highest(scores, groups) if peaks else _mean(scores, groups)
    distinct = records.take(kept) if copies else records
    names = fasta.unique_names(distinct.names, path)
    if not copies and names == records.names:
        return DistinctRecords(records, scores, {})
    taken = set(names)
    kept_as = {name: names[group] for name, group in zip(records.names, groups.tolist()) if name not in taken}
    return DistinctRecords(Sequences(names, distinct.codes, distinct.starts), scores, kept_as)


def _highest(scores: np.ndarray, groups: np.ndarray) -> np.ndarray:
    """A peak with several summits is as strong as the strongest."""
    highest = np.full(groups.max() + 1, np.nan)
    np.fmax.at(highest, groups, scores)
    return highest


def _mean(scores: np.ndarray, groups: np.ndarray) -> np.ndarray:
    """Replicate probes of an array measure one quantity, and their highest score would be biased upwards."""
    scored = ~np.isnan(scores)
    counts = np.bincount(groups, scored)
    return np.where(counts > 0, np.bincount(groups, np.where(scored, scores, 0)) / np.maximum(counts, 1), np.nan)
