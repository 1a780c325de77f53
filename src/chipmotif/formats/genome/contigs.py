"""Matching one file's contig names and lengths to a genome's."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from functools import cached_property

from chipmotif import messages
from chipmotif.errors import InputError, PathLike, listed
from chipmotif.formats.genome import accessions

_ROMAN = {
    tens + units: str(10 * i + j)
    for i, tens in enumerate(["", "X", "XX"])
    for j, units in enumerate(["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"])
    if i or j
}
_MITOCHONDRION = {"M", "MT", "MITO", "MTDNA", "MITOCHONDRION", "MITOCHONDRION_GENOME"}
_PLASTID = {"C", "PT", "PLTD", "CHLOROPLAST"}  # TAIR's ChrC is Ensembl's Pt
# UCSC's chrUn_KI270302v1 and chr1_KI270706v1_random are Ensembl's KI270302.1 and KI270706.1.
_UCSC_SCAFFOLD = re.compile(r"[^_]+_([A-Z]{2}\d{6})V(\d+)(_RANDOM|_ALT|_FIX)?")


def _alias_keys(names: Iterable[str], roman: bool) -> dict[str, str]:
    keys = {}
    for name in names:
        key = re.sub(r"^(CHROMOSOME|CHROM|CHR)[_.]?(?=.)", "", name.upper())
        if scaffold := _UCSC_SCAFFOLD.fullmatch(key):
            key = f"{scaffold[1]}.{scaffold[2]}"
        key = "M" if key in _MITOCHONDRION else "PT" if key in _PLASTID else key.lstrip("0") or key
        keys[name] = _ROMAN.get(key, key) if roman else key
    return keys


def _numbered_in_roman(names: Iterable[str]) -> bool:
    # X alone does not show Roman numbering: it is far more often the sex chromosome than chromosome 10.
    return bool(set(_alias_keys(names, roman=False).values()) & (set(_ROMAN) - {"X"}))


def without_named(names: Iterable[str], patterns: Sequence[str]) -> list[str]:
    """The `names` that neither equal one of `patterns` nor match it as a shell's wildcards would."""
    return [name for name in names if not any(name == one or fnmatchcase(name, one) for one in patterns)]


@dataclass(frozen=True)
class Contigs:
    """The contigs of a genome, in its order."""

    lengths: Mapping[str, int]
    source: str  # the file that messages name
    partial: bool = False  # the user says that contigs may be only the start of the real ones
    from_header: bool = False  # the lengths come from an alignment header, so they cannot have been truncated
    # Gives the text after each contig's name in the FASTA. It is called only if some name is otherwise unknown.
    describe: Callable[[], Mapping[str, str]] = field(default=dict, compare=False, repr=False)
    # The contig that each other name stands for, as the assembly's makers list them. This overrides every guess.
    other_names: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)

    @cached_property
    def _roman(self) -> bool:
        return _numbered_in_roman(self.lengths)

    @cached_property
    def _by_key(self) -> dict[str, str]:
        return {key: name for name, key in reversed(_alias_keys(self.lengths, self._roman).items())}

    @property
    def _same_genome(self) -> str:
        return "Align all reads to one genome." if self.from_header else "Use the genome that the data were aligned to."

    def aliases(self, names: Iterable[str]) -> dict[str, str]:
        """Map each of `names` to the genome's spelling of it (chr1 to 1, say). Unknown names are left out."""
        names = list(names)
        found = self._by_spelling(names) | {name: self.other_names[name] for name in names if name in self.other_names}
        if len(found) < len(names):
            # A spike-in's accession must not take a chromosome that the file also has under the genome's own name.
            taken = set(found.values())
            found |= {
                name: own for name, own in self._by_accession(names).items() if name not in found and own not in taken
            }
        return found

    @cached_property
    def _descriptions(self) -> Mapping[str, str]:
        return self.describe()

    @cached_property
    def _accessions(self) -> dict[str, str]:
        """The contig of each accession that the FASTA gives, in a name or else in a description."""
        texts = [*reversed([*self._descriptions.items()]), *((name, name) for name in self.lengths)]
        return {accession: name for name, text in texts if (accession := accessions.accession_in(text))}

    @cached_property
    def _chromosomes(self) -> dict[str, str]:
        """The contig that is named by an accession, for each usual name such as 20."""
        return {usual: name for name, usual in accessions.chromosome_names(self.lengths, self._descriptions).items()}

    def _by_accession(self, names: list[str]) -> dict[str, str]:
        """The matches in which the file's name, the genome's name, or both are RefSeq's or GenBank's."""
        usual = Contigs(dict.fromkeys(self._chromosomes, 0), self.source)._by_spelling(names)
        found = {name: self._chromosomes[chromosome] for name, chromosome in usual.items()}
        known = {name: chromosome for name in names if (chromosome := accessions.well_known(name))}
        if len({chromosome.species for chromosome in known.values()}) == 1:
            spelt = self._by_spelling([chromosome.name for chromosome in known.values()])
            for name, chromosome in known.items():
                # Yeast's chromosome I is not the chromosome 1 of the genome that it was spiked into.
                if chromosome.name in spelt and (self._roman or not chromosome.is_roman):
                    found[name] = spelt[chromosome.name]
                elif accessions.are_twins(name, twin := self._chromosomes.get(chromosome.name, "")):
                    found[name] = twin
        for name in names:
            accession = accessions.accession_in(name)
            if accession in self._accessions:
                found[name] = self._accessions[accession]
        return found

    def _by_spelling(self, names: list[str]) -> dict[str, str]:
        strangers = [name for name in names if name not in self.lengths]
        found = {name: name for name in names if name in self.lengths}
        if strangers:
            keys = _alias_keys(strangers, _numbered_in_roman(names))
            for name, key in keys.items():
                own = self._by_key.get(key) or (self._by_key.get("10") if key == "X" and self._roman else None)
                if own:
                    found[name] = own
        return found

    def match(self, names: Iterable[str], path: PathLike, lengths: Mapping[str, int] | None = None) -> dict[str, str]:
        """Like `aliases`, but report renamed contigs, and raise an error if `path` belongs to another assembly."""
        names = list(names)
        found = self.aliases(names)
        if names and not found:
            raise InputError(
                f"None of its chromosome names ({listed(names)}) is in {self.source} ({listed(self.lengths)}).",
                self._same_genome,
                path,
            )
        renamed = sorted(name for name, own in found.items() if name != own)
        if renamed:
            example = f"{renamed[0]} is {found[renamed[0]]}"
            messages.note(f"{path}: matched {len(renamed):,} chromosome names by alias ({example}).")
        if lengths:
            self._check_lengths(found, lengths, path)
        return found

    def is_cut(self, name: str, true_length: int) -> bool:
        """Whether the FASTA's contig looks like only the start of a chromosome of `true_length` bases.

        Assemblies differ by a few per cent. A deliberately truncated contig is far shorter, or ends at a round number.
        """
        ours = self.lengths[name]
        by_hand = self.partial or 2 * ours < true_length or ours % 10_000 == 0
        return ours < true_length and by_hand and not self.from_header

    def other_assembly(self, sign: str, path: PathLike, may_be_cut: bool = True) -> InputError:
        remedy = self._same_genome
        if may_be_cut and not self.from_header:
            remedy += (
                " If the FASTA holds only the start of its chromosomes, set `partial_genome: true` (--partial-genome)."
            )
        return InputError(f"{sign} in {self.source}: the assemblies differ.", remedy, path)

    def _check_lengths(self, found: Mapping[str, str], lengths: Mapping[str, int], path: PathLike) -> None:
        differing = [name for name, own in found.items() if lengths.get(name, self.lengths[own]) != self.lengths[own]]
        # Releases of one assembly differ in their mitochondrion, as hg19 and GRCh37 do.
        keys = _alias_keys([*differing, *(found[name] for name in differing)], roman=False)
        differing = [name for name in differing if "M" not in (keys[name], keys[found[name]]) or len(found) == 1]
        for name in differing:
            theirs, ours = lengths[name], self.lengths[found[name]]
            if not self.is_cut(found[name], theirs):
                raise self.other_assembly(f"{name} has {theirs:,} bp here but {ours:,} bp", path, ours < theirs)
        if differing:
            name = differing[0]
            messages.warn(
                f"{self.source} holds only the start of {len(differing):,} chromosomes of {path}"
                f" ({name}: {self.lengths[found[name]]:,} of {lengths[name]:,} bp). Data beyond it are left out."
            )
