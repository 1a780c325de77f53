"""List every downloaded file, with its checksum."""

from typing import TYPE_CHECKING

from chipmotif.project import jobs
from chipmotif.remote.ledger import write_ledger

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    earlier = next(iter(jobs.as_list(snakemake.input.earlier)), None)
    write_ledger(snakemake.output[0], jobs.as_list(snakemake.input.records), snakemake.params.wholes, earlier)
