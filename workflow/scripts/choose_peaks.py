"""Give the search an experiment's reproducible peaks or, if there are too few, its pooled ones."""

from pathlib import Path
from typing import TYPE_CHECKING

from chipmotif.formats import files
from chipmotif.project import jobs
from chipmotif.reproducibility.searched import suffice

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]) as record:
    used = "reproducible" if suffice(files.read_json(snakemake.input.summary)) else "pooled"
    files.write_text(snakemake.output.peaks, Path(getattr(snakemake.input, used)).read_text(encoding="utf-8"))
    jobs.write_summary(snakemake.output.summary, record, {"used": used})
