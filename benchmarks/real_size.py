"""One experiment on a genome of human size, from FASTQ: the time, memory and disk of each stage."""

import os
import threading
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from unittest import mock

import numpy as np

from benchmarks import human_like, simulated
from benchmarks.figures import Figure
from benchmarks.from_fastq import placement_figures
from benchmarks.measure import CHIPMOTIF, measure
from benchmarks.simulated_fastq import write_reads
from chipmotif.alignment.packages import Indexes
from chipmotif.formats.peaks.peak_files import read_peaks
from chipmotif.model.sequences import encode

# Alignment grows in proportion to the reads, and a tenth of a usual library keeps this run under an hour.
READS, READ_LENGTH, SITES, SITE_LENGTH = 2_000_000, 50, 2_000, 200
_SAME_SUMMIT = 100  # bp
_MOST_FALSE_PERCENT = 5  # the peak caller's default q-value
_STAGE_TIMEOUT, _DISK_INTERVAL = 4 * 3600, 2  # seconds
# Each has the targets that add it to the stages before it.
STAGES = {
    "genome": "results/genome/genome.json",
    "indexes": "minibwa_index bwa_index",
    "alignment of the ChIP": "results/alignments/chip.bam",
    "alignment of the control": "results/alignments/input.bam",
    "read filters": "results/reads/chip.json results/reads/input.json",
    "peaks": "peaks",
    "reproducible peaks": "idr",
    "quality control": "qc",
    "regions and evidence": "results/evidence/factor.tsv",
    "search": "motifs",
    "known motifs": "enrich",
    "tracks for genome browsers": "tracks",
    "annotation and figures": "figures",
    "report": "report",
}


def planted_genome() -> tuple[np.ndarray, np.ndarray]:
    """The bases of the contigs laid end to end, and the summits of the planted sites."""
    random = np.random.default_rng(4)  # with the seed of `peak_bases`, the genome would begin with a copy of each site
    genome = human_like.genome_codes(random)
    starts = np.sort(random.choice(len(genome) // 5000 - 1, SITES, replace=False)) * 5000 + 2500
    for start, letters in zip(starts, simulated.peak_bases(SITES, SITE_LENGTH)):
        genome[start : start + SITE_LENGTH] = encode(letters.tobytes())
    return genome, starts + SITE_LENGTH // 2


def write_project(folder: Path, genome: np.ndarray, summits: np.ndarray) -> None:
    human_like.write_fasta(folder / "genome.fa", genome)
    write_reads([folder / "chip.fq.gz"], genome, READS, READ_LENGTH, 2, summits)
    write_reads([folder / "input.fq.gz"], genome, READS, READ_LENGTH, 3)
    sheet = "sample,factor,reads,control\nchip,factor,chip.fq.gz,input\ninput,,input.fq.gz,\n"
    (folder / "samples.csv").write_text(sheet)
    (folder / "config.yaml").write_text("genome: genome.fa\nsamples: samples.csv\n")


def _bytes_in(folder: Path) -> int:
    total = 0
    for parent, _, names in os.walk(folder):
        for name in names:
            with suppress(FileNotFoundError):  # a temporary file may go at any moment
                total += Path(parent, name).lstat().st_size
    return total


def stage_figure(name: str, targets: str, folder: Path) -> Figure:
    before = most = _bytes_in(folder)
    finished = threading.Event()

    def watch_disk() -> None:
        nonlocal most
        while not finished.wait(_DISK_INTERVAL):
            most = max(most, _bytes_in(folder))

    threading.Thread(target=watch_disk, daemon=True).start()
    (folder / "temporary").mkdir(exist_ok=True)
    try:
        with mock.patch.dict(os.environ, TMPDIR=str(folder / "temporary"), CHIPMOTIF_CACHE=str(folder / "cache")):
            used = measure([*CHIPMOTIF, "run", *targets.split(), "--cores", 2], _STAGE_TIMEOUT, folder)
    finally:
        finished.set()
    kept = _bytes_in(folder) - before
    disk = f"{kept / 1e6:,.0f} MB of disk, and {max(most - before, kept) / 1e6:,.0f} MB at the most"
    return Figure(name, f"{used.cpu:.0f} s of CPU, {used.wall:.0f} s, {used.memory / 1e9:.2f} GB of memory, {disk}")


def aligner_figures(folder: Path, genome: np.ndarray) -> Iterator[Figure]:
    """The indexes are loaded beforehand, since that would take longer than aligning these few reads."""
    indexes = folder / "results/genome"
    loaded = Indexes(indexes / "minibwa/genome", indexes / "bwa/genome")
    with mock.patch.multiple(Indexes, of_minibwa=loaded.of_minibwa, of_bwa=loaded.of_bwa):
        yield from placement_figures(folder, genome, indexes)


def run(folder: Path) -> Iterator[Figure]:
    genome, planted = planted_genome()
    write_project(folder, genome, planted)
    for name, targets in STAGES.items():
        yield stage_figure(name, targets, folder)
    peaks = read_peaks(folder / "results/peaks/factor.narrowPeak")
    summits = np.array([(int(name[3:]) - 1) * human_like.CONTIG_LENGTH for name in peaks.contigs]) + peaks.summits
    nearest = planted[np.searchsorted((planted[1:] + planted[:-1]) // 2, summits)]
    true = np.abs(summits - nearest) <= _SAME_SUMMIT
    yield Figure("Sites with a peak", f"{len(np.unique(nearest[true])):,} of {SITES:,}")
    yield Figure.at_most(f"False peaks, of {len(true):,}", 100 * (~true).mean(), _MOST_FALSE_PERCENT, "%")
    yield Figure("Verdict", (folder / "results/verdicts.tsv").read_text().splitlines()[1].replace("\t", ", "))
    yield from aligner_figures(folder, genome)
