"""Alignment by BWA, through pybwa.

BWA breaks ties at random and estimates insert sizes from each batch, and the threads of pybwa's aln share one
random generator. So each batch is aligned on one thread from a fresh seed.
"""

from collections.abc import Sequence

import pybwa
import pysam

from chipmotif.alignment.minibwa_records import LONGEST_PROPER_PAIR, Placed
from chipmotif.alignment.probing import without_stderr
from chipmotif.formats.reads.fastq_mates import Fragment, fragment_name

_MEM_MIN_SCORE = 30  # BWA's default, which no shorter read can reach
_MEM_SEED = 19


def _flag_mates(found: Sequence[Sequence[pysam.AlignedSegment]]) -> None:
    """Set the first-mate, second-mate and proper-pair flags, which pybwa 2.3.2 omits for interleaved pairs."""
    for number, records in enumerate(found):
        for record in records:
            record.is_read1, record.is_read2 = number % 2 == 0, number % 2 == 1
            inward = record.is_reverse != record.mate_is_reverse and (record.template_length < 0) == record.is_reverse
            record.is_proper_pair = inward and 0 < abs(record.template_length) <= LONGEST_PROPER_PAIR


def _queries(fragments: Sequence[Fragment]) -> list[pysam.FastxRecord]:
    return [
        pysam.FastxRecord(name=fragment_name(fragment[0].name), sequence=read.sequence, quality=read.qualities)
        for fragment in fragments
        for read in fragment
    ]


def _placed(records: Sequence[pysam.AlignedSegment]) -> Placed:
    aligned = sum(not (one.is_unmapped or one.is_secondary or one.is_supplementary) for one in records)
    return "".join(f"{record.to_string()}\n" for record in records), aligned, True


def by_aln(index: pybwa.BwaIndex, fragments: Sequence[Fragment], mismatches: int | None = None) -> list[Placed]:
    """Without `mismatches`, aln allows as many as suit each read's length."""
    aligner = pybwa.BwaAln(index=index)
    aligner.reinitialize_seed()
    options = None if mismatches is None else pybwa.BwaAlnOptions(max_mismatches=mismatches)
    return [_placed([record]) for record in aligner.align(_queries(fragments), options)]


def by_mem(index: pybwa.BwaIndex, fragments: Sequence[Fragment], paired: bool, read_length: int) -> list[Placed]:
    least_score = min(_MEM_MIN_SCORE, max(_MEM_SEED, read_length // 2))
    options = pybwa.BwaMemOptions(interleaved_paired_end=paired, minimum_score=least_score)
    with without_stderr():  # mem prints each batch's insert sizes at any verbosity
        found = pybwa.BwaMem(index=index).align(_queries(fragments), options)
    if not paired:
        return list(map(_placed, found))
    _flag_mates(found)
    return [_placed([*first, *second]) for first, second in zip(found[::2], found[1::2])]
