"""`enrich_motifs`."""

import dataclasses
from collections.abc import Mapping
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from chipmotif import messages, run_record, settings
from chipmotif.api import arguments
from chipmotif.errors import InputError, PathLike
from chipmotif.model.motif import Motif
from chipmotif.regions.choices import PLAIN_BACKGROUND
from chipmotif.results.enrichment import require_motifs, run_enrichment
from chipmotif.search_input.candidates import SHORTEST_SEQUENCE
from chipmotif.search_input.options import ONLY_FOR_SEARCHES, Preparation, SearchOptions
from chipmotif.search_input.sources import Sources, read_input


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
    threads: int | None = None,
    seed: int | None = None,
    report: bool = True,
    **options: Any,
) -> list[EnrichedMotif]:
    """Test known motifs on the inputs of `find_motifs`, and return those that each add something, best first.

    With `output`, write the files of `chipmotif enrich` into that folder. `options` are keys of the config's
    section `search`, such as `taxon="insects"` or `known_motifs="mine.meme"`.
    """
    if unused := [key for key in ONLY_FOR_SEARCHES if key in options]:
        raise InputError(f"The option {unused[0]} belongs to a search for new motifs.", "Leave it out.")
    shared = settings.load(SearchOptions, "search", settings.split(options, ["search"])[0])
    seed, threads = arguments.checked_seed(seed), arguments.thread_count(threads)
    require_motifs(shared, rna)
    arguments.check_evidence(evidence, column, evidence_type)
    cuts = arguments.checked_count("window", window, SHORTEST_SEQUENCE // 2), arguments.checked_count("top", top)
    measured = evidence, column, evidence_type or "score"
    sources = Sources(input, background, *measured, rna, (), (), *cuts, score_column, summit_column)
    read = [*sources.paths(), genome, shared.known_motifs]
    arguments.require_files(read)

    destination = nullcontext() if output is None else run_record.result_folder(output, "enrich", read)
    with messages.recorded() as record, destination as folder:
        # The test allows for composition itself, so the evidence needs no adjusting.
        preparation = Preparation(dataclasses.replace(shared, adjust=False), seed, PLAIN_BACKGROUND)
        with arguments.opened_genome(genome, partial_genome) as opened:
            data = read_input(sources, opened, preparation, threads)
        result = run_enrichment(column or Path(input).name, data, shared, opened.contigs if opened else None, threads)
        if folder is not None:
            result.write(folder, rna)
            used = {key: value for key, value in vars(shared).items() if key not in ONLY_FOR_SEARCHES}
            parameters = {**sources.as_json(), "genome": genome and str(genome), "search": used}
            content = run_record.run_record("enrich", parameters, seed, run_record.checksums(read), record)
            if report:
                from chipmotif.render.html.enrichment import write_enrichment_report

                write_enrichment_report(folder / "report.html", result, content)
            run_record.write_run_record(folder, content)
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
