"""Filter one sample's reads."""

from typing import TYPE_CHECKING

import chipmotif.project.one_blas_thread  # noqa: F401
from chipmotif import settings
from chipmotif.project import jobs
from chipmotif.reads.filtering import ReadOptions, filter_reads
from chipmotif.run_record import checksums

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]) as record:
    genome = jobs.open_genome(snakemake.input, snakemake.params.settings)
    options = settings.load(ReadOptions, "reads", snakemake.params.settings["reads"])
    library = filter_reads(
        snakemake.input.reads,
        genome,
        options,
        snakemake.threads,
        jobs.open_blacklist(snakemake.input),
        snakemake.params.settings["assay"],
    )
    library.save(snakemake.output.library)
    jobs.write_summary(
        snakemake.output.summary,
        record,
        {**library.summary, "inputs": checksums([*snakemake.input.reads, *jobs.as_list(snakemake.input.blacklist)])},
    )
