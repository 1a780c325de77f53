"""Did the ChIP work? An answer in plain words, with its reason."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from chipmotif import messages
from chipmotif.known.identity import Factors, Identity
from chipmotif.known.matching import KnownMotifs
from chipmotif.results.model import CHANCE, MotifResult, SearchResult
from chipmotif.results.study import Experiment, Study

# From best to worst, which is how the overview sorts them.
LEVELS = ("Worked", "Probably worked", "Unclear", "Probably failed", "Failed")
LOW_FRIP, FEW_PEAKS = 0.01, 50
# Any open chromatin has significant motifs, and so has any genomic sequence against its shuffles. The limits below lie
# just beyond what the motifs of DNase peaks and of random windows reach. An excess is a motif's share of the bound
# sequences, of those that chance would leave without a site.
COMMON_EXCESS, COMMON_AUROC = 0.45, 0.75
CENTRAL, CENTRAL_P, CENTRAL_EXCESS = 0.25, 1e-3, 0.25  # this excess may be that of the strongest fifth of the peaks
# Open chromatin has several motifs of like significance. A motif stands alone with this many times their log p.
ALONE_RATIO, ALONE_EXCESS, ALONE_AUROC, ALONE_CENTRAL_P = 3.0, 0.2, 0.7, 1e-3
MEASURED_LOG10_P = -3  # asked of a motif that follows a table's evidence, where no known motif confirms it


@dataclass(frozen=True)
class Verdict:
    level: str
    reason: str
    grounds: str = ""  # the figures of the deciding motif, beside the limits that they were held to


@dataclass(frozen=True)
class Assessment:
    experiment: Experiment
    factor: str  # from the sheet, or else from the experiment's name; empty if neither gives one
    top: MotifResult | None
    identities: list[Identity]  # of the first search's motifs
    verdict: Verdict

    @property
    def identity(self) -> Identity:
        """That of the top motif."""
        return next(iter(self.identities), Identity("unknown"))


def assess(study: Study, known_motifs: str | None) -> list[Assessment]:
    """`known_motifs` is the file that the searches matched with, if it was not JASPAR."""
    with messages.silenced():  # the searches have said how the file was read
        known = KnownMotifs.chosen(known_motifs, "any", not study.parameters["rna"])
    factors = Factors(known.collection if known else None)
    return [assessment(one, one.factor or factors.named_in(one.name), factors) for one in study.experiments]


def assessment(experiment: Experiment, factor: str, factors: Factors) -> Assessment:
    motifs = experiment.first.motifs
    identities = [factors.identity(factor, motif.matrix, motif.matches) for motif in motifs]
    judged = verdict(experiment, factor, identities, on_record=bool(factors.own(factor)))
    return Assessment(experiment, factor, next(iter(motifs), None), identities, judged)


def verdict(experiment: Experiment, factor: str, identities: list[Identity], on_record: bool = False) -> Verdict:
    """`identities` are those of the first search's motifs. `on_record` says that the factor has a known motif."""
    search = experiment.first
    if experiment.peaks == 0:
        return Verdict("Failed", "There are no peaks, so there was nothing to search.")
    if search.searched is None:
        return Verdict("Unclear", f"Nothing could be searched. {' '.join(search.run.warnings[-1:])}")
    doubts = _doubts(experiment)
    but = f" But {' and '.join(doubts)}." if doubts else ""
    found = [
        (rank, motif, one) for rank, (motif, one) in enumerate(zip(search.motifs, identities)) if motif.significant
    ]
    if not found:
        if search.motifs and search.motifs[0].log10_p is None:
            return Verdict("Unclear", "The search gave no p-values, so its motifs may be chance.")
        explained = any(one["row"]["reason"] != CHANCE for one in search.set_aside)
        nothing = (
            "No motif is left once composition and repeats are allowed for"
            if explained
            else "No motif stands out from chance"
        )
        if doubts:
            return Verdict("Probably failed", f"{nothing}, and {' and '.join(doubts)}.")
        if on_record:
            causes = "The data may be too weak, or the factor may bind through a partner."
            return Verdict("Unclear", f"{nothing}, although {factor} has a known motif. {causes}")
        return Verdict("Unclear", f"{nothing}. The protein may not bind a sequence itself.")
    judged = _by_own_motif(found, search, factor) or _by_top_motif(*found[0][1:], search, factor)
    return replace(judged, reason=judged.reason + but)


def _by_own_motif(
    found: Sequence[tuple[int, MotifResult, Identity]], search: SearchResult, factor: str
) -> Verdict | None:
    """None unless a significant motif is the factor's or its family's."""
    own = [entry for entry in found if entry[2].kind in ("factor", "family")]
    if not own:
        return None
    measured = _background(search) == "evidence"
    rank, motif, identity = next((entry for entry in own if measured or _carries(entry[1])), own[0])
    whose = f"the known motif of {factor}" if identity.kind == "factor" else f"a motif of {factor}'s family"
    what = f"{f'Motif {rank + 1}' if rank else 'The top motif'} is {whose}, {_shares(motif)}."
    if motif.name and not motif.match_family and identity.is_named_otherwise(motif.name):
        what += f" It is named after a look-alike, {motif.best_match}."
    grounds = "" if measured else _grounds(motif)
    if measured or _carries(motif):
        if rank == 0:
            return Verdict("Worked", what, grounds)
        return Verdict("Probably worked", f"{what} The top one is {_named(search.motifs[0])}.", grounds)
    if rank == 0 and _stands_alone(search):
        alone = "It is weak for a factor's own, but no other motif comes near it."
        return Verdict("Probably worked", f"{what} {alone}", grounds)
    few = "It explains too few peaks to prove binding. Open chromatin can hold a motif as often, without any ChIP."
    return Verdict("Unclear", f"{what} {few}", grounds)


def _by_top_motif(motif: MotifResult, identity: Identity, search: SearchResult, factor: str) -> Verdict:
    if identity.kind == "other":
        causes = "It may bind through a partner; or check the antibody and the sample's label."
        if _excess(motif.bound_share, motif) < ALONE_EXCESS:
            causes = f"That motif is weak, {_shares(motif)}, so check the antibody and the sample's label."
        return Verdict("Unclear", f"The top motif is {_named(motif)}, and none is {factor}'s. {causes}")
    if motif.repeat and not _at_summits(motif):
        return Verdict("Unclear", "The top motif is a repeat, as most of a genome has.")
    measured = _background(search) == "evidence"
    grounds = "" if measured else _grounds(motif)
    if (motif.log10_p or 0) <= MEASURED_LOG10_P if measured else _carries(motif):
        unknown = f" No known motif of {factor} is at hand to confirm it." if factor else ""
        where = "at the summits, " if _at_summits(motif) else ""
        return Verdict("Probably worked", f"A clear motif lies {where}{_shares(motif)}.{unknown}", grounds)
    weak = "" if measured else " Open chromatin can hold a motif as often."
    return Verdict("Unclear", f"The top motif is significant but weak, {_shares(motif)}.{weak}", grounds)


def _background(search: SearchResult) -> str:
    return search.searched["background"] if search.searched else ""


def _excess(share: float, motif: MotifResult) -> float:
    chance = motif.background_share
    return (share - chance) / max(1 - chance, 1e-9)


def _share_of_strongest(motif: MotifResult) -> float:
    """In the strongest fifth of the peaks; 0 if they have no scores."""
    by_rank = motif.by_rank
    strongest = by_rank["share"][: max(1, len(by_rank["share"]) // 5)] if by_rank["scored"] else [0]
    return sum(strongest) / len(strongest)


def _is_central(motif: MotifResult) -> bool:
    return (motif.centrality or 0) >= CENTRAL and float(motif.centrality_p_value or 1) <= CENTRAL_P


def _at_summits(motif: MotifResult) -> bool:
    share = max(motif.bound_share, _share_of_strongest(motif))
    return _is_central(motif) and _excess(share, motif) >= CENTRAL_EXCESS


def _grounds(motif: MotifResult) -> str:
    """What `_carries` weighed, in words."""

    def explained(share: float) -> str:
        return f"{int(100 * max(_excess(share, motif), 0) + 1e-9)}%"  # rounded down, so that a near miss shows as one

    figures = f"Beyond chance, {motif.id} explains {explained(motif.bound_share)} of the peaks"
    if not _is_central(motif):
        return (
            f"{figures}, and its AUROC is {motif.auroc or 0:.3f}. Its sites show no crowding at the summits, so it"
            f" needs {COMMON_EXCESS:.0%} and {COMMON_AUROC} to stand clear of the motifs that any open chromatin has."
        )
    if motif.by_rank["scored"]:
        figures += f", and {explained(_share_of_strongest(motif))} of the strongest fifth"
    return (
        f"{figures}. Its sites crowd at the summits, so it needs {CENTRAL_EXCESS:.0%}"
        f"{' of either' * motif.by_rank['scored']} to stand clear of the motifs that any open chromatin has."
    )


def _carries(motif: MotifResult) -> bool:
    """Whether the motif accounts for more of the peaks than any motif of mere open chromatin does."""
    common = _excess(motif.bound_share, motif) >= COMMON_EXCESS and (motif.auroc or 0) >= COMMON_AUROC
    return common or _at_summits(motif)


def _stands_alone(search: SearchResult) -> bool:
    motif, *others = search.motifs
    # Shuffles lack what all genomic sequence shares, so against them the motif must show something more.
    specific = (
        _background(search) != "shuffled"
        or (motif.auroc or 0) >= ALONE_AUROC
        or float(motif.centrality_p_value or 1) <= ALONE_CENTRAL_P
    )
    alone = all((motif.log10_p or 0) <= ALONE_RATIO * (other.log10_p or 0) for other in others)
    return specific and alone and _excess(motif.bound_share, motif) >= ALONE_EXCESS


def _doubts(experiment: Experiment) -> list[str]:
    quality = experiment.quality or {}
    doubts = []
    if quality.get("frip") is not None and quality["frip"] < LOW_FRIP:
        doubts.append(f"only {quality['frip']:.2%} of the reads lie in peaks")
    if quality and quality["peaks"] < FEW_PEAKS:
        doubts.append(f"there are only {quality['peaks']} peaks")
    return doubts


def _shares(motif: MotifResult) -> str:
    bound, others = (
        "under 1%" if 0 < share <= 0.005 else f"{share:.0%}" for share in (motif.bound_share, motif.background_share)
    )
    return f"in {bound} of the bound sequences and {others} of the others"


def _named(motif: MotifResult) -> str:
    if motif.repeat:
        return "a repeat"
    if motif.match_family:
        return f"like those of the {motif.match_family} family"
    return f"like that of {name}" if (name := motif.name) else "unlike any known one"
