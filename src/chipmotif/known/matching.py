"""The known motifs that a new one resembles. Only results come here: no search sees a known motif."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from chipmotif import messages
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.formats.motifs.jaspar import Collection, jaspar_core
from chipmotif.known.match_statistics import MatchNull
from chipmotif.known.taxon import Taxon, choose_taxon
from chipmotif.model.motif import information, is_repeat, oriented
from chipmotif.model.search_input import SearchInput
from chipmotif.search_input.options import SearchOptions

MATCHES_KEPT = 5
# A match lends its name if it meets one of these pairs of a least similarity and a highest E-value. E <= 1 alone names
# over a third of shuffled motifs, and these name 4 to 8 per cent. The last pair is for motifs of six or seven
# bases, whose E-values are modest even when they match perfectly.
NAMING_RULE = ((0.6, 0.01), (0.75, 0.05), (0.9, 1.0))
MIN_SIMILARITY = NAMING_RULE[0][0]
_MIN_REPEAT_SIMILARITY = 0.75  # a repeat's columns are not independent, so a partial match has too small a p-value
_VERTEBRATE_EDGE = 0.04  # many families have near twins in every kingdom, and most users study vertebrates
_MOST_TESTED = 20  # the most similar motifs; a name from further down would be a poor one, however significant
_TOO_CLOSE_TO_TELL = 0.05  # a smaller gap in similarity can come from how the known matrices were measured
_EMPTY_BITS = 0.2  # a column with less is too low to read in a logo
_POOLED_COLUMNS = 4000  # enough to give the chance of a column's score to a few per cent
_FEWEST_POOLED = 500  # fewer columns say little about what chance looks like, so JASPAR's stand in


@dataclass(frozen=True)
class Match:
    id: str
    name: str
    family: str
    domain_class: str
    taxon: str  # empty unless the known motifs are of several taxa
    matrix: np.ndarray  # on the new motif's strand
    offset: int  # the new motif's column at which it starts
    reverse: bool
    similarity: float
    log_p: float  # for this pair, over all offsets and strands
    log_e: float  # for the whole collection
    rivals: tuple["Match", ...] = ()  # of a best match: all the other significant ones that are about as similar

    @property
    def is_convincing(self) -> bool:
        return any(self.similarity >= least and self.log_e <= math.log(most) for least, most in NAMING_RULE)


class KnownMotifs:
    def __init__(self, collection: Collection, both_strands: bool, taxon: Taxon | None = None) -> None:
        self.collection, self.both_strands, self.taxon = collection, both_strands, taxon

    @classmethod
    def for_search(cls, options: SearchOptions, data: SearchInput, genome: Contigs | None) -> "KnownMotifs | None":
        """As `chosen`. Where that is JASPAR, this settles the taxon and says so in a note."""
        if options.known_motifs or not data.both_strands:
            return cls.chosen(options.known_motifs, "any", data.both_strands)
        taxon = choose_taxon(options.taxon, genome, data)
        messages.note(taxon.note)
        return cls(_jaspar_of(taxon.name), True, taxon)

    @classmethod
    def chosen(cls, path: str | None, taxon: str, both_strands: bool) -> "KnownMotifs | None":
        """The user's file, or else JASPAR, which has nothing to say of RNA."""
        if path:
            from chipmotif.formats.motifs.motif_files import read_motifs

            motifs = read_motifs(path)
            return cls(Collection.of(motifs), both_strands) if motifs else None
        return cls(_jaspar_of(taxon), True) if both_strands else None

    @cached_property
    def _centred(self) -> np.ndarray:
        return np.ascontiguousarray((self.collection.columns - np.float32(0.25)).T)

    @cached_property
    def _norms(self) -> np.ndarray:
        widths = self.collection.widths
        return np.sqrt(np.add.reduceat((self._centred**2).sum(0), np.cumsum(widths) - widths))

    @cached_property
    def _mixes_taxa(self) -> bool:
        return bool((self.collection.taxa != self.collection.taxa[0]).any())

    @cached_property
    def _pool(self) -> np.ndarray:
        """The columns from which chance draws a known motif."""
        columns = (self.collection if len(self.collection.columns) >= _FEWEST_POOLED else jaspar_core()).columns
        columns = columns[:: max(1, len(columns) // _POOLED_COLUMNS)].astype(float)
        return np.vstack([columns, columns[:, ::-1]]) if self.both_strands else columns

    def matches(self, matrix: np.ndarray) -> list[Match]:
        """The most similar of the motifs that match well enough to lend their name."""
        nearest = self.nearest(matrix, _MIN_REPEAT_SIMILARITY if is_repeat(matrix) else MIN_SIMILARITY)
        kept: list[Match] = []
        rivals = []
        for match in (match for match in nearest if match.is_convincing):
            if kept and match.similarity >= kept[0].similarity - _TOO_CLOSE_TO_TELL:
                rivals.append(match)
            elif len(kept) >= MATCHES_KEPT:
                break
            kept.append(match)
        return [replace(kept[0], rivals=tuple(rivals)), *kept[1:MATCHES_KEPT]] if kept else []

    def nearest(self, matrix: np.ndarray, least: float = -1.0) -> Iterator[Match]:
        """The most similar motifs first, significant or not.

        Similarity is the cosine of the centred matrices where they align best.
        """
        widths, width = self.collection.widths, len(matrix)
        # Each known motif gets width - 1 empty columns before it, so that one pass tries every offset.
        spans = widths + width - 1
        firsts = np.cumsum(spans) - spans
        places = np.arange(widths.sum()) + np.repeat(np.arange(1, len(widths) + 1) * (width - 1), widths)
        strands = [
            oriented(matrix, reverse).astype(np.float32) - 0.25 for reverse in (False, True)[: 1 + self.both_strands]
        ]
        laid_out = np.zeros((4, spans.sum() + width), np.float32)
        laid_out[:, places] = self._centred
        sums = np.zeros((len(strands), spans.sum()), np.float32)
        for total, query in zip(sums, strands):
            for column, scores in enumerate(query @ laid_out):
                total += scores[column : column + len(total)]
        norm = math.sqrt(float((strands[0] ** 2).sum()))
        similarity = (np.maximum.reduceat(sums.max(0), firsts) / np.maximum(self._norms * norm, 1e-6)).round(3)
        favoured = self.taxon is None or self.taxon.favour_vertebrates
        edge = _VERTEBRATE_EDGE * favoured * (self.collection.taxa == "vertebrates")
        order = np.argsort(-(similarity + edge), kind="stable")[:_MOST_TESTED]
        core, null = _without_empty_flanks(matrix), None
        for index in order[similarity[order] >= least].tolist():
            null = null or MatchNull(core, self._pool, self.both_strands)
            own = sums[:, firsts[index] : firsts[index] + spans[index]]
            yield self._match(index, own, width, float(similarity[index]), null)

    def _match(self, index: int, sums: np.ndarray, width: int, similarity: float, null: MatchNull) -> Match:
        """`sums` has the product with a query of this `width`, on each strand and at each offset."""
        known = self.collection
        strand, place = divmod(int(sums.round(4).argmax()), sums.shape[1])
        matrix = oriented(known.matrix(index), bool(strand))
        log_p = null.log_p(_without_empty_flanks(matrix))
        return Match(
            id=str(known.ids[index]),
            name=str(known.names[index]),
            family=str(known.families[index]),
            domain_class=str(known.classes[index]),
            taxon=str(known.taxa[index]) if self._mixes_taxa else "",
            matrix=matrix,
            offset=place - len(matrix) + 1 if strand else width - 1 - place,
            reverse=bool(strand),
            similarity=similarity,
            log_p=log_p,
            log_e=log_p + math.log(len(known.ids)),
        )


def _jaspar_of(taxon: str) -> Collection:
    core = jaspar_core()
    return core if taxon == "any" else core.subset(core.taxa == taxon)


def _without_empty_flanks(matrix: np.ndarray) -> np.ndarray:
    """Empty columns resemble each other closely, so two wide motifs would match by their flanks alone."""
    filled = np.flatnonzero(information(matrix) >= _EMPTY_BITS)
    return matrix[filled[0] : filled[-1] + 1] if len(filled) else matrix
