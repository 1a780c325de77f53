"""`compare_peaks`."""

from pathlib import Path
from typing import Any

from chipmotif import settings
from chipmotif.analyses.compare import Comparison, compare
from chipmotif.api import arguments
from chipmotif.api.arguments import Paths
from chipmotif.api.find import FoundMotif, found_motif
from chipmotif.cache.genomes import temporary_genome
from chipmotif.errors import InputError, PathLike
from chipmotif.formats import files
from chipmotif.formats.genome import fasta
from chipmotif.formats.set_folders import set_names
from chipmotif.methods.options import SearchSettings
from chipmotif.run_record import Destination
from chipmotif.search_input.peak_sets import CompareOptions
from chipmotif.search_input.sources import Sources


def compare_peaks(
    peaks: Paths,
    output: PathLike,
    *,
    genome: PathLike | None = None,
    partial_genome: bool = False,
    score_column: str | int | None = None,
    summit_column: str | int | None = None,
    blacklist: PathLike | None = None,
    genes: PathLike | None = None,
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
    paths, threads = arguments.path_tuple(peaks), arguments.thread_count(threads)
    arguments.require_files([*paths, genome, blacklist, genes, *search.files()])
    _check_peak_files(paths)
    if genome is None:
        raise InputError("Peak files hold no sequence.", "Give their genome with --genome FASTA.")
    sources = [
        Sources(path, score_column=score_column, summit_column=summit_column, blacklist=blacklist) for path in paths
    ]
    to = Destination(output, "compare", report, stated={"partial_genome": partial_genome})
    with temporary_genome(genome, partial_genome) as opened:
        outcomes = compare(Comparison(sources, set_names(paths), opened, chosen, search, genes), threads, to)
    return {folder: [found_motif(entry) for entry in outcome.entries] for folder, outcome in outcomes.items()}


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
