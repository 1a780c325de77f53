"""Which aligner the rules of alignment.smk use."""

import functools

from chipmotif.alignment.index_files import MINIBWA_SUFFIXES, SUFFIXES
from chipmotif.project.plan import aligner

BWA_INDEX = [aligner.BWA_PREFIX + suffix for suffix in SUFFIXES]
MINIBWA_INDEX = [aligner.MINIBWA_PREFIX + suffix for suffix in MINIBWA_SUFFIXES]


@functools.cache
def chosen_index():
    name, note = aligner.choose(staging)
    if note and workflow.is_main_process:
        logger.warning(f"note: {note}")
    return MINIBWA_INDEX if name == "minibwa" else BWA_INDEX


def alignment_minutes(wildcards, input, attempt):
    """About four times what one core takes for each MB of gzipped FASTQ: minibwa on 1.1 Gb, and BWA on 63 Mb."""
    per_mb = 0.1 if chosen_index() is MINIBWA_INDEX else 0.3
    return resources.minutes(30, per_mb=per_mb, of="reads")(wildcards, input, attempt)
