"""One search, from its input to its vetted and described motifs."""

from dataclasses import dataclass, replace
from pathlib import Path

from chipmotif import messages
from chipmotif.discovery import output, ranking, set_aside
from chipmotif.discovery.description import Described, describe
from chipmotif.discovery.strands import on_usual_strands
from chipmotif.discovery.vetting import vet
from chipmotif.formats import files
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.formats.tables import table_of
from chipmotif.known.matching import KnownMotifs
from chipmotif.known.taxon import Taxon
from chipmotif.matrices import roles
from chipmotif.methods.interface import SIGNIFICANT, Discovery, Effort, Extras, motif_id
from chipmotif.methods.options import METHODS, SearchSettings
from chipmotif.model.search_input import SearchInput
from chipmotif.results.model import Binding, Searched, SearchResult
from chipmotif.search_input import inputs


@dataclass(frozen=True)
class Outcome:
    entries: list[Described]  # the listed motifs
    aside: list[Described]
    extras: Extras
    data: SearchInput | None  # None where there was nothing to search
    taxon: Taxon | None = None  # None unless the names come from JASPAR
    binding: Binding | None = None

    def result(self, rna: bool) -> SearchResult:
        data, searched = self.data, None
        if data is not None:
            searched = Searched(
                bound=int(data.bound.sum()), unbound=int((~data.bound).sum()), background=data.background
            )
        motifs, taxon = [entry.result for entry in self.entries], self.taxon.as_json() if self.taxon else None
        result = SearchResult(
            rna, searched, motifs, self.extras.view, taxon, set_aside.details(self.aside), self.binding
        )
        if data is None:
            return result
        note = roles.not_judged(data) if self.binding else ""
        panel = [reference.name for reference in data.references]
        return replace(result, roles_note=note, base_frequencies=data.base_frequencies().tolist(), panel=panel)

    def write(self, folder: Path, experiment: str, rna: bool, located: bool) -> None:
        texts = output.data_files(self.entries, self.data, experiment, rna, located)
        texts |= set_aside.files(self.aside, self.data, rna)
        rows = [{"motif": name, **row} for name, row in (self.binding or {}).items()]
        texts["binding.tsv"] = table_of(("motif", "peaks", "share", "background_share"), rows)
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
    discovery = on_usual_strands(discovery, data.both_strands)
    listed, aside = (ranking.measure(part, data, threads) for part in vet(discovery, data, effort))
    listed, aside = ranking.rank(listed, aside, data)
    entries = describe(listed, data, known, threads, motif_id)
    others = describe(aside, data, None, threads, set_aside.aside_id)
    if explained := set_aside.summary(others):
        messages.note(explained)
    if not listed:
        messages.warn("The search found no motif that holds." if explained else "The search found no motif.")
    elif all(entry.result.may_be_chance for entry in entries):
        messages.warn(f"The search found no significant motif: what it lists has p > {SIGNIFICANT}, and may be chance.")
    extras = discovery.extras({one.vetted.index: one.vetted.finding for one in listed})
    taxon = known.taxon if known else None
    binding = ranking.binding_of(listed, data) if any(one.role for one in listed) else None
    return Outcome(entries, others, extras, data, taxon, binding)
