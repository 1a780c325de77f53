"""A genome of human size whose repeats are real: many altered copies of human chromosomes 20 and X."""

from pathlib import Path

import numpy as np

from benchmarks.real_data import shared
from benchmarks.simulated_fastq import LETTERS, base_codes

CONTIGS, CONTIG_LENGTH = 25, 124_000_000
_SOURCES = ("data/human/chr20/hg19_chr20.fa.gz", "data/encode/hg19_chrX_1-70M.fa.gz")
_WORD, _REPEATED = 16, 4  # a base lies in a repeat if a word over it occurs this often in the real sequence
# The share of bases that each copy replaces by a base from nearby, which keeps the local GC content. Repeats stay
# recognisable, about as far apart as old Alus are. The rest no longer shares a seed with its source.
_CHANGED_IN_REPEATS, _CHANGED_ELSEWHERE, _NEARBY = 0.07, 0.7, 37
# Segmental duplications, which are 5% of the human genome, and one exact copy as long as the pseudoautosomal region.
_DUPLICATED, _DUPLICATION_LENGTHS, _MOST_DIVERGED, _EXACT_COPY = 0.05, (5_000, 100_000), 0.06, 2_700_000


def _in_repeats(bases: np.ndarray) -> np.ndarray:
    words = np.zeros(len(bases) - _WORD + 1, np.uint32)
    for offset in range(_WORD):
        words <<= 2
        words |= bases[offset : offset + len(words)]
    ordered, frequent = np.sort(words), np.zeros(4**_WORD, bool)
    frequent[ordered[_REPEATED - 1 :][ordered[_REPEATED - 1 :] == ordered[: 1 - _REPEATED]]] = True
    starts, marked = frequent[words], np.zeros(len(bases), bool)
    for offset in range(_WORD):
        marked[offset : offset + len(words)] |= starts
    return marked


def genome_codes(random: np.random.Generator) -> np.ndarray:
    """The contigs end to end."""
    real = np.concatenate([base_codes(shared(path)) for path in _SOURCES])
    real = real[real < 4][:CONTIG_LENGTH]
    limits = np.where(
        _in_repeats(real), *(np.uint8(256 * share) for share in (_CHANGED_IN_REPEATS, _CHANGED_ELSEWHERE))
    )
    genome = np.empty(CONTIGS * CONTIG_LENGTH, np.uint8)
    for number, contig in enumerate(genome.reshape(CONTIGS, -1)):
        changed = np.frombuffer(random.bytes(CONTIG_LENGTH), np.uint8) < limits
        contig[:] = real + changed * (np.roll(real, _NEARBY + number) - real)
    lengths = random.integers(*_DUPLICATION_LENGTHS, int(_DUPLICATED * len(genome) / np.mean(_DUPLICATION_LENGTHS)))
    for length, diverged in [*zip(lengths, random.uniform(0, _MOST_DIVERGED, len(lengths))), (_EXACT_COPY, 0)]:
        source, target = random.integers(len(genome) - length, size=2)
        copy = genome[source : source + length].copy()
        places = random.integers(length, size=int(diverged * length))
        copy[places] = random.integers(4, size=len(places))
        genome[target : target + length] = copy
    return genome


def write_fasta(path: Path, genome: np.ndarray) -> None:
    with path.open("wb") as file:
        for number, contig in enumerate(genome.reshape(CONTIGS, -1), 1):
            lines = np.frombuffer(contig.tobytes().translate(LETTERS.tobytes().ljust(256)), np.uint8).reshape(-1, 100)
            file.write(b">chr%d\n" % number)
            file.write(np.pad(lines, ((0, 0), (0, 1)), constant_values=ord("\n")).data)
