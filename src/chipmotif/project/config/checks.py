"""The faults of a config that its schema cannot see."""

from collections.abc import Iterator, Mapping
from typing import Any

from chipmotif.errors import InputError
from chipmotif.methods.options import METHODS, require_paper, require_use_of
from chipmotif.project.config import inputs
from chipmotif.project.config.reading import Config
from chipmotif.project.plan import open_chromatin


def missing_files(config: Config, values: Mapping[str, Any]) -> Iterator[InputError]:
    for key, role in inputs.file_keys(values).items():
        if inputs.is_auto(values, key):
            continue
        for problem in inputs.problems_with(inputs.texts_under(values, key), role):
            yield config.problem(key, f"{key}: {problem}", "")


def contradictions(config: Config, values: Mapping[str, Any], misspelt: bool) -> Iterator[InputError]:
    yield from (config.problem(*problem) for method in METHODS.values() for problem in method.config_problems(values))
    if values["sequences"]:
        if values["samples"]:
            yield config.problem("samples", "The config has both samples and sequences.", "Keep one.")
        if not values["evidence"]["table"]:
            yield config.problem("sequences", "sequences needs evidence.", "Add `evidence: {table: FILE}`.")
        for key, value in (
            ("blacklist", values["blacklist"]),
            ("genes", values["genes"]),
            ("comparisons", values["comparisons"]),
            ("search.flanking_background", values["search"]["flanking_background"]),
        ):
            if value:
                yield config.problem(key, f"{key} goes with samples, not with sequences.", "Leave it out.")
    else:
        for key in ("genome", "samples"):
            if not values[key] and not misspelt:
                yield config.problem(key, f"The config lacks {key}.", f"Add `{key}: FILE`.")
        for key, value in (
            ("rna", values["rna"]),
            ("orthologs", values["orthologs"]),
            ("evidence.table", values["evidence"]["table"]),
        ):
            if value:
                yield config.problem(key, f"{key} goes with sequences, not with samples.", "Leave it out.")
    if values["peaks"]["track_scale"] == "spike_in" and not values["reads"]["spike_in"]:
        cause = "The tracks cannot be scaled by a spike-in that has no name."
        yield config.problem("peaks.track_scale", cause, "Add `spike_in: [CONTIG]` under reads.")
    regions = values["regions"]
    yield from open_chromatin.problems(config, regions)
    if regions["mode"] == "dhs" and not (regions["dhs"] or regions["dhs_reads"]):
        yield config.problem("regions.mode", "The mode dhs needs open chromatin.", "Add `dhs: FILE` under regions.")
    for section, low, high in (
        ("regions", "min_length", "max_length"),
        ("peaks", "min_width", "max_width"),
    ):
        if values[section][low] > values[section][high]:
            yield config.problem(
                f"{section}.{low}", f"{section}.{low} is above {section}.{high}.", "Change one of them."
            )
    try:
        if values["paper"] and not values["comparisons"]:
            require_paper(values["methods"])
    except InputError as problem:
        yield config.problem("paper", str(problem), "")
    for extra in ("orthologs", "signals"):
        try:
            if values[extra]:
                require_use_of(extra, values["methods"])
        except InputError as problem:
            yield config.problem(extra, str(problem), "")
