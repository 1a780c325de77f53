"""The experiments of a study, read from the files of a workflow run, or of one search."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from chipmotif.annotate.summary import Annotation
from chipmotif.errors import PathLike
from chipmotif.formats import files
from chipmotif.results.differential import ExplainedChange, Likeness
from chipmotif.results.enrichment import Enrichment
from chipmotif.results.model import Json, SearchResult
from chipmotif.results.side_by_side import SideBySide
from chipmotif.run_record import RunRecord


@dataclass(frozen=True)
class Experiment:
    name: str
    factor: str  # empty if nothing names it
    searches: dict[str, SearchResult]  # by their folders, from the report's own
    quality: Json | None = None
    steps: dict[str, Json] = field(default_factory=dict)  # the summaries of earlier steps, by their paths
    annotation: Annotation | None = None
    known: Enrichment | None = None

    @property
    def first(self) -> SearchResult:
        """The search that the verdict and the panel rest on."""
        return next(iter(self.searches.values()))

    def said(self, kind: str) -> list[str]:
        """Every one of the "notes" or "warnings" of its steps, once."""
        sources = [*self.steps.values(), self.quality or {}, *(vars(search.run) for search in self.searches.values())]
        return list(dict.fromkeys(text for source in sources for text in source.get(kind, [])))

    @property
    def reproducibility(self) -> Json | None:
        """The summary of its IDR analysis, which only an experiment with reads has."""
        return next((step for path, step in self.steps.items() if path.startswith("idr/")), None)

    @property
    def replicate_grade(self) -> str | None:
        """ENCODE's pass, borderline or fail; None if there were no replicates to judge."""
        return (self.reproducibility or {}).get("level")

    @property
    def peaks(self) -> int | None:
        return self.quality and self.quality["peaks"]  # type: ignore[return-value]


@dataclass(frozen=True)
class Study:
    experiments: list[Experiment]
    parameters: Mapping[str, Any]  # the config, or a search's parameters
    comparisons: list[Experiment] = field(default_factory=list)
    mode: str = ""
    mode_reason: str = ""
    warnings: list[str] = field(default_factory=list)  # those of no one experiment
    side_by_side: dict[str, SideBySide] = field(default_factory=dict)  # by their folders
    compared_sets: list[Experiment] = field(default_factory=list)  # the sets of all of those, in their order
    known: dict[str, Enrichment] = field(default_factory=dict)  # each experiment's known motifs, by their folder
    accessions: list[str] = field(default_factory=list)  # of the public data that it used
    changes: dict[str, ExplainedChange] = field(default_factory=dict)  # of the pairs with reads, by their folders
    likeness: Likeness | None = None

    @cached_property
    def changed_sets(self) -> list[Experiment]:
        """The sites of each direction of each tested pair."""
        return [
            Experiment(f"{one.title}: sites {one.test.stronger(direction)}", "", {f"{folder}/{direction}": search})
            for folder, one in self.changes.items()
            for direction, search in one.searches.items()
            if one.test.tested
        ]

    @property
    def searches(self) -> list[SearchResult]:
        every = self.experiments + self.comparisons + self.compared_sets + self.changed_sets
        return [search for one in every for search in one.searches.values()]

    def steps(self, stage: str) -> list[Json]:
        """The summaries in one folder of the results."""
        every = {path: step for one in self.experiments for path, step in one.steps.items()}
        return [step for path, step in every.items() if path.startswith(stage)]


def study_of_search(folder: Path, run: RunRecord, judged: bool = True) -> Study:
    """A set of a comparison is not `judged`, since a good experiment need not differ from the others."""
    name, parameters = run.parameters["name"], {**run.parameters, "seed": run.seed}
    experiments = [Experiment(name, "", {".": SearchResult.read(folder, name, run)})]
    return Study(experiments, parameters) if judged else Study([], parameters, compared_sets=experiments)


def study_of_comparison(result: SideBySide, parameters: Mapping[str, Any], warnings: list[str]) -> Study:
    sets = [Experiment(one.name, "", {one.folder: search}) for one, search in zip(result.sets, result.searches)]
    return Study([], parameters, warnings=warnings, side_by_side={".": result}, compared_sets=sets)


def study_of_workflow(results: PathLike, outline: Mapping[str, Any]) -> Study:
    """`outline` is from `project.plan.outline`; its paths start from `results`."""
    root = Path(results)
    summaries = {
        path: files.read_json(root / path) for path in {p for one in outline["experiments"] for p in one["steps"]}
    }
    known = {folder: Enrichment.read(root / folder, name) for folder, name in outline["enrichment"].items()}
    by_name = {one.name: one for one in known.values()}
    experiments = [
        Experiment(
            one["name"],
            one["factor"],
            {folder: SearchResult.read(root / folder, one["name"]) for folder in one["searches"]},
            one["quality"] and files.read_json(root / one["quality"]),
            {path: summaries[path] for path in one["steps"]},
            annotation=one["annotation"] and Annotation.read(root, one["annotation"], one["name"]),
            known=by_name.get(one["name"]),
        )
        for one in outline["experiments"]
    ]
    changes = {
        f"differential/{pair}": ExplainedChange.read(root / "differential" / pair, title, bool(known))
        for pair, title in outline.get("differential", {}).items()
    }
    # A test says more than the overlap of peaks, so it takes that comparison's place.
    replaced = {f"comparisons/{Path(folder).name}" for folder, one in changes.items() if one.test.tested}
    comparisons = [
        Experiment(title, "", {folder: SearchResult.read(root / folder, title)})
        for folder, title in outline["comparisons"].items()
        if folder not in replaced
    ]
    side_by_side = {
        folder: SideBySide.read(root / folder, title)
        for folder, title in outline["side_by_side"].items()
        if folder not in replaced
    }
    sets = [
        Experiment(f"{result.title}: {one.name}", "", {f"{folder}/{one.folder}": search})
        for folder, result in side_by_side.items()
        for one, search in zip(result.sets, result.searches)
    ]
    facts = outline["mode"], outline["mode_reason"], outline["warnings"]
    likeness = Likeness.read(root / "consensus") if outline.get("consensus") else None
    accessions = outline.get("accessions", [])
    return Study(
        experiments, outline["config"], comparisons, *facts, side_by_side, sets, known, accessions, changes, likeness
    )
