"""Rossi's ChIP-exo sites: small sets without scores. The answer is JASPAR's matrix of the factor's name."""

import shutil
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.figures import Figure
from benchmarks.measure import measure
from benchmarks.real_data import DEFAULT_METHOD, rank_among, search_all, shared
from chipmotif import Motif, read_motifs
from chipmotif.cache.genomes import temporary_genome
from chipmotif.formats import files
from chipmotif.formats.genome import fasta
from chipmotif.formats.peaks.peak_files import read_peaks

FEWEST_SITES, LENGTH = 10, 100


def _streme(sequences: Path) -> list[Motif]:
    result = sequences.with_suffix(".meme")
    measure(["sh", "-c", 'streme --p "$0" --dna --nmotifs 3 --text > "$1"', sequences, result])
    return read_motifs(result)


def run(folder: Path, methods: Sequence[str] = (DEFAULT_METHOD,)) -> Iterator[Figure]:
    known, lines = defaultdict(list), defaultdict(list)
    for motif in read_motifs(shared("data/jaspar/JASPAR2026_CORE_fungi.meme")):
        known[motif.name.upper()].append(motif.matrix)
    for line in files.read_text(shared("data/yeast/rossi2021_tf_sites.bed.gz")).splitlines():
        contig, start, end, factor, *_ = line.split()
        lines[factor.upper()].append(f"{contig}\t{start}\t{end}\n")
    factors = sorted(name for name in lines if name in known and len(lines[name]) >= FEWEST_SITES)
    beds, sequences = ([folder / f"{name}.{suffix}" for name in factors] for suffix in ("bed", "fa"))
    source = shared("data/yeast/sacCer3.fa.gz")
    with temporary_genome(source) as genome:
        for name, bed, path in zip(factors, beds, sequences):
            bed.write_text("".join(lines[name]))
            fasta.write_fasta(path, genome.fetch(genome.clipped(read_peaks(bed, genome).resized(LENGTH, LENGTH))))

    def figure(name: str, results: Sequence[Sequence[Motif]]) -> Figure:
        first = sum(rank_among(found, known[factor]) == 1 for factor, found in zip(factors, results))
        return Figure(f"{name}: the factor's motif first", f"{first} of {len(factors)}")

    for method in methods:
        yield figure(f"{method}, from FASTA", search_all({"input": path, "method": method} for path in sequences))
        located = ({"input": bed, "genome": source, "method": method} for bed in beds)
        yield figure(f"{method}, from sites and genome", search_all(located))
    if shutil.which("streme"):
        yield figure("STREME, from FASTA", [_streme(path) for path in sequences])
