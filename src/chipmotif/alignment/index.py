"""The index of a genome. A given one is used if it matches the genome; otherwise one comes from the cache."""

import struct
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from chipmotif import messages
from chipmotif.alignment import bwa_index, minibwa_index, programs
from chipmotif.alignment.index_files import OWN_SUFFIXES, PROGRAM_TITLES, TITLES
from chipmotif.cache.indexes import Recipe, provide_index
from chipmotif.cache.records import remembered_checksum
from chipmotif.errors import InputError, PathLike, counted, listed
from chipmotif.formats import files
from chipmotif.formats.genome.haplotypes import alternative_contigs
from chipmotif.formats.genome.indexed import Genome

_COMPARED_BASES = 1 << 24
_CODES = np.full(256, 4, np.uint8)
_CODES[list(b"ACGTacgt")] = [0, 1, 2, 3] * 2
_SMALL_WORK = 500e6  # the memory that a build needs beside what grows with the genome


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


@dataclass(frozen=True)
class _Given:
    contigs: list[tuple[str, int]]
    packed: np.ndarray | None = None  # four bases a byte. Unknown bases are stored as random ones.
    shifts: tuple[int, ...] = ()  # of each of the four

    @classmethod
    def read(cls, aligner: str, prefix: str) -> "_Given | None":
        """None if its files are truncated, or from different builds."""
        if aligner == "bowtie2":
            return cls(programs.bowtie2_contigs(prefix))
        try:
            if aligner == "minibwa":
                stored = minibwa_index.Stored.read(prefix)
                return cls(stored.contigs, stored.packed, (0, 2, 4, 6))
            contigs = _contigs(prefix)
            whole = _is_whole(prefix, sum(length for _, length in contigs))
            return cls(contigs, np.memmap(f"{prefix}.pac", np.uint8, "r"), (6, 4, 2, 0)) if whole else None
        except (ValueError, IndexError, struct.error):
            return None


def _differences(given: _Given | None, genome: Genome, optional: Iterable[str]) -> Iterator[str]:
    """The index may lack the `optional` contigs."""
    if given is None:
        yield "its files are truncated, or from different builds"
        return
    indexed, own = {name: length for name, length in given.contigs if length}, genome.contigs.lengths
    lacking = set(optional) - indexed.keys()
    for name in {**own, **indexed}:
        if indexed.get(name) != own.get(name) and name not in lacking:
            yield f"{name} has {indexed.get(name, 0):,} bp in the index and {own.get(name, 0):,} bp in the genome"
            return
    if given.packed is None:
        return
    offset = 0
    for name, length in indexed.items():
        for start in range(0, length, _COMPARED_BASES):
            codes = _CODES[np.frombuffer(genome.letters(name, start, start + _COMPARED_BASES), np.uint8)]
            byte, skipped = divmod(offset + start, 4)
            stored = (given.packed[byte : byte + len(codes) // 4 + 2, None] >> np.array(given.shifts, np.uint8)) & 3
            if ((stored.ravel()[skipped : skipped + len(codes)] != codes) & (codes < 4)).any():
                yield f"the bases of {name} differ"
        offset += length


def _write_dictionary(prefix: PathLike, contigs: Iterable[tuple[str, int]]) -> None:
    files.write_text(f"{prefix}.dict", "".join(f"@SQ\tSN:{name}\tLN:{length}\n" for name, length in contigs))


def _cached(
    aligner: str, genome: Genome, lengths: Mapping[str, int], checksum: str, fallback: Path, threads: int
) -> Path:
    if aligner == "bwa":
        return bwa_twin(_cached("minibwa", genome, lengths, checksum, fallback, threads), fallback)
    if aligner in PROGRAM_TITLES:
        build = partial(programs.write_index, aligner, genome, lengths, threads=threads)
        disk, memory = programs.DISK_PER_BASE[aligner], programs.MEMORY_PER_BASE[aligner]
    else:
        build = partial(minibwa_index.write_index, genome, lengths, threads=threads)
        disk, memory = minibwa_index.DISK_PER_BASE, minibwa_index.MEMORY_PER_BASE
    bases = sum(lengths.values())
    label = f"{Path(genome.contigs.source).name} ({bases / 1e6:,.0f} Mb)"
    recipe = Recipe(TITLES[aligner], checksum, label, disk * bases, _SMALL_WORK + memory * bases, build)
    return provide_index(recipe, fallback)


def bwa_twin(minibwa_prefix: PathLike, fallback: Path) -> Path:
    """The prefix of a BWA index, with its dictionary, of the same bases as an index of minibwa."""
    stored = minibwa_index.Stored.read(minibwa_prefix)
    bases = sum(length for _, length in stored.contigs)

    def build(prefix: Path) -> None:
        bwa_index.write_index(stored, prefix)
        _write_dictionary(prefix, stored.contigs)

    label = f"{counted(len(stored.contigs), 'contig')} ({bases / 1e6:,.0f} Mb)"
    needs = bwa_index.DISK_PER_BASE * bases, _SMALL_WORK
    return provide_index(Recipe("BWA", remembered_checksum(f"{minibwa_prefix}.l2b"), label, *needs, build), fallback)


def _usable(aligner: str, existing: str, required: bool, genome: Genome, alternatives: list[str]) -> _Given | None:
    given = _Given.read(aligner, existing)
    if difference := next(_differences(given, genome, alternatives), None):
        cause = f"This is not a {TITLES[aligner]} index of {genome.contigs.source}: {difference}."
        if required:
            raise InputError(cause, "Leave out `alignment.index`, and one will be built.", existing)
        messages.warn(f"{existing}: {cause} Building a new one.")
        return None
    assert given is not None, "a damaged index differs"
    if held := sorted({name for name, _ in given.contigs}.intersection(alternatives)):
        loss = f"{existing}: the index holds alternative contigs ({listed(held, 3)}), where reads and peaks get lost."
        remedy = (
            "Leave out `alignment.index`, and one will be built without them." if required else "Building a new one."
        )
        messages.warn(f"{loss} {remedy}")
    return given if required or not held else None


def _link(aligner: str, source: Path, contigs: Iterable[tuple[str, int]], target: Path) -> None:
    with files.atomic_folder(target.parent) as folder:
        for suffix in OWN_SUFFIXES[aligner]:
            (folder / f"{target.name}{suffix}").symlink_to(Path(f"{source}{suffix}").resolve())
        _write_dictionary(folder / target.name, contigs)


def prepare_index(
    aligner: str,
    genome: Genome,
    checksum: str,
    target: PathLike,
    existing: str | None = None,
    required: bool = False,
    threads: int = 1,
) -> bool:
    """Link the files of an aligner's index to the prefix `target`. Returns whether they are those of `existing`.

    `checksum` is the genome's. An index of another genome is an error if it is `required`, and is else passed over.
    """
    alternatives, target = alternative_contigs(genome.contigs.lengths), Path(target)
    given = _usable(aligner, existing, required, genome, alternatives) if existing else None
    if given:
        messages.note(f"Using the index {existing}.")
        source, contigs = Path(str(existing)), given.contigs
    else:
        if alternatives:
            left_out = f"{counted(len(alternatives), 'alternative contig')} ({listed(alternatives, 3)})"
            messages.note(f"The index leaves out {left_out}, since reads would be shared out among the copies.")
        dropped = set(alternatives)
        lengths = {name: length for name, length in genome.contigs.lengths.items() if name not in dropped}
        fallback, contigs = target.parent.parent / "indexes", list(lengths.items())
        source = _cached(aligner, genome, lengths, checksum, fallback, threads)
    _link(aligner, source, contigs, target)
    return bool(given)


def prepare_twin(minibwa_prefix: PathLike, target: Path) -> None:
    """Link a BWA index of the same bases to the prefix `target`."""
    source = bwa_twin(minibwa_prefix, target.parent.parent / "indexes")
    _link("bwa", source, _contigs(source), target)
