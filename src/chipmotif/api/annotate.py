"""`annotate_peaks`."""

import dataclasses
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from chipmotif import messages, run_record, settings
from chipmotif.annotate.analysis import AnnotateOptions, annotate, place_peaks
from chipmotif.annotate.summary import Annotation, described
from chipmotif.api import arguments
from chipmotif.cache.genomes import temporary_genome
from chipmotif.errors import InputError, PathLike, counted
from chipmotif.formats import limits
from chipmotif.formats.genes.transcripts import read_genes
from chipmotif.formats.genome import fasta
from chipmotif.formats.motifs.motif_files import read_motifs
from chipmotif.formats.peaks.peak_files import PeakColumns, load_peaks
from chipmotif.model.motif import Motif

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
    report: bool = True,
    threads: int | None = None,
    **options: Any,
) -> Path:
    """Give each peak its motifs' best sites and its nearest gene, and find spacings. Returns the path of peaks.tsv.

    `genes` is a GTF or GFF3. `options` are `promoter` and `max_gap`.
    """
    chosen = settings.load(AnnotateOptions, "annotate", *settings.split(options, ["annotate"]))
    threads = arguments.thread_count(threads)
    if genome is None:
        raise InputError("The peaks' sequences must come from a genome.", "Give it with --genome.", peaks)
    motif_file = motifs if isinstance(motifs, str | os.PathLike) else None
    read = [motif_file, peaks, genome, genes]
    arguments.require_files(read)
    with messages.recorded() as record, run_record.result_folder(output, "annotate", read) as folder:
        matrices = read_motifs(motifs) if isinstance(motifs, str | os.PathLike) else list(motifs)
        if not matrices and not genes:
            raise InputError("There is no motif to annotate with.", "Give at least one matrix, or --genes.", motif_file)
        if wide := [motif.id for motif in matrices if motif.width > limits.MOTIF_WIDTH]:
            raise InputError(f"{wide[0]!r} is wider than {limits.MOTIF_WIDTH} positions.", "Trim it.")
        ids = fasta.unique_names([motif.id for motif in matrices], motif_file or "motifs")
        matrices = [dataclasses.replace(motif, id=name) for motif, name in zip(matrices, ids)]
        file = load_peaks(peaks, None, PeakColumns(score_column, summit_column), ranked=False)
        if not len(file.peaks):
            raise InputError("The file holds no peak.", "Check the step that made it.", peaks)
        with temporary_genome(genome, partial_genome) as opened:
            placed = place_peaks(file, opened, peaks)
            transcripts = read_genes(genes, opened.contigs) if genes else None
            result = annotate(matrices, placed, opened, transcripts, chosen, folder, threads)
        if report:
            _draw(dataclasses.replace(result, name=Path(peaks).name, warnings=record.warnings), folder)
        paths = dict(zip(("motifs", "peaks", "genome", "genes"), (path and str(path) for path in read)))
        columns = {"score_column": score_column, "summit_column": summit_column}
        parameters = {**paths, **columns, "annotate": dataclasses.asdict(chosen)}
        content = run_record.run_record("annotate", parameters, None, run_record.checksums(read), record)
        run_record.write_run_record(folder, content)
    for row in result.best_spacings(_SPACINGS_SAID):
        messages.status(f"{described(row)}: {counted(row['n_pairs'], 'peak')}, p = {row['p_value']}")
    messages.status(f"{counted(result.peaks, 'peak')} and {counted(len(result.spacings), 'significant spacing')}")
    return Path(output) / "peaks.tsv"


def _draw(result: Annotation, folder: Path) -> None:
    from chipmotif.render.html.annotation import write_annotation_page
    from chipmotif.render.print.annotation import annotation_figures
    from chipmotif.render.print.output import write_figures

    write_annotation_page(folder / "report.html", result)
    write_figures(folder / "figures", annotation_figures([result]))
