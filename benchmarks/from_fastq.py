"""The whole workflow from FASTQ with minibwa and with BWA, and where each aligner puts reads of several lengths."""

import os
import shutil
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import pysam

from benchmarks.figures import Figure
from benchmarks.measure import CHIPMOTIF, Usage, measure
from benchmarks.peers import FIRST_RELEASE
from benchmarks.real_data import shared, write_project
from benchmarks.simulated_fastq import base_codes, write_reads
from chipmotif import settings
from chipmotif.alignment.aligning import align
from chipmotif.alignment.index_files import OWN_SUFFIXES, PROGRAM_TITLES
from chipmotif.alignment.trimming import TrimOptions
from chipmotif.formats.peaks.peak_files import read_peaks
from chipmotif.formats.reads.fastq import Run
from chipmotif.formats.reads.read_columns import AMBIGUOUS_MAPQ

ALIGNERS = ("minibwa", "bwa")
READS, LENGTH = 300_000, 50
PLACED_READS = 20_000
LAYOUTS = ((25, 1), (36, 1), (50, 1), (36, 2), (100, 2))  # the read length and the number of mates
_SAME_SUMMIT, _SAME_START = 100, 20  # bp
_SHEET = (
    {"sample": "chip", "factor": "SPI1", "reads": "../chip.fq.gz", "control": "input"},
    {"sample": "input", "reads": "../input.fq.gz"},
)


def whole_run(folder: Path, program: Sequence[str], genome: Path, **config: object) -> Usage:
    write_project(folder, _SHEET, genome=str(genome), **config)
    return measure([*program, "run"], timeout=3600, cwd=folder)


def _near(summits: np.ndarray, others: np.ndarray) -> int:
    return int((np.abs(summits[:, None] - others) <= _SAME_SUMMIT).any(axis=1).sum())


def peak_figures(folder: Path, planted: np.ndarray) -> Iterator[Figure]:
    runs = [name for name in (*ALIGNERS, "release") if (folder / name).is_dir()]
    called = {name: read_peaks(folder / name / "results/peaks/SPI1.narrowPeak").summits for name in runs}
    for name, summits in called.items():
        yield Figure(f"{name}: peaks", f"{len(summits)}, of which {_near(summits, planted)} at a planted site")
    for name in runs[1:]:
        share = _near(called[name], called["minibwa"]) / len(called[name])
        yield Figure.at_least(f"{name}: peaks that minibwa gives too", 100 * share, 97, "%")


def _origin(read: pysam.AlignedSegment) -> int:
    return int(str(read.query_name).split("_")[1])


def placement_figures(folder: Path, genome: np.ndarray, indexes: Path) -> Iterator[Figure]:
    """Of first reads, the shares that the aligner is sure of and that are at the right and at a wrong place."""
    # Named adapters spare the search for others, which takes as long for a few reads as for a whole library.
    trimming, bam = settings.load(TrimOptions, "trimming", {}).with_adapters(()), folder / "placed.bam"
    ways: dict[str, tuple[str, Path | None]] = {"auto": ("minibwa", indexes / "bwa/genome")}
    ways |= {name: (name, None) for name in OWN_SUFFIXES if (indexes / name).is_dir()}
    for length, mates in LAYOUTS:
        paths = [folder / f"placed{mate}.fq.gz" for mate in range(mates)]
        write_reads(paths, genome, PLACED_READS, length, seed=3)
        for name, (first, second) in ways.items():
            before = sum(os.times()[:4])
            align([Run.open(*paths)], indexes / first / "genome", bam, trimming, "auto", 1, second)
            seconds = sum(os.times()[:4]) - before
            with pysam.AlignmentFile(str(bam)) as records:
                offsets = np.cumsum([0, *records.lengths])  # a read's name has its origin in the contigs end to end
                right = [
                    abs(int(offsets[one.reference_id]) + one.reference_start - _origin(one)) <= _SAME_START
                    for one in records
                    if one.mapping_quality > AMBIGUOUS_MAPQ and not (one.is_read2 or one.is_supplementary)
                ]
            shares = f"{sum(right) / PLACED_READS:.1%} right, {right.count(False) / PLACED_READS:.2%} wrong"
            yield Figure(f"{name}: {mates} x {length} bases", f"{shares}, {seconds:.1f} s of CPU")


def run(folder: Path) -> Iterator[Figure]:
    data = shared("data/human/chr20")
    fasta = data / "hg19_chr20.fa.gz"
    genome, planted = base_codes(fasta), read_peaks(data / "peaks/SPI1.narrowPeak.gz").summits
    write_reads([folder / "chip.fq.gz"], genome, READS, LENGTH, 1, planted)
    write_reads([folder / "input.fq.gz"], genome, READS, LENGTH, 2)
    used = {name: whole_run(folder / name, CHIPMOTIF, fasta, alignment={"aligner": name}) for name in ALIGNERS}
    for name, usage in used.items():
        yield Figure(f"{name}: FASTQ to report", f"{usage.cpu:.0f} s of CPU, {usage.memory / 1e9:.2f} GB")
    yield Figure("CPU time with minibwa", f"{used['minibwa'].cpu / used['bwa'].cpu:.2f} of that with BWA")
    if shutil.which(FIRST_RELEASE):
        theirs = whole_run(folder / "release", [FIRST_RELEASE], fasta).cpu
        yield Figure.at_most(f"Over the release's {theirs:.0f} s", used["minibwa"].cpu / theirs, 0.333, "times")
    else:
        yield Figure.lacking("Over the release's", FIRST_RELEASE)
    yield from peak_figures(folder, planted)
    present = [name for name in PROGRAM_TITLES if shutil.which(name)]
    yield from (Figure.lacking(title, name) for name, title in PROGRAM_TITLES.items() if name not in present)
    measure([*CHIPMOTIF, "run", *(f"{name}_index" for name in ["bwa", *present])], timeout=3600, cwd=folder / "minibwa")
    yield from placement_figures(folder, genome, folder / "minibwa/results/genome")
