"""Local alignment of a few reads, by which the genome itself says how a run is laid out and what to trim."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import minibwa
import pybwa

from chipmotif.alignment.minibwa_records import LONGEST_PROPER_PAIR
from chipmotif.alignment.programs import Program

SHORTEST_PLACED = 20  # bases; a shorter match is found anywhere in a mammalian genome
_REVERSE = 16


class Place(NamedTuple):
    contig: str
    position: int  # of the aligned part's 5' end
    reverse: bool
    start: int  # of the aligned part, from the read's own 5' end
    end: int


@contextmanager
def without_stderr() -> Iterator[None]:
    with os.fdopen(os.dup(2), "wb") as saved, Path(os.devnull).open("wb") as nowhere:
        os.dup2(nowhere.fileno(), 2)
        try:
            yield
        finally:
            os.dup2(saved.fileno(), 2)


def _of_hit(hit: minibwa.Hit) -> Place:
    position = hit.ref_end if hit.reverse else hit.ref_start
    return Place(str(hit.contig), position, hit.reverse, hit.query_start, hit.query_end)


def _of_record(record: Any) -> Place:
    start, end, length = record.query_alignment_start, record.query_alignment_end, record.query_length
    if record.is_reverse:
        return Place(record.reference_name, record.reference_end, True, length - end, length - start)
    return Place(record.reference_name, record.reference_start, False, start, end)


def _of_fields(fields: Sequence[str]) -> Place:
    steps = [(int(count), kind) for count, kind in re.findall(r"(\d+)(\D)", fields[5])]
    left, right = (count * (kind == "S") for count, kind in (steps[0], steps[-1]))
    start, length = int(fields[3]) - 1, len(fields[9])
    if int(fields[1]) & _REVERSE:
        return Place(fields[2], start + sum(count for count, kind in steps if kind in "MD"), True, right, length - left)
    return Place(fields[2], start, False, left, length - right)


def _face(one: Place, other: Place) -> bool:
    forward, reverse = (other, one) if one.reverse else (one, other)
    near = 0 < reverse.position - forward.position <= LONGEST_PROPER_PAIR
    return one.contig == other.contig and one.reverse != other.reverse and near


@dataclass(frozen=True)
class Probe:
    index: minibwa.Index | pybwa.BwaIndex | Program

    def places(self, reads: Iterable[str]) -> list[Place | None]:
        """Where the best part of each read aligns. minibwa finds none of under 30 bases."""
        bases = [read or "N" for read in reads]  # the aligners refuse an empty read
        if not bases:
            return []
        if isinstance(self.index, Program):
            places = {int(fields[0]): _of_fields(fields) for fields in self.index.probed(bases)}
            return list(map(places.get, range(len(bases))))
        if isinstance(self.index, pybwa.BwaIndex):
            options = pybwa.BwaMemOptions(minimum_score=SHORTEST_PLACED, clipping_penalty=0)
            with without_stderr():
                found = pybwa.BwaMem(index=self.index).align(bases, options)
            return [None if records[0].is_unmapped else _of_record(records[0]) for records in found]
        single = minibwa.Opts()
        single.set_paired(False)
        each_read = minibwa.map_many(self.index, single, ["read"] * len(bases), bases)
        return [next((_of_hit(hit) for hit in hits if hit.is_primary), None) for hits in each_read]

    def facing_share(self, pairs: Sequence[tuple[str, str]], fewest: int = 1) -> float:
        """Of the pairs with both reads aligned, the share that lie as mates do. It is 0 if under `fewest` do."""
        places = self.places(read for pair in pairs for read in pair)
        facing = [_face(one, other) for one, other in zip(places[::2], places[1::2]) if one and other]
        return sum(facing) / len(facing) if sum(facing) >= fewest else 0.0
