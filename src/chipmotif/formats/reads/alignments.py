"""BAM, SAM and CRAM as columns. BAM records are decoded by the core, the others by pysam."""

import itertools
import re
import struct
import warnings
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import IO, Any

import numpy as np

from chipmotif._core import reads as core
from chipmotif.errors import InputError, PathLike
from chipmotif.formats import files
from chipmotif.formats.reads.read_columns import AMBIGUOUS_MAPQ, ReadColumns

_BAM_BLOCK_BYTES = 1 << 22
_RECORDS_A_BLOCK = 20_000
# Decode every field except bases and qualities, and names only on request. htslib needs a CRAM's reference only for
# the bases, so it then never looks for one, whether at the header's URL, in REF_PATH or on the network.
_CRAM_FIELDS, _CRAM_NAMES = 0x9FE, 0x1
_CRAM_END_BYTES = 38
_ON_REFERENCE = re.compile(r"([0-9]{1,9})[MDN=X]")  # the CIGAR operations that cover reference bases


@contextmanager
def opened(path: PathLike, threads: int = 1, names: bool = False) -> Iterator[Any]:
    import pysam

    fields = b"required_fields=%#x" % (_CRAM_FIELDS | _CRAM_NAMES * names)
    options: Any = [fields, b"decode_md=0"] if files.first_bytes(path, 4) == b"CRAM" else []
    verbosity = pysam.set_verbosity(0)
    file = None
    try:
        # An absolute path cannot be mistaken for a URL.
        name = str(Path(path).absolute())
        files.peek(path)  # judges a missing end marker, which pysam would always refuse
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            unmarked = threads == 1  # pysam allows it only then
            file = pysam.AlignmentFile(
                name, check_sq=False, ignore_truncation=unmarked, format_options=options, threads=threads
            )
        yield file
    except (OSError, ValueError, NotImplementedError):
        cause = "The alignments are truncated or damaged."
        raise InputError(cause, "Copy or make the file again; `samtools view` shows where it fails.", path) from None
    finally:
        if file is not None:
            with suppress(OSError):  # closing repeats the error of a failed read
                file.close()
        pysam.set_verbosity(verbosity)


def require_whole_cram(path: PathLike) -> None:
    with Path(path).open("rb") as file:
        file.seek(max(0, Path(path).stat().st_size - _CRAM_END_BYTES))
        if b"\xe0EOF" not in file.read():
            raise files.truncated(path)


def header_lengths(path: PathLike) -> dict[str, int]:
    with opened(path) as file:
        lengths = dict(zip(file.references, file.lengths))
        repeated = len(lengths) < file.nreferences
    if not lengths:
        remedy = (
            "If the reads are unaligned, turn them into FASTQ with `samtools fastq`, for `chipmotif run` to align."
            " Otherwise keep the header (samtools view -h)."
        )
        raise InputError("The header lists no chromosomes.", remedy, path)
    if repeated:
        raise InputError("The header lists a chromosome twice.", "Give each its own name.", path)
    return lengths


def _locations(record: Any) -> int:
    for name in ("NH", "X0"):
        if record.has_tag(name) and isinstance(count := record.get_tag(name), int) and count > 0:
            return count
    # XA also lists worse hits, so it counts only where the MAPQ says that the best hit is in doubt.
    in_doubt = record.mapping_quality <= AMBIGUOUS_MAPQ and record.has_tag("XA")
    others = str(record.get_tag("XA")).count(";") if in_doubt else 0
    return others + 1 if others else 0


def _mate_end(record: Any) -> int:
    span = sum(map(int, _ON_REFERENCE.findall(str(record.get_tag("MC"))))) if record.has_tag("MC") else 0
    return record.next_reference_start + span if span else -1


def _row(record: Any) -> tuple[int, ...]:
    start = record.reference_start
    place = record.reference_id, start, record.reference_end or start + 1
    mate = record.next_reference_id, record.template_length, record.next_reference_start, _mate_end(record)
    return *place, record.flag, record.mapping_quality, _locations(record), *mate


def pysam_blocks(path: PathLike, threads: int = 1) -> Iterator[ReadColumns]:
    with opened(path, threads) as file:
        rows = map(_row, file)
        while block := list(itertools.islice(rows, _RECORDS_A_BLOCK)):
            yield ReadColumns(*np.array(block, np.int64).T)


def _skip_header(stream: IO[bytes]) -> int:
    """Move to the first record, and return the number of contigs."""

    def number() -> int:
        return struct.unpack("<I", stream.read(4))[0]

    stream.read(4)
    stream.read(number())
    count = number()
    for _ in range(count):
        stream.read(number() + 4)
    return count


def _chunks(stream: IO[bytes], size: int, ahead: bool) -> Any:
    """Decompressed chunks. With `ahead`, another thread prepares the next chunk while the caller uses this one."""
    if not ahead:
        yield from iter(lambda: stream.read(size), b"")
        return
    with ThreadPoolExecutor(1) as pool:
        coming = pool.submit(stream.read, size)
        while chunk := coming.result():
            coming = pool.submit(stream.read, size)
            yield chunk


def bam_blocks(path: PathLike, threads: int = 1, size: int = _BAM_BLOCK_BYTES) -> Iterator[ReadColumns]:
    rest = b""
    with files.open_bytes(path) as stream:
        try:
            contig_count = _skip_header(stream)
            with closing(_chunks(stream, size, threads > 1)) as chunks:
                for chunk in chunks:
                    data = rest + chunk
                    columns, used = core.decode_bam(data, contig_count)
                    rest = data[used:]
                    yield ReadColumns(*columns)
        except (ValueError, struct.error):
            raise files.truncated(path) from None
    if rest:
        raise files.truncated(path)
