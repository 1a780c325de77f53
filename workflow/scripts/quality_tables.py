"""Gather the quality of all samples and experiments, and give each warning once."""

from pathlib import Path
from typing import TYPE_CHECKING

from chipmotif import messages
from chipmotif.formats import files
from chipmotif.project import jobs
from chipmotif.qc.tables import write_tables

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    experiments = [files.read_json(path) for path in snakemake.input.experiments]
    for place, path in zip(snakemake.params.with_idr, snakemake.input.idr, strict=True):
        experiments[place]["idr"] = files.read_json(path)
    others = [files.read_json(path)["quality"] for path in snakemake.input.open_chromatin]
    write_tables(Path(snakemake.output.samples).parent, experiments, others)
    for warning in dict.fromkeys(warning for quality in (*experiments, *others) for warning in quality["warnings"]):
        messages.warn(warning)
