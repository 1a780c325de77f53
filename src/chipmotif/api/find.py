"""`find_motifs`."""

import math
from collections.abc import Mapping
from contextlib import nullcontext
from dataclasses import dataclass, replace
from typing import Any

from chipmotif import messages, run_record
from chipmotif.api import arguments
from chipmotif.api.arguments import Paths
from chipmotif.discovery.description import Described
from chipmotif.discovery.search import run_search
from chipmotif.errors import InputError, PathLike, suggestion
from chipmotif.methods.options import SearchSettings, require_use_of
from chipmotif.methods.paper import paper_of
from chipmotif.model.motif import Motif
from chipmotif.search_input.inputs import SHORTEST_SEQUENCE
from chipmotif.search_input.options import Preparation
from chipmotif.search_input.sources import Sources, read_input
from chipmotif.settings import section_schema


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
    threads: int | None = None,
    seed: int | None = None,
    report: bool = True,
    **options: Any,
) -> list[FoundMotif]:
    """Search a FASTA, or a peak file with its `genome`, and return the motifs, best first.

    With `output`, write the files of `chipmotif find` into that folder. `options` are keys of the
    config's section `search` and of the method's own, such as `max_motifs=3`. `window` keeps that
    many bases on each side of a summit, and `top` that many of the strongest peaks.
    `score_column` and `summit_column` choose those columns of a peak file, by number, by name or as "none".
    `paper` gives each setting that is left open its published value. `evidence_scale` is the config's `evidence.scale`.
    """
    settings = SearchSettings.of(method, options, arguments.checked_seed(seed), paper)
    preparation = _preparation(settings, paper, evidence_scale, options)
    threads = arguments.thread_count(threads)
    arguments.check_evidence(evidence, column, evidence_type)
    extras = arguments.path_tuple(orthologs), arguments.path_tuple(signals)
    cuts = arguments.checked_count("window", window, SHORTEST_SEQUENCE // 2), arguments.checked_count("top", top)
    chosen = score_column, summit_column
    sources = Sources(input, background, evidence, column, evidence_type or "score", rna, *extras, *cuts, *chosen)
    for extra, paths in zip(("orthologs", "signals"), extras):
        if paths:
            require_use_of(extra, [method])
    read = [*sources.paths(), genome, settings.shared.known_motifs, *settings.files()]
    arguments.require_files(read)

    destination = nullcontext() if output is None else run_record.result_folder(output, "find", read)
    with messages.recorded() as record, destination as folder:
        with arguments.opened_genome(genome, partial_genome) as opened:
            data = read_input(sources, opened, preparation, threads)
        if settings.shared.flanking_background and not data.flanking:
            messages.note(
                "The paper's background, the peaks' flanks, needs a genome and no other background or evidence."
            )
            settings = replace(settings, shared=replace(settings.shared, flanking_background=False))
        outcome = run_search(data, settings, threads, opened.contigs if opened else None)
        if folder is not None:
            outcome.write(folder, rna, data.locations is not None)
            parameters = {**sources.as_json(), "genome": genome and str(genome), **settings.as_json()}
            parameters |= {"paper": bool(paper), "scale": data.scale}
            content = run_record.run_record("find", parameters, settings.seed, run_record.checksums(read), record)
            if report:
                from chipmotif.render.html.page import write_report
                from chipmotif.results.study import study_of_search

                write_report(folder / "report.html", study_of_search(folder, content), settings.shared.known_motifs)
            run_record.write_run_record(folder, content)
    return [found_motif(entry) for entry in outcome.entries]


def _preparation(settings: SearchSettings, paper: bool, scale: str | None, options: Mapping[str, Any]) -> Preparation:
    """What the user asks for must be possible. What only the paper asks for gives way if it is not."""
    rule = section_schema("evidence")["properties"]["scale"]
    if scale is not None and scale not in rule["enum"]:
        raise InputError(f"There is no evidence scale {scale!r}.", suggestion(str(scale), rule["enum"]))
    published = paper_of(settings.method) if paper else None
    usual = published.evidence_unless_given({}, options).get("scale") if published else None
    return replace(
        settings.preparation,
        scale=scale or usual or rule["default"],
        scale_if_possible=scale is None,
        flanks_if_possible=options.get("flanking_background") is None,
    )


def found_motif(entry: Described) -> FoundMotif:
    result, finding = entry.result, entry.vetted.finding
    statistics: dict[str, Any] = {
        "score": finding.score,
        "p_value": math.exp(finding.log_p),
        "best_match": result.best_match,
    }
    return FoundMotif(result.id, finding.matrix, result.consensus, result.n_sites, row=result.row, **statistics)
