"""The sentences of the methods paragraph on motifs. Each rests on the records of the analyses that ran."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from chipmotif.annotate.summary import Annotation
from chipmotif.errors import counted
from chipmotif.formats.motifs.jaspar import RELEASE
from chipmotif.methods.options import COMPARING, METHODS
from chipmotif.methods.paper import paper_of
from chipmotif.render.html.backgrounds import BACKGROUNDS
from chipmotif.render.html.phrases import file_name, joined
from chipmotif.results.departures import departures
from chipmotif.results.enrichment import Enrichment
from chipmotif.results.model import SearchResult
from chipmotif.results.study import Experiment, Study

_JASPAR = f"{RELEASE.replace('R2', 'R 2')} CORE"
_JASPAR_CITED = f"{_JASPAR} (Ovek Baydar et al. 2026)"
_MODES = {
    "dhs": "the regions of open chromatin",
    "ensemble": "the merged top peaks of all experiments",
    "flanks": "each experiment's peaks and background regions of matched length, GC and CpG content",
}
_FLANKS = "one flanking region of the same length for each peak"
_TAXON_SOURCES = {
    "setting": "as the settings asked",
    "assembly": "the taxon of the assembly's name",
    "contigs": "a taxon inferred from the genome's contigs",
    "sequence": "a taxon inferred from the sequences' dinucleotides",
    "assumed": "because the input did not show its taxon",
}


def searches(study: Study) -> Iterator[str]:
    own, sets, pairs = map(_ran, (study.experiments, study.compared_sets, study.comparisons))
    if own:
        yield from _regions(study, own)
        yield from _found(study, own)
    if pairs:
        yield f"The specific peaks of pairs of experiments were compared by {COMPARING.title} ({COMPARING.citation})."
        yield from _fidelity(study, COMPARING.name, compared=True)
    if sets:
        yield from _sets(study, sets)
        if not own:
            yield from _found(study, sets)
        elif sets[0].method != own[0].method:
            yield f"Those searches were by {account_of(study, sets[0])}."
    if any(search.motifs for search in study.searches):
        if known := study.parameters["search"]["known_motifs"]:
            yield f"Motifs were matched to those in {file_name(known)}."
        elif not study.parameters["rna"]:
            yield f"Motifs were matched to {_JASPAR_CITED}, as supplied by pyJASPAR (Khan 2021)."
            yield from _taxa(study)


def _ran(experiments: Iterable[Experiment]) -> list[SearchResult]:
    return [search for one in experiments for search in one.searches.values() if search.searched]


def _background(search: SearchResult) -> str:
    assert search.searched, "only a search that ran has a background"
    kind = search.searched["background"]
    flanking = kind != "other_sets" and search.run.parameters["search"].get("flanking_background")
    return _FLANKS if flanking else BACKGROUNDS[kind].phrase


def _regions(study: Study, ran: list[SearchResult]) -> Iterator[str]:
    if not study.mode:
        kind = "Single-stranded RNA sequences" if study.parameters["rna"] else "Sequences"
        yield f"{kind} were compared with {_background(ran[0])}."
        return
    covered: dict[str, list[str]] = {}
    for name, search in {search.method: search for search in ran}.items():
        title = "the default method" if name == next(iter(METHODS)) else METHODS[name].title
        covered.setdefault(_covered(study.mode, search), []).append(title)
    for regions, titles in covered.items():
        yield f"The search{f' by {joined(titles)}' * (len(covered) > 1)} covered {regions}."


def account_of(study: Study, search: SearchResult) -> str:
    method = METHODS[search.method]
    if method.account is None:
        return f"{method.title} ({method.citation})"
    return method.account({**study.parameters, "signals": [], **search.run.parameters})


def _found(study: Study, ran: list[SearchResult]) -> Iterator[str]:
    by_method = {search.method: search for search in ran}
    if (orthologs := study.parameters["orthologs"]) and any("orthologs" in METHODS[one].takes for one in by_method):
        yield f"Conservation was judged from the orthologs of {len(orthologs)} other species."
    accounts = "; and by ".join(account_of(study, search) for search in by_method.values())
    verb = "found" if any(search.motifs for search in ran) else "sought"
    yield f"Motifs were {verb} by {accounts} (random seed {study.parameters['seed']})."
    for name in by_method:
        yield from _fidelity(study, name)
    yield (
        "A motif was listed only if it stayed significant beside the sequences' dinucleotide composition and the"
        " motifs before it, and was not a repeat of the kind that any genomic sequence brings along."
    )
    yield from _roles([search for search in ran if search.motifs])


def _roles(ran: list[SearchResult]) -> Iterator[str]:
    if ranked := [search for search in ran if search.panel]:
        panel = joined(list(dict.fromkeys(name for search in ranked for name in search.panel)))
        where = "Motifs" if len(ranked) == len(ran) else f"In {len(ranked)} of {len(ran)} searches, motifs"
        yield (
            f"{where} were ranked lower the more often they also occurred in {panel}, and called common if that"
            " accounted for over half of their excess over chance."
        )
    if judged := [search for search in ran if any(motif.role for motif in search.motifs)]:
        things, centres = ("peaks", "summits") if judged[0].of_peaks else ("sequences", "middle")
        signs = [f"sites near the {centres}", f"presence in most {things}"]
        if scored := any(motif.by_rank["scored"] for search in judged for motif in search.motifs):
            signs.append("a correlation with the strength of binding")
        yield f"The first motif with {'two of three' if scored else 'two'} signs was called primary: {joined(signs)}."


def _sets(study: Study, ran: list[SearchResult]) -> Iterator[str]:
    shared = [search for search in ran if search.searched and search.searched["background"] != "other_sets"]
    if len(shared) < len(ran):
        yield f"Sites specific to one peak set were searched against the other sets' sites ({COMPARING.citation})."
    if shared:
        yield f"The sites that all peak sets share were compared with {_background(shared[0])}."
    most = study.parameters["compare"]["max_sites"]
    if any(one.searched and one.sites > most for result in study.side_by_side.values() for one in result.sets):
        yield f"Where a search had more than {most:,} such sites, that many were drawn at random."


def _covered(mode: str, search: SearchResult) -> str:
    """With `paper`, each method has its own evidence and background, so they are read from its own record."""
    used = search.run.parameters
    if used["search"].get("flanking_background"):
        return f"the bound regions and {_FLANKS}"
    ranks = "the rank of their peak" + ", adjusted for length and composition" * used["search"]["adjust"]
    return f"{_MODES[mode]}, scored by {'their log density ratio' if used['scale'] == 'log_ratio' else ranks}"


def _fidelity(study: Study, method: str, compared: bool = False) -> Iterator[str]:
    if paper := paper_of(method):
        subject = "In the comparisons, " * compared + METHODS[method].title
        if chosen := departures(study, method, compared):
            yield f"{subject} departed from its paper in these settings: {'; '.join(chosen)}."
        else:
            yield f"{subject} ran with its published settings."
        if paper.always:
            yield f"Unlike the original, this implementation uses {joined(paper.always)}."


def _taxa(study: Study) -> Iterator[str]:
    """One sentence for each taxon and kind of evidence. Older results record neither."""
    taxa = (search.taxon for search in study.searches if search.motifs)
    for name, source in dict.fromkeys((taxon["name"], taxon["source"]) for taxon in taxa if taxon):
        scope = "all taxa" if name == "any" else name
        yield f"Names were taken from significant matches to the motifs of {scope}, {_TAXON_SOURCES[source]}."


def known_motifs(results: Sequence[Enrichment]) -> Iterator[str]:
    if not (tested := [one.tested for one in results if one.tested]):
        return
    sources = {one["source"]: one["motifs"] for one in tested}
    which = [
        f"{counted(count, 'motif')} of {source.replace(f'{_JASPAR},', f'{_JASPAR_CITED} for')}"
        for source, count in sources.items()
    ]
    backgrounds = list(dict.fromkeys(BACKGROUNDS[one["background"]].phrase for one in tested))
    yield f"To test the enrichment of {joined(which)}, sequences were compared with {joined(backgrounds)}."
    against = "the strength of binding" if any(one.get("scored", True) for one in tested) else "binding"
    centre = "summit" if any(one.get("of_peaks", True) for one in tested) else "sequence's middle"
    yield (
        f"Each motif's best sites got a score test against {against}, beside the sequences' dinucleotide composition,"
        f" allowing for the choice of score threshold and of weighting by distance from the {centre}. A known motif"
        " was listed if it stayed significant beside those before it, after Bonferroni correction."
    )


def annotation(results: Sequence[Annotation], parameters: Mapping[str, Any]) -> Iterator[str]:
    if any(one.shares for one in results):
        genes = parameters.get("genes") or "auto"
        source = "UCSC's genes of the assembly" if genes == "auto" else file_name(genes)
        yield (
            f"Each summit was assigned to the nearest transcript start in {source}, and counted as in a promoter"
            f" within {results[0].promoter:,} bp of it."
        )
    if any(one.motifs and one.peaks for one in results):
        given = f" of {file_name(parameters['motifs'])}" if parameters.get("motifs") else ""
        yield (
            f"Each peak was scanned on both strands for the best site of each motif{given}. Gaps between sites were"
            " tested against neighbouring gaps (binomial test, Bonferroni correction)."
        )
