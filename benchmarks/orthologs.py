"""A short motif in long promoters, where chance matches drown the real sites. Only the real ones are conserved."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from benchmarks.figures import Figure
from benchmarks.real_data import rank_among, search_all
from chipmotif.formats import tables
from chipmotif.formats.genome import fasta
from chipmotif.model.motif import word_matrix
from chipmotif.model.sequences import Sequences, encode

MOTIF = "TGACTC"
PROMOTERS, LENGTH, TARGETS = 1500, 800, 50
TARGET_EVIDENCE = 1.5  # in standard deviations of the noise
SPECIES, DIVERGENCE = 3, 0.3


def simulate(folder: Path, seed: int = 1) -> tuple[Path, Path, list[Path]]:
    """Write the promoters, their evidence and their orthologs."""
    rng = np.random.default_rng(seed)
    names = [f"gene{i + 1}" for i in range(PROMOTERS)]
    own = rng.integers(4, size=(PROMOTERS, LENGTH), dtype=np.uint8)
    targets = rng.permutation(PROMOTERS)[:TARGETS]
    places = rng.integers(LENGTH - len(MOTIF), size=(TARGETS, 1)) + np.arange(len(MOTIF))
    paths = [folder / f"species{number}.fa" for number in range(SPECIES + 1)]
    for path in paths:
        changed = rng.random(own.shape) < (0 if path == paths[0] else DIVERGENCE)
        codes = (own + changed * rng.integers(1, 4, own.shape)) % 4
        codes[targets[:, None], places] = encode(MOTIF.encode())
        bases = np.frombuffer(b"ACGT", np.uint8)[codes]
        fasta.write_fasta(path, Sequences.from_bases(names, [row.tobytes() for row in bases]))
    scores = rng.normal(TARGET_EVIDENCE * np.isin(np.arange(PROMOTERS), targets))
    tables.write_table(folder / "evidence.tsv", {"id": names, "score": scores})
    return paths[0], folder / "evidence.tsv", paths[1:]


def run(folder: Path, methods: Sequence[str] = ("auto", "cermit")) -> Iterator[Figure]:
    promoters, evidence, orthologs = simulate(folder)
    for method in methods:
        common = {"input": promoters, "evidence": evidence, "method": method}
        alone, filtered = (
            rank_among([motif for motif in found if motif.p_value < 0.05], [word_matrix(MOTIF)])
            for found in search_all([common, {**common, "orthologs": orthologs}])
        )
        name = f"{method}: rank of {MOTIF} among significant motifs"
        yield Figure(f"{name}, without the filter", str(alone or "not found"), "not found", alone is None)
        yield Figure(f"{name}, with {SPECIES} species", str(filtered or "not found"), "1", filtered == 1)
