"""Write the IGV session and the UCSC track hub."""

from pathlib import Path
from typing import TYPE_CHECKING

import chipmotif.project.one_blas_thread  # noqa: F401
from chipmotif.formats import tables
from chipmotif.formats.tracks.browsers import Track, write_bigbed, write_hub, write_igv_session
from chipmotif.project import jobs
from chipmotif.project.tasks import Task

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    task, results = Task(snakemake), Path(snakemake.output.session).parent
    for_igv: list[Track] = []
    for_ucsc: list[Track] = []
    for (name, stem, signals), *paths in zip(snakemake.params.experiments, task.paths("peaks"), task.paths("sites")):
        for_igv += [Track(*signal) for signal in signals]
        for_ucsc += [Track(label, f"../{path}", is_shown) for label, path, is_shown in signals]
        for kind, path in zip(("peaks", "sites"), paths):
            rows = ((row[0], int(row[1]), int(row[2]), "\t".join(row[3:6])) for _, row in tables.read_rows(path))
            if write_bigbed(results / f"hub/{stem}.{kind}.bb", task.genome.contigs.lengths, rows):
                for_igv.append(Track(f"{name} {kind}", str(Path(path).relative_to(results))))
                for_ucsc.append(Track(f"{name} {kind}", f"{stem}.{kind}.bb"))
    assembly = snakemake.params.assembly
    write_igv_session(snakemake.output.session, assembly or str(Path(task.inputs.genome).relative_to(results)), for_igv)
    write_hub(snakemake.output.hub, assembly or Path(task.genome.contigs.source).name.split(".")[0], for_ucsc)
