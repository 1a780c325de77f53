"""`find_motifs`."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from chipmotif.analyses.search import search
from chipmotif.api import arguments
from chipmotif.api.arguments import Paths
from chipmotif.discovery.description import Described
from chipmotif.errors import InputError, PathLike
from chipmotif.methods.options import SearchSettings, require_use_of
from chipmotif.model.motif import Motif
from chipmotif.search_input.inputs import SHORTEST_SEQUENCE
from chipmotif.search_input.sources import Sources


@dataclass(frozen=True, eq=False, kw_only=True)
class FoundMotif(Motif):
    """A motif with its statistics. `row` is its whole row of motifs.tsv."""

    score: float
    p_value: float
    best_match: str | None
    row: Mapping[str, Any]


def find_motifs(
    input: PathLike,
    output: PathLike | None = None,
    *,
    method: str = "auto",
    paper: bool = False,
    genome: PathLike | None = None,
    partial_genome: bool = False,
    background: PathLike | None = None,
    evidence: PathLike | None = None,
    column: str | None = None,
    evidence_type: str | None = None,
    evidence_scale: str | None = None,
    rna: bool = False,
    orthologs: Paths = (),
    signals: Paths = (),
    window: int | None = None,
    top: int | None = None,
    score_column: str | int | None = None,
    summit_column: str | int | None = None,
    blacklist: PathLike | None = None,
    threads: int | None = None,
    seed: int | None = None,
    report: bool = True,
    name: str | None = None,
    **options: Any,
) -> list[FoundMotif]:
    """Search a FASTA, or a peak file with its `genome`, and return the motifs, best first.

    With `output`, write the files of `chipmotif find` into that folder. `options` are keys of the
    config's section `search` and of the method's own, such as `max_motifs=3`, or `min_length` and `max_length`.
    `window` keeps that many bases on each side of a summit, and `top` that many of the strongest peaks.
    `score_column` and `summit_column` choose those columns of a peak file, by number, by name or as "none".
    `paper` gives each setting that is left open its published value. `evidence_scale` is the config's `evidence.scale`.
    `name` is the experiment's, for the page and the exported matrices. By default it comes from the input's file.
    """
    settings = SearchSettings.of(method, options, arguments.checked_seed(seed), paper, evidence_scale)
    threads = arguments.thread_count(threads)
    if name is not None and not (isinstance(name, str) and name.strip()):
        raise InputError(f"name cannot be {name!r}.", "Give the experiment's name, such as CTCF_K562, or leave it out.")
    arguments.check_evidence(evidence, column, evidence_type)
    extras = arguments.path_tuple(orthologs), arguments.path_tuple(signals)
    cuts = arguments.checked_count("window", window, SHORTEST_SEQUENCE // 2), arguments.checked_count("top", top)
    measured = evidence, column, evidence_type or "score"
    sources = Sources(input, background, *measured, rna, *extras, *cuts, score_column, summit_column, blacklist)
    for extra, paths in zip(("orthologs", "signals"), extras):
        if paths:
            require_use_of(extra, [method])
    arguments.require_files([*sources.paths(), genome, *settings.files()])
    with arguments.opened_genome(genome, partial_genome) as opened, arguments.destination(output, "find", report) as to:
        named = replace(to, stated={"name": name}) if name else to
        return [found_motif(entry) for entry in search(sources, opened, settings, threads, named).entries]


def found_motif(entry: Described) -> FoundMotif:
    result, finding = entry.result, entry.vetted.finding
    statistics: dict[str, Any] = {
        "score": finding.score,
        "p_value": math.exp(finding.log_p),
        "best_match": result.best_match,
    }
    return FoundMotif(result.id, finding.matrix, result.consensus, result.n_sites, row=result.row, **statistics)
