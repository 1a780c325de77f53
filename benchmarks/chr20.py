"""The workflow in ensemble mode, on GM12878 peaks. Two of the 15 factors have no motif and are only background."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.figures import Figure
from benchmarks.real_data import DEFAULT_METHOD, count_first, known_matrices, rank_among, rows_of, run_workflow, shared
from chipmotif import read_motifs

TARGET = 11


def ensemble() -> tuple[list[dict[str, object]], dict[str, object]]:
    """The rows of the sample sheet, and the config."""
    data = shared("data/human/chr20")
    paths = {path.name.split(".")[0]: path for path in sorted((data / "peaks").iterdir())}
    rows: list[dict[str, object]] = [{"sample": name, "factor": name, "peaks": path} for name, path in paths.items()]
    return rows, {"genome": str(data / "hg19_chr20.fa.gz"), "regions": {"mode": "ensemble"}}


def run(folder: Path, methods: Sequence[str] = (DEFAULT_METHOD,)) -> Iterator[Figure]:
    data, known = shared("data/human/chr20"), known_matrices()
    rows, config = ensemble()
    results = run_workflow(folder, rows, **config, methods=list(methods))
    for method in methods:
        ranks = {
            row["factor"]: rank_among(
                read_motifs(results / row["factor"] / method / "motifs.meme"),
                [known[key] for key in row["jaspar_ids"].split(",")],
            )
            for row in rows_of(data / "answers.tsv")
        }
        yield count_first("the factor's motif first", method, ranks, TARGET)
