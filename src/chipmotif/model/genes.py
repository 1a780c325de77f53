"""Transcripts and their exons, as far as annotating a position needs them."""

from dataclasses import dataclass, field

import numpy as np


@dataclass(frozen=True)
class Transcripts:
    """Those of one contig. Coordinates are 0-based and half-open."""

    starts: np.ndarray
    ends: np.ndarray
    reverse: np.ndarray
    labels: np.ndarray  # one row a transcript: its gene's name, its gene's id and its own id
    exons: np.ndarray  # one row an exon of any transcript: its start and its end
    circle: int = 0  # the length of a circular contig, past which a transcript goes on from the origin
    exon_genes: np.ndarray = field(default_factory=lambda: np.zeros(0, object))  # the name of each exon's gene

    @property
    def first_bases(self) -> np.ndarray:
        """Where transcription starts."""
        bases = np.where(self.reverse, self.ends - 1, self.starts)
        return bases % self.circle if self.circle else bases

    @property
    def last_start(self) -> int:
        """Of any exon."""
        return int((self.exons[:, 0] % self.circle if self.circle else self.exons[:, 0]).max())


Genes = dict[str, Transcripts]  # by the contig's name in the annotation
