"""Alignment by minibwa. Its Python package returns bare hits, so the SAM records are made here."""

from collections.abc import Iterator, Sequence

import minibwa
from dnaio import SequenceRecord

from chipmotif.formats.reads.fastq_mates import Fragment, fragment_name
from chipmotif.formats.reads.read_columns import AMBIGUOUS_MAPQ

LONGEST_PROPER_PAIR = 2000  # only for other programs: the read filters ignore the proper-pair flag
# The package does not estimate fragment lengths, and its own 400 +- 100 from 50 bp on is too long for ChIP and CUT&RUN.
# These are the mean, the deviation, and the range in which a mate is looked for. Longer pairs are aligned read by read.
_FRAGMENT_LENGTHS = (250, 150, 20, 1000)
_PAIRED, _PROPER, _UNMAPPED, _MATE_UNMAPPED, _REVERSE, _MATE_REVERSE, _FIRST, _SECOND = (1 << bit for bit in range(8))
_READS_A_CALL = 240  # few enough that their hits are freed before Python's garbage collector looks at them
_MISMATCH_COST = 4  # in matches, as in minibwa's scores

# On human chr20, any value from 2 to 30 places as many reads rightly. A higher one is slower, and errs a bit less.
_SURE_MAPQ = 10

Hits = Sequence[minibwa.Hit]
Placed = tuple[str, int, bool]  # a fragment's SAM lines, how many of its reads are aligned, and whether that is sure


def _primary(hits: Hits) -> minibwa.Hit | None:
    for hit in hits:
        if hit.is_primary:
            return hit
    return None


def _score(hit: minibwa.Hit) -> int:
    """The hit's own `score` is that of its seeds, which can differ between equally good alignments."""
    return hit.mlen - _MISMATCH_COST * (hit.blen - hit.mlen)


def _tags(best: minibwa.Hit, hits: Hits) -> str:
    """X0 counts equally good locations. A doubtful read without a tie gets none, so the filters go by its MAPQ."""
    tags = f"\tNM:i:{best.blen - best.mlen}"
    if best.mapq > AMBIGUOUS_MAPQ:
        return tags
    score = _score(best)
    ties = sum(hit.is_secondary and _score(hit) >= score for hit in hits)
    return f"{tags}\tX0:i:{ties + 1}" if ties else tags


def _cigar(hit: minibwa.Hit, length: int) -> str:
    """The hit's CIGAR leaves out the clipped ends, and its query coordinates are on the read's own strand."""
    left, right = hit.query_start, length - hit.query_end
    if hit.reverse:
        left, right = right, left
    return (f"{left}S" if left else "") + hit.cigar_string + (f"{right}S" if right else "")


def _line(
    name: str, read: SequenceRecord, hits: Hits, flag: int = 0, mate: str = "*\t0\t0", unplaced: str = "*\t0"
) -> str:
    if hit := _primary(hits):
        if hit.reverse:
            read, flag = read.reverse_complement(), flag | _REVERSE
        fields, tags = f"{hit.contig}\t{hit.ref_start + 1}\t{hit.mapq}\t{_cigar(hit, len(read))}", _tags(hit, hits)
    else:
        flag, fields, tags = flag | _UNMAPPED, f"{unplaced}\t0\t*", ""
    return f"{name}\t{flag}\t{fields}\t{mate}\t{read.sequence or '*'}\t{read.qualities or '*'}{tags}\n"


def _five_prime(hit: minibwa.Hit) -> int:
    return hit.ref_end if hit.reverse else hit.ref_start


def _pair_lines(name: str, reads: Fragment, found: Sequence[Hits]) -> Iterator[str]:
    """As in BWA, an unmapped read takes its mate's position, and TLEN runs between the two 5' ends."""
    best = [_primary(hits) for hits in found]
    for read, hits, own, other, flag in zip(reads, found, best, best[::-1], (_PAIRED | _FIRST, _PAIRED | _SECOND)):
        flag |= _MATE_UNMAPPED if other is None else _MATE_REVERSE * other.reverse
        length = 0
        if own and other and own.contig == other.contig:
            length = _five_prime(other) - _five_prime(own)
            inward = own.reverse != other.reverse and (length < 0) == own.reverse
            flag |= _PROPER * (inward and 0 < abs(length) <= LONGEST_PROPER_PAIR)
        anchor = other or own
        place = f"{anchor.contig}\t{anchor.ref_start + 1}" if anchor else "*\t0"
        yield _line(name, read, hits, flag, f"{place}\t{length}", place)


def _single_hits(index: minibwa.Index, options: minibwa.Opts, names: list[str], bases: list[str]) -> Iterator[Hits]:
    for start in range(0, len(names), _READS_A_CALL):
        part = slice(start, start + _READS_A_CALL)
        yield from minibwa.map_many(index, options, names[part], bases[part])


def _is_sure(read: SequenceRecord, hits: Hits) -> bool:
    """No place can be better than a perfect fit. Otherwise a mismatch may have broken the seeds of the true place."""
    if (hit := _primary(hits)) is None:
        return False
    length = len(read)
    return hit.mlen == length or (hit.mapq >= _SURE_MAPQ and hit.query_end - hit.query_start == length)


def sam_records(index: minibwa.Index, fragments: Sequence[Fragment], paired: bool) -> list[Placed]:
    """One SAM line for each read. Ties are broken by the read's name."""
    options = minibwa.Opts()
    options.set_paired(paired)
    options.set_pe_insert_size(*_FRAGMENT_LENGTHS)
    names = [fragment_name(fragment[0].name) for fragment in fragments]
    bases = [read.sequence or "N" for fragment in fragments for read in fragment]  # minibwa refuses an empty read
    if not paired:
        each = zip(names, fragments, _single_hits(index, options, names, bases))
        return [(_line(name, read, hits), bool(hits), _is_sure(read, hits)) for name, (read,), hits in each]
    placed = []
    for name, fragment, first, second in zip(names, fragments, bases[::2], bases[1::2]):
        found = minibwa.map_pair(index, options, name, first, name, second)
        sure = all(map(_is_sure, fragment, found))
        placed.append(("".join(_pair_lines(name, fragment, found)), sum(map(bool, found)), sure))
    return placed
