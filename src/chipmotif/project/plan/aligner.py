"""The choice of one aligner for the whole project, so that a ChIP and its control lose the same reads."""

from pathlib import Path
from statistics import median_low

from chipmotif.alignment.index_files import SHORTEST_FOR_MINIBWA
from chipmotif.errors import InputError
from chipmotif.formats.compression import MissingCodec
from chipmotif.formats.reads.fastq import first_lengths
from chipmotif.project.plan.alignments import fastq_runs, kind_of
from chipmotif.project.plan.staged_paths import UNSEEN, lies_in
from chipmotif.project.plan.staging import Staging

BWA_PREFIX = "results/genome/bwa/genome"
MINIBWA_PREFIX = "results/genome/minibwa/genome"


def _read_length(path: str) -> int | None:
    """The median of the first reads. An unreadable file is reported by the checks before the first job, not here."""
    try:
        return median_low(first_lengths(path) or [SHORTEST_FOR_MINIBWA])
    except MissingCodec:
        return None
    except InputError:
        return SHORTEST_FOR_MINIBWA


def _reason_in_reads(staging: Staging) -> str | None:
    for sample in staging.plan.samples.values():
        unseen = any(lies_in(path, UNSEEN) for path in sample.reads)
        paths = [] if unseen else [path for run in fastq_runs(sample) for path in run]
        # A finished download is not measured either, or the next run would align everything again.
        if unseen or any(path in staging.sources for path in paths):
            return "downloaded reads may be too short for minibwa"
        for path in (staging.originals.get(path, path) for path in paths):
            if (length := _read_length(path)) is None:
                return f"only the jobs can read {path}, whose reads may be too short for minibwa"
            if length < SHORTEST_FOR_MINIBWA:
                return f"the reads of {path} have {length} bases, and minibwa needs {SHORTEST_FOR_MINIBWA}"
    return None


def choose(staging: Staging) -> tuple[str, str | None]:
    """The aligner, and a note if it is BWA for a reason that the user did not give."""
    settings = staging.plan.config["alignment"]
    if settings["aligner"] != "auto":
        return settings["aligner"], None
    # A project goes on with the aligner whose index it has built.
    built = Path(f"{MINIBWA_PREFIX}.mbw").exists()
    if kind := kind_of(staging.index):
        return kind, None
    if settings["algorithm"] != "auto" or (Path(f"{BWA_PREFIX}.bwt").exists() and not built):
        return "bwa", None
    reason = _reason_in_reads(staging)
    if not reason:
        return "minibwa", None
    return "bwa", f"FASTQ is aligned with BWA, because {reason}. `alignment.aligner` overrides this choice."
