"""Did the ChIP work? An answer in plain words, with its reason."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from chipmotif.known.identity import Factors, Identity
from chipmotif.matrices.centrality import CENTRAL, CENTRAL_P
from chipmotif.matrices.roles import COMMON, PRIMARY
from chipmotif.results.binding_score import CLEAR, CLEAR_IF_OUTRANKED, STRONG, BindingScore
from chipmotif.results.model import CHANCE, Json, MotifResult, SearchResult
from chipmotif.results.own_names import renamed, with_own_names
from chipmotif.results.study import Experiment, Study

# From best to worst, which is how the overview sorts them.
LEVELS = ("Worked", "Probably worked", "Unclear", "Probably failed", "Failed")
LOW_FRIP, FEW_PEAKS = 0.01, 50
MEASURED_LOG10_P = -3  # asked of a motif that follows a table's evidence, where no known motif confirms it
_AS_IN_OPEN_CHROMATIN = "Open chromatin can hold a motif as often, without any ChIP."


@dataclass(frozen=True)
class Verdict:
    level: str
    reason: str
    grounds: str = ""  # the figures of the deciding motif, beside the limits that they were held to


@dataclass(frozen=True)
class Assessment:
    experiment: Experiment  # its motifs that fit the factor bear the factor's name
    factor: str  # from the sheet, or else from the experiment's name; empty if neither gives one
    top: MotifResult | None
    identities: list[Identity]  # of the first search's motifs
    verdict: Verdict

    @property
    def identity(self) -> Identity:
        """That of the top motif."""
        return next(iter(self.identities), Identity("unknown"))

    @property
    def factor_motif(self) -> MotifResult | None:
        return _own_motif(self.experiment.first, self.identities)


def assess(study: Study, known_motifs: str | None) -> list[Assessment]:
    """`known_motifs` is the file that the searches matched with, if it was not JASPAR."""
    factors = Factors.chosen(known_motifs, study.parameters["rna"])
    return [assessment(one, one.factor or factors.named_in(one.name), factors) for one in study.experiments]


def assessment(experiment: Experiment, factor: str, factors: Factors) -> Assessment:
    first, known = experiment.first, experiment.known
    identities = [factors.identity(factor, motif.matrix, motif.matches) for motif in first.motifs]
    named = replace(first, motifs=list(map(renamed, first.motifs, identities)))
    searches = {
        folder: named if search is first else with_own_names(search, factor, factors)
        for folder, search in experiment.searches.items()
    }
    shown = replace(experiment, searches=searches)
    enriched = [row for row in known.listed if factors.fits(factor, row["motif"], known.matrix(row))] if known else []
    judged = verdict(shown, factor, identities, bool(factors.own(factor)), enriched)
    return Assessment(shown, factor, next(iter(named.motifs), None), identities, judged)


def verdict(
    experiment: Experiment,
    factor: str,
    identities: list[Identity],
    on_record: bool = False,
    enriched: Sequence[Json] = (),
) -> Verdict:
    """`identities` are those of the first search's motifs, and `on_record` says that the factor has a known motif.

    `enriched` has the rows of the known motifs that `enrich` listed and that are the factor's or its family's.
    """
    search = experiment.first
    if experiment.peaks == 0:
        return Verdict("Failed", "There are no peaks, so there was nothing to search.")
    if search.searched is None:
        return Verdict("Unclear", f"Nothing could be searched. {' '.join(search.run.warnings[-1:])}")
    doubts = " and ".join(_doubts(experiment))
    judged = _by_own_motif(search, identities, factor) or _by_enrichment(search, enriched, factor)
    judged = judged or _by_top_motif(search, identities, factor)
    if judged is None:
        return _without_a_motif(search, factor if on_record else "", doubts)
    if doubts:
        level = "Probably worked" if judged.level == "Worked" else judged.level
        return replace(judged, level=level, reason=f"{judged.reason} But {doubts}.")
    return judged


def _own_motif(search: SearchResult, identities: list[Identity]) -> MotifResult | None:
    """Of the significant motifs that are the factor's or its family's, the first that is clear, or else the first."""
    own = [motif for motif, identity in zip(search.motifs, identities) if motif.significant and identity.is_own]
    return next((motif for motif in own if BindingScore.of_found(motif).value >= CLEAR), next(iter(own), None))


def _by_own_motif(search: SearchResult, identities: list[Identity], factor: str) -> Verdict | None:
    if (motif := _own_motif(search, identities)) is None:
        return None
    rank, score = search.motifs.index(motif), BindingScore.of_found(motif)
    whose = f"the known motif of {factor}" if identities[rank].kind == "factor" else f"a motif of {factor}'s family"
    what = f"{f'Motif {rank + 1}' if rank else 'The top motif'} is {whose}, {_shares(motif.row)}."
    measured = _is_measured(search)
    outranked = rank > 0 and motif.role != PRIMARY
    limit = CLEAR_IF_OUTRANKED if outranked else CLEAR
    grounds = "" if measured else score.in_words(motif.id, limit, search.of_peaks)
    clear = measured or score.value >= limit
    if outranked:
        weak = "" if clear else " A bystander's motif can be as frequent, so it does not prove binding."
        top = f"The top one is {_named(search.motifs[0])}."
        return Verdict("Probably worked" if clear else "Unclear", f"{what}{weak} {top}", grounds)
    if not clear:
        why = f" {_AS_IN_OPEN_CHROMATIN}" * search.of_peaks
        return Verdict("Unclear", f"{what} That is too weak to prove binding.{why}", grounds)
    if measured or score.value >= STRONG:
        return Verdict("Worked", what, grounds)
    return Verdict("Probably worked", f"{what} It is clear, but modest for a factor's own.", grounds)


def _by_enrichment(search: SearchResult, enriched: Sequence[Json], factor: str) -> Verdict | None:
    """A test of known motifs pays less for its search, so it can show one that a small set hides from discovery."""
    if not enriched:
        return None
    row, score = max(((row, BindingScore.of_known(row)) for row in enriched), key=lambda pair: pair[1].value)
    what = (
        f"The search found no motif of {factor}, but the known motif of {row['name']}, which fits {factor} or its"
        f" family, is enriched (q = {row['q_value']}), {_shares(row)}."
    )
    if _is_measured(search):
        return Verdict("Probably worked", what)
    limit = CLEAR_IF_OUTRANKED if any(motif.significant for motif in search.motifs) else CLEAR
    grounds = score.in_words(row["name"], limit)
    if score.value >= limit:
        return Verdict("Probably worked", what, grounds)
    return Verdict("Unclear", f"{what} That is too weak to prove binding.", grounds)


def _by_top_motif(search: SearchResult, identities: list[Identity], factor: str) -> Verdict | None:
    found = [pair for pair in zip(search.motifs, identities) if pair[0].significant]
    if not found:
        return None
    motif, identity = found[0]
    score, shares, measured = BindingScore.of_found(motif), _shares(motif.row), _is_measured(search)
    grounds = "" if measured else score.in_words(motif.id, of_peaks=search.of_peaks)
    if identity.kind == "composite":
        cause = f"A ChIP of the partner gives it too, so it does not show that {factor} was pulled down."
        return Verdict("Unclear", f"The top motif is that of the complex {identity.known}, {shares}. {cause}", grounds)
    if identity.kind == "other":
        # Only a motif that is as strong as a factor's own suggests that another protein was pulled down.
        causes = f"The data may be too weak, or {factor} may bind through a partner."
        if score.value >= STRONG and motif.role != COMMON:
            causes = f"Unless {factor} binds through that protein, check the antibody and the sample's label."
        return Verdict(
            "Unclear", f"No motif is {factor}'s. The top one is {_named(motif)}, {shares}. {causes}", grounds
        )
    if motif.repeat and not (score.value >= CLEAR and _at_summits(motif)):
        return Verdict("Unclear", "The top motif is a repeat, as most of a genome has.")
    if motif.role == COMMON:
        common = "It is about as frequent in open chromatin or in unrelated experiments."
        return Verdict("Unclear", f"The top motif is {_named(motif)}, {shares}. {common}", grounds)
    if (motif.log10_p or 0) <= MEASURED_LOG10_P if measured else score.value >= CLEAR:
        unknown = f" No known motif of {factor} is at hand to confirm it." if factor else ""
        where = ("at the summits, " if search.of_peaks else "near the middle, ") * _at_summits(motif)
        return Verdict("Probably worked", f"A clear motif lies {where}{shares}.{unknown}", grounds)
    weak = "" if measured or not search.of_peaks else f" {_AS_IN_OPEN_CHROMATIN}"
    return Verdict("Unclear", f"The top motif is significant but weak, {shares}.{weak}", grounds)


def _without_a_motif(search: SearchResult, factor_on_record: str, doubts: str) -> Verdict:
    if search.motifs and search.motifs[0].log10_p is None:
        return Verdict("Unclear", "The search gave no p-values, so its motifs may be chance.")
    nothing = "No motif stands out from chance"
    if any(one["row"]["reason"] != CHANCE for one in search.set_aside):
        nothing = "No motif is left once composition and repeats are allowed for"
    if doubts:
        return Verdict("Probably failed", f"{nothing}, and {doubts}.")
    if factor_on_record:
        causes = "The data may be too weak, or the factor may bind through a partner."
        return Verdict("Unclear", f"{nothing}, although {factor_on_record} has a known motif. {causes}")
    return Verdict("Unclear", f"{nothing}. The protein may not bind a sequence itself.")


def _is_measured(search: SearchResult) -> bool:
    """An evidence table's sequences are no peaks, so the limits of the binding score do not hold for them."""
    return bool(search.searched and search.searched["background"] == "evidence")


def _at_summits(motif: MotifResult) -> bool:
    return (motif.centrality or 0) >= CENTRAL and float(motif.centrality_p_value or 1) <= CENTRAL_P


def _doubts(experiment: Experiment) -> list[str]:
    quality = experiment.quality or {}
    doubts = []
    if quality.get("frip") is not None and quality["frip"] < LOW_FRIP:
        doubts.append(f"only {quality['frip']:.2%} of the reads lie in peaks")
    if quality and quality["peaks"] < FEW_PEAKS:
        doubts.append(f"there are only {quality['peaks']} peaks")
    if experiment.replicate_grade == "fail":
        doubts.append("the replicates fail ENCODE's test of reproducibility")
    return doubts


def _shares(row: Json) -> str:
    bound, others = (
        "under 1%" if 0 < share <= 0.005 else f"{share:.0%}" for share in (row["bound_share"], row["background_share"])
    )
    return f"in {bound} of the bound sequences and {others} of the others"


def _named(motif: MotifResult) -> str:
    if motif.repeat:
        return "a repeat"
    if motif.match_family:
        return f"like those of the {motif.match_family} family"
    return f"like that of {name}" if (name := motif.name) else "unlike any known one"
