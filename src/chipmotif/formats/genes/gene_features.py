"""From the rows of a GTF or GFF3, in any order, to transcripts.

A transcript is a feature with exons, or a gene or an RNA with nothing beneath it. One identifier may have several
pieces: the parts of a trans-spliced gene, or copies at two loci. Each piece gets a span and a start of its own.
"""

import re
from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import chain
from typing import NamedTuple

from chipmotif.errors import InputError, PathLike
from chipmotif.formats.genes import gene_rows
from chipmotif.formats.genes.gene_rows import Row, attribute
from chipmotif.formats.genes.models import Labels, Models

GENE, RNA, PART, PROTEIN, OTHER = "gene", "rna", "part", "protein", "other"
_ROLES = {
    # Coding and untranslated parts lie within exons, and stand in for them in files that have none.
    PART: rb"(pseudogenic_|noncoding_|coding_)?exon|cds|(\w+_|[35]'?-?)?utr[35]?|stop_codon"
    rb"|initial|internal|terminal|single",
    GENE: rb"\w*gene",
    RNA: rb"\w*(rna|transcript|gene_segment)",
    PROTEIN: rb"protein|polypeptide",
    # These can far outnumber the genes, and no exon is theirs.
    "": rb".*(match|site|repeat|variation|snp|intron|codon|reagent|junction|deletion|insertion|substitution).*",
}
# These are the keys of GENCODE and Ensembl, of FlyBase, of RefSeq and SGD, and of WormBase.
_NAME_KEYS = "gene_name", "gene_symbol", "gene", "locus"
_BARE_ID = re.compile(rb"[^\s;=.][^\s;=]*")
_LONGEST_INTRON = 2_500_000  # twice the longest of the human genome; exons further apart are of two loci
# Where this share of the CDS rows has a parent, the file has proper gene models, and the others are predictions.
_MOST_PARENTED = 0.1

Key = tuple[bytes, bytes, bytes]  # the contig, the gene's id (only in GTF) and the feature's own id


class _Place(NamedTuple):
    """One row of a gene or a transcript."""

    start: int
    end: int
    strand: bytes
    name: str
    gene_id: str


class _Part(NamedTuple):
    start: int
    end: int
    reverse: int
    number: int  # of an exon in its transcript, or 0


@dataclass(slots=True)
class _Feature:
    name: str = ""
    gene_id: str = ""
    role: str = ""  # empty if only its parts name it
    parent: Key | None = None
    places: tuple[_Place, ...] = ()
    parts: "array[int]" = field(default_factory=lambda: array("q"))  # the fields of each `_Part` in turn
    has_exons: bool = False
    co_parents: tuple[Key, ...] = ()  # the other parents of its parts


@cache
def _role(kind: bytes) -> str:
    return next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, kind, re.IGNORECASE)), OTHER)


def _distance(one: _Place | _Part, other: _Place | _Part) -> int:
    return max(one.start - other.end, other.start - one.end, -1)


class _Collector:
    def __init__(self, models: Models, path: PathLike) -> None:
        self.models, self.path, self.gff3 = models, path, models.layout == "GFF3"
        self.features: dict[Key, _Feature] = {}
        self.cds_rows = [0, 0]  # without and with a parent
        self._last: tuple[bytes, bytes, _Feature | None] = b"", b"", None

    def _feature(self, key: Key, attributes: bytes) -> _Feature:
        if key not in self.features:
            names = attribute(attributes, self.gff3, *_NAME_KEYS), attribute(attributes, self.gff3, "gene_id")
            self.features[key] = _Feature(*names)
        return self.features[key]

    def _find(self, attributes: bytes, *keys: str) -> re.Match[bytes] | None:
        for key in keys:
            if (found := gene_rows.pattern(key, self.gff3).search(attributes)) and found[1]:
                return found
        return None

    def add(self, row: Row, role: str) -> None:
        last_contig, ids, feature = self._last
        # Nearly every row of a GTF continues the transcript of the row before, and then needs no parsing.
        if feature and role == PART and row[6].startswith(ids) and row[1] == last_contig:
            self._add_part(feature, row)
        elif not (self._add_gff3 if self.gff3 else self._add_gtf)(row, role) and row[2] == b"exon":
            lacks = "no Parent" if self.gff3 else "neither a gene_id nor a transcript_id"
            raise InputError(f"The exon has {lacks}.", gene_rows.REMEDY, self.path, row[0])

    def _add_part(self, feature: _Feature, row: Row) -> None:
        number = 0
        if row[2] == b"exon":
            feature.has_exons = True
            if not feature.places and (found := self._find(row[6], "exon_number")) and found[1].isdigit():
                number = int(found[1][:9])
        feature.parts.extend((row[3], row[4], row[5] == b"-", number))

    def _add_place(self, feature: _Feature, row: Row, role: str, *more_keys: str) -> None:
        names = feature.name, feature.gene_id
        if self.gff3:  # one ID may stand for two genes, and a part may have named the feature first
            names = attribute(row[6], True, *_NAME_KEYS, *more_keys), attribute(row[6], True, "gene_id")
        feature.role, feature.places = role, (*feature.places, _Place(row[3], row[4], row[5], *names))

    def _add_gtf(self, row: Row, role: str) -> bool:
        """Whether the row names a gene or a transcript. JGI has keys of its own, and AUGUSTUS bare identifiers."""
        contig, attributes = row[1], row[6]
        gene = self._find(attributes, "gene_id", "name")
        # GENCODE 19 repeats a gene's id as the transcript_id of the gene's own row.
        own = None if role == GENE else self._find(attributes, "transcript_id", "transcriptId")
        gene_id, own_id = gene[1] if gene else b"", own[1] if own else b""
        if not gene and not own and role != RNA and _BARE_ID.fullmatch(attributes.strip()):
            gene_id = attributes.strip()
        if role in (PROTEIN, OTHER) or not (gene_id or own_id):
            return False
        feature = self._feature((contig, gene_id, own_id), attributes)
        if own_id and gene_id:
            feature.parent = contig, gene_id, b""
        if role == PART:
            self._add_part(feature, row)
        else:
            self._add_place(feature, row, role)
        if gene and own and (end := max(gene.end(), own.end())) < len(attributes):
            self._last = contig, attributes[: end + 1], feature
        return True

    def _add_gff3(self, row: Row, role: str) -> bool:
        contig, attributes = row[1], row[6]
        found = self._find(attributes, "Parent")
        parents = tuple((contig, b"", name.strip()) for name in found[1].split(b",")) if found else ()
        self.cds_rows[bool(parents)] += row[2] == b"CDS"
        if role == PART and parents:
            for parent in parents:
                feature = self._feature(parent, attributes)
                self._add_part(feature, row)
                feature.co_parents = parents if len(parents) > 1 else feature.co_parents
            return True
        own = self._find(attributes, "ID")
        if row[2] == b"exon" or not (own or role in (GENE, RNA) or row[2] == b"CDS"):
            return False
        feature = self._feature((contig, b"", own[1].strip() if own else b"%s:%d" % (contig, row[3] + 1)), attributes)
        if role == RNA and not parents and b"Derives_from=" in attributes:
            role = PROTEIN  # a mature miRNA is a product too, and starts no transcription
        if role == PART:  # a CDS that stands for its gene, whose rows are its exons
            feature.role, feature.name = role, feature.name or attribute(attributes, True, "Name", "locus_tag")
            self._add_part(feature, row)
        else:
            self._add_place(feature, row, role, *["Name"] * (role == GENE or not parents))
        feature.parent = parents[0] if parents else feature.parent
        return True

    def _why_not(self, feature: _Feature) -> str:
        """Why a feature with parts, or a gene or an RNA, is no transcript. Empty if it is one."""
        above = self.features.get(feature.parent) if feature.parent else None
        others = (self.features[key].role for key in feature.co_parents)
        if feature.role == PROTEIN or (not feature.role and not feature.has_exons and {GENE, RNA} & set(others)):
            return "of proteins or mature RNAs"
        if self.gff3 and feature.role == RNA and above and above.role == RNA and (above.parent or not feature.parts):
            return "of proteins or mature RNAs"
        if feature.role == PART and self.cds_rows[1] > _MOST_PARENTED * sum(self.cds_rows):
            return "of coding sequences without a gene"
        return ""

    def _labels(self, key: Key, at: _Place) -> Labels:
        """From the gene's row that is nearest to this piece."""
        top = key
        for _ in range(3):  # Ensembl has transcripts of the type pseudogene, so only an operon above a gene ends this
            below = self.features.get(top)
            above = self.features.get(below.parent) if below and below.parent else None
            if below and below.parent and not (below.role == GENE and above and above.role == OTHER):
                top = below.parent
        own, gene = self.features[key], self.features.get(top)
        places = gene.places if gene else ()
        row = places[0] if len(places) == 1 else min(places, key=lambda place: _distance(place, at), default=at)
        gene_id = row.gene_id or at.gene_id or own.gene_id or gene_rows.text(top[2] or top[1], self.gff3)
        transcript = gene_rows.text(key[2], self.gff3).removeprefix("transcript:")
        return row.name or at.name or own.name or gene_id, gene_id, transcript or gene_id

    def _pieces(self, feature: _Feature) -> Iterator[tuple[_Place, list[int]]]:
        """Each piece's span, and the start and end of each of its exons in turn."""
        flat, places = feature.parts, feature.places
        if not flat:
            yield from ((place, []) for place in dict.fromkeys(places))
            return
        if len(places) == 1 and len(set(flat[2::4])) == 1:  # nearly always
            starts, ends, (start, end, _, *names) = flat[0::4], flat[1::4], places[0]
            if min(starts) > start - _LONGEST_INTRON and max(ends) < end + _LONGEST_INTRON:
                span = _Place(min(start, *starts), max(end, *ends), b"-" if flat[2] else b"+", *names)
                yield span, [*chain.from_iterable(zip(starts, ends))]
                return
        above = self.features.get(feature.parent) if feature.parent else None
        loci = places or (above.places if above else ())
        groups: dict[tuple[int, int], list[_Part]] = {}
        for part in sorted(set(map(_Part, *(flat[first::4] for first in range(4))))):
            locus = min(range(len(loci)), key=lambda index: _distance(loci[index], part), default=0)
            groups.setdefault((locus, part.reverse), []).append(part)
        for (locus, reverse), group in groups.items():
            runs = _loci_of(group)
            for run in runs:
                start, end = run[0].start, max(part.end for part in run)
                own = places[locus] if places else _Place(start, end, b"", "", "")
                if len(runs) == 1 and (locus, 1 - reverse) not in groups:  # the row is of this piece alone
                    start, end = min(start, own.start), max(end, own.end)
                yield (
                    own._replace(start=start, end=end, strand=b"-" if reverse else b"+"),
                    [edge for part in run for edge in part[:2]],
                )

    def finish(self) -> None:
        reasons = {key: self._why_not(one) for key, one in self.features.items() if one.role != OTHER or one.has_exons}
        with_transcripts = {self.features[key].parent for key, reason in reasons.items() if not reason}
        for key, reason in reasons.items():
            feature = self.features[key]
            if reason:
                self.models.left_out[reason] += len(feature.places) or len(feature.parts) // 4
            elif key not in with_transcripts:
                for place, exons in self._pieces(feature):
                    if place.strand in (b"+", b"-"):
                        self.models.add(key[0], self._labels(key, place), *place[:2], place.strand == b"-", exons)
                    else:
                        self.models.left_out["without a strand"] += 1


def _loci_of(parts: list[_Part]) -> list[list[_Part]]:
    """Sorted parts of one identifier. A new locus starts where an exon's number comes again, or after a huge gap."""
    runs: list[list[_Part]] = []
    seen, reach = set[int](), -_LONGEST_INTRON - 1
    for part in parts:
        if part.start > reach + _LONGEST_INTRON or (part.number in seen and part.start >= reach):
            runs.append([])
            seen.clear()
        runs[-1].append(part)
        seen.update([part.number] * bool(part.number))
        reach = max(reach, part.end)
    return runs


def read_features(path: PathLike, lengths: dict[str, int]) -> Models:
    """`lengths` receives the lengths of contigs that the header declares."""
    models, collector = Models("GTF"), None
    for row in gene_rows.read_rows(path, lengths):
        role = _role(row[2])
        if role == OTHER and row[3] == 0 and b"is_circular=true" in row[6].lower():
            models.circles[row[1]] = row[4]
        elif not role or (role == OTHER and b"ID=" not in row[6]):
            continue
        elif row[7].startswith(b"history"):  # WormBase keeps its retired models under such sources
            models.left_out["of retired models"] += 1
        elif role == PART and row[5] not in (b"+", b"-"):
            models.left_out["without a strand"] += 1
        else:
            if collector is None:
                models.layout = "GFF3" if gene_rows.is_gff3(row[6]) else "GTF"
                collector = _Collector(models, path)
            collector.add(row, role)
    if collector:
        collector.finish()
    return models
