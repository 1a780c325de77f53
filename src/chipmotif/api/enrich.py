"""`enrich_motifs`."""

import dataclasses
from collections.abc import Mapping
from typing import Any

from chipmotif import settings
from chipmotif.analyses.enrich import enrich
from chipmotif.api import arguments
from chipmotif.errors import InputError, PathLike
from chipmotif.model.motif import Motif
from chipmotif.search_input.candidates import SHORTEST_SEQUENCE
from chipmotif.search_input.options import ONLY_FOR_SEARCHES, Preparation, split_lengths
from chipmotif.search_input.sources import Sources


@dataclasses.dataclass(frozen=True, eq=False, kw_only=True)
class EnrichedMotif(Motif):
    """A known motif of the short list. `row` is its whole row of enrichment.tsv."""

    p_value: float  # beside the motifs before it, and adjusted for all that were tested
    explains: tuple[str, ...]  # the names of the motifs that add nothing to it
    row: Mapping[str, Any]


def enrich_motifs(
    input: PathLike,
    output: PathLike | None = None,
    *,
    genome: PathLike | None = None,
    partial_genome: bool = False,
    background: PathLike | None = None,
    evidence: PathLike | None = None,
    column: str | None = None,
    evidence_type: str | None = None,
    rna: bool = False,
    window: int | None = None,
    top: int | None = None,
    score_column: str | int | None = None,
    summit_column: str | int | None = None,
    blacklist: PathLike | None = None,
    threads: int | None = None,
    seed: int | None = None,
    report: bool = True,
    **options: Any,
) -> list[EnrichedMotif]:
    """Test known motifs on the inputs of `find_motifs`, and return those that each add something, best first.

    With `output`, write the files of `chipmotif enrich` into that folder. `options` are keys of the config's
    section `search`, such as `taxon="insects"` or `known_motifs="mine.meme"`, or `min_length` and `max_length`.
    """
    if unused := [key for key in ONLY_FOR_SEARCHES if key in options]:
        raise InputError(f"The option {unused[0]} belongs to a search for new motifs.", "Leave it out.")
    lengths, others = split_lengths(options)
    sections = {"search": settings.split(others, ["search"])[0], "regions": lengths}
    how, threads = Preparation.of({**sections, "seed": arguments.checked_seed(seed)}), arguments.thread_count(threads)
    arguments.check_evidence(evidence, column, evidence_type)
    cuts = arguments.checked_count("window", window, SHORTEST_SEQUENCE // 2), arguments.checked_count("top", top)
    measured = evidence, column, evidence_type or "score"
    sources = Sources(input, background, *measured, rna, (), (), *cuts, score_column, summit_column, blacklist)
    arguments.require_files([*sources.paths(), genome, how.shared.known_motifs])
    with (
        arguments.opened_genome(genome, partial_genome) as opened,
        arguments.destination(output, "enrich", report) as to,
    ):
        result = enrich(sources, opened, how, threads, to)
    return [
        EnrichedMotif(
            row["motif"],
            result.matrix(row),
            row["name"],
            p_value=float(row["adjusted_p_value"]),
            explains=tuple(other["name"] for other in result.explained(row)),
            row=row,
        )
        for row in result.listed
    ]
