"""Writing motifs in MEME, JASPAR, HOMER and TRANSFAC format."""

import math
from collections.abc import Sequence

import numpy as np

from chipmotif.formats.file_names import file_stems
from chipmotif.model.motif import Motif, normalised

_HOMER_FLOOR = 0.001  # HOMER takes logs of its cells as they are


def exported_name(experiment: str, consensus: str) -> str:
    """One word that is safe in every format, and that tells a motif from those of other experiments."""
    return f"{file_stems({0: experiment})[0]}_{consensus}"


def meme_text(motifs: Sequence[Motif], significance: Sequence[str], background: np.ndarray, rna: bool) -> str:
    """MEME's minimal format. Its E field carries each motif's `significance`."""
    alphabet = "ACGU" if rna else "ACGT"
    frequencies = " ".join(f"{letter} {share:.4f}" for letter, share in zip(alphabet, background))
    parts = ["MEME version 4", f"ALPHABET= {alphabet}", "strands: +" if rna else "strands: + -"]
    parts.append(f"Background letter frequencies\n{frequencies}")
    for motif, value in zip(motifs, significance):
        title = f"letter-probability matrix: alength= 4 w= {motif.width} nsites= {motif.n_sites} E= {value}"
        rows = (" ".join(f"{cell:.6f}" for cell in row) for row in motif.matrix)
        parts.append("\n".join([f"MOTIF {motif.id} {motif.name}", title, *rows]))
    return "\n\n".join(parts) + "\n\n"


def jaspar_text(motifs: Sequence[Motif]) -> str:
    lines = []
    for motif in motifs:
        lines.append(f">{motif.id}\t{motif.name}")
        for base, counts in zip("ACGT", motif.matrix.T * motif.n_sites):
            lines.append(f"{base} [ {' '.join(f'{count:8.2f}' for count in counts)} ]")
    return "".join(f"{line}\n" for line in lines)


def homer_matrix(matrix: np.ndarray) -> np.ndarray:
    return np.maximum(normalised(matrix).round(3), _HOMER_FLOOR)


def homer_text(motifs: Sequence[Motif], thresholds: Sequence[float], log_p: Sequence[float]) -> str:
    """`thresholds` are natural-log odds of `homer_matrix` against equal bases, as HOMER scores sites."""
    lines = []
    for motif, threshold, value in zip(motifs, thresholds, log_p):
        lines.append(f">{motif.consensus}\t{motif.id}\t{math.floor(threshold * 1000) / 1000:.3f}\t{value:.3f}")
        lines += ["\t".join(f"{cell:.3f}" for cell in row) for row in homer_matrix(motif.matrix)]
    return "".join(f"{line}\n" for line in lines)


def transfac_text(motifs: Sequence[Motif]) -> str:
    lines = []
    for motif in motifs:
        lines += [f"AC  {motif.id}", "XX", f"ID  {motif.name}", "XX", "P0  " + "".join(f"{b:>11}" for b in "ACGT")]
        for position, (counts, letter) in enumerate(zip(motif.matrix * motif.n_sites, motif.consensus), 1):
            lines.append(f"{position:02d}  {''.join(f'{count:11.2f}' for count in counts)}      {letter}")
        lines += ["XX", "//"]
    return "".join(f"{line}\n" for line in lines)
