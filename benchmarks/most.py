"""The whole of `chipmotif find --method most`: at the sizes of the paper, and on Reb1 with and without signal."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.figures import Figure
from benchmarks.measure import CHIPMOTIF, Usage, measure
from benchmarks.real_data import rank_among, rows_of, shared
from chipmotif import evaluate_motifs, read_motifs
from chipmotif.formats.tracks.bigwig_writer import write_bigwig
from chipmotif.model.motif import reverse_word, word_matrix

MOTIF, REB1 = "CCACCAGGGGGC", "TTACCCG"
SPACING, STEP = 2000, 10  # of the peaks, and of the track's values
THREADS = 2


def simulate_peaks(path: Path, count: int, length: int) -> None:
    """Half of the peaks have a site in the middle, with a tenth of its bases left to chance."""
    rng = np.random.default_rng(1)
    with path.open("wb") as file:
        for index in range(count):
            bases = np.frombuffer(b"ACGT", np.uint8)[rng.integers(4, size=length)]
            if index % 2:
                site = np.frombuffer((MOTIF if rng.random() < 0.5 else reverse_word(MOTIF)).encode(), np.uint8)
                np.copyto(bases[length // 2 :][: len(site)], site, where=rng.random(len(site)) > 0.1)
            start = (index + 1) * SPACING - length // 2
            file.write(b">chr1:%d-%d\n%b\n" % (start, start + length, bases.tobytes()))


def simulate_track(path: Path, count: int) -> None:
    starts = np.arange(0, (count + 1) * SPACING, STEP)
    distances = (starts + SPACING // 2) % SPACING - SPACING // 2
    values = np.random.default_rng(2).poisson(1 + 8 * np.exp(-((distances / 100) ** 2))).astype(float)
    pieces = (("chr1", *piece) for piece in zip(np.array_split(starts, 100), np.array_split(values, 100)))
    write_bigwig(path, {"chr1": (count + 1) * SPACING}, STEP, pieces)


def find(source: Path, output: Path, *flags: object) -> Usage:
    options = ["--method", "most", "--threads", THREADS, "--no-report", *flags]
    return measure([*CHIPMOTIF, "find", source, *options, "-o", output])


def rank(name: str, output: Path, word: str) -> Figure:
    place = rank_among(read_motifs(output / "motifs.meme"), [word_matrix(word)])
    return Figure(f"{name}: rank of {word}", str(place or "not found"), "1", place == 1)


def simulated(folder: Path) -> Iterator[Figure]:
    peaks, track, output = folder / "peaks.fa", folder / "track.bw", folder / "motifs"
    simulate_peaks(peaks, 40_000, 200)
    simulate_track(track, 40_000)
    for name, flags, seconds in (("8 Mb", [], 10), ("8 Mb with signal", ["--signal", track], 30)):
        usage = find(peaks, output, *flags)
        yield Figure.at_most(f"{name}: wall time on {THREADS} threads", usage.wall, seconds, "s")
        yield Figure(f"{name}: CPU time", f"{usage.cpu:.2f} s")
        yield rank(name, output, MOTIF)
    simulate_peaks(peaks, 100_000, 1000)
    usage = find(peaks, output)
    yield Figure.at_most("100 Mb: peak memory", usage.memory / 1e9, 4, "GB")
    yield Figure("100 Mb: CPU time", f"{usage.cpu:.2f} s")
    yield rank("100 Mb", output, MOTIF)


def reb1(folder: Path) -> Iterator[Figure]:
    yeast = shared("data/yeast")
    genome, peaks, output = yeast / "sacCer3.fa.gz", folder / "peaks.narrowPeak", folder / "reb1"
    measure([*CHIPMOTIF, "peaks", yeast / "reads/Reb1_exo.bed.gz", "-o", folder])
    for name, flags in (("Reb1", []), ("Reb1 with ATAC-seq", ["--signal", yeast / "atac/atac_cuts.bw"])):
        find(peaks, output, "--genome", genome, *flags)
        yield rank(name, output, REB1)
        first = rows_of(output / "motifs.tsv")[0]
        auroc = evaluate_motifs(output / "motifs.meme", peaks, folder / "grades", genome=genome)[first["id"]]
        text = f"{first['consensus']}, {first['n_sites']} sites, site-level AUROC {auroc:.3f} on the same peaks"
        yield Figure(f"{name}: first motif", text)


def run(folder: Path) -> Iterator[Figure]:
    yield from simulated(folder)
    yield from reb1(folder)
