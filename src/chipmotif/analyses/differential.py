"""Differential binding: the workflow's consensus counts, its test of a pair, and the motifs of the change."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from importlib import metadata
from pathlib import Path

import numpy as np

from chipmotif import messages
from chipmotif.analyses.enrich import known_motifs_of
from chipmotif.analyses.search import outcome_of
from chipmotif.annotate.site_list import bed_text, gene_names
from chipmotif.differential import deseq
from chipmotif.differential.consensus import common_fragment_length, consensus_sites, count_fragments
from chipmotif.differential.likeness import likeness
from chipmotif.differential.normalising import CountedLibrary, size_factors
from chipmotif.errors import NothingToSearch, PathLike, counted, listed
from chipmotif.formats import files
from chipmotif.formats.genes.transcripts import read_genes
from chipmotif.formats.genome.indexed import Genome
from chipmotif.formats.peaks.peak_files import read_peaks
from chipmotif.methods.options import SearchSettings
from chipmotif.model.intervals import Intervals
from chipmotif.model.overlaps import strongest_overlap
from chipmotif.model.search_input import SearchInput
from chipmotif.reads.library import Library
from chipmotif.reads.spike_in import spike_in_fragments
from chipmotif.regions.choices import RegionOptions
from chipmotif.regions.sharing import typical_length
from chipmotif.results.differential import DIRECTIONS, Consensus, Differential, Likeness
from chipmotif.results.enrichment import Enrichment
from chipmotif.run_record import Destination
from chipmotif.search_input.changed_sites import against_other_sites
from chipmotif.search_input.options import Preparation


@dataclass(frozen=True)
class LibraryFiles:
    tags: PathLike
    summary: PathLike
    labels: Mapping[str, str]  # its sample, experiment and batch


def count_consensus(
    peaks: Sequence[PathLike],
    pooled: Sequence[PathLike],
    libraries: Sequence[LibraryFiles],
    genome: Genome,
    regions: RegionOptions,
) -> Consensus:
    """`peaks` are those of the experiments, and `pooled` those of the compared pairs."""
    own, of_pairs = ([read_peaks(path, genome) for path in paths] for paths in (peaks, pooled))
    length = typical_length(own, regions.min_length, regions.max_length)
    sites = consensus_sites(of_pairs, own, length, genome)
    fragment_length = common_fragment_length([files.read_json(one.summary) for one in libraries])
    counts, rows = np.zeros((len(sites), len(libraries)), np.int64), []
    for column, one in enumerate(libraries):  # only one is in memory at a time
        library = Library.load(one.tags)
        counts[:, column] = count_fragments(library, sites, fragment_length)
        rows.append(CountedLibrary(**one.labels, fragments=len(library), spike_in=spike_in_fragments([library])))
    alike = likeness(counts, np.array([one.fragments for one in rows]))
    return Consensus(sites, counts, Likeness(rows, len(sites), length, fragment_length, **alike))


def changes_between(
    consensus: Consensus, pooled: Intervals, names: Sequence[str], normalise: str, threads: int
) -> Differential:
    """The first of two experiments over the second, at the sites that hold a peak of their `pooled` libraries.

    Each experiment's own peaks would favour the sites where chance put more reads into one of the two.
    """
    every = consensus.about.libraries
    if empty := [one.sample for one in every if one.experiment in names and not one.fragments]:
        messages.warn(f"No fragment of {listed(empty)} passed the filters, so the comparison leaves that out.")
    columns = [i for name in names for i, one in enumerate(every) if one.experiment == name and one.fragments]
    libraries, counts = [every[column] for column in columns], consensus.counts[:, columns]
    in_first = np.array([one.experiment == names[0] for one in libraries], bool)
    fewest, name = min(zip((int(in_first.sum()), int((~in_first).sum())), names))
    chosen = (counts.sum(1) > 0) & bool(fewest)
    if chosen.any():
        chosen &= strongest_overlap(consensus.sites, pooled.around_summits(0)) >= 0
    sites, counts = consensus.sites[chosen], counts[chosen]

    why = ""
    if fewest < deseq.FEWEST_REPLICATES:
        why = f"{name} has {counted(fewest, 'replicate')}, and a test needs {deseq.FEWEST_REPLICATES} on each side."
    elif len(sites) < deseq.FEWEST_SITES:
        why = f"The pooled reads show {counted(len(sites), 'site')}, and a test needs {deseq.FEWEST_SITES}."
    if why:
        messages.warn(why := f"{why} So the fold changes have no p-values.")
    used, factors, batches, tested_with = "library", np.ones(len(libraries)), False, None
    changes = deseq.Changes(*np.zeros((4, 0)))
    if len(sites):
        used, factors = size_factors(counts, libraries, in_first, normalise)
        changes = deseq.untested_changes(counts, factors, in_first)
        sites = replace(sites, signal=(counts / factors).mean(1))
    if not why:
        design = deseq.design_matrix(in_first, [one.batch for one in libraries])
        changes = deseq.wald_test(counts, factors, design, threads)
        batches, tested_with = design.shape[1] > 2, f"PyDESeq2 {metadata.version('pydeseq2')}"
    about = {
        "experiments": list(names),
        "normalised_by": used,
        "size_factors": {one.sample: round(factor, 4) for one, factor in zip(libraries, factors.tolist())},
        "batches": batches,
        "tested_with": tested_with,
        "why_untested": why,
    }
    return Differential(sites, changes, [None] * len(sites), about)


@dataclass(frozen=True)
class Pair:
    names: Sequence[str]
    counts: Path  # the consensus table
    pooled: PathLike
    genes: PathLike | None
    normalise: str


def compare_counts(pair: Pair, genome: Genome, threads: int, to: Destination) -> None:
    with to.run({"compared": list(pair.names)}, None, [pair.counts, pair.pooled, pair.genes]) as run:
        consensus, pooled = Consensus.read(pair.counts.parent), read_peaks(pair.pooled, genome)
        result = changes_between(consensus, pooled, pair.names, pair.normalise, threads)
        genes = read_genes(pair.genes, genome.contigs) if pair.genes else None
        messages.note(f"The counts were normalised by {result.basis}.")
        replace(result, genes=gene_names(result.sites, genes, genome.contigs)).write(run.folder)


def input_of(test: Differential, direction: str, genome: Genome, how: Preparation, most: int) -> SearchInput:
    if reason := test.global_change if test.tested else "Without a test, no site is known to change.":
        raise NothingToSearch(reason)
    sign = DIRECTIONS[direction]
    sites = replace(test.sites, signal=test.strength)
    return against_other_sites(sites, sign * test.changes.statistic, test.signs == sign, genome, how, most)


def explain_changes(
    table: Path, genome: Genome, settings: SearchSettings, most: int, enrich: bool, threads: int, to: Destination
) -> None:
    """Search the sites of each direction in the test's `table`, and if asked test the known motifs on them."""
    test = Differential.read(table.parent)
    paths: list[PathLike | None] = [table, genome.contigs.source, *settings.files()]
    for direction, sign in DIRECTIONS.items():
        name, own = f"Sites {test.stronger(direction)}", replace(to, folder=Path(to.folder, direction))
        parameters = {"name": name, "input": str(table), "genome": genome.contigs.source, **settings.as_json()}
        with own.run(parameters, settings.seed, paths) as run:
            read = partial(input_of, test, direction, genome, settings.preparation, most)
            outcome = outcome_of(read, genome, settings, threads, own)
            outcome.write(run.folder, name, rna=False, located=True)
            changed = np.flatnonzero(test.signs == sign)
            regions = bed_text(test.sites[changed], [test.genes[site] for site in changed.tolist()])
            files.write_text(run.folder / "regions.bed", regions)
        if enrich:
            with replace(own, folder=Path(own.folder, "enrichment")).run(parameters, settings.seed, paths) as run:
                data, known = outcome.data, Enrichment(name)
                if data is not None:
                    known = known_motifs_of(name, data, settings.shared, genome.contigs, threads)
                known.write(run.folder, rna=False)
