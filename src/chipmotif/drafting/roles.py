"""Each library's assay, role, factor and replicate, from its antibody, its characteristics and its title."""

import re
from collections.abc import Sequence

from chipmotif.drafting import factors, words
from chipmotif.drafting.library import Library, Role, Row
from chipmotif.drafting.words import whole

_ASSAYS = {
    "cutandrun": whole(r"cut ?(?:&|and|n)? ?run"),
    "cutandtag": whole(r"cut ?(?:&|and|n)? ?tag"),
    "chipexo": whole("chip (?:exo|nexus)"),
    "chip": whole("chip(?: seq)?|chipmentation"),
}
# Submitters often file these under ChIP-Seq, for want of a better term.
_OTHER_ASSAY = whole(
    r"(?:[a-z]*rna|atac|dnase|dhs|faire|mnase|gro|pro|rip|clip|h?medip|drip|4c) seq|atac|hi chip|hi c|chia pet"
)
_VAGUE = ("", "other", "sra")
_NO_ANTIBODY = re.compile(r"(none|null|no|n/?\.?a\.?|not applicable|-+)(\W.*)?", re.IGNORECASE)
_CONTROL = whole("control|ctrl|mock|background|genomic")


def assay_of(library: Library) -> str:
    """The config's `assay`, or nothing if chipmotif does not analyse the library's."""
    title = re.sub(r"\[.*?\]", "", library.title)
    stated, titled = (
        next((name for name, form in _ASSAYS.items() if form.search(text)), "") for text in (library.strategy, title)
    )
    if _OTHER_ASSAY.search(title) and (not titled or "hichip" in words.key_of(title)):
        return ""
    if library.strategy.lower() in _VAGUE:
        return titled or ("" if library.strategy else "chip")
    return (titled or stated) if stated == "chip" else stated


def rows_of(libraries: Sequence[Library]) -> list[Row]:
    """The libraries are of one study, since each is read in the light of the others."""
    rows = [Row(library, assay=assay_of(library)) for library in libraries]
    guessed = []
    for row in rows:
        if not row.assay:
            row.left_out = "It is not ChIP-seq."
        elif stated := row.library.stated:
            row.role, row.factor = "chip" if stated.factor else "input", words.safe(stated.factor)
            row.replicate = words.safe(stated.replicate)
        else:
            guessed.append(row)
    any_antibody = any(factors.antibody_of(row.library) for row in guessed)
    for row in guessed:
        row.role, row.doubts = _role(row.library, any_antibody)
    titles = {row: words.folded(words.telling(row.library.title)) for row in guessed}
    of_cells = {word for row in guessed if row.role != "chip" for word in titles[row]}
    of_cells |= frozenset.intersection(*titles.values()) if len(titles) > 1 else set()
    for row in guessed:
        if row.role == "chip":
            row.factor, doubt = _factor(row.library, of_cells)
            row.doubts += filter(None, [doubt])
    _take_lone_tags_as_controls(guessed)
    for row in guessed:
        number, rest = words.replicate_in(row.library.title)
        stated_numbers = (text for key, text in row.library.traits.items() if "replicate" in key and "tech" not in key)
        row.replicate = number or "".join(re.findall(r"\d+", next(stated_numbers, ""))[:1])
        row.words = factors.without_factor(rest, row.factor)
    return rows


def _control_in(text: str) -> Role | None:
    return "input" if words.INPUT.search(text) else "mock" if words.MOCK.search(text) else None


def _role(library: Library, any_antibody: bool) -> tuple[Role, list[str]]:
    antibody = factors.antibody_of(library) or ""
    target = factors.in_antibody(antibody)
    # An antibody's own class is IgG too, so that word counts only where no target stands beside it.
    is_mock = words.MOCK.search(antibody) and not factors.is_known(target) and "anti-" not in antibody.lower()
    names_target = bool(target) and not (is_mock or _NO_ANTIBODY.fullmatch(antibody) or words.INPUT.search(antibody))
    by_antibody = None if names_target else _control_in(antibody)
    if by_title := _control_in(re.sub(r"\[.*?\]", "", library.title)):
        if names_target and words.key_of(target) in words.key_of(library.title) and by_title == "mock":
            return by_title, ["Its title says that it is a control, but it names an antibody too."]
        if names_target and by_title == "input":
            return by_title, ["Its title says that it is an input, but it names an antibody too."]
        return by_title, []
    if by_antibody:
        return by_antibody, []
    others = " ".join(
        text for key, text in library.traits.items() if not words.ANTIBODY_KEY.search(key) and len(text) < 60
    )
    if by_traits := _control_in(others):
        return (
            ("chip", ["It names an antibody, but is also described as a control."]) if names_target else (by_traits, [])
        )
    named = factors.special_in(library.title) or any(map(factors.is_known, factors.candidates_in(library.title)))
    if _NO_ANTIBODY.fullmatch(antibody) or (not antibody and any_antibody and not named):
        return "input", ["It is taken as an input only because it names no antibody."]
    if not names_target and not named and _CONTROL.search(library.title):
        return "mock", ["Its title may mean a control library, or a ChIP of untreated cells."]
    return "chip", []


def _factor(library: Library, of_cells: set[str]) -> tuple[str, str]:
    """The factor, and the doubt about it. `of_cells` holds the words of controls' titles, and those of every title."""
    target = factors.in_antibody(factors.antibody_of(library) or "") or factors.declared_in(library)
    special, candidates = factors.special_in(library.title), factors.candidates_in(library.title)
    known = list(filter(factors.is_known, candidates))
    if target and not factors.TAG.fullmatch(target):
        if factors.special_in(target) or words.key_of(target) in words.key_of(library.title):
            return target, ""
        if factors.is_known(target):
            return target, f"Its antibody is against {target}, but its title names {known[0]}." if known else ""
        if not (known or special) and (factors.is_symbol(target) or not candidates):
            described = " ".join(word for said in words.conditions_of(library).values() for word in said)
            is_confirmed = factors.declared_in(library) or words.key_of(target) in words.key_of(described)
            return target, "" if is_confirmed else "Nothing but its antibody's name confirms its factor."
    if special and not factors.TAG.fullmatch(target):
        return special, "Its antibody does not confirm its factor." * bool(target)
    if tagged := factors.tagged_in(library):
        is_sure = factors.TAG.fullmatch(target) and words.key_of(tagged) in words.key_of(library.title)
        return tagged, "" if is_sure else "Its factor is read from the name of a tagged protein."
    # Those words may name the factor after all, if there is only one, or each control is named after its ChIP.
    own = [word for word in candidates if word.lower() not in of_cells]
    if (
        not own
        and not known
        and (tag := target or next(iter(factors.TAG.findall(library.title)), ""))
        and not candidates[1:]
    ):
        return words.safe(tag), "The protein that carries the tag is not named."
    chosen = next(
        iter([word for word in own if word in known] or known or [special] * bool(special) or own or candidates), target
    )
    if not chosen:
        return "unknown", "Nothing names its factor."
    is_sure = own == known == [chosen]
    return words.safe(chosen), "" if is_sure else "Its factor is guessed from its title."


def _take_lone_tags_as_controls(rows: list[Row]) -> None:
    """Beside antibodies against the cells' own proteins, one against a tag that nothing carries is a mock ChIP."""
    chips = [row for row in rows if row.role == "chip"]
    tags = [row for row in chips if factors.TAG.fullmatch(row.factor)]
    if 2 * len(tags) < len(chips):
        for row in tags:
            row.doubts = [f"It is taken as a mock ChIP, since no protein is said to carry {row.factor}."]
            row.role, row.factor = "mock", ""
