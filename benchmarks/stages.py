"""Ten times the genome, reads and sites, for each stage of the workflow. Each time includes Snakemake's start."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks import ratios, simulated
from benchmarks.figures import Figure
from benchmarks.measure import CHIPMOTIF, Usage, measure
from chipmotif.formats.genome.fasta import read_fasta
from chipmotif.model.sequences import decode

SITES, ALIGNED_SITES, SITE_LENGTH = 20_000, 2000, 200  # of the smaller runs
READS_A_SITE, BOUND_SHARE = 40, 0.5  # in each library, and of the ChIP's reads
FRAGMENT, READ_LENGTH = 150, 50
# Each has the targets that add it to the stages before it.
ALIGNMENT = {"index and alignment": "results/alignments/chip.bam"}
STAGES = {
    "genome": "results/genome/genome.json",
    "read filters": "results/reads/chip.json results/reads/input.json",
    "peaks": "peaks",
    "quality control": "qc",
    "regions": "results/regions/flanks/factor.bed",
    "evidence": "results/evidence/factor.tsv",
    "search": "motifs",
    "report": "report",
    "figures": "figures",
}


def write_project(folder: Path, sites: int, fastq: bool) -> None:
    """The reads are BED, but with `fastq` those of the ChIP are unaligned."""
    folder.mkdir()
    genome = read_fasta(simulated.write_genome(folder, sites, SITE_LENGTH)[0])[0]
    rng, reads, length = np.random.default_rng(4), READS_A_SITE * sites, int(genome.lengths[0])
    chip, control = rng.integers(length - FRAGMENT, size=(2, reads))
    bound = int(BOUND_SHARE * reads)
    chip[:bound] = (10 * rng.integers(sites, size=bound) + 5.5) * SITE_LENGTH - rng.integers(FRAGMENT, size=bound)
    reverse = rng.random(reads) < 0.5
    shifts = reverse * (FRAGMENT - READ_LENGTH)
    for name, starts in (("chip", chip + shifts), ("input", control + shifts)):
        if fastq and name == "chip":
            bases = map(decode, genome.windows(starts, reverse, READ_LENGTH))
            lines = (f"@read{number}\n{read}\n+\n{'I' * READ_LENGTH}\n" for number, read in enumerate(bases))
        else:
            places = zip(starts.tolist(), reverse.tolist())
            lines = (f"chr1\t{start}\t{start + READ_LENGTH}\tread\t60\t{'+-'[minus]}\n" for start, minus in places)
        with (folder / f"{name}.txt").open("w") as file:
            file.writelines(lines)
    (folder / "samples.csv").write_text("sample,factor,reads,control\nchip,factor,chip.txt,input\ninput,,input.txt,\n")
    (folder / "config.yaml").write_text("genome: genome.fa\nsamples: samples.csv\nalignment: {aligner: bwa}\n")


def _usages(folder: Path, sites: int, stages: dict[str, str]) -> list[Usage]:
    write_project(folder, sites, fastq=stages is ALIGNMENT)
    return [measure([*CHIPMOTIF, "run", *targets.split(), "--cores", 1], cwd=folder) for targets in stages.values()]


def run(folder: Path) -> Iterator[Figure]:
    for name, sites, stages in (("fastq", ALIGNED_SITES, ALIGNMENT), ("bed", SITES, STAGES)):
        small, large = (_usages(folder / f"{name}{count}", count, stages) for count in (sites, 10 * sites))
        yield from map(ratios.tenfold, stages, small, large)
