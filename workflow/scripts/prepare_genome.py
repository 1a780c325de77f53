"""Index the genome, and note where it came from."""

from pathlib import Path
from typing import TYPE_CHECKING

from chipmotif.cache.genomes import provide_genome
from chipmotif.formats.genome.chrom_alias import read_other_names
from chipmotif.formats.genome.indexed import Genome
from chipmotif.project import jobs
from chipmotif.project.plan.staged_paths import FILES, lies_in
from chipmotif.remote.ucsc import aliases_beside
from chipmotif.run_record import checksums

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]) as record:
    source = snakemake.input[0]
    provide_genome(source, Path(snakemake.output.genome))
    summary: dict[str, object] = {"source": source, "inputs": checksums([source])}
    if lies_in(source, f"{FILES}/genome") and (aliases := aliases_beside(Path(source))).exists():
        summary["other_names"] = read_other_names(aliases, Genome.open(snakemake.output.genome).contigs.lengths)
    jobs.write_summary(snakemake.output.genome_summary, record, summary)
