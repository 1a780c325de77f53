"""How often shuffled motifs get a name, whether real ones keep theirs, and whether sequences show their taxon."""

import itertools
import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.figures import Figure
from benchmarks.real_data import rows_of, search_all, shared
from chipmotif.formats.genome import fasta
from chipmotif.formats.motifs.jaspar import Collection, jaspar_core
from chipmotif.known.match_statistics import MatchNull
from chipmotif.known.matching import KnownMotifs
from chipmotif.known.taxon import from_sequences
from chipmotif.model.motif import oriented, similarity
from chipmotif.results.groups import AGREEMENT

QUERIES, TARGETS_EACH, MOST_NAMED = 500, 40, 0.1
CLEAR_STRAND = 0.1  # the gap in similarity between the two strands
LEVELS = (0.1, 0.01, 0.001)


def shuffled(known: Collection, kind: str, rng: np.random.Generator) -> np.ndarray:
    """A known motif with its "columns" in random order, or the "bases" of each column, or "drawn" from all motifs."""
    matrix = known.matrix(int(rng.integers(len(known.ids))))
    if kind == "drawn":
        return rng.choice(known.columns, len(matrix)).astype(float)
    return rng.permutation(matrix) if kind == "columns" else rng.permuted(matrix, axis=1)


def null_p_values(known: Collection, queries: int, rng: np.random.Generator) -> np.ndarray:
    """Of column-shuffled motifs against random others of the collection."""
    pool = np.vstack([known.columns, known.columns[:, ::-1]]).astype(float)
    nulls = (MatchNull(shuffled(known, "columns", rng), pool, True) for _ in range(queries))
    targets = rng.integers(len(known.ids), size=(queries, TARGETS_EACH)).tolist()
    return np.exp([null.log_p(known.matrix(index)) for null, indexes in zip(nulls, targets) for index in indexes])


def strand_agreement(searches: list[list[np.ndarray]]) -> Figure:
    """Of the pairs of like motifs from two searches. A pair that is as alike on either strand cannot disagree."""
    same = []
    for first, second in itertools.combinations(searches, 2):
        for one, other in itertools.product(first, second):
            forward, reverse = (similarity(one, oriented(other, turned), False) for turned in (False, True))
            if max(forward, reverse) >= AGREEMENT and abs(forward - reverse) > CLEAR_STRAND:
                same.append(forward > reverse)
    return Figure("Pairs of like motifs on the same strand", f"{sum(same)} of {len(same)}", "", None)


def run(folder: Path) -> Iterator[Figure]:
    rng, core = np.random.default_rng(0), jaspar_core()
    vertebrates = core.subset(core.taxa == "vertebrates")
    known, p_values = KnownMotifs(vertebrates, True), null_p_values(vertebrates, QUERIES, rng)
    for level in LEVELS:
        share = float(np.mean(p_values <= level))
        met = abs(math.log2(max(share, 1e-9) / level)) <= 1
        yield Figure(f"Shuffled pairs with p <= {level}", f"{share:.4f}", "within a factor of 2", met)
    for kind in ("columns", "bases", "drawn"):
        share = float(np.mean([bool(known.matches(shuffled(vertebrates, kind, rng))) for _ in range(QUERIES)]))
        yield Figure(
            f"Shuffled motifs with a name ({kind})", f"{share:.3f}", f"at most {MOST_NAMED}", share <= MOST_NAMED
        )

    for name, wanted in (("chipseq", "vertebrates"), ("other_species", "any")):
        paths = [shared(f"data/{name}/{row['set']}.fa.gz") for row in rows_of(shared(f"data/{name}/index.tsv"))]
        sets = (fasta.read_fasta(path)[0] for path in paths)
        right = sum(from_sequences(one, np.arange(len(one))).name == wanted for one in sets)
        yield Figure(f"{name}: the taxon is {wanted}", f"{right} of {len(paths)}", "all", right == len(paths))
        results = search_all({"input": path, "max_motifs": 1} for path in paths)
        named = sum(bool(found and found[0].best_match) for found in results)
        yield Figure(
            f"{name}: first motifs with a name", f"{named} of {len(paths)}", "9 in 10", named >= 0.9 * len(paths)
        )
