"""`annotate` at a mammal's size, and its spacings on real windows without a factor and on real peaks."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.figures import Figure
from benchmarks.measure import CHIPMOTIF, measure
from benchmarks.real_data import shared
from chipmotif import messages
from chipmotif.annotate.spacing import Spacing, find_spacings
from chipmotif.cache.genomes import temporary_genome
from chipmotif.formats import files
from chipmotif.formats.genome.indexed import Genome
from chipmotif.formats.motifs import motif_export
from chipmotif.formats.motifs.jaspar import jaspar_core
from chipmotif.formats.motifs.motif_files import read_motifs
from chipmotif.formats.peaks.peak_files import read_peaks
from chipmotif.matrices.scanning import UNIFORM
from chipmotif.model.intervals import Intervals
from chipmotif.model.motif import Motif, normalised

PEAKS, CONTIGS, LENGTH, MOTIFS = 100_000, 20, 5_000_000, 5
GENES, TRANSCRIPTS, EXONS = 60_000, 4, 6  # with a coding part in each exon, these make 3.2 million rows
TARGET_SECONDS, TARGET_GB = 30, 1.5
RUNS, WINDOWS, MAX_GAP = 100, 5000, 100
REAL_SETS, GATA_AND_E_BOX = ("TAL1_K562", "GATA2_K562"), ("MA0036.4", "MA0091.2", "MA1648.2")
_MORE_ATTRIBUTES = (
    'transcript_type "protein_coding"; transcript_name "GENE-201"; exon_number 1; exon_id "ENSE00000000001.1"; level 2;'
    ' protein_id "ENSP00000000001.1"; transcript_support_level "1"; hgnc_id "HGNC:1"; tag "basic"; tag "CCDS";'
    ' havana_gene "OTTHUMG00000000001.1"; havana_transcript "OTTHUMT00000000001.1";'
)


def _gene_rows(rng: np.random.Generator) -> Iterator[str]:
    for gene, start in enumerate(rng.integers(1, LENGTH - 10_000, GENES).tolist()):
        row = (
            f'chr{gene % CONTIGS + 1}\tHAVANA\t%s\t%d\t%d\t.\t{"+-"[gene % 3 % 2]}\t.\tgene_id "ENSG{gene:011}.1"; %s\n'
        )
        names = f'gene_type "protein_coding"; gene_name "GENE{gene}";'
        yield row % ("gene", start, start + 5000, names)
        for number in range(TRANSCRIPTS):
            rest = f'transcript_id "ENST{gene:010}{number}.1"; {names} {_MORE_ATTRIBUTES}'
            firsts = range(start + 50 * number, start + 800 * EXONS, 800)
            yield row % ("transcript", firsts[0], firsts[-1] + 150, rest)
            yield from (row % (kind, first, first + 150, rest) for first in firsts for kind in ("exon", "CDS"))


def _first_vertebrate_motifs() -> list[Motif]:
    """From the JASPAR that is installed with chipmotif, so that the simulation needs no other data."""
    core = jaspar_core()
    first = [index for index in np.argsort(core.ids) if core.taxa[index] == "vertebrates"][:MOTIFS]
    return [Motif(str(core.ids[index]), normalised(core.matrix(index)), str(core.names[index])) for index in first]


def speed(folder: Path) -> Iterator[Figure]:
    from isal import igzip

    rng = np.random.default_rng(1)
    with (folder / "genome.fa").open("wb") as fasta:
        for contig in range(CONTIGS):
            bases = np.frombuffer(b"ACGT", np.uint8)[rng.integers(0, 4, LENGTH, np.uint8)]
            fasta.write(b">chr%d\n%s\n" % (contig + 1, bases.tobytes()))
    with igzip.open(folder / "genes.gtf.gz", "wt", compresslevel=1) as gtf:
        gtf.writelines(_gene_rows(rng))
    starts = enumerate(rng.integers(0, LENGTH - 300, PEAKS).tolist())
    rows = (f"chr{i % CONTIGS + 1}\t{at}\t{at + 300}\tpeak{i}\t0\t.\t{i / 7:.3f}\t-1\t-1\t150\n" for i, at in starts)
    files.write_text(folder / "peaks.narrowPeak", "".join(rows))
    meme = motif_export.meme_text(_first_vertebrate_motifs(), ["1"] * MOTIFS, UNIFORM, False)
    files.write_text(folder / "motifs.meme", meme)
    words = "annotate motifs.meme peaks.narrowPeak --genome genome.fa --genes genes.gtf.gz -o out"
    usage = measure([*CHIPMOTIF, *words.split()], cwd=folder)
    yield Figure.at_most("Wall time", usage.wall, TARGET_SECONDS, "s")
    yield Figure("CPU time", f"{usage.cpu:.1f} s")
    yield Figure.at_most("Peak memory", usage.memory / 1e9, TARGET_GB, "GB")


def _spacings(motifs: list[Motif], peaks: Intervals, genome: Genome) -> list[Spacing]:
    totals = genome.fetch(peaks).base_totals
    return find_spacings(motifs, peaks, genome, (totals + totals[::-1]) / (2 * totals.sum()), MAX_GAP, 1)


def null_runs(genome: Genome, known: list[Motif], runs: int = RUNS) -> Iterator[list[Spacing]]:
    """Random windows, repeats and all, each time with other motifs."""
    [(contig, length)] = genome.contigs.lengths.items()
    for run in range(runs):
        rng = np.random.default_rng(run)
        starts = rng.integers(0, length - 300, WINDOWS)
        motifs = [known[index] for index in rng.choice(len(known), MOTIFS, replace=False)]
        yield _spacings(motifs, Intervals.of([contig] * WINDOWS, starts, starts + 300), genome)


def real_pairs(folder: Path, known: list[Motif]) -> Iterator[Figure]:
    parts = shared("data/human/chr20/hg19_chr20.fa.gz"), shared("data/encode/hg19_chrX_1-70M.fa.gz")
    (folder / "both.fa").write_bytes(b"".join(block for part in parts for block in files.text_blocks(part)))
    with temporary_genome(folder / "both.fa") as genome:
        for name in REAL_SETS:
            peaks = read_peaks(shared(f"data/encode/{name}.narrowPeak.gz"), genome)
            found = _spacings([motif for motif in known if motif.id in GATA_AND_E_BOX], peaks, genome)
            texts = (
                f"{one.second.name} {one.gap} bp {one.side} of {one.first.name} in {one.n_pairs} peaks"
                f" (p = {np.exp(one.log_p):.1g})"
                for one in found
            )
            yield Figure(f"Spacings in {len(peaks):,} peaks of {name}", "; ".join(texts) or "none")


def run(folder: Path) -> Iterator[Figure]:
    yield from speed(folder)
    with messages.silenced():
        known = read_motifs(shared("data/jaspar/JASPAR2026_CORE_vertebrates.meme"))
    with temporary_genome(shared("data/human/chr20/hg19_chr20.fa.gz")) as genome:
        false = sum(map(bool, null_runs(genome, known)))
    yield Figure.at_most("Runs on random windows of chromosome 20 with a spacing", 100 * false / RUNS, 5, "%")
    yield from real_pairs(folder, known)
