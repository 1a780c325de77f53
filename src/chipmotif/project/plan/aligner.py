"""The choice of one aligner for the whole project, so that a ChIP and its control lose the same reads."""

import json
import shutil
from contextlib import suppress
from pathlib import Path

import yaml

from chipmotif.alignment.index_files import OWN_SUFFIXES, PROGRAM_TITLES
from chipmotif.errors import InputError
from chipmotif.formats import files
from chipmotif.project.plan.alignments import fastq_runs, kind_of
from chipmotif.project.plan.staging import Staging
from chipmotif.settings import BUNDLE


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
    earlier = _earlier()
    if earlier and (not settings["index"] or earlier == given):
        return earlier
    return "auto" if given in (None, "minibwa") else str(given)


def require_program(name: str, staging: Staging) -> None:
    if name in PROGRAM_TITLES and not shutil.which(name) and any(map(fastq_runs, staging.plan.samples.values())):
        cause = f"The reads are to be aligned with {PROGRAM_TITLES[name]}, but the program {name} is not on the PATH."
        raise InputError(cause, "Install it, add `--sdm conda`, or set `alignment.aligner: bwa`.")


def conda_file_with(name: str, environment: str, root: Path | None) -> str:
    """The jobs' environment, with the aligner added if that is a program."""
    if name not in PROGRAM_TITLES:
        return environment
    own = Path(environment)
    both = own.with_name(f"with_{name}.yaml")
    if not both.exists():
        base, added = (yaml.safe_load(files.read_text(path)) for path in (own, (root or BUNDLE) / f"envs/{name}.yaml"))
        files.write_text(both.with_suffix(".post-deploy.sh"), files.read_text(own.with_suffix(".post-deploy.sh")))
        files.write_text(both, yaml.safe_dump({key: base[key] + added[key] for key in base}))
    return str(both)
