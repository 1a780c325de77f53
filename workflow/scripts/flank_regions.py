"""Write the regions that one experiment's searches cover, and their evidence."""

from typing import TYPE_CHECKING

from chipmotif.analyses.regions import searched_regions
from chipmotif.evidence.region_table import region_evidence
from chipmotif.formats.peaks.peak_files import write_regions
from chipmotif.project import jobs
from chipmotif.project.tasks import Task
from chipmotif.search_input.options import Preparation

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]) as record:
    task = Task(snakemake)
    how = Preparation.of(task.settings)
    regions, peaks = searched_regions(task.sources, task.genome, how)
    write_regions(snakemake.output.regions, regions)
    region_evidence(regions, peaks, task.genome, task.path("track"), how.shared.adjust).write(snakemake.output.evidence)
    jobs.write_summary(snakemake.output.summary, record, {"regions": len(regions), "inputs": {}})
