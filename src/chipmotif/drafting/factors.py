"""Which protein a library's antibody or title names."""

import functools
import re
from itertools import pairwise

from chipmotif.drafting import words
from chipmotif.drafting.library import Library
from chipmotif.drafting.words import whole
from chipmotif.formats.motifs.jaspar import jaspar_core
from chipmotif.known.identity import Factors

HISTONE = whole(
    r"(?:h[1-4][ab]?(?:\.\d)? )?k\d+ ?(?:me\d?|m\d|ac|ub\d?|cr|la)[a-z0-9]*|h[2-4][ab]?(?:\.\d)? ?[krst]\d+[a-z0-9]*"
    r"|(?:gamma|g|y|macro)? ?h2a ?[zxv](?:ac)?|h2[ab](?:ub\d?)?|h3(?:\.\d)?|h[34](?:ac)?|histone"
)
TAG = whole(r"\d?x?(?:flag|ha|v5|e?gfp|yfp|tap|ty1|halo|biotin|streptavidin|avi)|\d+x?myc|myc tag|9e10|ha?emagglutinin")
_POLYMERASE = whole(r"(?:rna )?(?:pol(?:ymerase)?|rnap) (?:ii|2)")
_ANTI = re.compile(r"(?<![A-Za-z])(?:anti(?!bod|ser|gen)[-_ ]*|α-)([\w.-]+)", re.IGNORECASE)
_PULLED = re.compile(r"(?:ChIP(?:-seq)?|immunoprecipitation) (?:for|against) ([\w.-]+)", re.IGNORECASE)
_NO_PROTEIN = whole(
    r"anti|antibod\w+|antiserum|serum|rabbit|mouse|goat|rat|sheep|guinea|pig|human|(?:poly|mono)clonal|[mp]?ab|igg"
    r"|chip|ip|grade|purified|lab|generated|custom|home ?made|house|in|from|to|against|the|a|an|of|total|cat\w*|lot|no"
    r"|abcam|bethyl|santa|cruz|santacruz|millipore|upstate|sigma|cell|signall?ing|cst|active|motif|diagenode|invitrogen"
    r"|protein|[nc] term(?:inal|inus)?|[a-z]|in house|pmid"
    r"|bd|biotech\w*|technolog\w+|[a-z]{0,3}(?:[-#]\d{3}|\d{4}|\d{3}-\d)[-\w]*|\d.*"
)
_PERTURBED = whole(
    r"ko|cko|kd|null|het|off|knock\w+|mut\w*|delta|deleted|depleted|deficient|oe|rnai|s[hi]rna|inhibitor"
)
_PERTURBING = whole("sh|si|sg|delta")
_SYMBOL = re.compile(r"[A-Za-z]{2,5}\d{1,3}[A-Za-z]?\d?|[A-Z]{3,6}")


@functools.cache
def _known() -> Factors:
    return Factors(jaspar_core())


def is_known(name: str) -> bool:
    return bool(_known().named_in(name.replace(".", "")))


def is_symbol(name: str) -> bool:
    """Whether the name is written as genes' are."""
    return bool(_SYMBOL.fullmatch(name))


def antibody_of(library: Library) -> str | None:
    """None if the record has no such characteristic."""
    texts = [
        text
        for key, text in library.traits.items()
        if words.ANTIBODY_KEY.search(key) and not words.SUPPLY_KEY.search(key)
    ]
    return "; ".join(filter(None, texts)) if texts else None


def special_in(text: str) -> str:
    """A histone or the polymerase, whose names have many spellings."""
    if found := HISTONE.search(re.sub(r"(?i)histone[-_ ]+(?=h\d)|histone (?=deacet|demeth|methylt|acetylt)", "", text)):
        return words.safe(found[0])
    return "PolII" if _POLYMERASE.search(text) else ""


def without_factor(title: str, factor: str) -> tuple[str, ...]:
    return words.without(words.telling(_POLYMERASE.sub("PolII", title)), factor)


def in_antibody(text: str) -> str:
    """Suppliers and catalogue numbers mostly follow the target, in brackets or after a comma."""
    head = re.split(r"[(\[;,]", text)[0]
    if name := special_in(head):
        return name
    for part in (*_ANTI.findall(text), _ANTI.sub(r" \1", head)):
        for word in re.findall(r"[^\W_][\w.-]*", part):
            if tag := TAG.fullmatch(word.partition("-")[0]):  # what follows may be the beads
                return tag[0]
            if not _NO_PROTEIN.fullmatch(word) or TAG.fullmatch(word) or is_known(word):
                return words.safe(word)
    return special_in(text)


def declared_in(library: Library) -> str:
    """A target that a phrase names outright, such as `anti-X` or `ChIP for X`."""
    texts = [library.title.replace("_", " "), *library.traits.values()]
    found = _ANTI.search(texts[0]) or next(filter(None, map(_PULLED.search, texts)), None)
    return words.safe(found[1]) if found else ""


def tagged_in(library: Library) -> str:
    """The protein that is joined to a tag, as in Scc2-3xFLAG or HA-SOX2."""
    for text in (library.title, *(text for key, text in library.traits.items() if not words.ANTIBODY_KEY.search(key))):
        text = re.sub(r"(?<=[a-z0-9])(?=FLAG|GFP)(?<![0-9]x)(?<!e)(?<!-\d)", "-", text)
        for joined in re.findall(r"[A-Za-z0-9]+(?:(?:-|::)[A-Za-z0-9]+)+", text):
            parts = re.split("-|::", joined)
            tags = [place for place, part in enumerate(parts) if TAG.fullmatch(part)]
            names = [
                place for place, part in enumerate(parts) if place not in tags and (is_symbol(part) or is_known(part))
            ]
            if tags and names:  # a promoter may come before the protein
                return parts[min(names, key=lambda place: abs(place - tags[0]))]
    return ""


def candidates_in(title: str) -> list[str]:
    """The title's words that may be its target, with known factors first. A gene that was knocked out is none."""
    rest = words.replicate_in(title)[1]
    found = list(words.telling(re.split(" (?:in|on|from) ", rest)[0]) or words.telling(rest))  # the cells follow these
    pairs = [
        f"{one}-{two}"
        for one, two in pairwise(found)
        if f"{one}-{two}" in title and (is_known(one + two) or (is_symbol(one) and len(two) == 1 and two.isdigit()))
    ]
    free = [
        word
        for before, word, after in zip(["", *found], found, [*found[1:], ""])
        if not (_PERTURBING.fullmatch(before) or _PERTURBED.fullmatch(after) or TAG.fullmatch(word))
    ]
    ordered = [*pairs, *filter(is_known, free), *filter(_SYMBOL.fullmatch, free), *free]
    return [word for word in dict.fromkeys(ordered) if not any(word in pair.split("-") for pair in pairs)]
