"""A search as the page and the figures show it: a motif that fits the experiment's factor bears that factor's name.

Relatives' known motifs are nearly alike, so the best match of YY1's motif may be ZFP42. The tables of a search keep
that match, since they know nothing of the sample sheet.
"""

from dataclasses import replace

from chipmotif.known.identity import Factors, Identity
from chipmotif.results.model import MotifResult, SearchResult


def with_own_names(search: SearchResult, factor: str, factors: Factors) -> SearchResult:
    """Without a `factor`, one is looked for in the experiment's name."""
    factor = factor or factors.named_in(search.name)
    identities = [factors.identity(factor, motif.matrix, motif.matches) for motif in search.motifs]
    return replace(search, motifs=list(map(renamed, search.motifs, identities)))


def renamed(motif: MotifResult, identity: Identity) -> MotifResult:
    """The factor's known motif becomes the first match, with the factor under `own`. `best_match` stays as it is."""
    if identity.match is None or motif.may_be_chance:
        return motif
    own = identity.match
    tested = next((match for match in motif.matches if match.get("match_id") == own["match_id"]), None)
    matches = [{**(tested or own), "own": identity.factor}, *(match for match in motif.matches if match is not tested)]
    # A factor may bind a repeat, as GAF binds GAGAG, and then that is its motif and no artefact.
    return replace(motif, matches=matches, match_label=identity.label, match_family=None, repeat=False)


def is_own(motif: MotifResult) -> bool:
    return bool(motif.matches and motif.matches[0].get("own"))


def look_alike(motif: MotifResult) -> str | None:
    """The best match of a motif that bears its factor's name, if that match has another name."""
    differs = is_own(motif) and (motif.best_match or "").casefold() != motif.matches[0]["match"].casefold()
    return motif.best_match if differs else None
