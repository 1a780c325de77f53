"""The typed arguments of an analysis, from the inputs and parameters of a job's rule."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

from chipmotif.errors import PathLike
from chipmotif.formats import files
from chipmotif.formats.genome.indexed import Genome
from chipmotif.project import jobs
from chipmotif.run_record import Destination
from chipmotif.search_input.sources import Sources


class Task:
    def __init__(self, snakemake: Any) -> None:
        self.inputs, self.params = snakemake.input, snakemake.params
        self.settings: Mapping[str, Any] = snakemake.params.settings

    def paths(self, name: str) -> tuple[str, ...]:
        return tuple(jobs.as_list(self.inputs.get(name, ())))

    def path(self, name: str) -> str | None:
        """An input that the rule or the config may lack."""
        return next(iter(self.paths(name)), None)

    @cached_property
    def genome(self) -> Genome:
        return jobs.open_genome(self.inputs, self.settings)

    @property
    def genome_if_any(self) -> Genome | None:
        return self.genome if self.path("genome") else None

    @property
    def peak_sets(self) -> list[Sources]:
        return [
            Sources(path, score_column=score, summit_column=summit, blacklist=self.path("blacklist"))
            for path, (score, summit) in zip(self.paths("peaks"), self.params.columns, strict=True)
        ]

    @property
    def sources(self) -> Sources:
        """What is searched for one experiment."""
        given = self.settings
        if not given["mode"]:
            measured = self.path("evidence"), self.params.name, given["type"]
            sources = Sources(self.paths("sequences")[0], None, *measured, given["rna"], self.paths("orthologs"))
        elif given["mode"] == "flanks":
            sources = replace(self.peak_sets[0], density=self.path("density"), panel=self.path("panel"))
        else:
            sources = Sources(self.inputs.evidence, blacklist=self.path("blacklist"), region_mode=given["mode"])
        return replace(sources, signals=self.paths("signals"))

    def destination(self, output: PathLike, command: str = "workflow", **stated: Any) -> Destination:
        """The folder of the file `output`. The genome's checksum is known from its own job."""
        stated |= {key: value for key, value in self.settings.items() if key not in ("version", "seed")}
        known = files.read_json(summary)["inputs"] if (summary := self.path("genome_summary")) else {}
        return Destination(Path(output).parent, command, in_panel=True, stated=stated, checksums=known)
