"""What the workflow will do for a config: its samples, experiments and region mode."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from chipmotif import __version__, messages, settings
from chipmotif.errors import InputError, listed, raise_all, suggestion
from chipmotif.formats import files
from chipmotif.formats.evidence_tables import experiment_columns, has_whole_numbers, read_evidence_table
from chipmotif.formats.file_names import file_stems
from chipmotif.methods.options import METHODS
from chipmotif.project.config import inputs
from chipmotif.project.config.checks import contradictions, missing_files
from chipmotif.project.config.reading import Config
from chipmotif.project.config.sheet import Sample, read_sheet
from chipmotif.project.plan import copied_reads, open_chromatin, public_data
from chipmotif.project.plan.alignments import index_problems
from chipmotif.project.plan.broad_marks import broad_mark_warnings
from chipmotif.project.plan.comparisons import Comparison, plan_comparisons
from chipmotif.project.plan.published import Published, published
from chipmotif.regions.choices import FEWEST_UNRELATED, choose_mode
from chipmotif.search_input.options import ONLY_FOR_SEARCHES

REGION_KEYS = ("min_length", "max_length", "top_peaks", "background_per_peak")


@dataclass(frozen=True)
class Experiment:
    name: str  # as typed
    factor: str
    replicates: tuple[str, ...] = ()  # stems of samples with reads
    controls: tuple[str, ...] = ()
    peak_files: tuple[str, ...] = ()
    peak_columns: tuple[tuple[str | None, str | None], ...] = ()  # the score's and the summit's, for each file


@dataclass(frozen=True)
class Plan:
    """Samples and experiments are keyed by their file stems, which are also the workflow's wildcards."""

    config: dict[str, Any]  # with every default filled in
    experiments: dict[str, Experiment]
    samples: dict[str, Sample] = field(default_factory=dict)  # those with reads that an experiment uses
    mode: str = ""  # regions.mode; empty if the config gives sequences
    mode_reason: str = ""
    warnings: list[str] = field(default_factory=list)
    comparisons: dict[str, Comparison] = field(default_factory=dict)  # by their folders
    given_reads: dict[str, Any] = field(default_factory=dict)  # the section `reads` without any defaults
    notes: list[str] = field(default_factory=list)  # on how the sheet was read
    paper: Published = field(default_factory=Published)
    shared_regions: str = ""  # "dhs" or "ensemble", if such regions are written; the default mode does not search them
    has_panel: bool = False  # the other experiments and open chromatin rank and label each one's motifs
    accessions: list[str] = field(default_factory=list)  # those that the methods paragraph cites

    def settings(self, *keys: str) -> dict[str, Any]:
        """A rule's `params`. They include chipmotif's version, so that Snakemake reruns jobs after an upgrade."""
        return {"version": __version__, **{key: self.config[key] for key in keys}}

    def read_settings(self, stem: str) -> dict[str, Any]:
        """Open chromatin is another kind of library, so it takes no assay's defaults, size limit or spike-in."""
        own = self.settings("reads", "partial_genome", "assay")
        if stem != open_chromatin.STEM:
            return own
        reads = settings.with_defaults(self.given_reads, settings.section_schema("reads"))
        return {**own, "assay": "chip", "reads": {**reads, "size_limit": 0, "spike_in": []}}

    @property
    def counted_pairs(self) -> list[str]:
        """The folders of the compared pairs whose experiments both have reads."""
        return [
            folder
            for folder, one in self.comparisons.items()
            if one.is_pair and all(self.experiments[stem].replicates for stem in one.experiments)
        ]

    @property
    def has_consensus(self) -> bool:
        """Whether the default target counts the libraries in consensus sites."""
        return sum(bool(one.replicates) for one in self.experiments.values()) > 1

    def has_idr(self, stem: str) -> bool:
        return bool(self.config["run_idr"] and self.experiments[stem].replicates)

    def searches_idr(self, stem: str) -> bool:
        """Whether the search is to use the experiment's reproducible peaks, if there turn out to be enough."""
        return self.has_idr(stem) and self.config["searched_peaks"] == "reproducible"

    def peak_file(self, stem: str, searched: bool = False) -> tuple[str, tuple[str | None, str | None]]:
        """The peaks that an analysis reads, and their columns. A lone file is read as given, as a command reads it."""
        one = self.experiments[stem]
        if len(one.peak_files) == 1:
            return one.peak_files[0], one.peak_columns[0]
        return f"results/{'searched' if searched and self.searches_idr(stem) else 'peaks'}/{stem}.narrowPeak", (
            None,
            None,
        )

    def signals(self, method: str) -> list[str]:
        return self.config["signals"] if "signals" in METHODS[method].takes else []

    def option_files(self, method: str) -> list[str]:
        return [path for key in METHODS[method].file_options if (path := self.config[method][key])]

    def search_settings(self, method: str) -> dict[str, Any]:
        own = self.paper.searches.get(method, {})
        search, evidence = (self.config[section] | own.get(section, {}) for section in ("search", "evidence"))
        key = "scale" if self.mode else "type"
        common = self.settings("search", method, "seed", "rna", "partial_genome")
        if self.mode:
            common["regions"] = self.flank_settings()["regions"]
        return {**common, "search": search, key: evidence[key], "mode": self.mode, "paper": bool(own)}

    def flank_settings(self) -> dict[str, Any]:
        """Those that decide which regions a search of an experiment's own peaks covers, and their evidence."""
        search = {key: self.config["search"][key] for key in ("adjust", "mask_lowercase")}
        regions = {key: value for key, value in self.config["regions"].items() if key in REGION_KEYS}
        return {**self.settings("seed", "partial_genome"), "mode": "flanks", "search": search, "regions": regions}

    def enrichment_settings(self) -> dict[str, Any]:
        """The first method's settings, without those that only its search reads."""
        method = self.config["methods"][0]
        own = {
            key: value for key, value in self.search_settings(method).items() if key not in (method, "scale", "paper")
        }
        return own | {"search": {key: value for key, value in own["search"].items() if key not in ONLY_FOR_SEARCHES}}


def one_of(stems: Iterable[str]) -> str:
    """A wildcard constraint. With no stems it matches nothing."""
    return "|".join(map(re.escape, stems)) or "(?!)"


def make_plan(config: Config) -> Plan:
    """Build the plan, or raise one error that lists every problem that can be found without reading the data."""
    problems = list(config.problems())
    given = settings.well_formed(config.given, settings.schema())
    paper = published(given, given.get("methods") or settings.section_schema("methods")["default"])
    values = settings.with_defaults(paper.beneath(given), settings.schema(), given.get("assay"))
    problems += missing_files(config, values)
    problems += index_problems(config, values)
    problems += contradictions(config, values, misspelt=bool(problems))
    problems += public_data.auto_problems(config, values)
    unlisted = []
    if public_data.lacks_blacklist(values):
        values["blacklist"] = None
        unlisted = [f"ENCODE has made no blacklist of {values['genome']}, so none is used."]
    plan = Plan(values, {})
    source = values["evidence"]["table"] if values["sequences"] else values["samples"]
    if source and not any(files.problems_with([source])):
        try:
            plan = (_plan_columns if values["sequences"] else _plan_samples)(values, problems)
        except InputError as problem:
            problems.append(problem)
    if plan.mode:
        names = {stem: experiment.name for stem, experiment in plan.experiments.items()}
        plan = replace(
            plan,
            given_reads=given.get("reads", {}),
            comparisons=plan_comparisons(values["comparisons"], names, config, problems),
        )
    raise_all(problems)
    return replace(plan, warnings=plan.warnings + unlisted, paper=paper, notes=plan.notes + paper.notes)


def _sequence_names(path: str) -> set[str]:
    """The FASTA's identifiers. Its full reader is not used, since that needs NumPy and the compiled core."""
    header = re.compile(rb"(?m)^[ \t]*>[ \t]*(\S+)")
    return {files.decode(name) for block in files.line_blocks(path) for name in header.findall(block)}


def _plan_columns(values: dict[str, Any], problems: list[InputError]) -> Plan:
    table = read_evidence_table(values["evidence"]["table"])
    # Only the sequences' names can tell numeric identifiers from counts. Other tables spare the plan that reading.
    if has_whole_numbers(table) and not any(files.problems_with([values["sequences"]])):
        table = read_evidence_table(table.path, _sequence_names(values["sequences"]))
    available = experiment_columns(table)
    columns = values["evidence"]["columns"] or available
    problems += [
        InputError(f"There is no column {name!r}.", suggestion(name, available), table.path, table.header_line)
        for name in columns
        if name not in available
    ]
    stems = file_stems({name: name for name in columns})
    return Plan(values, {stem: Experiment(name, name) for name, stem in stems.items()})


def _plan_samples(values: dict[str, Any], problems: list[InputError]) -> Plan:
    sheet = values["samples"]
    with messages.recorded() as said:
        samples, row_problems = read_sheet(sheet, values["assay"])
    problems += row_problems
    groups: dict[tuple[str, str], list[Sample]] = {}
    for sample in samples.values():
        missing = inputs.sample_problems(sample)
        problems += [InputError(str(problem), "", sheet, sample.line) for problem in missing]
        if sample.factor:
            groups.setdefault((sample.factor, sample.condition), []).append(sample)

    stems = file_stems({name: name for name in samples})
    names = {key: "_".join(filter(None, key)) for key in groups}
    experiments = {}
    for key, stem in file_stems(names).items():
        members = groups[key]
        replicates = tuple(stems[sample.name] for sample in members if sample.reads)
        peak_files = tuple(path for sample in members for path in sample.peaks)
        if replicates and peak_files and not row_problems:
            cause = f"Some replicates of {names[key]!r} give reads and others peaks."
            problems.append(
                InputError(cause, "Give one kind, or tell them apart by condition.", sheet, members[-1].line)
            )
        controls = dict.fromkeys(stems[name] for sample in members for name in sample.controls if name in stems)
        columns = tuple(pair for sample in members for pair in sample.peak_columns)
        experiments[stem] = Experiment(names[key], key[0], replicates, tuple(controls), peak_files, columns)

    problems += [
        InputError(
            f"The peaks of {other.name!r} would overwrite the reproducible ones of {one.name!r}.", "Rename one.", sheet
        )
        for stem, one in experiments.items()
        if values["run_idr"] and one.replicates and (other := experiments.get(f"{stem}.idr"))
    ]
    used = {stem for experiment in experiments.values() for stem in experiment.replicates + experiment.controls}
    warnings = [
        f"{sheet}, line {sample.line}: {sample.name!r} has no factor and is no row's control, so it is not used."
        for sample in samples.values()
        if not sample.factor and stems[sample.name] not in used
    ]
    taken = [sample for sample in samples.values() if sample.factor or stems[sample.name] in used]
    if doubted := [sample.name for sample in taken if sample.doubt]:
        warnings.append(f"{sheet}: the rows of {listed(doubted)} are guesses. Check each, and then empty its `doubt`.")
    warnings += broad_mark_warnings([factor for factor, _ in groups])
    by_stem = {stems[name]: sample for name, sample in samples.items()}
    warnings += copied_reads.warnings(
        [by_stem[stem] for stem in one.replicates + one.controls] for one in experiments.values()
    )
    if values["searched_peaks"] == "reproducible":
        warnings += [
            f"{one.name!r} is given as peaks, so it has no IDR, and the search uses all its peaks."
            for one in experiments.values()
            if one.peak_files
        ]
        if not values["run_idr"]:
            cause = "`searched_peaks: reproducible` needs IDR, which `run_idr: false` turns off."
            problems.append(InputError(cause, "Remove one of the two from the config."))
    regions = values["regions"]
    if regions["mode"] == "ensemble" and len(experiments) == 1:
        problems.append(InputError("An ensemble needs several experiments.", "Use `regions: {mode: flanks}`.", sheet))
    facts = regions["mode"], bool(regions["dhs"] or regions["dhs_reads"]), len({factor for factor, _ in groups})
    mode, shared = choose_mode(*facts, values["paper"]), choose_mode(*facts)[0].replace("flanks", "")
    with_reads = {stems[name]: samples[name] for name in samples if stems[name] in used}
    if shared == "dhs":
        with_reads |= open_chromatin.samples(regions)
    has_panel = (
        regions["mode"] == "auto" and not values["paper"] and bool(shared or len(experiments) > FEWEST_UNRELATED)
    )
    return Plan(
        values,
        experiments,
        with_reads,
        *mode,
        warnings,
        notes=said.notes,
        shared_regions=shared,
        has_panel=has_panel,
        accessions=public_data.cited(taken),
    )
