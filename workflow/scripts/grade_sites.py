"""Grade each method's motifs at one experiment's summits."""

from typing import TYPE_CHECKING

from chipmotif import settings
from chipmotif.formats import files
from chipmotif.project import jobs
from chipmotif.sites.site_level import EvaluateOptions, grade_searches

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]) as record:
    given = snakemake.params.settings
    details = dict(zip(snakemake.params.methods, map(files.read_json, jobs.as_list(snakemake.input.searches))))
    genome = jobs.open_genome(snakemake.input, given)
    options = settings.load(EvaluateOptions, "evaluate", given["evaluate"])
    graded = grade_searches(details, snakemake.input.peaks, genome, options, given["seed"])
    jobs.write_summary(snakemake.output[0], record, graded)
