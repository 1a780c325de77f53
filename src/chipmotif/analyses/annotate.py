"""The annotation of one peak set: `annotate`, and the workflow's annotation of each experiment."""

import contextlib
import os
from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from chipmotif.annotate.analysis import AnnotateOptions, place_peaks, write_annotation
from chipmotif.annotate.summary import Annotation
from chipmotif.errors import InputError, PathLike
from chipmotif.formats import limits
from chipmotif.formats.genes.transcripts import read_genes
from chipmotif.formats.genome import fasta
from chipmotif.formats.genome.indexed import Genome
from chipmotif.formats.motifs.motif_files import read_motifs
from chipmotif.model.genes import Genes
from chipmotif.model.motif import Motif
from chipmotif.reads.blacklist import Blacklist
from chipmotif.results.model import SearchResult
from chipmotif.run_record import Destination, Run
from chipmotif.search_input.sources import Sources


@dataclass(frozen=True)
class Annotator:
    """It serves any number of peak sets, because reading the genes takes longer than annotating one."""

    genome: Genome
    gene_file: PathLike | None
    options: AnnotateOptions

    @cached_property
    def genes(self) -> Genes | None:
        return read_genes(self.gene_file, self.genome.contigs) if self.gene_file else None

    def annotate(self, motifs: PathLike | Iterable[Motif], peaks: Sources, threads: int, to: Destination) -> Annotation:
        motif_file = motifs if isinstance(motifs, str | os.PathLike) else None
        read = {"motifs": motif_file, "peaks": peaks.input, "genome": self.genome.contigs.source}
        read |= {"genes": self.gene_file, "blacklist": peaks.blacklist}
        parameters: dict[str, Any] = {key: path and str(path) for key, path in read.items()}
        parameters["annotate"] = asdict(self.options)
        parameters |= {"score_column": peaks.score_column, "summit_column": peaks.summit_column}
        with to.run(parameters, None, read.values()) as run:
            matrices, searched = _as_found(motifs) if isinstance(motifs, str | os.PathLike) else (list(motifs), {})
            if not (matrices or self.gene_file or to.in_panel):
                cause = "There is no motif to annotate with."
                raise InputError(cause, "Give at least one matrix, or --genes.", motif_file)
            if wide := [motif.id for motif in matrices if motif.width > limits.MOTIF_WIDTH]:
                raise InputError(f"{wide[0]!r} is wider than {limits.MOTIF_WIDTH} positions.", "Trim it.")
            ids = fasta.unique_names([motif.id for motif in matrices], motif_file or "motifs")
            matrices = [replace(motif, id=name) for motif, name in zip(matrices, ids)]
            file = peaks.peak_file(None, ranked=False)
            if not (len(file.peaks) or to.in_panel):
                raise InputError("The file holds no peak.", "Check the step that made it.", peaks.input)
            placed = place_peaks(file, self.genome, peaks.input, Blacklist.read(peaks.blacklist))
            result = write_annotation(
                matrices, placed, self.genome, self.genes, self.options, run.folder, threads, searched
            )
            if to.report:
                _draw(replace(result, name=peaks.name, warnings=run.said.warnings), run)
        return result


def _as_found(path: PathLike) -> tuple[list[Motif], dict[str, tuple[np.ndarray, float]]]:
    """A motif that still lies in the folder of its search keeps its threshold, and the name of its close match."""
    motifs, searched = read_motifs(path), {}
    with contextlib.suppress(InputError):
        search = SearchResult.read(Path(path).parent)
        found = {one.id: one for one in search.motifs}
        for place, motif in enumerate(motifs):
            one = found.get(motif.id)
            if one and one.matrix.shape == motif.matrix.shape and np.allclose(one.matrix, motif.matrix, atol=0.02):
                motifs[place] = replace(motif, name=(one.matches_closely and one.name) or one.consensus)
                if one.threshold is not None:
                    searched[motif.id] = np.array(search.base_frequencies), one.threshold
    return motifs, searched


def _draw(result: Annotation, run: Run) -> None:
    from chipmotif.render.html.annotation import write_annotation_page
    from chipmotif.render.print.annotation import annotation_figures
    from chipmotif.render.print.output import write_figures

    write_annotation_page(run.folder / "report.html", result, run.record())
    write_figures(run.folder / "figures", annotation_figures([result]))
