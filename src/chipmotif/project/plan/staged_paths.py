"""Paths of the symbolic links to inputs that a rule cannot name directly. A link's folder gives the file type.

An accession of reads always gets two paths, since only the download shows whether the reads are paired.
For single-end reads, the second is an empty file.
"""

from collections.abc import Iterable
from pathlib import Path

PREPARED_GENOME = "results/genome/genome.fa"
ROOT = "results/inputs"
FILES = f"{ROOT}/files"  # one file, not FASTQ
FASTQ = f"{ROOT}/fastq"  # one FASTQ file
RUNS = f"{ROOT}/runs"  # FASTQ, as NAME_1 and NAME_2
UNSEEN = f"{ROOT}/reads"  # FASTQ or aligned reads, as NAME_1 and NAME_2
RECORDS = f"{ROOT}/records"  # what each download brought; unlike a link, this outlives the cache


def record_of(link: str) -> str:
    return f"{RECORDS}/{link.removeprefix(f'{ROOT}/')}.json"


def lies_in(path: str, *folders: str) -> bool:
    return path.startswith(tuple(f"{folder}/" for folder in folders))


def with_mate(path: str) -> tuple[str, ...]:
    return (path, path.removesuffix("_1") + "_2") if lies_in(path, RUNS, UNSEEN) else (path,)


def settled_runs(runs: Iterable[tuple[str, ...]]) -> list[tuple[str, ...]]:
    """The runs without the empty placeholders of single-end reads. Runs that resolve to the same files count once."""
    settled: dict[tuple[Path, ...], tuple[str, ...]] = {}
    for run in runs:
        present = run[:1] if lies_in(run[0], RUNS, UNSEEN) and not Path(run[-1]).is_symlink() else run
        settled.setdefault(tuple(Path(path).resolve() for path in present), present)
    return list(settled.values())


def remove_dead_links() -> None:
    """Delete broken links, as left by emptying the cache. Snakemake stops at those, but remakes missing ones."""
    for folder in (ROOT, "results/genome"):
        for path in Path(folder).rglob("*"):
            if path.is_symlink() and not path.exists():
                path.unlink(missing_ok=True)
