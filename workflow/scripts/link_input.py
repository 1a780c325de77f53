"""Link to a file whose path Snakemake would take for a pattern."""

from pathlib import Path
from typing import TYPE_CHECKING

from chipmotif.project import jobs
from chipmotif.project.plan import staging

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    staging.make_link(snakemake.output[0], Path(snakemake.params.original))
