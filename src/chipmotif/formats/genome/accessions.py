"""Which chromosome a RefSeq or GenBank accession, such as NC_000020.10, stands for."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cache
from typing import NamedTuple

from chipmotif.formats import tables
from chipmotif.settings import BUNDLE

# It may be part of a longer name, such as gi|224589812|ref|NC_000020.10| or ENA|CM000682|CM000682.1.
_ACCESSION = re.compile(r"(?<!\w)((?:[A-Z]{2}_)?[A-Z]{0,6}\d{5,})\.\d+(?!\w)|^([A-Z]{2}_?\d{6,})$")
# A whole chromosome's name ends its clause. A scaffold's goes on, as in "chromosome 1 genomic patch".
_CHROMOSOME = re.compile(r"\b(?:chromosome|linkage group):? (?!Un)([\w.]+?)(?: (?:complete )?sequence)?\.?(?:,|$)")
_ORGANELLES = {"MT": re.compile(r"\bmitochondri(on|al)\b"), "Pt": re.compile(r"\b(chloroplast|plastid)\b")}
_PART = re.compile(
    r"unlocali[sz]ed|unplaced|scaffold|contig|patch|alternate locus|random|clone |plasmid", re.IGNORECASE
)


class Chromosome(NamedTuple):
    species: str
    name: str

    @property
    def is_roman(self) -> bool:
        return self.species in ("worm", "yeast")


def accession_in(text: str) -> str:
    """The first accession in a contig's name or description, with its version, or an empty text."""
    found = _ACCESSION.search(text)
    return found[0] if found else ""


@cache
def _table() -> dict[str, Chromosome]:
    """Each row of the file gives the first of consecutive accessions, and the chromosomes that they stand for."""
    table = {}
    for _, (species, first, names) in tables.read_rows(BUNDLE / "resources" / "accessions.tsv")[1:]:
        prefix = first.rstrip("0123456789")
        digits = first.removeprefix(prefix)
        for number, name in enumerate(names.split(), int(digits)):
            table[f"{prefix}{number:0{len(digits)}}"] = Chromosome(species, name)
    return table


def well_known(contig: str) -> Chromosome | None:
    accession = accession_in(contig)
    return _table().get(accession.partition(".")[0]) if accession else None


def are_twins(first: str, second: str) -> bool:
    """Whether these are RefSeq's and GenBank's names of one chromosome. Only RefSeq's hold an underscore.

    Two versions of one accession are not twins, since they belong to different assemblies.
    """
    known = well_known(first)
    return known is not None and known == well_known(second) and ("_" in first) != ("_" in second)


def _described(description: str) -> str:
    if _PART.search(description):
        return ""
    if found := _CHROMOSOME.search(description):
        return found[1]
    return next((name for name, pattern in _ORGANELLES.items() if pattern.search(description)), "")


def chromosome_names(contigs: Iterable[str], descriptions: Mapping[str, str]) -> dict[str, str]:
    """The usual name, such as 20, of each contig that is named by an accession and is a whole chromosome.

    A name that several contigs claim, as in a genome joined to a spike-in's, goes to none of them.
    """
    names = {}
    for contig in filter(accession_in, contigs):
        known = well_known(contig)
        if name := known.name if known else _described(descriptions.get(contig, "")):
            names[contig] = name
    claims = Counter(names.values())
    return {contig: name for contig, name in names.items() if claims[name] == 1}
