"""Pairs that the sheet and the reads' names do not show. They are told by where the reads align."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from chipmotif import messages
from chipmotif.alignment.probing import SHORTEST_PLACED, Probe
from chipmotif.errors import InputError
from chipmotif.formats.reads.fastq import Run
from chipmotif.formats.reads.fastq_mates import namesakes

_PROBED = 400  # pairs
_FEWEST_FACING = 10
# Mates nearly always face each other. Other reads do by chance, which even on a genome of 20 kb is one time in ten.
_LEAST_FACING = 0.4
_PROBED_END = 36  # bases at either end of a read that may hold both mates
_LEAST_OF_ONE_LENGTH = 0.5


def _are_mate_files(one: Run, other: Run, probe: Probe) -> bool:
    """Equal names are not enough, since some programs number the reads of every lane from 1."""
    pairs = namesakes(one.heads[0], other.heads[0])[:_PROBED]
    return probe.facing_share([(first.sequence, second.sequence) for first, second in pairs]) >= _LEAST_FACING


def _with_mate_files(runs: Sequence[Run], probe: Probe) -> list[Run]:
    left, found = list(runs), []
    while left:
        run = left.pop(0)
        singles = (other for other in left if not run.paired and not other.paired)
        if mate := next((other for other in singles if _are_mate_files(run, other, probe)), None):
            left.remove(mate)
            # A mark in the names, such as /1 or 1:N, tells the first mates.
            first, second = namesakes(run.heads[0], mate.heads[0])[0]
            run = Run.open(*(run.paths + mate.paths)[:: -1 if first.name > second.name else 1])
            messages.note(f"{run.paths[1]} holds the mates of {run.paths[0]}, so they are aligned as pairs.")
        found.append(run)
    return found


def _mates_alternate(reads: Sequence[str], probe: Probe) -> bool:
    """Reads that were sorted by position face the one before them as often as the one after."""
    within = probe.facing_share(list(zip(reads[::2], reads[1::2])), _FEWEST_FACING)
    return within >= _LEAST_FACING and within > 2 * probe.facing_share(list(zip(reads[1::2], reads[2::2])))


def _joined_lengths(run: Run, reads: Sequence[str], probe: Probe) -> tuple[int, int] | None:
    """The mates' lengths, if a read's two ends align to opposite strands, as after a plain `fastq-dump`."""
    length, count = Counter(map(len, reads)).most_common(1)[0]
    end = min(_PROBED_END, length // 2)
    if end < SHORTEST_PLACED:
        return None
    if probe.facing_share([(read[:end], read[-end:]) for read in reads], _FEWEST_FACING) < _LEAST_FACING:
        return None
    if count < _LEAST_OF_ONE_LENGTH * len(reads):
        cause = "Each read holds two joined mates, whose lengths vary."
        raise InputError(cause, "Get the mates in two files, with `fasterq-dump --split-3`.", run.paths[0])
    whole = [read for read in reads if len(read) == length]
    edges = Counter(edge for place in probe.places(whole) if place for edge in (place.start, place.end))
    inner = [edge for edge, _ in edges.most_common() if SHORTEST_PLACED <= edge <= length - SHORTEST_PLACED]
    # The second mate always starts at the joint, whereas the first may end earlier, in the adapter.
    first = inner[0] if inner else length // 2
    return first, length - first


def _with_mates_inside(run: Run, probe: Probe) -> Run:
    reads = [read.sequence for read in run.heads[0][: 2 * _PROBED]]
    if joined := _joined_lengths(run, reads[:_PROBED], probe):
        messages.note(f"{run.paths[0]}: each read holds two joined mates, of {joined[0]} and {joined[1]} bases.")
        return replace(run, joined=joined, read_length=joined[0])
    if _mates_alternate(reads, probe):
        messages.note(f"{run.paths[0]}: the reads align as alternating mates, so they are taken as pairs.")
        return replace(run, interleaved=True, naming=None)
    return run


def with_pairs_found(runs: Sequence[Run], probe: Probe) -> list[Run]:
    """The runs, pairs first. Single runs that prove to hold mates have become paired."""
    found = [run if run.paired else _with_mates_inside(run, probe) for run in _with_mate_files(runs, probe)]
    return sorted(found, key=lambda run: not run.paired)
