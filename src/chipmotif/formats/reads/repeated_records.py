"""Reads with several records that no flag marks as secondary.

Bowtie 1 writes them with -k or -a, and merging a file with itself makes them. So does aligning mates as single reads.
Finding them takes a further pass over the file, which is made only if its start gives cause.
"""

import hashlib
import re
from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np

from chipmotif import messages
from chipmotif.errors import PathLike, counted
from chipmotif.formats.reads import read_columns as sam
from chipmotif.formats.reads.alignments import opened
from chipmotif.formats.reads.read_columns import ReadColumns

_SAMPLED_RECORDS = 5000
_NOT_PRIMARY = sam.UNMAPPED | sam.SECONDARY | sam.SUPPLEMENTARY
_UNKNOWN_MAPQ = 255
_SEVERAL_HITS = re.compile(r"\s(-k\s*(?!1\b)\d|-[A-Za-z]?a[A-Za-z]?\b|--all\b)")
_MOST_RECORDS_A_NAME = 50  # on average; beyond this the names have been stripped, and tell no reads apart
_FEWEST_NAMES = 10
_LONGEST_PAIR = 1000
_LEAST_SPLIT = 0.2  # the share of records that follow their mate is 0.5 if mates were aligned as single reads


def _stem(record: Any) -> str:
    name: str = record.query_name or ""
    return name[:-2] if name.endswith(("/1", "/2")) or re.search(r"\.\d+\.[12]$", name) else name


def _identity(record: Any) -> str:
    """The bases count too, since merged lanes may number their reads alike."""
    return f"{record.query_name} {record.is_read2} {record.get_forward_sequence()}"


def _digest(text: str) -> int:
    return int.from_bytes(hashlib.blake2b(text.encode(), digest_size=8).digest())


def _has_split_mates(records: Sequence[Any]) -> bool:
    earlier: dict[str, Any] = {}
    followers = 0
    for record in records:
        other = earlier.setdefault(_stem(record), record)
        facing = other.reference_id == record.reference_id and other.is_reverse != record.is_reverse
        facing = facing and abs(other.reference_start - record.reference_start) <= _LONGEST_PAIR
        followers += not record.is_paired and facing and _identity(other) != _identity(record)
    return followers >= _LEAST_SPLIT * len(records)


def _may_repeat(records: Sequence[Any], any_secondary: bool, commands: Sequence[str]) -> bool:
    if len(set(map(_identity, records))) < len(records) or any("samtools cat" in command for command in commands):
        return True
    if any(record.has_tag("NH") for record in records):
        several = any(record.has_tag("NH") and record.get_tag("NH") != 1 for record in records)
        return several and (not any_secondary or any("AllBestScore" in command for command in commands))
    bowties = [command for command in commands if "bowtie" in command.lower()]
    unrated = any(record.mapping_quality == _UNKNOWN_MAPQ for record in records)
    return not any_secondary and (any(map(_SEVERAL_HITS.search, bowties)) if bowties else unrated)


def _draw(record: Any) -> int:
    """Ranks a read's records by their mismatches, and then at random. Both mates of a pair get the same rank."""
    ends = [(record.reference_id, record.reference_start)]
    if record.is_paired:
        ends.append((record.next_reference_id, record.next_reference_start))
    mismatches = record.get_tag("NM") if record.has_tag("NM") and not record.is_paired else 0
    worse = min(max(mismatches, 0), 255) if isinstance(mismatches, int) else 0
    return worse << 56 | _digest(f"{_stem(record)} {sorted(ends)}") >> 8


def _surplus(path: PathLike, split_mates: bool) -> tuple[np.ndarray, np.ndarray]:
    """For each record, whether another stands for its read, and how many places the read has (0 if not known)."""
    reads, draws, primary = array("Q"), array("Q"), bytearray()
    with opened(path, names=True) as file:
        for record in file:
            primary.append(not record.flag & _NOT_PRIMARY)
            if primary[-1]:
                reads.append(_digest(_stem(record) if split_mates and not record.is_paired else _identity(record)))
                draws.append(_draw(record))
    order = np.lexsort((np.asarray(draws), np.asarray(reads)))
    is_best, is_new_place = (np.append(True, np.diff(np.asarray(column)[order]) != 0) for column in (reads, draws))
    rows = np.flatnonzero(np.frombuffer(primary, bool))[order]
    surplus, places = np.zeros(len(primary), bool), np.zeros(len(primary), np.int32)
    surplus[rows[~is_best]] = True
    if not split_mates:
        counts = np.add.reduceat(is_best | is_new_place, np.flatnonzero(is_best), dtype=np.int32)
        places[rows[is_best]] = counts * (counts > 1)
    return surplus, places


def with_repeats_flagged(blocks: Iterable[ReadColumns], path: PathLike) -> Iterator[ReadColumns]:
    """`blocks` are the file's records, in its order. All but one record of each read become secondary."""
    with opened(path, names=True) as file:
        commands = [line for line in str(file.header).splitlines() if line.startswith("@PG") and "\tCL:" in line]
        sample = list(islice(file, _SAMPLED_RECORDS))
    records = [record for record in sample if not record.flag & _NOT_PRIMARY]
    has_names = len(set(map(_stem, records))) >= max(_FEWEST_NAMES, len(records) / _MOST_RECORDS_A_NAME)
    split_mates = has_names and _has_split_mates(records)
    if not split_mates and not (has_names and _may_repeat(records, any(one.is_secondary for one in sample), commands)):
        yield from blocks
        return
    surplus, places = _surplus(path, split_mates)
    if split_mates:
        messages.warn(
            f"{path}: mates were aligned as single reads, so one of each pair counts."
            " Give the FASTQ, or align them as pairs, to use whole fragments."
        )
    elif count := int(np.count_nonzero(surplus)):
        messages.note(f"{path}: each read counts once, which makes {counted(count, 'further record')} secondary.")
    start = 0
    for block in blocks:
        rows = slice(start, start := start + len(block.flag))
        flags = block.flag | surplus[rows] * np.uint16(sam.SECONDARY)
        yield block._replace(flag=flags, locations=np.maximum(block.locations, places[rows]))
