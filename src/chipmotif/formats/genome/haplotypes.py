"""Contigs that repeat a stretch of a chromosome. An aligner would share the stretch's reads out among the copies."""

import re
from collections.abc import Mapping

# These are the names of UCSC, of its assemblies before hg38, and of Ensembl and the GRC.
_ALTERNATIVE = re.compile(
    r".*_(alt|fix|hap\d*|patch)|(chr_)?(hschr|mmchr|hg\d+_)\w.*|chr_alt_.*|hla-.*\*.*", re.IGNORECASE
)


def alternative_contigs(lengths: Mapping[str, int]) -> list[str]:
    """Empty where the longest contig has such a name too, as in a phased assembly whose haplotypes are the genome."""
    named = [name for name in lengths if _ALTERNATIVE.fullmatch(name)]
    return [] if max(lengths, key=lengths.__getitem__) in named else named
