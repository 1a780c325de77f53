"""Which of JASPAR's taxa the data come from. This chooses the names of motifs, and never affects a search."""

import math
import re
from dataclasses import dataclass
from pathlib import PurePath

import numpy as np

from chipmotif._core.sequences import word_counts
from chipmotif.formats import tables
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.model.search_input import SearchInput
from chipmotif.model.sequences import Sequences
from chipmotif.settings import BUNDLE

_MOST_SEQUENCES, _MOST_BASES_EACH = 2000, 1000  # enough for stable ratios, in a few milliseconds
_FEWEST_BASES = 5000  # in fewer, the motif's own sites can decide the composition
# Vertebrates lose methylated CpG, so their ratio of observed to expected CpG is 0.2 to 0.3 at a GC content of 40%. It
# rises with GC, to nearly 1 in CpG islands. Human and mouse peaks lie below this line, and those of other taxa above.
_CPG_AT_40_GC, _CPG_PER_GC, _MOST_CPG = 0.42, 2.4, 1.1
_LEAST_AG_TO_AC = 1.05  # a second sign, which holds in CpG islands too: human and mouse peaks have 1.1 to 2.9
# Sequence that is poor in GC is no CpG island, so a vertebrate's would hardly have this much CpG.
_UNLIKE_GC, _UNLIKE_CPG = 0.5, 0.25  # the highest GC content, and the least height above the line
_LARGEST_YEAST, _LARGEST_NEMATODE = 30e6, 200e6  # in bases; some fishes also number their chromosomes in Roman


@dataclass(frozen=True)
class Taxon:
    name: str  # one of JASPAR's taxa, or "any"
    source: str  # "setting", "assembly", "contigs", "sequence" or "assumed"
    reason: str  # a clause that follows "because"
    favour_vertebrates: bool = True  # among near twins of several taxa

    @property
    def note(self) -> str:
        scope = "all taxa" if self.name == "any" else self.name
        advice = " Choose one with --taxon or search.taxon." if self.source == "assumed" else ""
        return f"Names come from JASPAR's motifs of {scope}, because {self.reason}.{advice}"

    def as_json(self) -> dict[str, str]:
        return {"name": self.name, "source": self.source, "reason": self.reason}


def choose_taxon(setting: str, genome: Contigs | None, data: SearchInput) -> Taxon:
    """The first of the setting, the genome's name, its contigs and the sequences that gives one answer."""
    if setting != "auto":
        return Taxon(setting, "setting", "the settings ask for them")
    if genome is not None:
        found = from_assembly_name(genome.source) or from_contigs(genome)
    else:
        found = _from_arms(set(data.locations.contigs)) if data.locations is not None else None
    return found or from_sequences(data.sequences, data.originals)


def _assemblies() -> list[list[str]]:
    """Rows of a taxon, a species, a pattern for its assemblies' names, and NAME:LENGTH for some chromosomes."""
    return [cells for _, cells in tables.read_rows(BUNDLE / "resources" / "assemblies.tsv")[1:]]


def from_assembly_name(path: str) -> Taxon | None:
    """Only the file's own name counts, since a folder may be named after another project's genome.

    A name that holds two taxa, as that of a genome with a spike-in does, gives no answer.
    """
    found = {
        taxon: match[0]
        for taxon, _, pattern, _ in _assemblies()
        if (match := re.search(rf"(?<![a-z0-9])(?:{pattern})(?![a-z0-9])", PurePath(path).name, re.IGNORECASE))
    }
    if len(found) != 1:
        return None
    taxon, word = found.popitem()
    return Taxon(taxon, "assembly", f"the genome is named {word}")


def from_contigs(genome: Contigs) -> Taxon | None:
    """A chromosome with the name and the exact length of a known one, or else a telling set of names."""
    by_length = {length: name for name, length in genome.lengths.items()}
    found = {}
    for taxon, species, _, chromosomes in _assemblies():
        for name, length in re.findall(r"(\w+):(\d+)", chromosomes):
            if (ours := by_length.get(int(length))) and _bare(ours) == name:
                found[taxon] = f"the genome's contig {ours} has the length of that chromosome in {species}"
    if found:
        taxon, reason = found.popitem()
        return None if found else Taxon(taxon, "contigs", reason)
    names, size = {_bare(name) for name in genome.lengths}, sum(genome.lengths.values())
    if {"I", "VII", "XVI"} <= names and "XVIII" not in names and size <= _LARGEST_YEAST:
        return Taxon("fungi", "contigs", "the genome has the chromosomes I to XVI, as budding yeasts do")
    if {"I", "II", "III", "IV", "V", "X"} <= names and "VI" not in names and size <= _LARGEST_NEMATODE:
        return Taxon("nematodes", "contigs", "the genome has the chromosomes I to V and X, as Caenorhabditis does")
    return _from_arms(names)


def _bare(name: str) -> str:
    return re.sub(r"^CHR(OMOSOME)?_?", "", name.upper())


def _from_arms(contigs: set[str]) -> Taxon | None:
    """Both arms are needed, since Xenopus laevis also has a 2L. Beside a chromosome 1, they belong to a spike-in."""
    names = {_bare(name) for name in contigs}
    if "1" not in names and ({"2L", "2R"} <= names or {"3L", "3R"} <= names):
        return Taxon("insects", "contigs", "the contigs are named as the chromosome arms of flies are")
    return None


def from_sequences(sequences: Sequences, members: np.ndarray) -> Taxon:
    """Vertebrates, if the dinucleotides of the sequences at `members` show it. They tell no other taxa apart."""
    members = members[:: math.ceil(len(members) / _MOST_SEQUENCES)]
    lengths = sequences.lengths[members]
    begins = np.maximum(lengths - _MOST_BASES_EACH, 0) // 2
    sample = sequences.take(members, begins, np.minimum(begins + _MOST_BASES_EACH, lengths))
    counts = word_counts(sample.codes, sample.starts, 2).reshape(4, 4)
    unknown = Taxon("any", "assumed", "the input does not show its taxon")
    if counts.sum() < _FEWEST_BASES:
        return unknown
    pairs = (counts + counts[::-1, ::-1].T + 1) / (2 * counts.sum() + 16)  # of both strands
    gc = float(pairs[1:3].sum())
    cpg = float(pairs[1, 2]) / (gc / 2) ** 2
    error = cpg / math.sqrt(counts[1, 2] + 1)
    excess = cpg - min(_CPG_AT_40_GC + _CPG_PER_GC * (gc - 0.4), _MOST_CPG)
    if excess < -error and pairs[0, 2] >= _LEAST_AG_TO_AC * pairs[0, 1]:
        reason = f"the sequences have a vertebrate's dinucleotides (CpG at {cpg:.2f} of that expected for {gc:.0%} GC)"
        return Taxon("vertebrates", "sequence", reason)
    if gc < _UNLIKE_GC and excess > _UNLIKE_CPG:
        reason = "the input does not show its taxon, though it has more CpG than is usual in vertebrates"
        return Taxon("any", "assumed", reason, favour_vertebrates=False)
    return unknown
