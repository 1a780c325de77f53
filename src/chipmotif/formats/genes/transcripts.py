"""Reading genes from GTF or GFF3, and checking that they belong to a genome."""

import re
from array import array
from collections import defaultdict
from dataclasses import dataclass
from functools import cache

import numpy as np

from chipmotif import messages
from chipmotif.errors import InputError, PathLike, counted, listed
from chipmotif.formats import files
from chipmotif.formats.genes import gene_rows
from chipmotif.formats.genes.gene_rows import attribute
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.formats.peaks.placement import check_ends
from chipmotif.model.genes import Genes, Transcripts

# GENCODE and Ensembl name a gene by the first key, FlyBase by the second, and RefSeq and SGD by the third.
_NAME_KEYS = "gene_name", "gene_symbol", "gene"
# Coding and untranslated parts lie within exons, and stand in for them in files that have none.
_PART = re.compile(rb"(pseudogenic_|noncoding_)?exon|cds|(\w+_|[35]'?)?utr|stop_codon", re.IGNORECASE)
_WHOLE = re.compile(rb"\w*(gene|rna|transcript|gene_segment)", re.IGNORECASE)
_MOST_CUT_CONTIGS = 4  # genes that overrun more contigs than this belong to a larger genome

Key = tuple[bytes, bytes, bytes, bytes]  # the contig, the strand, the gene's id (only in GTF) and the feature's own id


@dataclass(slots=True)
class _Feature:
    """A gene or a transcript."""

    start: int
    end: int
    name: str
    gene_id: str
    parent: Key | None = None
    has_parts: bool = False


@cache
def _role(kind: bytes) -> str:
    return "part" if _PART.fullmatch(kind) else "whole" if _WHOLE.fullmatch(kind) else ""


class _Collector:
    """Rows may come in any order, and a transcript may have no row of its own."""

    def __init__(self, gff3: bool, path: PathLike) -> None:
        self.gff3, self.path = gff3, path
        self.features: dict[Key, _Feature] = {}
        self.exons: dict[bytes, array[int]] = defaultdict(lambda: array("q"))
        self._last: tuple[bytes, bytes, bytes, _Feature | None] = b"", b"", b"", None
        keys = ("Parent", "ID") if gff3 else ("gene_id", "transcript_id")
        self._find_parent, self._find_id = (gene_rows.pattern(key, gff3).search for key in keys)

    def add(self, row: gene_rows.Row, is_part: bool) -> None:
        _, contig, _, start, end, strand, attributes = row
        last_contig, last_strand, ids, feature = self._last
        # Nearly every row of a GTF continues the transcript of the row before, and then needs no parsing.
        if feature and is_part and attributes.startswith(ids) and contig == last_contig and strand == last_strand:
            if start < feature.start:
                feature.start = start
            if end > feature.end:
                feature.end = end
            feature.has_parts = True
        elif not (self._add_gff3 if self.gff3 else self._add_gtf)(row, is_part):
            if row[2] == b"exon":
                lacks = "no Parent" if self.gff3 else "neither a gene_id nor a transcript_id"
                raise InputError(f"The exon has {lacks}.", gene_rows.REMEDY, self.path, row[0])
            return
        if is_part:
            self.exons[contig].extend((start, end))

    def _add_gtf(self, row: gene_rows.Row, is_part: bool) -> bool:
        """Whether the row names a gene or a transcript."""
        _, contig, _, _, _, strand, attributes = row
        gene, own = self._find_parent(attributes), self._find_id(attributes)
        gene_id, own_id = gene[1] if gene else b"", own[1] if own else b""
        if not gene_id and not own_id:
            return False
        feature = self._extend((contig, strand, gene_id, own_id), row)
        feature.has_parts |= is_part
        if own_id:
            feature.parent = contig, strand, gene_id, b""
        if gene and own and (end := max(gene.end(), own.end())) < len(attributes):
            self._last = contig, strand, attributes[: end + 1], feature
        return True

    def _add_gff3(self, row: gene_rows.Row, is_part: bool) -> bool:
        _, contig, _, start, _, strand, attributes = row
        parents = found[1].split(b",") if (found := self._find_parent(attributes)) and found[1] else []
        if is_part and parents:
            for name in parents:
                self._extend((contig, strand, b"", name.strip()), row).has_parts = True
            return True
        own_id = found[1].strip() if (found := self._find_id(attributes)) else b""
        if not parents and (not own_id or row[2] == b"exon"):
            return False
        feature = self._extend((contig, strand, b"", own_id or b"%s:%d" % (parents[0], start)), row)
        feature.parent = (contig, strand, b"", parents[0].strip()) if parents else None
        feature.name = attribute(attributes, True, *_NAME_KEYS, *["Name"] * (not parents))
        return True

    def _extend(self, key: Key, row: gene_rows.Row) -> _Feature:
        start, end = row[3:5]
        feature = self.features.get(key)
        if feature is None:
            names = attribute(row[6], self.gff3, *_NAME_KEYS), attribute(row[6], self.gff3, "gene_id")
            feature = self.features[key] = _Feature(start, end, *names)
        if start < feature.start:
            feature.start = start
        if end > feature.end:
            feature.end = end
        return feature

    def _labels(self, key: Key) -> tuple[str, str, str]:
        own = self.features[key]
        top = key
        for _ in range(3):  # a mature miRNA lies under its precursor, which lies under the gene
            top = (self.features[top].parent or top) if top in self.features else top
        gene = self.features.get(top, own)
        gene_id = gene.gene_id or own.gene_id or gene_rows.text(top[3] or key[3], self.gff3)
        transcript = gene_rows.text(key[3], self.gff3).removeprefix("transcript:")
        return gene.name or own.name or gene_id, gene_id, transcript or gene_id

    def genes(self) -> Genes:
        """A gene without transcripts counts as one, and a transcript without exons as one exon."""
        parents = {feature.parent for feature in self.features.values()}
        by_contig: dict[bytes, list[tuple[tuple[str, str, str], int, int, bool]]] = defaultdict(list)
        for key, feature in self.features.items():
            if key in parents and not (feature.has_parts and feature.parent):
                continue
            by_contig[key[0]].append((self._labels(key), feature.start, feature.end, key[1] == b"-"))
            if not feature.has_parts:
                self.exons[key[0]].extend((feature.start, feature.end))
        genes = {}
        for contig, rows in sorted(by_contig.items()):
            labels, starts, ends, reverse = zip(*sorted(rows))
            exons = np.array(self.exons[contig]).reshape(-1, 2)
            genes[files.decode(contig).strip()] = Transcripts(
                np.array(starts), np.array(ends), np.array(reverse), np.array(labels, object), exons
            )
        return genes


def read_genes(path: PathLike, genome: Contigs | None = None) -> Genes:
    """With a `genome`, an annotation of another assembly is an error."""
    lengths: dict[str, int] = {}
    collector, unstranded = None, 0
    for row in gene_rows.read_rows(path, lengths):
        if not (role := _role(row[2])):
            continue
        if row[5] not in {b"+", b"-"}:
            unstranded += 1
            continue
        collector = collector or _Collector(gene_rows.is_gff3(row[6]), path)
        collector.add(row, role == "part")
    genes = collector.genes() if collector else {}
    if not genes:
        raise InputError("The file has no named gene, transcript or exon with a strand.", gene_rows.REMEDY, path)
    if genome:
        _check_assembly(genes, lengths, genome, path)
    total = counted(sum(len(one.starts) for one in genes.values()), "transcript")
    skipped = f" Left out {counted(unstranded, 'row')} without a strand." * bool(unstranded)
    messages.note(f"{path}: read as {'GFF3' if collector and collector.gff3 else 'GTF'}, with {total}.{skipped}")
    return genes


def _check_assembly(genes: Genes, lengths: dict[str, int], genome: Contigs, path: PathLike) -> None:
    # Some tools declare only the stretch that the genes cover, which says nothing of the contig's length.
    lengths = {name: length for name, length in lengths.items() if name in genes and length > genes[name].ends.max()}
    names = genome.match(genes, path, lengths)
    last_starts = {own: int(genes[name].exons[:, 0].max()) for name, own in names.items()}
    check_ends(last_starts, genome, path)
    cut = [name for name, start in last_starts.items() if start > 2 * genome.lengths[name]]
    if not genome.partial and sum(genome.lengths[name] % 10_000 > 0 for name in cut) > _MOST_CUT_CONTIGS:
        raise genome.other_assembly(f"Genes lie far beyond the ends of {listed(cut)}", path)
    # Unrelated species share a few names, such as chrX. A part of the genome, or of its genes, passes one of the tests.
    matched = sum(len(genes[name].starts) for name in names) / sum(len(one.starts) for one in genes.values())
    covered = sum(genome.lengths[own] for own in set(names.values())) / sum(genome.lengths.values())
    if matched < 0.5 and covered < 0.5:
        absent = sorted(genes.keys() - names.keys(), key=lambda name: (-len(genes[name].starts), name))
        raise genome.other_assembly(f"Most genes lie on {listed(absent, 3)}, which are not", path, may_be_cut=False)
