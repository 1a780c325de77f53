"""Call open chromatin from DNase or ATAC reads."""

from typing import TYPE_CHECKING

import chipmotif.project.one_blas_thread  # noqa: F401
from chipmotif.formats import files
from chipmotif.peaks.open_chromatin import call_open_chromatin
from chipmotif.project import jobs
from chipmotif.qc.samples import sample_quality
from chipmotif.reads.library import Library

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]) as record:
    library = Library.load(snakemake.input.library)
    summary = call_open_chromatin(library, snakemake.output.peaks, snakemake.threads)
    alignment = next(map(files.read_json, snakemake.input.alignment), None)
    quality = sample_quality(snakemake.params.name, "open_chromatin", library, alignment, summary["frip"])
    jobs.write_summary(snakemake.output.summary, record, {**summary, "quality": quality})
