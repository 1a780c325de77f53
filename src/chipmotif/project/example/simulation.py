"""The example's data, simulated from a seed: a genome, open chromatin, and ChIP-seq of four factors."""

import gzip
from pathlib import Path

import numpy as np

from chipmotif.errors import PathLike
from chipmotif.formats import files
from chipmotif.formats.motifs.motif_export import meme_text
from chipmotif.formats.tracks.bigwig_writer import write_bigwig
from chipmotif.model.motif import Motif, word_matrix
from chipmotif.model.sequences import decode

SEED = 2010
CONTIGS = ("chr1", "chr2", "chr3")
CONTIG_LENGTH = 600_000
OPEN_SPACING, OPEN_LENGTH = 1200, 240
# Each word is a textbook consensus of its factor, so that the report has known motifs to show.
WORDS = {"GATA1": "WGATAAGR", "USF1": "GTCACGTGAC", "SRF": "CCWTATAWGG", "RFX1": "GTTRCCNNGGYAAC"}
SITES_PER_FACTOR, INDIRECT_SHARE = 260, 0.15
FRAGMENT, READ = 150, 36
NOISE_READS, READS_PER_SITE = 20_000, 30

_ABOUT = """\
Everything in this folder is simulated, from seed {seed}. None of it is a measurement.

genome.fa.gz          random sequence with the sites planted
open_chromatin.bed    the open regions; every site lies in one
accessibility.bw      a cut-site track with a footprint at each site
*.bam                 two replicates of each factor, and one input
planted.meme          the motifs that the workflow should find
"""


def write_example(folder: PathLike) -> None:
    rng = np.random.default_rng(SEED)
    genome = rng.choice(4, len(CONTIGS) * CONTIG_LENGTH, p=[0.29, 0.21, 0.21, 0.29]).astype(np.uint8)
    centres = np.arange(OPEN_SPACING // 2, len(genome), OPEN_SPACING)
    centres += rng.integers(-100, 100, len(centres))
    motifs = [Motif(name, 0.92 * word_matrix(word) + 0.02, word) for name, word in WORDS.items()]
    owned = rng.permutation(centres)[: len(motifs) * SITES_PER_FACTOR].reshape(len(motifs), -1)
    sites = owned + rng.integers(-40, 40, owned.shape)
    for motif, places in zip(motifs, sites):
        _plant(genome, motif, places[int(INDIRECT_SHARE * len(places)) :], rng)

    with files.atomic_folder(folder) as partial:
        records = zip(CONTIGS, genome.reshape(len(CONTIGS), -1))
        text = "".join(f">{name} simulated\n{decode(codes)}\n" for name, codes in records)
        (partial / "genome.fa.gz").write_bytes(gzip.compress(text.encode(), 1, mtime=0))
        regions = (divmod(start, CONTIG_LENGTH) for start in (centres - OPEN_LENGTH // 2).tolist())
        rows = (f"{CONTIGS[contig]}\t{start}\t{start + OPEN_LENGTH}\n" for contig, start in regions)
        files.write_text(partial / "open_chromatin.bed", "".join(rows))
        _write_accessibility(partial / "accessibility.bw", centres, sites.ravel(), rng)
        for motif, places in zip(motifs, sites):
            strengths = READS_PER_SITE * rng.lognormal(0, 0.6, len(places))
            for replicate in (1, 2):
                bound = np.repeat(places, rng.poisson(strengths))
                _write_reads(partial / f"{motif.id}_{replicate}.bam", bound, NOISE_READS, rng)
        _write_reads(partial / "input.bam", centres, 3 * NOISE_READS, rng)
        files.write_text(partial / "planted.meme", meme_text(motifs, ["0"] * len(motifs), np.full(4, 0.25), False))
        files.write_text(partial / "README.txt", _ABOUT.format(seed=SEED))


def _plant(genome: np.ndarray, motif: Motif, places: np.ndarray, rng: np.random.Generator) -> None:
    bases = (rng.random((len(places), motif.width, 1)) > motif.matrix.cumsum(1)[:, :3]).sum(2)
    reverse = rng.random(len(places)) < 0.5
    bases[reverse] = 3 - bases[reverse, ::-1]
    genome[places[:, None] - motif.width // 2 + np.arange(motif.width)] = bases


def _write_accessibility(path: Path, centres: np.ndarray, sites: np.ndarray, rng: np.random.Generator) -> None:
    rate = np.full(len(CONTIGS) * CONTIG_LENGTH, 0.02)
    around = np.arange(-OPEN_LENGTH, OPEN_LENGTH)
    rate[centres[:, None] + around] += 1.5 * np.exp(-((around / 90) ** 2))
    near = np.arange(-60, 60)
    rate[sites[:, None] + near] *= np.where(np.abs(near) < 9, 0.2, 1 + 2 * np.exp(-((near / 30) ** 2)))
    cuts = rng.poisson(rate).reshape(len(CONTIGS), -1).astype(float)
    pieces = ((name, np.flatnonzero(counts), counts[counts > 0]) for name, counts in zip(CONTIGS, cuts))
    write_bigwig(path, dict.fromkeys(CONTIGS, CONTIG_LENGTH), 1, pieces)


def _write_reads(path: Path, bound: np.ndarray, noise: int, rng: np.random.Generator) -> None:
    """Write one read, from a random end, for a fragment at each `bound` position and at `noise` random positions."""
    import pysam

    covered = np.concatenate([bound, rng.integers(0, len(CONTIGS) * CONTIG_LENGTH, noise)])
    lengths = rng.normal(FRAGMENT, 20, len(covered)).astype(int)
    lefts = covered - (lengths * rng.beta(2, 2, len(covered))).astype(int)
    reverse = rng.random(len(covered)) < 0.5
    starts = np.where(reverse, lefts + lengths - READ, lefts)
    order = np.argsort(starts, kind="stable")
    with pysam.AlignmentFile(
        str(path), "wb", reference_names=CONTIGS, reference_lengths=[CONTIG_LENGTH] * len(CONTIGS)
    ) as bam:
        read = pysam.AlignedSegment(bam.header)
        read.cigarstring, read.mapping_quality = f"{READ}M", 40
        for number, (start, is_reverse) in enumerate(zip(starts[order].tolist(), reverse[order].tolist())):
            contig, offset = divmod(start, CONTIG_LENGTH)
            if 0 <= contig < len(CONTIGS) and offset + READ <= CONTIG_LENGTH:
                read.query_name, read.flag = f"simulated{number}", 16 * is_reverse
                read.reference_id, read.reference_start = contig, offset
                bam.write(read)
