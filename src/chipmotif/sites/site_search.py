"""Every site of given motifs, in sequences of any length."""

from collections.abc import Iterator
from contextlib import ExitStack, nullcontext
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from chipmotif import messages
from chipmotif.errors import InputError, PathLike, listed
from chipmotif.formats.genome import fasta
from chipmotif.formats.genome.indexed import Genome
from chipmotif.formats.peaks.peak_files import load_peaks
from chipmotif.matrices import site_tables
from chipmotif.matrices.scanning import UNIFORM, Scanner, ScoreDistribution, ScoreMatrix
from chipmotif.model.intervals import Intervals
from chipmotif.model.motif import Motif
from chipmotif.model.sequences import Sequences

BATCH_BASES = 1 << 22
KEPT_BYTES = 1 << 28  # input up to this size is read once; larger input is read again after its bases are counted
_BYTES_A_SEQUENCE = 150  # its name and its entries in the arrays


@dataclass(frozen=True)
class ScanOptions:
    p_value: float
    base_frequencies: str
    mask_lowercase: bool


@dataclass(frozen=True)
class Batch:
    """Whole sequences and pieces of long ones. A piece repeats the end of the one before it."""

    sequences: Sequences
    shifts: np.ndarray  # where each begins in its whole sequence
    repeated: int  # how many of the first bases the batch before held too
    locations: Intervals | None

    @property
    def new_base_counts(self) -> np.ndarray:
        return self.sequences.base_totals - np.bincount(self.sequences.codes[: self.repeated], minlength=4)[:4]


def fasta_batches(path: PathLike, overlap: int, mask_lowercase: bool, is_genome: bool) -> Iterator[Batch]:
    names: list[str] = []
    records: list[list[bytes]] = []
    shift = repeated = held = 0

    def batch() -> Batch:
        sequences = Sequences.from_bases(names, [b"".join(record) for record in records], mask_lowercase)
        shifts = np.zeros(len(names), np.int64)
        shifts[0] = shift
        locations = Intervals.of(names, shifts, shifts + sequences.lengths) if is_genome else None
        return Batch(sequences, shifts, repeated, locations)

    for piece in fasta.pieces(path):
        if isinstance(piece, fasta.Header):
            names.append(piece.name or f"line{piece.line}")
            records.append([])
            continue
        records[-1].append(piece)
        held += len(piece)
        if held >= BATCH_BASES:
            yield batch()
            last = b"".join(records[-1])
            tail = last[max(0, len(last) - overlap) :]
            shift = (shift if len(names) == 1 else 0) + len(last) - len(tail)
            names, records, repeated, held = names[-1:], [[tail]], len(tail), 0
    if not names:
        raise InputError("The file holds no sequence.", "Check the step that made it.", path)
    yield batch()


def peak_batches(peaks: Intervals, genome: Genome, mask_lowercase: bool) -> Iterator[Batch]:
    groups = np.cumsum(peaks.lengths) // BATCH_BASES
    for group in np.unique(groups):
        regions = peaks[groups == group]
        yield Batch(genome.fetch(regions, mask_lowercase), np.zeros(len(regions), np.int64), 0, regions)


class SiteSearch:
    def __init__(
        self,
        motifs: list[Motif],
        path: PathLike,
        genome: Genome | None,
        is_genome: bool,
        options: ScanOptions,
        rna: bool,
    ) -> None:
        self.motifs = motifs
        self._kept: list[Batch] = []
        self.path, self.genome, self.is_genome, self.options, self.rna = path, genome, is_genome, options, rna
        self.peaks = None
        if not fasta.is_fasta(path):
            # Overlapping peaks are scanned as one, so that no site is listed twice.
            with nullcontext() if genome else messages.silenced():  # without a genome, only the error below matters
                self.peaks = load_peaks(path, genome, ranked=False, stranded=rna).peaks.merged()
            if not len(self.peaks):
                raise InputError("The file holds no sequences or peaks.", "Check the step that made it.", path)
            if genome is None:
                raise InputError("A peak file holds no sequence.", "Give its genome with --genome FASTA.", path)

    def batches(self) -> Iterator[Batch]:
        if self._kept:
            return iter(self._kept)
        if self.peaks is not None and self.genome is not None:
            return peak_batches(self.peaks, self.genome, self.options.mask_lowercase)
        overlap = max(motif.width for motif in self.motifs) - 1
        return fasta_batches(self.path, overlap, self.options.mask_lowercase, self.is_genome)

    def base_frequencies(self) -> np.ndarray:
        if self.options.base_frequencies == "uniform":
            return UNIFORM
        # The pseudocounts keep a few short sequences from giving extreme base frequencies.
        counts = np.full(4, 250.0)
        kept, size = [], 0
        for batch in self.batches():
            counts += batch.new_base_counts
            size += len(batch.sequences.codes) + _BYTES_A_SEQUENCE * len(batch.sequences)
            kept.append(batch)
            if size > KEPT_BYTES:
                kept.clear()
        self._kept = kept
        counts = counts if self.rna else counts + counts[::-1]
        return counts / counts.sum()

    def write(self, frequencies: np.ndarray, folder: Path, threads: int) -> dict[str, int]:
        """Write sites.tsv, and sites.bed where coordinates are known. Returns each motif's count."""
        motifs = self.motifs
        distributions = [ScoreDistribution(ScoreMatrix.of(motif.matrix, frequencies), frequencies) for motif in motifs]
        thresholds = [distribution.threshold(self.options.p_value) for distribution in distributions]
        if short := [m.id for m, d, bits in zip(motifs, distributions, thresholds) if not d.p_values(np.array(bits))]:
            messages.warn(f"No site of {listed(short)} can reach p = {self.options.p_value:g}. Raise --p-value.")
        score_texts: list[dict[float, str]] = [{} for _ in motifs]
        counts = dict.fromkeys((motif.id for motif in motifs), 0)
        with ExitStack() as stack:
            table = stack.enter_context((folder / "sites.tsv").open("w", encoding="utf-8", newline="\n"))
            table.write(site_tables.HEADER)
            bed, longest, most_known = None, 0, 0
            for batch in self.batches():
                sequences = batch.sequences
                longest = max(longest, int(sequences.lengths.max()))
                most_known = max(most_known, int(sequences.base_counts.sum(1).max()))
                locations = batch.locations
                if locations is not None and bed is None:
                    bed = stack.enter_context((folder / "sites.bed").open("w", encoding="utf-8", newline="\n"))
                scanner = Scanner(sequences, not self.rna, threads)
                for motif, distribution, threshold, texts in zip(motifs, distributions, thresholds, score_texts):
                    sites = scanner.sites_above(distribution.scores, threshold)
                    sites = sites[sites.positions + sites.width > batch.repeated]
                    counts[motif.id] += len(sites)
                    table.write(
                        site_tables.site_rows(motif.id, sites, sequences, distribution, self.rna, batch.shifts, texts)
                    )
                    if bed is not None and locations is not None:
                        bed.write(site_tables.bed_rows(motif.id, sites, sequences, locations))
        self._require_room(min(motif.width for motif in motifs), longest, most_known)
        return counts

    def _require_room(self, width: int, longest: int, most_known: int) -> None:
        if longest < width:
            cause = f"Every sequence is shorter than the narrowest motif, which has {width} bases."
            raise InputError(cause, "Give longer ones, such as 100 bases around each summit.", self.path)
        if most_known < width:
            cause = "The sequences hold only N or other unknown letters, or too few known bases for a site."
            raise InputError(cause, "Check their masking.", self.path)
