"""Annotate every experiment's peaks with the motifs of its first method, and with the genes."""

from pathlib import Path
from typing import TYPE_CHECKING

from chipmotif.annotate.analysis import AnnotateOptions, annotate, place_peaks
from chipmotif.formats import files
from chipmotif.formats.genes.transcripts import read_genes
from chipmotif.formats.peaks.peak_files import load_peaks
from chipmotif.model.motif import Motif
from chipmotif.project import jobs
from chipmotif.results.model import SearchResult

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    genome = jobs.open_genome(snakemake.input, snakemake.params.settings)
    genes = next((read_genes(path, genome.contigs) for path in jobs.as_list(snakemake.input.genes)), None)
    options = AnnotateOptions(**snakemake.params.settings["annotate"])
    paths = map(jobs.as_list, (snakemake.input.peaks, snakemake.input.searches, snakemake.output.summaries))
    for peaks, search, summary in zip(*paths):
        found = [one for one in SearchResult.read(Path(search).parent).motifs if not one.may_be_chance]
        motifs = [Motif(one.id, one.matrix, (one.name or "") if one.matches_closely else "") for one in found]
        placed = place_peaks(load_peaks(peaks, ranked=False, announce=False), genome, peaks)
        Path(summary).with_name("peaks.xlsx").unlink(missing_ok=True)  # no output, since a huge table has none
        with files.atomic_folder(Path(summary).parent) as folder:
            annotate(motifs, placed, genome, genes, options, folder, snakemake.threads)
