"""With default settings, the strongest summits of real experiments lie at the factor's motif."""

import re

import numpy as np
import pysam
import pytest
import simulated_reads as sim

from chipmotif import call_peaks
from chipmotif.cache.genomes import temporary_genome

YEAST, CHR22 = "yeast/sacCer3.fa.gz", "human/chr22/hg19_chr22_1-22M.fa.gz"
FLY, WORM = "fly/dm6_2L_2R_1Mb.fa.gz", "worm/ce_chrI_1Mb.fa.gz"
CTCF = "CC...AG[AG][GT]GG"
EXPERIMENTS = {
    "Reb1": (YEAST, "reads/Reb1_exo.bed.gz", None, "TTACCCG", 500, 0.65),
    "Abf1": (YEAST, "reads/Abf1_pbexo.bed.gz", None, "[AG]TC[AG][CT].....ACG", 100, 0.85),
    "Reb1 as exo": (YEAST, "reads/Reb1_exo.bed.gz", None, "TTACCCG", 500, 0.67),
    "Abf1 as exo": (YEAST, "reads/Abf1_pbexo.bed.gz", None, "[AG]TC[AG][CT].....ACG", 150, 0.85),
    "CTCF single": (CHR22, "CTCF_SE_ChIP*", "CTCF_SE_CTRL*", CTCF, 50, 0.55),
    "CTCF paired": (CHR22, "CTCF_PE_ChIP*", "CTCF_PE_CTRL*", CTCF, 50, 0.55),
    "GAF": (FLY, "GAF_*.bam", "input_*.bam", "GAGAGAG", 50, 0.42),
    "PHA-4": (WORM, "PHA4_*", "input_*", "TGTTT[AG]C", 50, 0.12),
}


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_top_summits_hold_the_motif(data, tmp_path, name):
    fasta, chip, control, motif, top, share = EXPERIMENTS[name]
    folder = (data / fasta).parent
    with temporary_genome(data / fasta) as genome, pysam.FastaFile(str(genome.path)) as bases:
        chips, controls = (sorted(folder.glob(pattern)) if pattern else [] for pattern in (chip, control))
        assay = "chipexo" if name.endswith("as exo") else "chip"
        path = call_peaks(chips, tmp_path, control=controls, genome=genome.path, assay=assay, partial_genome=True)
        peaks = [line.split("\t") for line in path.read_text().splitlines()]

        def holds_motif(row):
            window = bases.fetch(row[0], max(0, sim.summit_of(row) - 50), sim.summit_of(row) + 50).upper()
            return bool(re.search(motif, f"{window}\n{window[::-1].translate(str.maketrans('ACGT', 'TGCA'))}"))

        assert len(peaks) >= top
        hits = np.array([holds_motif(row) for row in peaks])
    for column in (6, 7):  # signalValue and -log10 p
        assert hits[np.argsort([-float(row[column]) for row in peaks], kind="stable")[:top]].mean() >= share
