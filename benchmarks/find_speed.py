"""The CPU time of `find` beside STREME's and PEnG-motif's, on the judge's sets of 200 kb or more."""

import shlex
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.figures import Figure
from benchmarks.judge import STREME, TIMEOUT
from benchmarks.measure import CHIPMOTIF, measure
from benchmarks.real_data import rows_of, shared
from chipmotif.formats.genome.fasta import read_fasta

LARGE = 200_000
EVERY = 4  # the peers take a quarter of a minute a set, so they get a sample
PEERS = {
    "STREME": (STREME, 0.05),
    "PEnG-motif": ("peng_motif {fasta} --threads 1 -o {out}/motifs.meme", 1.0),
}


def _cpu(command: str, names: list[str], table: Path) -> float:
    only = f"^({'|'.join(names)})$"
    measure([sys.executable, shared("tools/judge.py"), command, "--only", only, "--table", table], TIMEOUT)
    return sum(float(row["cpu"]) for row in rows_of(table))


def run(folder: Path) -> Iterator[Figure]:
    sets = [row["set"] for row in rows_of(shared("data/chipseq/index.tsv"))]
    large = [name for name in sets if read_fasta(shared(f"data/chipseq/{name}.fa.gz"))[0].lengths[::2].sum() >= LARGE]
    names = large[::EVERY]
    ours = _cpu(
        f"{shlex.join(CHIPMOTIF)} find {{fasta}} --threads 1 --no-report -o {{out}}", names, folder / "ours.tsv"
    )
    yield Figure(f"CPU time on {len(names)} of the {len(large)} sets", f"{ours:.1f} s")
    for peer, (command, target) in PEERS.items():
        if not shutil.which(program := command.split()[0]):
            yield Figure.lacking(f"Over {peer}'s", program)
            continue
        theirs = _cpu(command, names, folder / "peer.tsv")
        yield Figure.at_most(f"Over {peer}'s {theirs:.1f} s", ours / theirs, target, "times", decimals=3)
