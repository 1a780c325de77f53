"""From unsorted SAM to a sorted, indexed BAM, whose bytes do not depend on the number of threads."""

import errno
from pathlib import Path

import pysam

from chipmotif.errors import PathLike, full_disk
from chipmotif.formats import files

_COMPRESSION = 4  # sorting then takes under half the time of samtools' level 6, for a file that is 5% larger
_MEGABYTES = 768  # of records in memory, which is what samtools takes for each thread


def sort(unsorted: Path, target: PathLike, threads: int) -> None:
    final = Path(target).absolute()  # so that samtools cannot mistake it for an option or a URL
    shared = "-@", str(threads if threads > 1 else 0)
    with files.atomic_path(final) as bam, files.atomic_path(f"{final}.csi") as index:
        flags = "--no-PG", "-O", "bam", "-l", str(_COMPRESSION), "-m", f"{_MEGABYTES // threads + 1}M"
        try:
            pysam.sort(*flags, *shared, "-T", str(unsorted.with_name("part")), "-o", str(bam), str(unsorted))
            pysam.index("-c", *shared, "-o", str(index), str(bam))  # unlike BAI, CSI holds chromosomes over 512 Mb
        except pysam.SamtoolsError as error:
            reason = " ".join(str(error.value).split())
            raise full_disk(said=reason) or OSError(errno.EIO, reason, str(target)) from None
