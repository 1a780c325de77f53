"""Which of a sample's files the workflow aligns, and with which index."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any

from chipmotif.alignment.index_files import CAN_BE_GIVEN, OWN_SUFFIXES, index_at
from chipmotif.errors import InputError
from chipmotif.formats.compression import MissingCodec
from chipmotif.formats.reads.fastq import is_fastq
from chipmotif.project.config.reading import Config
from chipmotif.project.config.sheet import Sample
from chipmotif.project.plan.staged_paths import FASTQ, FILES, RUNS, lies_in, with_mate
from chipmotif.remote.addresses import is_url
from chipmotif.remote.sources import format_by_name


def needs_aligning(path: str) -> bool:
    """Whether the file is FASTQ. An unreadable file is reported by the checks before the first job, not here."""
    if lies_in(path, FILES, FASTQ, RUNS):  # it may not have been downloaded yet
        return not lies_in(path, FILES)
    return _holds_fastq(path)


@cache
def _holds_fastq(path: str) -> bool:
    try:
        return is_fastq(path)
    except MissingCodec:
        return format_by_name(path) == "fastq"
    except InputError:
        return False


def fastq_runs(sample: Sample) -> list[tuple[str, ...]]:
    """Each FASTQ file of the sample, with its mate if it has one.

    Where only some files have a mate, the sheet does not say which. Each is then a run, and the job pairs them.
    """
    if len(sample.reads2) == len(sample.reads):
        return list(zip(sample.reads, sample.reads2))
    return [with_mate(path) for path in sample.reads if needs_aligning(path)] + list(zip(sample.reads2))


def aligned_files(sample: Sample) -> list[str]:
    """The sample's files that are already aligned."""
    fastq = {run[0] for run in fastq_runs(sample)}
    return [path for path in sample.reads if path not in fastq]


def existing_index(config: Mapping[str, Any]) -> list[str]:
    """The files of the index that the config names, or else of one beside the genome. minibwa's comes first."""
    settings = config["alignment"]
    given, asked = settings["index"], "bwa" if settings["algorithm"] != "auto" else settings["aligner"]
    if given and is_url(given) and asked != "chromap":
        return [given + suffix for suffix in OWN_SUFFIXES.get(asked, OWN_SUFFIXES["bwa"])]
    # An index that merely lies beside the genome is no reason to need a program.
    for kind in (kind for kind in CAN_BE_GIVEN if asked == kind or (asked == "auto" and (given or kind != "bowtie2"))):
        if prefix := index_at(given or config["genome"], kind):
            return [prefix + suffix for suffix in OWN_SUFFIXES[kind]]
    return []


def kind_of(index: Sequence[str]) -> str | None:
    """The aligner that the files of `existing_index` belong to."""
    return next((kind for kind, suffixes in OWN_SUFFIXES.items() if index and index[0].endswith(suffixes[0])), None)


def index_problems(config: Config, values: Mapping[str, Any]) -> Iterator[InputError]:
    settings = values["alignment"]
    if settings["aligner"] not in ("auto", "bwa") and settings["algorithm"] != "auto":
        cause = f"alignment.algorithm is a setting of BWA, but alignment.aligner is {settings['aligner']}."
        yield config.problem("alignment.algorithm", cause, "Leave out one of the two.")
    elif settings["index"] and settings["aligner"] == "chromap":
        cause = "alignment.index: An index of Chromap cannot be given, since it does not say which genome it is of."
        yield config.problem("alignment.index", cause, "Leave the key out, and one will be built.")
    elif (given := settings["index"]) and not existing_index(values):
        kinds = [kind for kind in CAN_BE_GIVEN if settings["aligner"] in ("auto", kind)]
        endings = "; or ".join(", ".join(OWN_SUFFIXES[kind]) for kind in kinds)
        cause = f"alignment.index: There is no index of {' or '.join(kinds)} at {given}."
        yield config.problem(
            "alignment.index", cause, f"Give the prefix of its files ({endings}), or leave the key out."
        )
