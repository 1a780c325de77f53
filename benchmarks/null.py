"""Searches in which every motif is false. Each run draws its own peaks, from the ChIP-seq sets in turn."""

import functools
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.figures import Figure
from benchmarks.real_data import rows_of, search_all, shared
from chipmotif._core.sequences import shuffle
from chipmotif.formats import tables
from chipmotif.formats.genome import fasta
from chipmotif.methods.options import METHODS
from chipmotif.model.sequences import Sequences

RUNS, MOST_SIGNIFICANT, SIGNIFICANT = 100, 10, 0.05
SHUFFLED_PEAKS, REAL_PEAKS, LONGEST = 200, 500, 100


def sample(peaks: Sequences, count: int, rng: np.random.Generator) -> Sequences:
    """The middles of random peaks."""
    chosen = rng.permutation(len(peaks))[:count]
    lengths = peaks.lengths[chosen]
    begins = np.maximum(lengths - LONGEST, 0) // 2
    return peaks.take(chosen, begins, np.minimum(begins + LONGEST, lengths))


def write_inputs(folder: Path) -> dict[str, list[dict[str, Path]]]:
    data = shared("data/chipseq")
    sets = [row["set"] for row in rows_of(data / "index.tsv")]
    shuffled, permuted = [], []
    for number in range(RUNS):
        rng = np.random.default_rng(number)
        peaks = fasta.read_fasta(data / f"{sets[number % len(sets)]}.fa.gz")[0]
        some, real = sample(peaks, SHUFFLED_PEAKS, rng), sample(peaks, REAL_PEAKS, rng)
        shuffled.append({"input": folder / f"shuffled{number}.fa"})
        fasta.write_fasta(shuffled[-1]["input"], replace(some, codes=shuffle(some.codes, some.starts, 1, number, 1)))
        permuted.append({"input": folder / f"real{number}.fa", "evidence": folder / f"evidence{number}.tsv"})
        fasta.write_fasta(permuted[-1]["input"], real)
        tables.write_table(permuted[-1]["evidence"], {"id": real.names, "score": real_evidence(len(real), rng)})
    return {"dinucleotide shuffles": shuffled, "real peaks with permuted evidence": permuted}


def real_evidence(count: int, rng: np.random.Generator) -> np.ndarray:
    """An array's intensities in random order. Their long tail is what misleads a normal approximation."""
    return rng.choice(_intensities(), count, replace=False)


@functools.cache
def _intensities() -> np.ndarray:
    return fasta.read_fasta(shared("data/pbm/Max.fa.gz"))[1]


def run(folder: Path, methods: Sequence[str] = tuple(METHODS)) -> Iterator[Figure]:
    for kind, inputs in write_inputs(folder).items():
        for method in methods:
            results = search_all({**paths, "method": method, "seed": seed} for seed, paths in enumerate(inputs))
            count = sum(any(motif.p_value < SIGNIFICANT for motif in found) for found in results)
            name = f"{method}: runs with p < {SIGNIFICANT}, {kind}"
            yield Figure(name, f"{count} of {RUNS}", f"at most {MOST_SIGNIFICANT}", count <= MOST_SIGNIFICANT)
