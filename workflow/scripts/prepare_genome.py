"""Index the genome, and note where it came from."""

from pathlib import Path
from typing import TYPE_CHECKING

from chipmotif.cache.genomes import provide_genome
from chipmotif.project import jobs
from chipmotif.run_record import checksums

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]) as record:
    source = snakemake.input[0]
    provide_genome(source, Path(snakemake.output.genome))
    jobs.write_summary(snakemake.output.genome_summary, record, {"source": source, "inputs": checksums([source])})
