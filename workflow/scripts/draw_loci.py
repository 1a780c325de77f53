"""Draw the loci."""

import html
from pathlib import Path
from typing import TYPE_CHECKING

import chipmotif.project.one_blas_thread  # noqa: F401
from chipmotif import messages
from chipmotif.analyses.loci import ExperimentFiles, find_loci, gene_models, strongest_locus
from chipmotif.formats.file_names import file_stems
from chipmotif.formats.genes.transcripts import read_genes
from chipmotif.project import jobs
from chipmotif.project.tasks import Task
from chipmotif.render.print.loci import locus_figures
from chipmotif.render.print.output import write_figures
from chipmotif.results.model import SearchResult

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    task = Task(snakemake)
    contigs = task.genome.contigs
    with messages.silenced():  # the annotation says the same
        genes = read_genes(path, contigs) if (path := task.path("genes")) else None
    by_sample = {Path(path).stem: path for path in task.paths("tracks")}
    own_tracks = [[[by_sample[stem] for stem in stems] for stems in roles] for roles in task.params.samples]
    experiments = [
        ExperimentFiles(SearchResult.read(Path(sites).parent, html.unescape(name)), factor, peaks, sites, *tracks)
        for name, factor, peaks, sites, tracks in zip(
            task.params.names, task.params.factors, task.paths("peaks"), task.paths("sites"), own_tracks
        )
    ]
    loci = find_loci(list(map(html.unescape, task.params.loci)), genes, contigs) or strongest_locus(
        experiments, contigs
    )
    stems = file_stems({locus.name: locus.name.replace(",", "") for locus in loci})
    sheets = (
        sheet
        for locus in loci
        for sheet in locus_figures(
            stems[locus.name],
            locus,
            [one.at(locus) for one in experiments],
            list(gene_models(locus, genes or {}, contigs)),
        )
    )
    write_figures(snakemake.output[0], sheets)
    Path(snakemake.output[0]).mkdir(exist_ok=True)  # without any peak there is no figure
