"""`find` on 50,000 peaks of 200 bp, beside STREME and PEnG-motif."""

import shlex
import shutil
from collections.abc import Iterator
from pathlib import Path

from benchmarks import ratios, simulated
from benchmarks.figures import Figure
from benchmarks.find_speed import PEERS
from benchmarks.judge import TIMEOUT
from benchmarks.measure import CHIPMOTIF, in_turns, measure
from benchmarks.real_data import rank_among
from chipmotif import read_motifs
from chipmotif.formats import files

PEAKS, LENGTH = 50_000, 200
TARGET_SECONDS, TARGET_GB, TARGET_SPEED_UP = 30, 2, 1.6


def run(folder: Path) -> Iterator[Figure]:
    fasta = simulated.write_peaks(folder / "peaks.fa", PEAKS, LENGTH)
    command = [*CHIPMOTIF, "find", fasta, "-o", folder / "out"]
    one, two = in_turns([[*command, "--threads", threads] for threads in (1, 2)], runs=5)
    yield Figure.at_most("Wall time on 2 threads", two.wall, TARGET_SECONDS, "s")
    yield Figure.at_most("Peak memory", two.memory / 1e9, TARGET_GB, "GB")
    yield Figure.at_least("Two threads against one", one.wall / two.wall, TARGET_SPEED_UP, "times")
    searched = files.read_json(folder / "out/details.json")["searched"]["bound"]
    rank = rank_among(read_motifs(folder / "out/motifs.meme"), [simulated.FIRST])
    yield Figure(
        "Peaks used, and the planted motif's rank", f"{searched:,}; {rank}", "all; 1", (searched, rank) == (PEAKS, 1)
    )
    for peer, (template, _) in PEERS.items():
        if not shutil.which(program := template.split()[0]):
            yield Figure.lacking(peer, program)
            continue
        line = template.format(fasta=shlex.quote(str(fasta)), out=shlex.quote(str(folder)))
        theirs = measure(["sh", "-c", f"exec {line}"], TIMEOUT)
        yield ratios.usage(peer, theirs)
        yield Figure(f"CPU time on one thread, over {peer}'s", f"{one.cpu / theirs.cpu:.3f} times ({one.cpu:.1f} s)")
