"""One search, from its input to its vetted and described motifs."""

from dataclasses import dataclass, replace
from pathlib import Path

from chipmotif import messages
from chipmotif.discovery import output, set_aside
from chipmotif.discovery.description import Described, describe
from chipmotif.discovery.vetting import vet
from chipmotif.formats import files
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.known.matching import KnownMotifs
from chipmotif.known.taxon import Taxon
from chipmotif.methods.interface import SIGNIFICANT, Discovery, Effort, Extras, motif_id
from chipmotif.methods.options import METHODS, SearchSettings
from chipmotif.model.search_input import SearchInput
from chipmotif.results.model import Searched, SearchResult
from chipmotif.search_input import inputs


@dataclass(frozen=True)
class Outcome:
    entries: list[Described]  # the listed motifs
    aside: list[Described]
    extras: Extras
    data: SearchInput | None  # None where there was nothing to search
    taxon: Taxon | None = None  # None unless the names come from JASPAR

    def result(self, rna: bool) -> SearchResult:
        data, searched = self.data, None
        if data is not None:
            searched = Searched(
                bound=int(data.bound.sum()), unbound=int((~data.bound).sum()), background=data.background
            )
        motifs, taxon = [entry.result for entry in self.entries], self.taxon.as_json() if self.taxon else None
        return SearchResult(rna, searched, motifs, self.extras.view, taxon, set_aside.details(self.aside))

    def write(self, folder: Path, rna: bool, located: bool) -> None:
        texts = output.data_files(self.entries, self.data, rna, located) | set_aside.files(self.aside, self.data, rna)
        for name, text in (texts | self.extras.files).items():
            files.write_text(folder / name, text)
        files.write_json(folder / "details.json", self.result(rna).as_json(), indent=None)


def run_search(data: SearchInput, settings: SearchSettings, threads: int, genome: Contigs | None = None) -> Outcome:
    method, shared = METHODS[settings.method], settings.shared
    known = KnownMotifs.for_search(shared, data, genome)
    if "signals" not in method.takes:
        data = replace(data, signals=())
    if "orthologs" not in method.takes:
        data = replace(data, orthologs=None)
    inputs.warn_if_thin(data)
    messages.status(
        f"Searching {data.bound.sum():,} bound and {(~data.bound).sum():,} other sequences ({settings.method})"
    )
    search = method.module("method").search
    effort = Effort(shared.max_motifs, settings.seed, threads)
    discovery: Discovery = search(data, settings.own, effort)
    listed, aside = vet(discovery, data, effort)
    entries = describe(listed, data, known, threads, motif_id)
    others = describe(aside, data, None, threads, set_aside.aside_id)
    if explained := set_aside.summary(others):
        messages.note(explained)
    if not listed:
        messages.warn("The search found no motif that holds." if explained else "The search found no motif.")
    elif all(entry.result.may_be_chance for entry in entries):
        messages.warn(f"The search found no significant motif: what it lists has p > {SIGNIFICANT}, and may be chance.")
    return Outcome(
        entries, others, discovery.extras([one.index for one in listed]), data, known.taxon if known else None
    )
