"""`compare_peaks`."""

import dataclasses
from pathlib import Path
from typing import Any

from chipmotif import messages, run_record, settings
from chipmotif.analyses.compare import run_comparison
from chipmotif.api import arguments
from chipmotif.api.arguments import Paths
from chipmotif.api.find import FoundMotif, found_motif
from chipmotif.cache.genomes import temporary_genome
from chipmotif.discovery.search import Outcome
from chipmotif.errors import InputError, PathLike
from chipmotif.formats import files
from chipmotif.formats.genome import fasta
from chipmotif.formats.genome.indexed import Genome
from chipmotif.formats.peaks.peak_files import PeakColumns, load_peaks
from chipmotif.formats.set_folders import set_names
from chipmotif.methods.options import SearchSettings
from chipmotif.model.intervals import Intervals
from chipmotif.regions.modes import RegionOptions
from chipmotif.results.side_by_side import SideBySide
from chipmotif.results.study import study_of_comparison, study_of_set
from chipmotif.search_input.peak_sets import CompareOptions, PeakSets


def compare_peaks(
    peaks: Paths,
    output: PathLike,
    *,
    genome: PathLike | None = None,
    partial_genome: bool = False,
    score_column: str | int | None = None,
    summit_column: str | int | None = None,
    threads: int | None = None,
    seed: int | None = None,
    report: bool = True,
    **options: Any,
) -> dict[str, list[FoundMotif]]:
    """Find the motifs of the sites that only one of the peak files has, and of the sites that all have.

    Returns each folder's motifs by the folder's name, in the order of `peaks`, with the shared sites last.
    `options` are keys of the config's sections `compare` and `search` and of the method's own.
    """
    own = {key: options.pop(key) for key in settings.section_schema("compare")["properties"] if key in options}
    chosen = settings.load(CompareOptions, "compare", own)
    search = SearchSettings.of(chosen.method, options, arguments.checked_seed(seed))
    paths, threads, known = arguments.path_tuple(peaks), arguments.thread_count(threads), search.shared.known_motifs
    read = [*paths, genome, known, *search.files()]
    arguments.require_files(read)
    _check_peak_files(paths)
    if genome is None:
        raise InputError("Peak files hold no sequence.", "Give their genome with --genome FASTA.")
    parameters = {"peak_files": list(map(str, paths)), "genome": str(genome), "partial_genome": partial_genome}
    parameters |= {"score_column": score_column, "summit_column": summit_column, "rna": False, "orthologs": []}
    parameters |= {"compare": dataclasses.asdict(chosen), **search.as_json()}
    inputs, found = run_record.checksums(read), []

    def finish(name: str, folder: Path, outcome: Outcome, record: messages.Record) -> None:
        found.append([found_motif(entry) for entry in outcome.entries])
        content = run_record.run_record("compare", {"input": name, **parameters}, search.seed, inputs, record)
        if report:
            from chipmotif.render.html.page import write_report

            write_report(folder / "report.html", study_of_set(folder, name, content), known)
        run_record.write_run_record(folder, content)

    with messages.recorded() as record, run_record.result_folder(output, "compare", read) as folder:
        with temporary_genome(genome, partial_genome) as opened:
            loaded = [_read(path, opened, PeakColumns(score_column, summit_column)) for path in paths]
            sets = PeakSets(loaded, opened, chosen, settings.load(RegionOptions, "regions"), search.preparation)
            warnings = list(record.warnings)
            run_comparison(sets, set_names(paths), search, threads, folder, finish)
        result = SideBySide.read(folder, f"{len(paths)} peak sets")
        if report:
            _draw(folder, result, {**parameters, "seed": search.seed}, warnings, known)
        run_record.write_run_record(folder, run_record.run_record("compare", parameters, search.seed, inputs, record))
    return {one.folder: motifs for one, motifs in zip(result.sets, found)}


def _check_peak_files(paths: tuple[PathLike, ...]) -> None:
    if len(paths) < 2:
        raise InputError("A comparison needs at least two peak files.", "For the motifs of one, use 'chipmotif find'.")
    resolved = [Path(path).resolve() for path in paths]
    for index, path in enumerate(paths):
        if resolved[index] in resolved[:index]:
            raise InputError("This file is given twice, so none of its peaks is specific.", "Give it once.", path)
        if files.peek(path).strip() and fasta.is_fasta(path):
            remedy = "Give peak files, or compare two FASTA files with 'chipmotif find A --background B'."
            raise InputError("This is FASTA, which does not say what sites the sets share.", remedy, path)


def _read(path: PathLike, genome: Genome, columns: PeakColumns) -> Intervals:
    return load_peaks(path, genome, columns, ranked=False).peaks


def _draw(folder: Path, result: SideBySide, parameters: dict[str, Any], warnings: list[str], known: str | None) -> None:
    from chipmotif.render.html.page import write_report
    from chipmotif.render.print.output import write_figures
    from chipmotif.render.print.side_by_side import side_by_side_figures

    write_report(folder / "report.html", study_of_comparison(result, parameters, warnings), known)
    write_figures(folder, side_by_side_figures(result))
