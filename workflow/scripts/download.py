"""Bring one source into the cache, and link to it."""

from typing import TYPE_CHECKING

from chipmotif.project import jobs
from chipmotif.project.plan import staging

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    *links, record = snakemake.output
    staging.download_to(links, record, snakemake.params.request, snakemake.config["downloads"])
