"""`compare` on the DNase peaks of three cell types, and on one real file that is split into three."""

import gzip
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from benchmarks.figures import Figure
from benchmarks.real_data import rows_of, shared
from chipmotif import compare_peaks, messages
from chipmotif.cache.genomes import temporary_genome
from chipmotif.formats.peaks.peak_files import read_peaks
from chipmotif.methods.options import COMPARING

CHROMOSOMES = "data/human/chr20/hg19_chr20.fa.gz", "data/encode/hg19_chrX_1-70M.fa.gz"
EXPECTED = {
    "DNase_K562": ("GATA",),
    "DNase_GM12878": ("IRF", "SPI", "RUNX", "NFKB", "REL", "EBF", "PAX5", "POU2"),
    "DNase_HeLaS3": ("FOS", "JUN", "CEBP"),
}
SPLITS = "at random", "with unlike sizes and widths", "by GC content"


def write_genome(folder: Path) -> Path:
    (folder / "genome.fa").write_bytes(b"".join(gzip.decompress(shared(name).read_bytes()) for name in CHROMOSOMES))
    return folder / "genome.fa"


def dnase(name: str) -> Path:
    return shared(f"data/encode/chromatin/{name}.narrowPeak.gz")


def is_first(folder: Path, factors: Sequence[str]) -> bool:
    """Whether one of the first motif's known matches is one of these factors'."""
    names = [row["match"].upper() for row in rows_of(folder / "matches.tsv") if row["motif"] == "motif1"]
    return any(factor in name for name in names for factor in factors)


def write_split(source: Path, genome: Path, how: str, seed: int, folder: Path) -> list[Path]:
    with temporary_genome(genome, False) as opened:
        peaks = read_peaks(source, opened)
        gc = opened.fetch(peaks).gc
    rng = np.random.default_rng(seed)
    # With as much noise as spread, the thirds overlap in GC content, but differ clearly in its mean.
    keys = gc + rng.normal(0, gc.std(), len(gc)) if how == SPLITS[2] else rng.random(len(gc))
    cuts, paddings = ((0.7, 0.9), (0, 50, 300)) if how == SPLITS[1] else ((1 / 3, 2 / 3), (0, 0, 0))
    parts = np.searchsorted(np.quantile(keys, cuts), keys)
    for part, padding in enumerate(paddings):
        own = peaks[parts == part]
        rows = zip(own.contigs, np.maximum(own.starts - padding, 0), own.ends + padding, own.signal)
        (folder / f"part{part}.bed").write_text("".join("\t".join(map(str, row)) + "\n" for row in rows))
    return [folder / f"part{part}.bed" for part in range(3)]


def run(folder: Path, methods: Sequence[str] = ("auto", COMPARING.name)) -> Iterator[Figure]:
    genome, out = write_genome(folder), folder / "out"
    for method in methods:
        start = time.process_time()
        with messages.silenced():
            compare_peaks([*map(dnase, EXPECTED)], out, genome=genome, method=method, report=False, threads=1)
        right = sum(is_first(out / name, factors) for name, factors in EXPECTED.items())
        yield Figure(f"{method}: cell types with their factor first", f"{right} of 3", "3", right == 3)
        count = sum(int(row["motifs"]) for row in rows_of(out / "sets.tsv")[:3])
        yield Figure(f"{method}: their significant motifs", f"{count}, in {time.process_time() - start:.0f} s of CPU")
        for how in SPLITS:
            wrong = 0
            for seed, name in enumerate(EXPECTED):
                with messages.silenced():
                    parts = write_split(dnase(name), genome, how, seed, folder)
                    compare_peaks(parts, out, genome=genome, method=method, report=False, threads=1)
                wrong += sum(row["motifs"] != "0" for row in rows_of(out / "sets.tsv")[:3])
            yield Figure(f"{method}: parts with a motif, of files split {how}", f"{wrong} of 9", "at most 1", wrong < 2)
