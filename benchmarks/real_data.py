"""The real data sets, which lie beside the clone, and searches of them."""

import csv
import logging
import multiprocessing
import os
import sys
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from benchmarks.figures import Figure
from benchmarks.grading import is_match
from benchmarks.measure import CHIPMOTIF, measure
from chipmotif import FoundMotif, Motif, find_motifs, messages, read_motifs
from chipmotif.api.arguments import thread_count
from chipmotif.formats import tables

SHARED = Path(__file__).resolve().parents[2] / "shared"
DEFAULT_METHOD = "auto"
_MISSES_NAMED = 6


class Absent(Exception):
    """A benchmark's data is not on this machine."""


def shared(name: str) -> Path:
    if not (SHARED / name).exists():
        raise Absent(f"../shared/{name} is absent; see docs/benchmark-data.md")
    return SHARED / name


def rows_of(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def known_matrices(*more: Path) -> dict[str, np.ndarray]:
    paths = [*sorted(shared("data/jaspar").glob("*.meme")), *more]
    return {motif.id: motif.matrix for path in paths for motif in read_motifs(path)}


def _search(arguments: Mapping[str, Any]) -> list[FoundMotif]:
    messages.log_to(sys.stderr, logging.ERROR)
    return find_motifs(**arguments, threads=1)


def search_all(searches: Iterable[Mapping[str, Any]]) -> list[list[FoundMotif]]:
    """`find_motifs` with each set of arguments, one process a core."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    with ProcessPoolExecutor(thread_count(None), multiprocessing.get_context("spawn")) as pool:
        return list(pool.map(_search, searches))


def write_project(folder: Path, rows: Sequence[Mapping[str, object]], **config: object) -> None:
    folder.mkdir(exist_ok=True)
    names = dict.fromkeys(name for row in rows for name in row)
    tables.write_table(folder / "samples.tsv", {name: [str(row.get(name, "")) for row in rows] for name in names})
    (folder / "config.yaml").write_text(yaml.safe_dump({"samples": "samples.tsv", **config}), encoding="utf-8")


def run_workflow(folder: Path, rows: Sequence[Mapping[str, object]], **config: object) -> Path:
    """Run a sample sheet as far as its motifs, and return their folder."""
    write_project(folder, rows, **{"figures": False, **config})
    measure([*CHIPMOTIF, "run", "motifs"], timeout=3600, cwd=folder)
    return folder / "results" / "motifs"


def rank_among(found: Sequence[Motif], known: Sequence[np.ndarray]) -> int | None:
    """Where the first motif that matches one of `known` stands, from 1."""
    return next((rank for rank, motif in enumerate(found, 1) if is_match(motif.matrix, known)), None)


def count_first(name: str, method: str, ranks: Mapping[str, int | None], target: int) -> Figure:
    misses = [key for key, rank in ranks.items() if rank != 1]
    count = len(ranks) - len(misses)
    value = f"{count} of {len(ranks)}" + (f" (not {', '.join(misses)})" if 0 < len(misses) <= _MISSES_NAMED else "")
    return targeted(method, Figure(name, value, f"at least {target}", count >= target))


def rank_figure(name: str, method: str, rank: int | None, worst: int = 1) -> Figure:
    target = "1" if worst == 1 else f"at most {worst}"
    return targeted(method, Figure(name, str(rank or "not found"), target, rank is not None and rank <= worst))


def targeted(method: str, figure: Figure) -> Figure:
    """The figure under the method's name. Only the default method is held to the target."""
    named = replace(figure, name=f"{method}: {figure.name}")
    return named if method == DEFAULT_METHOD else replace(named, target="", met=None)
