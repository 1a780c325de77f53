"""Trim and align one sample's FASTQ files."""

from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

import chipmotif.project.one_blas_thread  # noqa: F401
from chipmotif import settings
from chipmotif.alignment.aligning import align
from chipmotif.alignment.index_files import prefix_of
from chipmotif.alignment.trimming import TrimOptions
from chipmotif.cache.entries import mark_used
from chipmotif.formats.reads.fastq import Run
from chipmotif.project import jobs
from chipmotif.project.plan import staged_paths
from chipmotif.run_record import checksums

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]) as record:
    paths = iter(snakemake.input.reads)
    settled = staged_paths.settled_runs(tuple(islice(paths, count)) for count in snakemake.params.files_a_run)
    runs = [Run.open(*run) for run in settled]
    index = prefix_of(snakemake.input.index_files[0])
    trimming = settings.load(TrimOptions, "trimming", snakemake.params.settings["trimming"])
    second = next(map(prefix_of, snakemake.input.second_index), None)
    for path in [snakemake.input.index_files[0], *snakemake.input.second_index[:1]]:
        mark_used(Path(path).resolve().parent)
    summary = align(runs, index, snakemake.output.bam, trimming, snakemake.params.algorithm, snakemake.threads, second)
    jobs.write_summary(snakemake.output.summary, record, {**summary, "inputs": checksums(snakemake.input.reads)})
