"""A random genome, and FASTQ reads of simulated fragments on it."""

import gzip

import numpy as np
from simulated_reads import LENGTHS

from chipmotif.alignment.index import prepare_index
from chipmotif.cache.genomes import temporary_genome
from chipmotif.formats import files

ADAPTER = "AGATCGGAAGAGCACACGTCTGAACTCCAGTCAC" * 4
_COMPLEMENT = str.maketrans("ACGT", "TGCA")


def random_genome(seed=1, lengths=LENGTHS):
    rng = np.random.default_rng(seed)
    return {name: "".join(rng.choice(list("ACGT"), length)) for name, length in lengths.items()}


def write_genome(path, genome):
    path.write_text("".join(f">{name}\n{bases}\n" for name, bases in genome.items()))
    return path


def reads_of(genome, rows, length=36, mate=1):
    """Each fragment's first or second read, which runs into the adapter if the fragment is short."""
    reads = []
    for number, (contig, start, end, reverse) in enumerate(rows):
        bases = genome[contig][start:end]
        bases = bases.translate(_COMPLEMENT)[::-1] if reverse == (mate == 1) else bases
        reads.append((f"r{number}/{mate} a comment", (bases + ADAPTER)[:length], "I" * length))
    return reads


def write_fastq(path, reads, compressed=False):
    text = "".join(f"@{name}\n{bases}\n+\n{qualities}\n" for name, bases, qualities in reads).encode()
    path.write_bytes(gzip.compress(text, 1) if compressed else text)
    return path


def indexed(genome, target, existing=None, required=False, aligner="bwa"):
    return prepare_index(aligner, genome, files.checksum(genome.path), target, existing, required)


def with_both_indexes(folder, contigs):
    with temporary_genome(write_genome(folder / "genome.fa", contigs)) as genome:
        indexed(genome, folder / "minibwa/genome", aligner="minibwa")
        indexed(genome, folder / "bwa/genome")
    return folder
