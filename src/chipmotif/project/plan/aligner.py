"""The choice of one aligner for the whole project, so that a ChIP and its control lose the same reads."""

import json
from contextlib import suppress
from pathlib import Path

from chipmotif.alignment.index_files import OWN_SUFFIXES
from chipmotif.project.plan.alignments import kind_of
from chipmotif.project.plan.staging import Staging


def index_files(kind: str) -> list[str]:
    """A project's index also has a sequence dictionary, from which pybwa and the BAM's header take the contigs."""
    return [f"results/genome/{kind}/genome{suffix}" for suffix in (*OWN_SUFFIXES[kind], ".dict")]


def _earlier() -> str | None:
    """The aligner of the project's newest alignment. Without one, an index of BWA alone shows how it began."""
    with suppress(OSError, ValueError, LookupError):
        newest = max(Path("results/alignments").glob("*.json"), key=lambda path: path.stat().st_mtime_ns)
        summary = json.loads(newest.read_bytes())
        return summary.get("aligner") or ("minibwa" if summary["runs"][0]["algorithm"] == "minibwa" else "bwa")
    of_bwa, of_minibwa = (any(Path(path).exists() for path in index_files(kind)) for kind in ("bwa", "minibwa"))
    return "bwa" if of_bwa and not of_minibwa else None


def choose(staging: Staging) -> str:
    """With "auto", minibwa aligns all reads, and BWA then the short ones that minibwa is unsure of."""
    settings, given = staging.plan.config["alignment"], kind_of(staging.index)
    if settings["aligner"] != "auto":
        return str(settings["aligner"])
    if settings["algorithm"] != "auto":
        return "bwa"
    if given not in (None, "minibwa"):
        return str(given)
    earlier = _earlier()
    return earlier if earlier and (not given or earlier == given) else "auto"
