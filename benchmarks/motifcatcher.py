"""MotifCatcher on LexA, among more and more decoys, and on 5,000 peaks."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.figures import Figure
from benchmarks.grading import is_match
from benchmarks.measure import CHIPMOTIF, measure
from benchmarks.real_data import rows_of, search_all, shared
from chipmotif import read_motifs
from chipmotif.formats.genome import fasta
from chipmotif.matrices.scanning import Scanner, ScoreMatrix
from chipmotif.model.motif import word_matrix
from chipmotif.model.sequences import Sequences
from chipmotif.search_input.inputs import shuffled

LEXA, CENTROMERE_CORE = "TACTGTATATATATACAGTA", "TGTTTNTGNTTTCCGAA"
TARGET_F = 0.85  # RegulonDB's own matrix does little better on these windows: see `lexa_ceiling`
LEXA_SECONDS, PEAK_SECONDS = 30, 120
PEAKS = "data/chipseq/CTCFL_K562.fa.gz"
DECOYS_PER_SITE, SEEDS = (0, 2, 4, 8), (1, 2, 3)
PLAIN_STARTS, CENTROMERE_DECOYS = 12, 160
FLAGS = ("--method", "motifcatcher", "--threads", 1, "--no-report")
PAPER_ON_LEXA = ("--paper", "--min-width", 10, "--max-width", 30)


def lexa_truth() -> dict[str, bool]:
    return {
        row["id"]: row["has_known_site"] == "yes" for row in rows_of(shared("data/ecoli/LexA_1kb_decoys.truth.tsv"))
    }


def lexa_grades(output: Path) -> tuple[float, float, float]:
    """Sensitivity, specificity and their harmonic mean, for the sequences that the first motif accepts."""
    accepted = {row["sequence"] for row in rows_of(output / "sites.tsv") if row["motif"] == "motif1"}
    return _graded(accepted, lexa_truth())


def lexa_ceiling() -> float:
    """The F of RegulonDB's matrix, at the threshold that suits these windows best."""
    windows, truth = fasta.read_fasta(shared("data/ecoli/LexA_1kb_decoys.fa.gz"))[0], lexa_truth()
    known = next(one for one in read_motifs(shared("data/ecoli/answers.meme")) if "LexA" in one.id + one.name)
    best = Scanner(windows, True).best_sites(ScoreMatrix.of(known.matrix, np.full(4, 0.25))).scores
    return max(_graded(set(np.array(windows.names)[best >= threshold]), truth)[2] for threshold in best)


def _graded(accepted: set[str], truth: dict[str, bool]) -> tuple[float, float, float]:
    sensitivity = float(np.mean([name in accepted for name, has_site in truth.items() if has_site]))
    specificity = float(np.mean([name not in accepted for name, has_site in truth.items() if not has_site]))
    return sensitivity, specificity, 2 * sensitivity * specificity / (sensitivity + specificity)


def _with_decoys(path: Path, real: Sequences, decoys: list[Sequences]) -> Path:
    joined = Sequences.joined([real, *decoys])
    names = [*real.names, *(f"decoy{i}" for i in range(len(joined) - len(real)))]
    fasta.write_fasta(path, replace(joined, names=names))
    return path


def centromeres_among_decoys(folder: Path, count: int) -> Path:
    """The decoys are random pieces of the yeast genome, as long as the centromeres."""
    centromeres = fasta.read_fasta(shared("data/yeast/centromeres.fa.gz"))[0]
    genome, rng = fasta.read_fasta(shared("data/yeast/sacCer3.fa.gz"))[0], np.random.default_rng(1)
    contigs = rng.choice(len(genome), count, p=genome.lengths / genome.lengths.sum())
    lengths = rng.choice(centromeres.lengths, count)
    begins = rng.integers(genome.lengths[contigs] - lengths)
    return _with_decoys(folder / "centromeres.fa", centromeres, [genome.take(contigs, begins, begins + lengths)])


def _recovery(folder: Path) -> Iterator[Figure]:
    """Plain ZOOPS is the same engine on all sequences at once, from several starts."""
    windows, truth = fasta.read_fasta(shared("data/ecoli/LexA_1kb_decoys.fa.gz"))[0], lexa_truth()
    real = windows.take(np.flatnonzero([truth[name] for name in windows.names]))
    for copies in DECOYS_PER_SITE:
        path = _with_decoys(folder / "decoys.fa", real, [shuffled(real, 99, copy) for copy in range(copies)])
        plain = {"protocol": "zoops", "subset_size": len(real) * (copies + 1), "subsets": PLAIN_STARTS}
        counts = []
        for options in ({}, plain):
            results = search_all({"input": path, "method": "motifcatcher", "seed": seed, **options} for seed in SEEDS)
            counts.append(sum(is_match(found[0].matrix, [word_matrix(LEXA)]) for found in results if found))
        name = f"LexA first, {len(real)} windows and {copies * len(real)} shuffled decoys"
        yield Figure(name, f"{counts[0]} of {len(SEEDS)} seeds (plain ZOOPS: {counts[1]})")


def _centromeres(folder: Path) -> Figure:
    measure([*CHIPMOTIF, "find", centromeres_among_decoys(folder, CENTROMERE_DECOYS), *FLAGS, "-o", folder / "cen"])
    accepted = {row["sequence"] for row in rows_of(folder / "cen/sites.tsv") if row["motif"] == "motif1"}
    decoys = sum(name.startswith("decoy") for name in accepted)
    value = f"{len(accepted) - decoys} centromeres and {decoys} decoys"
    return Figure(f"Centromeres among {CENTROMERE_DECOYS} decoys: the first motif's sequences", value)


def run(folder: Path) -> Iterator[Figure]:
    usage = measure([*CHIPMOTIF, "find", shared("data/ecoli/LexA_1kb_decoys.fa.gz"), *FLAGS, "-o", folder / "lexa"])
    sensitivity, specificity, f = lexa_grades(folder / "lexa")
    value = f"{f:.3f} (sensitivity {sensitivity:.2f}, specificity {specificity:.2f})"
    yield Figure("LexA: F", value, f"at least {TARGET_F}", f >= TARGET_F)
    yield Figure.at_most("LexA: CPU time", usage.cpu, LEXA_SECONDS, "s")
    yield Figure("LexA: F of RegulonDB's own matrix, at its best threshold", f"{lexa_ceiling():.3f}")
    windows = shared("data/ecoli/LexA_1kb_decoys.fa.gz")
    measure([*CHIPMOTIF, "find", windows, *FLAGS, *PAPER_ON_LEXA, "-o", folder / "paper"])
    yield Figure(
        "LexA: F as published",
        "{2:.3f} (sensitivity {0:.2f}, specificity {1:.2f})".format(*lexa_grades(folder / "paper")),
    )
    yield from _recovery(folder)
    yield _centromeres(folder)
    usage = measure([*CHIPMOTIF, "find", shared(PEAKS), *FLAGS, "-o", folder / "peaks"])
    count = len(fasta.read_fasta(shared(PEAKS))[0])
    yield Figure.at_most(f"{count:,} CTCFL peaks: CPU time", usage.cpu, PEAK_SECONDS, "s")
