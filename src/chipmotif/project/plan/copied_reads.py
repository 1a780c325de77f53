"""FASTQ files that two samples of one experiment share. Within a sample, the jobs count such reads once."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from chipmotif.errors import InputError
from chipmotif.formats.reads.fastq import first_bases, is_fastq
from chipmotif.project.config.sheet import Sample

_COMPARED_READS = 50


def _starts(sample: Sample) -> Iterator[tuple[tuple[bytes, ...], str]]:
    """Each FASTQ file's first reads, which stay the same however it is copied or compressed."""
    for path in sample.reads + sample.reads2:
        with suppress(InputError):  # a download, or a file that the checks before the first job report
            if is_fastq(path) and (bases := first_bases(path)):
                yield tuple(bases[:_COMPARED_READS]), path


def warnings(experiments: Iterable[Sequence[Sample]]) -> list[str]:
    """`experiments` has the replicates and controls of each."""
    found = []
    for samples in experiments:
        owners: dict[tuple[bytes, ...], tuple[Sample, str]] = {}
        for sample in samples if len(samples) > 1 else ():
            for start, path in _starts(sample):
                owner, original = owners.setdefault(start, (sample, path))
                if owner is not sample:
                    found.append(
                        f"{path} of {sample.name!r} begins with the same reads as {original} of {owner.name!r}."
                        " Replicates and controls must be different libraries, so remove one of the two."
                    )
    return list(dict.fromkeys(found))
