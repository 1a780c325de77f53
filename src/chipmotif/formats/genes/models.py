"""What every reader of genes hands on: each transcript, or each piece of one, with its exons."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from chipmotif.formats import files
from chipmotif.model.genes import Genes, Transcripts

Labels = tuple[str, str, str]  # the gene's name, the gene's id and the transcript's id


@dataclass
class Models:
    layout: str
    left_out: Counter[str] = field(default_factory=Counter)  # by what follows "2 rows" in a sentence
    circles: dict[bytes, int] = field(default_factory=dict)  # the lengths of circular contigs
    without_exons: int = 0
    _spans: dict[bytes, list[tuple[Labels, int, int, bool]]] = field(default_factory=lambda: defaultdict(list))
    _exons: dict[bytes, list[int]] = field(default_factory=lambda: defaultdict(list))
    _exon_genes: dict[bytes, list[str]] = field(default_factory=lambda: defaultdict(list))

    def add(self, contig: bytes, labels: Labels, start: int, end: int, reverse: bool, exons: Sequence[int]) -> None:
        """`exons` holds each one's start and end in turn. A transcript without any counts as one exon."""
        self._spans[contig].append((labels, start, end, reverse))
        self._exons[contig].extend(exons or (start, end))
        self._exon_genes[contig].extend([labels[0]] * (len(exons) // 2 or 1))
        self.without_exons += not exons

    def genes(self) -> Genes:
        genes = {}
        for contig, rows in sorted(self._spans.items()):
            labels, *places = zip(*sorted(rows))
            starts, ends, reverse = map(np.array, places)
            exons, circle = np.array(self._exons[contig]).reshape(-1, 2), self.circles.get(contig, 0)
            genes[files.decode(contig).strip()] = Transcripts(
                starts,
                ends,
                reverse,
                np.array(labels, object),
                exons,
                circle,
                np.array(self._exon_genes[contig], object),
            )
        return genes
