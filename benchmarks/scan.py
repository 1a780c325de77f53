"""The whole of `chipmotif scan` on one thread, beside MOODS and lightmotif with the same matrices."""

import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks import peers, ratios, scan_peer
from benchmarks.figures import Figure
from benchmarks.measure import CHIPMOTIF, in_turns
from chipmotif.formats.motifs.jaspar import jaspar_core
from chipmotif.formats.motifs.motif_export import meme_text
from chipmotif.matrices.scanning import BACKGROUND_SHARE
from chipmotif.model.motif import Motif, normalised

PEERS = {"MOODS": "MOODS-python==1.9.4.1", "lightmotif": "lightmotif==0.10.1"}
BASES, SEQUENCES, MATRICES, P_VALUE = 100_000_000, 10, 20, 1e-4
BACKGROUND = np.array([19, 13, 13, 19]) / 64
NARROWEST = 8  # hardly a site of a narrower matrix reaches the p-value
RUNS = 3
_LINE = 50


def simulate(fasta: Path, bases: int) -> None:
    rng = np.random.default_rng(1)
    letters = np.repeat(np.frombuffer(b"ACGT", np.uint8), (256 * BACKGROUND).astype(int)).tobytes()
    with fasta.open("wb") as file:
        for index in range(SEQUENCES):
            lines = np.frombuffer(rng.bytes(bases // SEQUENCES).translate(letters), np.uint8).reshape(-1, _LINE)
            file.write(b">chr%d\n" % (index + 1))
            file.write(np.pad(lines, ((0, 0), (0, 1)), constant_values=ord("\n")).tobytes())


def write_matrices(meme: Path, settings: Path) -> None:
    """A random draw from JASPAR, as probabilities for chipmotif and as the same log odds for the peers."""
    known = jaspar_core()
    chosen = np.random.default_rng(1).choice(np.flatnonzero(known.widths >= NARROWEST), MATRICES, replace=False)
    motifs = [Motif(str(known.ids[i]), normalised(known.matrix(i)), str(known.names[i])) for i in chosen]
    meme.write_text(meme_text(motifs, ["0"] * MATRICES, BACKGROUND, rna=False))
    odds = {m.id: np.log2((1 - BACKGROUND_SHARE) * m.matrix / BACKGROUND + BACKGROUND_SHARE).T.tolist() for m in motifs}
    settings.write_text(json.dumps({"matrices": odds, "background": BACKGROUND.tolist(), "p_value": P_VALUE}))


def _sites(table: Path) -> set[str]:
    return {"\t".join(line.split("\t")[:5]) for line in table.read_text().splitlines()[1:]}


def run(folder: Path) -> Iterator[Figure]:
    meme, settings, whole, tenth = (folder / name for name in ("motifs.meme", "peer.json", "whole.fa", "tenth.fa"))
    write_matrices(meme, settings)
    simulate(whole, BASES)
    simulate(tenth, BASES // 10)
    scan = [*CHIPMOTIF, "scan", "--threads", 1, "--p-value", P_VALUE, meme]
    commands = {"chipmotif": [*scan, whole, "-o", folder / "whole"], "tenth": [*scan, tenth, "-o", folder / "tenth"]}
    for name, requirement in PEERS.items():
        script = [peers.python_with(requirement), "-I", scan_peer.__file__]
        commands[name] = [*script, name, settings, whole, folder / f"{name}.tsv"]
    used = dict(zip(commands, in_turns(list(commands.values()), RUNS)))

    ours = _sites(folder / "whole" / "sites.tsv")
    yield ratios.usage(f"chipmotif, median of {RUNS} runs", used["chipmotif"])
    for name in PEERS:
        theirs = _sites(folder / f"{name}.tsv")
        yield ratios.usage(name, used[name])
        yield from ratios.against(name, used[name], used["chipmotif"], speed=1)
        yield Figure(f"Sites: ours, {name}'s and shared", f"{len(ours):,}; {len(theirs):,}; {len(ours & theirs):,}")
    yield ratios.tenfold("scan", used["tenth"], used["chipmotif"])
