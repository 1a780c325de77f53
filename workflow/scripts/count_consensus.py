"""Count each library's fragments in the sites of all experiments."""

from pathlib import Path
from typing import TYPE_CHECKING

from chipmotif import settings
from chipmotif.analyses.differential import LibraryFiles, count_consensus
from chipmotif.project import jobs
from chipmotif.project.tasks import Task
from chipmotif.regions.choices import RegionOptions

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    task = Task(snakemake)
    libraries = list(map(LibraryFiles, task.paths("libraries"), task.paths("summaries"), snakemake.params.labels))
    regions = settings.load(RegionOptions, "regions", task.settings["regions"])
    consensus = count_consensus(task.paths("peaks"), task.paths("pooled"), libraries, task.genome, regions)
    consensus.write(Path(snakemake.output[0]).parent)
