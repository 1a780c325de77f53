"""Taking titles and characteristics apart. Only letters, digits and dots survive, so a word is safe in any name."""

import re
import unicodedata

from chipmotif.drafting.library import Library


def whole(pattern: str) -> re.Pattern[str]:
    """As `\\b`, except that an underscore separates words. A blank in `pattern` stands for any separator, or none."""
    return re.compile(f"(?<![a-z0-9])(?:{pattern.replace(' ', '[-_ .]?')})(?![a-z0-9])", re.IGNORECASE)


INPUT = whole(r"(?<!low.)(?:chip)?(?:inputs?|inpt?|wce)(?:dna)?(\d?)|whole cell extract|non immunoprecipitated")
MOCK = whole(r"[rmg]?igg(\d?)|no (?:antibody|ab|tag)|untagged|beads only|pre immune|mock (?:ch)?ip")
MERGED = whole("merged?|pooled|combined")
ANTIBODY_KEY = re.compile(r"antibod|^(chip|ip|chip_?seq)?_?(target|factor|protein|epitope|ab)(_name)?$|^(ch)?ip$")
SUPPLY_KEY = re.compile(r"vendor|catalog|cat[._#]|cat$|(^|_)lot|manufact|supplier|company|provider|amount|batch")

_TECHNICAL = whole(r"tech(?:nical)? (?:rep(?:licate)?)? \d+|(?:lane|run) \d+")
_REPLICATE = re.compile(
    r"(?i:(?:bio(?:logical)?[-_ ]?)?rep(?:l|licate|eat)?)[-_ .#]*(\d+[A-Da-d]?|[A-D]|I+)(?![A-Za-z0-9])"
    r"|(?:#|(?<![A-Za-z0-9])(?:[Bb]?[Rr]|[Ee]xp))(\d)(?![A-Za-z0-9])"
)
_LAST_DIGIT = re.compile(r"([A-Za-z0-9]+)[-_ ]+(\d)$")
_COUNTED = whole(r"days?|d|hours?|weeks?|stage|time|passage|clone|patient|donor|cycle|zt|ct|\d+")
_FILLER = whole(
    r"chip(?:seq)?|seq|ip|immunoprecipitat\w+|dna|anti|antibody|chromatin|sample|library|sequencing|cells?|all"
    r"|replicates?|biological|in|of|on|for|from|with|the|and"
)
_NO_CONDITION_KEY = re.compile(r"replicate|^rep$|barcode|index|passage|cell_number|library|sample_type|molecule|assay")
_GREEK = str.maketrans(
    {"α": "a", "β": "b", "γ": "g", "κ": "k", "Δ": "delta", "∆": "delta", "δ": "d", "µ": "u", "μ": "u"}
)


def _with_signs_spelt(text: str) -> str:
    """A sign may be all that tells two conditions apart, as in dox+ and dox-. The other hyphens become blanks."""
    text = unicodedata.normalize("NFKD", text.translate(_GREEK).replace("\u2212", "-"))
    for sign, word in (("-/-", " null "), ("+/-", " het "), ("+/+", " WT "), ("+", "plus ")):
        text = text.replace(sign, word)
    return re.sub(r"(?<=[A-Za-z0-9])-(?![A-Za-z0-9])|(?<![A-Za-z0-9])-(?=[A-Za-z])", "minus ", text).replace("-", " ")


def split(text: str) -> list[str]:
    return re.findall(r"[A-Za-z0-9]+(?:\.\d+)?", _with_signs_spelt(text))


def key_of(text: str) -> str:
    """What is left to compare if case and punctuation do not matter."""
    return re.sub(r"[^a-z0-9]", "", text.translate(_GREEK).lower())


def safe(text: str) -> str:
    return re.sub(r"[^A-Za-z0-9.-]+", "_", text.translate(_GREEK))[:60].strip("_.-")


def replicate_in(title: str) -> tuple[str, str]:
    """The replicate's number, and the rest of the title."""
    title = _TECHNICAL.sub(" ", re.sub(r"^\d+_", "", _with_signs_spelt(title))).strip(" _()")
    if found := _REPLICATE.search(title):
        return found[1] or found[2], _REPLICATE.sub(" ", title)
    if (found := _LAST_DIGIT.search(title)) and not _COUNTED.fullmatch(found[1]):
        return found[2], title[: found.end(1)]
    found = INPUT.search(title) or MOCK.search(title)
    return (found and found[1]) or "", title


def names_replicate(title: str) -> bool:
    return bool(_REPLICATE.search(title))


def is_technical(title: str) -> bool:
    return bool(_TECHNICAL.search(title))


def telling(text: str) -> tuple[str, ...]:
    """The words that may tell a condition: none that gives a role or a replicate."""
    text = _with_signs_spelt(text)
    for pattern in (_REPLICATE, INPUT, MOCK, MERGED):
        text = pattern.sub(" ", text)
    return tuple(word for word in split(text) if not _FILLER.fullmatch(word))


def without(words: tuple[str, ...], name: str) -> tuple[str, ...]:
    """The words without one mention of `name`, which may be spelt in several, as Pol II is."""
    for start in range(len(words)):
        for end in range(start + 1, min(start + 3, len(words)) + 1):
            if key_of("".join(words[start:end])) == key_of(name):
                return words[:start] + words[end:]
    return words


def folded(words: tuple[str, ...]) -> frozenset[str]:
    return frozenset(word.lower() for word in words)


def conditions_of(library: Library) -> dict[str, tuple[str, ...]]:
    """The words of each characteristic that describes the cells and their treatment."""
    return {
        key: words
        for key, text in library.traits.items()
        if not any(pattern.search(key) for pattern in (ANTIBODY_KEY, SUPPLY_KEY, _NO_CONDITION_KEY))
        and (words := telling(text))
    }
