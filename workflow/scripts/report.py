"""Write the report, and its verdicts as a table."""

import html
from pathlib import Path
from typing import TYPE_CHECKING

from chipmotif.project import jobs
from chipmotif.render.html.gallery import gallery_section
from chipmotif.render.html.page import write_report
from chipmotif.results.study import study_of_workflow
from chipmotif.results.verdict_table import write_verdicts

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    page = Path(snakemake.output[0])
    known = next(iter(jobs.as_list(snakemake.input.known)), None)
    titles = {folder: html.unescape(title) for folder, title in snakemake.params.figures.items()}
    study = study_of_workflow(page.parent, snakemake.params.outline)
    assessments = write_report(page, study, known, gallery_section(page.parent, titles))
    write_verdicts(snakemake.output[1], assessments)
