"""Finding each read's mate by its name, in one FASTQ file or in two."""

from collections import OrderedDict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby, pairwise, zip_longest
from typing import TYPE_CHECKING

from chipmotif.errors import InputError, PathLike

if TYPE_CHECKING:
    from dnaio import SequenceRecord

Fragment = tuple["SequenceRecord", ...]  # a read, or two mates
Naming = Callable[["SequenceRecord"], str]  # gives mates the same name

_LONGEST_NAME = 254  # in BAM
_MOST_MARKS = 4  # SRA numbers the reads of a spot, which may be two mates and two barcodes
_LEAST_INTERLEAVED = 0.1  # the share of reads that follow their mate is 0.5, less in a run that lost many mates
_MOST_WAITING = 100_000  # reads whose mate may yet come; trimmers that reorder reads move them less far


def fragment_name(header: str) -> str:
    """The read's name as a BAM stores it."""
    name = (header.split(None, 1) or ["*"])[0]
    return (name[:-2] if name.endswith(("/1", "/2")) else name)[:_LONGEST_NAME]


def plain_name(read: "SequenceRecord") -> str:
    return fragment_name(read.name)


def _unmarked_name(read: "SequenceRecord") -> str:
    return read.id[:-1]


def naming_of(reads: Sequence["SequenceRecord"]) -> Naming:
    """Mates may be marked by a last letter, as in SRR1.7.1 and SRR1.7.2. A serial number ends in more letters."""
    marks, stems = {read.id[-1:] for read in reads}, set(map(_unmarked_name, reads))
    return _unmarked_name if 1 < len(marks) <= _MOST_MARKS and len(stems) > 1 else plain_name


def are_interleaved(reads: Sequence["SequenceRecord"], naming: Naming) -> bool:
    """Whether many reads follow another of their name. A file in which all reads have one name tells nothing."""
    followers = sum(naming(one) == naming(other) and one.sequence != other.sequence for one, other in pairwise(reads))
    return followers >= _LEAST_INTERLEAVED * len(reads) and len(set(map(naming, reads))) > 1


def namesakes(first: Sequence["SequenceRecord"], second: Sequence["SequenceRecord"]) -> list[Fragment]:
    """The pairs that the names make of the first reads of two files."""
    naming = naming_of([*first, *second])
    by_name = {naming(read): read for read in second}
    return [(read, by_name[naming(read)]) for read in first if naming(read) in by_name]


def from_one_file(reads: Iterable["SequenceRecord"], naming: Naming) -> Iterator[Fragment]:
    """Of more than two reads with one name, the two longest are the mates, and the others are barcodes."""
    for _, group in groupby(reads, naming):
        spot = list(group)
        if len(spot) > 2:
            spot = list({read.sequence: read for read in spot}.values())
        while len(spot) > 2:
            spot.remove(min(reversed(spot), key=len))
        yield tuple(spot)


def from_two_files(
    streams: Sequence[Iterable["SequenceRecord"]], naming: Naming, paths: Sequence[PathLike]
) -> Iterator[Fragment]:
    """Either file may lack some reads, as after `fastq-dump --split-files`, or if each was trimmed by itself."""
    waiting: list[OrderedDict[str, tuple[SequenceRecord, int]]] = [OrderedDict(), OrderedDict()]  # with their rows
    pairs = lone = 0
    last_paired, longer = [-1, -1], None
    for row, reads in enumerate(zip_longest(*streams)):
        if reads[0] is None or reads[1] is None:
            longer = int(reads[0] is None)
        elif naming(reads[0]) == naming(reads[1]):
            pairs, last_paired = pairs + 1, [row, row]
            yield reads
            continue
        for side, read in enumerate(reads):
            if read is None:
                continue
            name, own = naming(read), waiting[side]
            if mate := waiting[1 - side].pop(name, None):
                pairs, last_paired[side] = pairs + 1, row
                yield (mate[0], read) if side else (read, mate[0])
                continue
            if name in own or len(own) == _MOST_WAITING:
                lone += 1
                yield (own.pop(name if name in own else next(iter(own)))[0],)
            own[name] = read, row
    lone += sum(map(len, waiting))
    if longer is not None:
        # Lost mates are spread over a file. A file that was cut short leaves them all at the end of the other.
        last = max(last_paired[longer], 0)
        at_end = sum(row >= last for _, row in waiting[longer].values())
        if 2 * at_end > lone or at_end == _MOST_WAITING:
            cause = f"The file ends after {pairs:,} pairs, but {paths[longer]} holds further reads."
            remedy = "Copy or download it again. If it is whole, pair the files with `seqkit pair`, and give those."
            raise InputError(cause, remedy, paths[1 - longer])
    if lone > pairs:
        cause = f"Only {pairs:,} of its reads have a mate in {paths[0]}, at about the same place in the file."
        raise InputError(cause, "Give the files of one run, or put their reads in order with `seqkit pair`.", paths[1])
    yield from ((read,) for own in waiting for read, _ in own.values())
