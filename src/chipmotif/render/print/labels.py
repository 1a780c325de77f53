"""What the figures write beside a motif."""

from chipmotif.results.model import Json, MotifResult
from chipmotif.results.own_names import is_own


def significance(motif: MotifResult) -> str:
    return f"p = {motif.p_value}{' (not significant)' * motif.may_be_chance}" if motif.p_value else "no p-value"


def close_match(motif: MotifResult) -> str | None:
    """Only a close match is named where its similarity is not shown. A key has no room for a family's members."""
    if not (motif.matches_closely or is_own(motif)):
        return None
    return f"the {motif.match_family} family" if motif.match_family else motif.name


def motif_label(motif: MotifResult) -> str:
    word = motif.consensus if motif.width <= 30 else f"({motif.width} positions)"
    like = f", {'of' if is_own(motif) else 'like'} {name}" if (name := close_match(motif)) else ""
    role = f" ({motif.role})" if motif.role else ""
    return f"{motif.id}{role} {word}{like}{', not significant' * motif.may_be_chance}"


def match_label(match: Json) -> str:
    name = match["match"] if match["match"] == match["match_id"] else f"{match['match']} ({match['match_id']})"
    return f"{name}, similarity {match['similarity']:.2f}"
