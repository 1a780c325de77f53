"""`annotate_peaks`."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from chipmotif import messages, settings
from chipmotif.analyses.annotate import Annotator
from chipmotif.annotate.analysis import AnnotateOptions
from chipmotif.annotate.summary import described
from chipmotif.api import arguments
from chipmotif.cache.genomes import temporary_genome
from chipmotif.errors import InputError, PathLike, counted
from chipmotif.model.motif import Motif
from chipmotif.run_record import Destination
from chipmotif.search_input.sources import Sources

_SPACINGS_SAID = 5


def annotate_peaks(
    motifs: PathLike | Iterable[Motif],
    peaks: PathLike,
    output: PathLike,
    *,
    genome: PathLike | None = None,
    genes: PathLike | None = None,
    partial_genome: bool = False,
    score_column: str | int | None = None,
    summit_column: str | int | None = None,
    blacklist: PathLike | None = None,
    report: bool = True,
    threads: int | None = None,
    **options: Any,
) -> Path:
    """Give each peak its motifs' best sites and its nearest gene, and find spacings. Returns the path of peaks.tsv.

    `genes` is GTF, GFF3, BED12, genePred or refFlat. `options` are `promoter` and `max_gap`.
    """
    chosen = settings.load(AnnotateOptions, "annotate", *settings.split(options, ["annotate"]))
    threads = arguments.thread_count(threads)
    if genome is None:
        raise InputError("The peaks' sequences must come from a genome.", "Give it with --genome.", peaks)
    motif_file = motifs if isinstance(motifs, str | os.PathLike) else None
    arguments.require_files([motif_file, peaks, genome, genes, blacklist])
    sources = Sources(peaks, score_column=score_column, summit_column=summit_column, blacklist=blacklist)
    with temporary_genome(genome, partial_genome) as opened:
        annotator = Annotator(opened, genes, chosen)
        result = annotator.annotate(motifs, sources, threads, Destination(output, "annotate", report))
    for row in result.best_spacings(_SPACINGS_SAID):
        messages.status(f"{described(row)}: {counted(row['n_pairs'], 'peak')}, p = {row['p_value']}")
    messages.status(f"{counted(result.peaks, 'peak')} and {counted(len(result.spacings), 'significant spacing')}")
    return Path(output) / "peaks.tsv"
