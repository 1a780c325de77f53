"""Index the genome, and note where it came from."""

from typing import TYPE_CHECKING

from chipmotif.formats.genome.indexed import prepare_genome
from chipmotif.project import jobs
from chipmotif.run_record import checksums

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]) as record:
    source = snakemake.input[0]
    prepare_genome(source, snakemake.output.genome)
    jobs.write_summary(snakemake.output.genome_summary, record, {"source": source, "inputs": checksums([source])})
