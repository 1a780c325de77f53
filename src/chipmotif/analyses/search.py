"""The search for new motifs: `find`, and the workflow's search of each experiment."""

from collections.abc import Callable, Mapping

from chipmotif import messages
from chipmotif.discovery.search import Outcome, run_search
from chipmotif.errors import NothingToSearch
from chipmotif.formats.genome.indexed import Genome
from chipmotif.methods.interface import Extras
from chipmotif.methods.options import SearchSettings
from chipmotif.model.search_input import SearchInput
from chipmotif.run_record import Destination, Run
from chipmotif.search_input.sources import Sources, read_input


def search(sources: Sources, genome: Genome | None, settings: SearchSettings, threads: int, to: Destination) -> Outcome:
    source = genome.contigs.source if genome else None
    parameters = {"name": to.stated.get("name", sources.name), **sources.as_json(), "genome": source}
    with to.run(parameters | settings.as_json(), settings.seed, [*sources.paths(), source, *settings.files()]) as run:
        outcome = outcome_of(
            lambda: read_input(sources, genome, settings.preparation, threads), genome, settings, threads, to
        )
        if data := outcome.data:
            run.parameters["scale"], run.parameters["search"]["flanking_background"] = data.scale, data.flanking
        located = outcome.data.locations is not None if outcome.data else genome is not None
        outcome.write(run.folder, to.stated.get("name", sources.stem), sources.rna, located)
        if to.report:
            write_page(run, settings)
    return outcome


def outcome_of(
    read: Callable[[], SearchInput],
    genome: Genome | None,
    settings: SearchSettings,
    threads: int,
    to: Destination,
    empty_files: Mapping[str, str] | None = None,
) -> Outcome:
    """`empty_files` are the method's own for a search that had nothing to search."""
    try:
        return run_search(read(), settings, threads, genome.contigs if genome else None)
    except NothingToSearch as reason:
        if not to.in_panel:
            raise
        messages.warn(str(reason))
        return Outcome([], [], Extras(dict(empty_files or {})), None)


def write_page(run: Run, settings: SearchSettings, judged: bool = True) -> None:
    from chipmotif.render.html.page import write_report
    from chipmotif.results.study import study_of_search

    study = study_of_search(run.folder, run.record(), judged)
    write_report(run.folder / "report.html", study, settings.shared.known_motifs)
