"""Which files the report reads for a plan. Paths start from the results folder."""

from collections.abc import Callable
from typing import Any

from chipmotif import __version__
from chipmotif.formats.set_folders import SUMMARY
from chipmotif.project.plan.planning import Plan


def outline(plan: Plan, config: dict[str, Any], is_aligned_here: Callable[[str], bool]) -> dict[str, Any]:
    """`config` names the inputs as the user did. How they were downloaded does not affect the results."""
    experiments = [
        {
            "name": one.name,
            "factor": one.factor if plan.mode else "",
            "searches": [f"motifs/{stem}/{method}" for method in plan.config["methods"]],
            "annotation": f"annotation/{stem}" if plan.mode else None,
            "quality": f"qc/{stem}.json" if plan.mode else None,
            "steps": _steps(plan, stem, is_aligned_here) if plan.mode else [],
        }
        for stem, one in plan.experiments.items()
    ]
    return {
        "version": __version__,
        "experiments": experiments,
        "comparisons": {f"comparisons/{folder}": one.title for folder, one in plan.comparisons.items() if one.is_pair},
        "side_by_side": {f"comparisons/{folder}": one.title for folder, one in plan.comparisons.items()},
        "differential": {folder: plan.comparisons[folder].title for folder in plan.counted_pairs},
        "consensus": plan.has_consensus,
        "enrichment": {
            f"enrichment/{stem}": one.name for stem, one in plan.experiments.items() if plan.config["enrich"]
        },
        "config": {key: value for key, value in config.items() if key not in ("downloads", "scan")},
        **{key: getattr(plan, key) for key in ("mode", "mode_reason", "warnings", "accessions")},
    }


def _steps(plan: Plan, stem: str, is_aligned_here: Callable[[str], bool]) -> list[str]:
    samples = plan.experiments[stem].replicates + plan.experiments[stem].controls
    return [
        "genome/genome.json",
        *(f"alignments/{sample}.json" for sample in samples if is_aligned_here(sample)),
        *(f"reads/{sample}.json" for sample in samples),
        f"peaks/{stem}.json",
        *[f"idr/{stem}.json"] * plan.has_idr(stem),
        *[f"searched/{stem}.json"] * plan.searches_idr(stem),
        *[f"regions/flanks/{stem}.json"] * (plan.mode == "flanks"),
        *[f"regions/{plan.shared_regions}.json"] * bool(plan.shared_regions),
    ]


def files_of(outline: dict[str, Any]) -> list[str]:
    searches = [*(folder for one in outline["experiments"] for folder in one["searches"]), *outline["comparisons"]]
    summaries = (path for one in outline["experiments"] for path in [*one["steps"], one["quality"]] if path)
    details = [f"{folder}/details.json" for folder in searches]
    details += [f"{folder}/{SUMMARY}" for folder in outline["side_by_side"]]
    details += [f"{folder}/enrichment.json" for folder in outline["enrichment"]]
    details += [f"{one['annotation']}/annotation.json" for one in outline["experiments"] if one["annotation"]]
    details += ["consensus/consensus.json"] * outline["consensus"]
    of_a_change = ["details.json", *["enrichment/enrichment.json"] * bool(outline["enrichment"])]
    of_a_pair = ["sites.tsv", "differential.json", *(f"{way}/{name}" for way in ("up", "down") for name in of_a_change)]
    details += [f"differential/{pair}/{name}" for pair in outline["differential"] for name in of_a_pair]
    return [f"results/{path}" for path in [*dict.fromkeys(summaries), *details]]
