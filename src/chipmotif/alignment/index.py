"""The index of a genome. An existing BWA index is reused if it matches the genome; otherwise one is built."""

import errno
import struct
from collections.abc import Iterable, Iterator
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np

from chipmotif import messages
from chipmotif.alignment.index_files import BWA_SUFFIXES
from chipmotif.errors import InputError, PathLike
from chipmotif.formats import files
from chipmotif.formats.genome.indexed import Genome

_COMPARED_BASES = 1 << 24
_CODES = np.full(256, 4, np.uint8)
_CODES[list(b"ACGTacgt")] = [0, 1, 2, 3] * 2
# pybwa 2.3.2 numbers its methods from 1 and BWA from 0, so its AUTO is not BWA's choice by genome size.
_BY_GENOME_SIZE: Any = SimpleNamespace(value=0)


def _contigs(prefix: PathLike) -> list[tuple[str, int]]:
    """After its first line, .ann has two for each contig: 'gi name comment' and 'offset length holes'."""
    lines = files.read_text(f"{prefix}.ann").split("\n")[1:]
    return [(named.split()[1], int(placed.split()[1])) for named, placed in zip(lines[::2], lines[1::2])]


def _is_whole(prefix: str, bases: int) -> bool:
    """Check file sizes and headers, since BWA exits the process on a truncated index. Both strands are indexed."""
    transform = struct.unpack("<5Q", files.first_bytes(f"{prefix}.bwt", 40))
    *samples, interval, length = struct.unpack("<7Q", files.first_bytes(f"{prefix}.sa", 56))
    sizes = {
        ".pac": bases // 4 + 2,
        ".bwt": 40 + 4 * -(-length // 16) + 32 * (-(-length // 128) + 1),
        ".sa": 56 + 8 * (length // max(interval, 1)),
    }
    agree = tuple(samples) == transform and length == 2 * bases
    # The first lines of .amb and .ann count their entries: one line per run of Ns, and two lines per contig.
    holes, contigs = (files.read_text(prefix + suffix).splitlines() for suffix in (".amb", ".ann"))
    agree &= len(holes) == 1 + int(holes[0].split()[2]) and len(contigs) == 1 + 2 * int(contigs[0].split()[1])
    return agree and all(Path(prefix + suffix).stat().st_size == size for suffix, size in sizes.items())


def _differences(prefix: str, genome: Genome) -> Iterator[str]:
    import pysam

    try:
        contigs = [(name, length) for name, length in _contigs(prefix) if length]
        whole = _is_whole(prefix, sum(length for _, length in contigs))
    except (ValueError, IndexError, struct.error):
        whole = False
    if not whole:
        yield "its files are truncated, or from different builds"
        return
    indexed, own = dict(contigs), genome.contigs.lengths
    for name in {**own, **indexed}:
        if indexed.get(name) != own.get(name):
            yield f"{name} has {indexed.get(name, 0):,} bp in the index and {own.get(name, 0):,} bp in the genome"
            return
    packed, offset = np.memmap(f"{prefix}.pac", np.uint8, "r"), 0
    with pysam.FastaFile(str(genome.path)) as fasta:
        for name, length in contigs:
            for start in range(0, length, _COMPARED_BASES):
                codes = _CODES[np.frombuffer(fasta.fetch(name, start, start + _COMPARED_BASES).encode(), np.uint8)]
                byte, skipped = divmod(offset + start, 4)
                # Four bases a byte, the first in the highest bits. Unknown bases are stored as random ones.
                stored = (packed[byte : byte + len(codes) // 4 + 2, None] >> np.array([6, 4, 2, 0], np.uint8)) & 3
                if ((stored.ravel()[skipped : skipped + len(codes)] != codes) & (codes < 4)).any():
                    yield f"the bases of {name} differ"
            offset += length


def _write_dictionary(prefix: Path, contigs: Iterable[tuple[str, int]]) -> None:
    files.write_text(f"{prefix}.dict", "".join(f"@SQ\tSN:{name}\tLN:{length}\n" for name, length in contigs))


def build_minibwa_index(genome: Genome, target: PathLike) -> None:
    """Make the files of `MINIBWA_SUFFIXES` at the prefix `target`."""
    import minibwa

    messages.status("Building the minibwa index")
    lengths = genome.contigs.lengths
    with files.atomic_folder(Path(target).parent) as folder:
        prefix = folder / Path(target).name
        minibwa.Index.build(genome.path.absolute(), prefix.absolute())
        # minibwa ignores a failed write. This file is written last, and holds two bytes for each base.
        if Path(f"{prefix}.mbw").stat().st_size < 2 * sum(lengths.values()):
            raise OSError(errno.ENOSPC, "The index could not be written in full", str(target))
        _write_dictionary(prefix, lengths.items())


def prepare_index(genome: Genome, target: PathLike, existing: str | None = None, required: bool = False) -> bool:
    """Make the files of `SUFFIXES` at the prefix `target`. Returns whether they link to the index `existing`.

    An index of another genome is an error if it is `required`, and is otherwise passed over.
    """
    import pybwa

    if existing and (difference := next(_differences(existing, genome), None)):
        cause = f"This is not a BWA index of {genome.contigs.source}: {difference}."
        if required:
            raise InputError(cause, "Leave out `alignment.index`, and one will be built.", existing)
        messages.warn(f"{existing}: {cause} Building a new one.")
        existing = None
    with files.atomic_folder(Path(target).parent) as folder:
        prefix = folder / Path(target).name
        if existing:
            messages.note(f"Using the BWA index {existing}.")
            for suffix in BWA_SUFFIXES:
                Path(f"{prefix}{suffix}").symlink_to(Path(existing + suffix).resolve())
        else:
            messages.status("Building the BWA index")
            pybwa.set_bwa_verbosity(pybwa.BwaVerbosity.ERROR)
            pybwa.BwaIndex.index(genome.path.absolute(), _BY_GENOME_SIZE, prefix.absolute())
        # Written here because the dictionary that pybwa writes would contain the FASTA's path.
        _write_dictionary(prefix, _contigs(prefix))
    return bool(existing)
