"""What real chromatin adds: `dhs` mode beside `flanks` mode, and MOST+ beside MOST, on ENCODE peak sets.

Alternate peaks of each set are searched. The other peaks grade the first motif by the site-level AUROC of `evaluate`.
"""

import gzip
import shutil
import statistics
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks.figures import Figure
from benchmarks.real_data import DEFAULT_METHOD, known_matrices, rank_among, rows_of, run_workflow, search_all, shared
from chipmotif import Motif, messages, read_motifs, settings
from chipmotif.cache.genomes import temporary_genome
from chipmotif.formats.genome.indexed import Genome
from chipmotif.sites.site_level import EvaluateOptions, bin_auroc, summit_bins

CELLS = ("GM12878", "HeLaS3", "K562")
CHROMOSOMES = ("data/human/chr20/hg19_chr20.fa.gz", "data/encode/hg19_chrX_1-70M.fa.gz")
PAPERS_MARKS = ("DNase", "H3K4me1", "H3K4me3")
STEP = 3  # Every third set is taken, since each is searched six times.

Lists = Mapping[str, Sequence[Motif]]  # each set's motifs, best first


@dataclass(frozen=True)
class PeakSet:
    name: str
    cell: str
    searched: Path
    held_out: Path
    known: list[np.ndarray]


def peak_sets(folder: Path) -> list[PeakSet]:
    known, sets = known_matrices(), []
    for row in rows_of(shared("data/encode/index.tsv")):
        if row["cell"] in CELLS:
            lines = gzip.decompress(shared(f"data/encode/{row['set']}.narrowPeak.gz").read_bytes()).splitlines(True)
            halves = [folder / f"{row['set']}.{half}.narrowPeak" for half in ("searched", "held_out")]
            for first, path in enumerate(halves):
                path.write_bytes(b"".join(lines[first::2]))
            answers = [known[key] for key in row["jaspar_ids"].split(",")]
            sets.append(PeakSet(row["set"], row["cell"], halves[0], halves[1], answers))
    return sets


def write_genome(path: Path) -> Path:
    with path.open("wb") as joined:
        for name in CHROMOSOMES:
            with gzip.open(shared(name)) as part:
                shutil.copyfileobj(part, joined)
    return path


def track(mark: str, cell: str) -> Path:
    return next(shared("data/encode/chromatin").glob(f"{mark}_{cell}.*"))


def in_workflow(folder: Path, sets: Sequence[PeakSet], genome: Path, mode: str) -> Lists:
    """One project for each cell line, since open chromatin belongs to a project."""
    found = {}
    for cell in sorted({one.cell for one in sets}):
        rows = [{"sample": one.name, "factor": one.name, "peaks": one.searched} for one in sets if one.cell == cell]
        regions = {"mode": mode} | ({"dhs": str(track("DNase", cell))} if mode == "dhs" else {})
        results = run_workflow(folder / f"{mode}_{cell}", rows, genome=str(genome), regions=regions)
        for row in rows:
            path = results / str(row["factor"]) / DEFAULT_METHOD / "motifs.meme"
            found[str(row["factor"])] = read_motifs(path) if "MOTIF" in path.read_text(encoding="utf-8") else []
    return found


def by_most(sets: Sequence[PeakSet], genome: Path, marks: Sequence[str], **options: object) -> Lists:
    shared_options = {"genome": genome, "method": "most", **options}
    searches = [
        {"input": one.searched, "signals": [track(mark, one.cell) for mark in marks], **shared_options} for one in sets
    ]
    return {one.name: found for one, found in zip(sets, search_all(searches))}


def graded(sets: Sequence[PeakSet], lists: Lists, genome: Genome) -> dict[str, tuple[int | None, float]]:
    """Each set's rank of the right motif, and the held-out AUROC of its first motif."""
    grades, options = {}, settings.load(EvaluateOptions, "evaluate")
    for one in sets:
        with messages.silenced():
            bins, found = summit_bins(one.held_out, genome, options, 1), lists[one.name]
        grades[one.name] = rank_among(found, one.known), bin_auroc(bins.scores(found[0].matrix)) if found else 0.5
    return grades


def compared(sets: Sequence[PeakSet], genome: Genome, lists: Mapping[str, Lists]) -> Iterator[Figure]:
    """A figure for each of `lists`, of which the first is the search without chromatin."""
    grades = {name: graded(sets, found, genome) for name, found in lists.items()}
    plain = next(iter(grades.values()))
    for name, own in grades.items():
        ranks, aurocs = zip(*own.values())
        text = f"first in {ranks.count(1)} of {len(sets)}, among three in {sum(rank in (1, 2, 3) for rank in ranks)}"
        text += f", AUROC {statistics.fmean(aurocs):.4f}"
        if own is not plain:
            gains = [own[key][1] - plain[key][1] for key in own]
            text += f" ({statistics.fmean(gains):+.4f} ± {statistics.stdev(gains) / len(gains) ** 0.5:.4f})"
            for word, better, worse in (("gained", own, plain), ("lost", plain, own)):
                changed = [key for key in own if better[key][0] == 1 != worse[key][0]]
                text += f"; {word} {', '.join(changed) or 'none'}"
        yield Figure(name, text)


def dhs_mode(folder: Path, sets: Sequence[PeakSet], fasta: Path, genome: Genome) -> Iterator[Figure]:
    lists = {f"{mode} mode": in_workflow(folder, sets, fasta, mode) for mode in ("flanks", "dhs")}
    yield from compared(sets, genome, lists)


def most_plus(sets: Sequence[PeakSet], fasta: Path, genome: Genome, form: str, **options: object) -> Iterator[Figure]:
    tracks = {f"MOST{form}": (), f"MOST+{form}": PAPERS_MARKS}
    yield from compared(sets, genome, {name: by_most(sets, fasta, marks, **options) for name, marks in tracks.items()})


def run(folder: Path) -> Iterator[Figure]:
    sets, fasta = peak_sets(folder)[::STEP], write_genome(folder / "genome.fa")
    with temporary_genome(fasta, False) as genome:
        yield from dhs_mode(folder, sets, fasta, genome)
        yield from most_plus(sets, fasta, genome, "")
        yield from most_plus(sets, fasta, genome, " as published", paper=True)
