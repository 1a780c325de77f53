"""The test of known motifs: `enrich`, and the workflow's test of each experiment."""

import itertools
import math
from dataclasses import replace
from pathlib import Path

import numpy as np

from chipmotif import messages
from chipmotif.errors import NothingToSearch
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.formats.genome.indexed import Genome
from chipmotif.formats.motifs.jaspar import RELEASE, Collection
from chipmotif.known import short_list
from chipmotif.known.matching import KnownMotifs
from chipmotif.known.naming import family_name
from chipmotif.known.short_list import LISTED, Known
from chipmotif.known.taxon import choose_taxon
from chipmotif.model.motif import consensus
from chipmotif.model.search_input import SearchInput
from chipmotif.model.statistics import format_p
from chipmotif.results.enrichment import Enrichment
from chipmotif.results.model import Json
from chipmotif.run_record import Destination
from chipmotif.search_input.inputs import warn_if_thin
from chipmotif.search_input.options import ONLY_FOR_SEARCHES, Preparation, SearchOptions
from chipmotif.search_input.sources import Sources, read_input

_NO_RNA_MOTIFS = "JASPAR's motifs are of DNA, so no known motif was tested on this RNA."


def enrich(sources: Sources, genome: Genome | None, how: Preparation, threads: int, to: Destination) -> Enrichment:
    # The test allows for composition itself, so the evidence needs no adjusting.
    how = replace(how, shared=replace(how.shared, adjust=False), scale="graded")
    name, contigs = to.stated.get("name", sources.name), genome.contigs if genome else None
    source, known = contigs.source if contigs else None, how.shared.known_motifs
    used = {key: value for key, value in vars(how.shared).items() if key not in ONLY_FOR_SEARCHES}
    parameters = {"name": name, **sources.as_json(), "genome": source, **how.as_json(), "search": used}
    with to.run(parameters, how.seed, [*sources.paths(), source, known]) as run:
        try:
            if sources.rna and not known:
                raise NothingToSearch(_NO_RNA_MOTIFS, "Give motifs of RNA with --known-motifs or search.known_motifs.")
            result = known_motifs_of(name, read_input(sources, genome, how, threads), how.shared, contigs, threads)
        except NothingToSearch as reason:
            if not to.in_panel:
                raise
            messages.warn(str(reason))
            result = Enrichment(name)
        result.write(run.folder, sources.rna)
        if to.report:
            from chipmotif.render.html.enrichment import write_enrichment_report

            write_enrichment_report(run.folder / "report.html", result, run.record())
    return result


def known_motifs_of(
    name: str, data: SearchInput, options: SearchOptions, genome: Contigs | None, threads: int
) -> Enrichment:
    collection, source = _collection(options, data, genome)
    warn_if_thin(data)
    every = short_list.enriched(collection, data, threads)
    rows = [_row(one, collection, not data.both_strands) for one in every]
    matrices = {row["motif"]: one.matrix.round(6).tolist() for row, one in zip(rows, every) if one.status == LISTED}
    tested = {"motifs": len(every), "source": source, "background": data.background, "rna": not data.both_strands}
    counts = {"bound": int(data.bound.sum()), "others": int((~data.bound).sum())}
    graded = data.strength if data.background == "evidence" else data.strength[data.bound]
    tested |= {"of_peaks": data.locations is not None, "scored": bool(np.ptp(graded) > 0)}
    return Enrichment(
        name, rows, matrices, {**tested, **counts, "frequencies": data.base_frequencies().round(4).tolist()}
    )


def _collection(options: SearchOptions, data: SearchInput, genome: Contigs | None) -> tuple[Collection, str]:
    """The motifs to test, and a phrase that says what they are."""
    taxon = None if options.known_motifs else choose_taxon(options.taxon, genome, data)
    known = KnownMotifs.chosen(options.known_motifs, taxon.name if taxon else "any", data.both_strands)
    if known is None:
        raise NothingToSearch("The file holds no motifs.", "Give another, or leave it out.", options.known_motifs)
    if taxon is None:
        return _with_distinct_ids(known.collection), Path(str(options.known_motifs)).name
    scope = "all taxa" if taxon.name == "any" else taxon.name
    said = f"JASPAR's motifs of {scope} are tested, because {taxon.reason}."
    if taxon.source == "assumed":
        messages.warn(f"{said} A listed factor may be another species'. Choose a taxon with --taxon or search.taxon.")
    else:
        messages.note(said)
    return known.collection, f"{RELEASE.replace('R2', 'R 2')} CORE, {scope}"


def _with_distinct_ids(collection: Collection) -> Collection:
    """`explained_by` must name one row, so a repeated identifier gets a number."""
    ids: dict[str, None] = {}
    for given in collection.ids.tolist():
        choices = itertools.chain([given], (f"{given}_{number}" for number in itertools.count(2)))
        ids[next(choice for choice in choices if choice not in ids)] = None
    return replace(collection, ids=np.array(list(ids)))


def _row(one: Known, collection: Collection, rna: bool) -> Json:
    word = consensus(one.matrix)
    return {
        "motif": str(collection.ids[one.index]),
        "name": str(collection.names[one.index]),
        "family": family_name(str(collection.families[one.index])),
        "consensus": word.replace("T", "U") if rna else word,
        "status": one.status,
        "explained_by": str(collection.ids[one.explained_by.index]) if one.explained_by else None,
        "log2_enrichment": round(one.log2_enrichment, 2) + 0.0,  # adding zero turns -0.0 into 0.0
        "p_value": format_p(one.tested.log_p),
        "q_value": format_p(one.log_q),
        "adjusted_p_value": format_p(one.log_adjusted_p) if one.status == LISTED else None,
        "bound_share": round(one.bound_share, 4),
        "background_share": round(one.background_share, 4),
        "centrality": None if math.isnan(one.centrality) else round(one.centrality, 3),
        "threshold": None if math.isnan(one.threshold) else round(one.threshold, 2),
        "expected_share": round(one.expected_share, 4),
    }
