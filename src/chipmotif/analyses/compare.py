"""The comparison of peak sets: `compare`, and the workflow's `comparisons`."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from chipmotif import messages
from chipmotif.analyses.search import outcome_of, write_page
from chipmotif.annotate.site_list import bed_text, gene_names
from chipmotif.discovery.search import Outcome
from chipmotif.discovery.set_enrichment import Probe, rows_of
from chipmotif.errors import PathLike
from chipmotif.formats import files, set_folders
from chipmotif.formats.genes.transcripts import read_genes
from chipmotif.formats.genome.indexed import Genome
from chipmotif.methods.options import METHODS, SearchSettings
from chipmotif.results.model import SearchResult
from chipmotif.results.side_by_side import ComparedSet, SideBySide
from chipmotif.results.study import study_of_comparison
from chipmotif.run_record import Destination
from chipmotif.search_input.peak_sets import CompareOptions, PeakSets
from chipmotif.search_input.sources import Sources

SHARED_NAME = "Shared by all"


@dataclass(frozen=True)
class Comparison:
    sources: Sequence[Sources]
    names: Sequence[str]
    genome: Genome
    options: CompareOptions
    settings: SearchSettings
    genes: PathLike | None = None  # they name the sites in regions.bed

    @cached_property
    def sets(self) -> PeakSets:
        return PeakSets(self.sources, self.genome, self.options, self.settings.preparation)

    @property
    def paths(self) -> list[PathLike]:
        own = (path for one in self.sources for path in one.paths())
        return [*own, self.genome.contigs.source, *self.settings.files(), *filter(None, [self.genes])]

    @property
    def parameters(self) -> dict[str, Any]:
        first, contigs = self.sources[0].as_json(), self.genome.contigs
        inputs = {"peak_files": [str(one.input) for one in self.sources], "genome": contigs.source}
        shared = {key: first[key] for key in ("score_column", "summit_column", "blacklist", "rna", "orthologs")}
        return {**inputs, **shared, "compare": asdict(self.options), **self.settings.as_json()}


def compare(comparison: Comparison, threads: int, to: Destination) -> dict[str, Outcome]:
    """`search_sets`, in a folder of its own with a record, a page and a figure."""
    settings = comparison.settings
    with to.run(comparison.parameters, settings.seed, comparison.paths) as run:
        count, warnings = len(comparison.sets.sets), list(run.said.warnings)  # those of the files, not of a search
        outcomes = search_sets(comparison, threads, replace(to, folder=run.folder, checksums=run.record().inputs))
        if to.report:
            from chipmotif.render.html.page import write_report
            from chipmotif.render.print.output import write_figures
            from chipmotif.render.print.side_by_side import side_by_side_figures

            result = SideBySide.read(run.folder, f"{count} peak sets")
            study = study_of_comparison(result, {**run.parameters, "seed": run.seed}, warnings)
            write_report(run.folder / "report.html", study, settings.shared.known_motifs)
            write_figures(run.folder, side_by_side_figures(result))
    return outcomes


def search_sets(comparison: Comparison, threads: int, to: Destination) -> dict[str, Outcome]:
    """Search each set's specific sites, and the shared ones. Returns the outcomes by their folders."""
    sets, settings, folder = comparison.sets, comparison.settings, Path(to.folder)
    folders = set_folders.set_folders(comparison.names)
    if folders[-1] != set_folders.SHARED:
        messages.note(f"A set is named {set_folders.SHARED!r}, so the sites that all share are in {folders[-1]}/.")
    names = [*comparison.names, SHARED_NAME + " sets" * (SHARED_NAME in comparison.names)]
    samples = [sets.sample(index).sequences for index in range(len(names))]
    compared, outcomes = [], {}
    genes = read_genes(comparison.genes, sets.genome.contigs) if comparison.genes else None
    for index, name in enumerate(names):
        messages.status(f"{name} ({index + 1} of {len(names)})")
        own = replace(to, folder=folder / folders[index], in_panel=True)
        parameters = {"name": name, "input": name, **comparison.parameters}
        with messages.about(name), own.run(parameters, settings.seed, comparison.paths) as run:
            outcome = outcome_of(partial(sets.search_input, index, name), sets.genome, settings, threads, own)
            outcome.write(run.folder, name, rna=False, located=True)
            sites = sets.sites[index].by_position()
            files.write_text(run.folder / "regions.bed", bed_text(sites, gene_names(sites, genes, sets.genome.contigs)))
            if to.report:
                write_page(run, settings, judged=False)
        data, shown = outcome.data, [entry for entry in outcome.entries if entry.result.marks_its_set]
        probes = {entry.result.id: Probe.of(entry, data) for entry in shown} if data else {}
        cells = rows_of(probes, samples, sets.baseline(index).sequences, threads)
        peaks = len(sets.sets[index]) if index < len(sets.sets) else None
        searched = int(data.bound.sum()) if data else 0
        note = "No enriched motif is significant." * (not shown) if data else run.said.warnings[-1]
        compared.append(ComparedSet(name, folders[index], peaks, len(sets.sites[index]), searched, note, cells))
        outcomes[folders[index]] = replace(outcome, data=None)  # twenty sets' sequences need not stay in memory
    SideBySide("", sets.length, compared, [SearchResult.read(folder / one) for one in folders]).write(folder)
    return outcomes


def search_pair(comparison: Comparison, threads: int, to: Destination) -> None:
    """One search of both directions, on the same specific sites."""
    settings = comparison.settings
    with to.run(comparison.parameters, settings.seed, comparison.paths) as run:
        read, empty = partial(comparison.sets.pair_input, comparison.names), METHODS[settings.method].module("method")
        outcome = outcome_of(read, comparison.genome, settings, threads, to, empty.EMPTY_FILES)
        outcome.write(run.folder, "_vs_".join(comparison.names), rna=False, located=True)
