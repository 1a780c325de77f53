"""Which of its two strands a motif is written on. The matrix alone decides, so every experiment shows a motif alike."""

from dataclasses import replace

import numpy as np

from chipmotif.methods.interface import Discovery, Finding
from chipmotif.model.motif import oriented, reverse_word

# The strand with more purines is kept, and A against T counts twice as much as G against C. With equal weights, like
# motifs agreed less often. They were chosen on half of the factors of 70 ENCODE sets.
_WEIGHTS = np.array([2.0, -1.0, 1.0, -2.0])


def is_backwards(matrix: np.ndarray) -> bool:
    """Of a matrix and its reverse complement exactly one is, unless they are the same."""
    balance = round(float(matrix.sum(0) @ _WEIGHTS), 9)
    if balance:
        return balance < 0
    return bool(matrix.round(9).tolist() < oriented(matrix, True).round(9).tolist())


def on_usual_strands(discovery: Discovery, both_strands: bool) -> Discovery:
    """RNA has one strand, so its motifs stay as they were found."""
    if not both_strands:
        return discovery
    findings = [_turned(one, discovery) if is_backwards(one.matrix) else one for one in discovery.findings]
    return replace(discovery, findings=findings)


def _turned(finding: Finding, discovery: Discovery) -> Finding:
    columns = {name: reverse_word(value) if name == "word" else value for name, value in finding.columns.items()}
    return replace(
        finding,
        matrix=oriented(finding.matrix, True).copy(),
        sites=replace(finding.sites, reverse=~finding.sites.reverse),
        columns=columns,
        view=discovery.turned_view(finding.view),
        turned=True,
    )
