"""Open chromatin that the config gives as reads. The workflow treats them as one more sample."""

from collections.abc import Iterator, Mapping
from typing import Any

from chipmotif.errors import InputError
from chipmotif.formats.reads.read_kinds import read_format
from chipmotif.project.config.reading import Config
from chipmotif.project.config.sheet import Sample
from chipmotif.project.plan.alignments import needs_aligning
from chipmotif.remote.addresses import is_url
from chipmotif.remote.sources import format_by_name

STEM = "@dhs"  # cannot clash with a user's sample, because their file stems never contain @


def _holds_reads(path: str) -> bool:
    """Whether the file holds reads. A BED file could be either reads or peaks, and is taken as peaks."""
    if is_url(path):
        return format_by_name(path) in ("fastq", "aligned")
    try:
        return needs_aligning(path) or read_format(path) != "bed"
    except InputError:
        return False


def samples(regions: Mapping[str, Any]) -> dict[str, Sample]:
    """The open-chromatin sample, keyed by its file stem. Empty unless open chromatin is given as reads."""
    reads = regions["dhs_reads"] or [path for path in [regions["dhs"]] if path and _holds_reads(path)]
    sample = Sample("open chromatin", "", "", tuple(reads), tuple(regions["dhs_reads2"]), (), (), 0)
    return {STEM: sample} if reads else {}


def problems(config: Config, regions: Mapping[str, Any]) -> Iterator[InputError]:
    if regions["dhs"] and regions["dhs_reads"]:
        yield config.problem("regions.dhs_reads", "The config has both regions.dhs and regions.dhs_reads.", "Keep one.")
    if regions["dhs_reads2"] and len(regions["dhs_reads2"]) != len(regions["dhs_reads"]):
        cause = "regions.dhs_reads and regions.dhs_reads2 have unequal numbers of files."
        yield config.problem("regions.dhs_reads2", cause, "List each file in the first, and its mate in the second.")
