"""Make the regions of open chromatin or of the ensemble."""

from typing import TYPE_CHECKING

from chipmotif import settings
from chipmotif.analyses.regions import shared_regions
from chipmotif.formats.peaks.peak_files import write_regions
from chipmotif.project import jobs
from chipmotif.project.tasks import Task
from chipmotif.regions.choices import RegionOptions
from chipmotif.run_record import checksums

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]) as record:
    task, mode = Task(snakemake), snakemake.params.mode
    options = settings.load(RegionOptions, "regions", task.settings["regions"])
    regions = shared_regions(mode, task.paths("peaks"), task.genome, options, jobs.open_blacklist(snakemake.input))
    write_regions(snakemake.output.regions, regions)
    write_regions(snakemake.output.summits, regions.around_summits(0))
    inputs = checksums(task.paths("peaks") if mode == "dhs" else [])
    jobs.write_summary(snakemake.output.summary, record, {"regions": len(regions), "inputs": inputs})
