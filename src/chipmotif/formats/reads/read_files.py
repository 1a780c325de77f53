"""Files of aligned reads, recognised by their content."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from chipmotif.errors import PathLike
from chipmotif.formats.genome.contigs import Contigs, without_named
from chipmotif.formats.reads import alignments
from chipmotif.formats.reads.bed_dialects import BedDialect
from chipmotif.formats.reads.bed_reads import bed_blocks
from chipmotif.formats.reads.lost_mates import with_stand_ins
from chipmotif.formats.reads.read_columns import ReadColumns
from chipmotif.formats.reads.read_kinds import read_format
from chipmotif.formats.reads.repeated_records import with_repeats_flagged

_CHECKED_BYTES = 1 << 16


@dataclass(frozen=True)
class ReadFile:
    path: PathLike
    format: str  # bam, cram, sam or bed
    lengths: dict[str, int]  # from the header; BED has none
    names: list[str]  # the contigs that records index; for BED, the list grows as the file is read
    dialect: BedDialect = field(default_factory=BedDialect)  # of a BED, once its first block has been read

    @classmethod
    def open(cls, path: PathLike) -> "ReadFile":
        kind = read_format(path)
        if kind == "cram":
            alignments.require_whole_cram(path)
        lengths = {} if kind == "bed" else alignments.header_lengths(path)
        return cls(path, kind, lengths, list(lengths))

    def blocks(self, threads: int = 1, single: bool = False) -> Iterator[ReadColumns]:
        """With `single`, a BED line with a strand is a read whatever its length, and no second mate is promoted."""
        if self.format == "bed":
            self.names.clear()
            return bed_blocks(self.path, self.names, dialect=self.dialect, single=single)
        decoded = (alignments.bam_blocks if self.format == "bam" else alignments.pysam_blocks)(self.path, threads)
        blocks = with_repeats_flagged(decoded, self.path)
        return blocks if single else with_stand_ins(blocks, self.path)


def check_reads(path: PathLike, contigs: Contigs | None, foreign: Sequence[str] = ()) -> None:
    """Raise an error for any problem that the start or the end of the file reveals.

    Contigs that match the patterns in `foreign` need not fit the genome.
    """
    file = ReadFile.open(path)
    if file.format == "bed":
        blocks = bed_blocks(path, file.names, _CHECKED_BYTES)
        next(blocks, None)
        # A sorted file may begin with contigs that the genome lacks, so read on until one matches.
        checked = 0
        while contigs and not contigs.aliases(file.names[checked:]):
            checked = len(file.names)
            if next(blocks, None) is None:
                contigs.match(file.names, path)
                break
    elif contigs:
        contigs.match(without_named(file.names, foreign), path, file.lengths)
