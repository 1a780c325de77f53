"""Recognising, by a factor's name, the histone marks that cover broad domains."""

import re

# ENCODE's broad marks, and the others that spread over gene bodies or silenced domains. Acetylation, H3K4me2, H3K4me3
# and H2A.Z give narrow peaks, and H3K27M is a mutation.
_BROAD = re.compile(
    r"""
    (?<![a-z0-9])(anti|a|ab)?
    (   (h3(_?[123])?_?)?k_?(9|27|36|79)_?(me?_?[123]|me|(mono|di|tri)_?me(thyl[a-z]*)?)
    |   (h3_?)?k_?4_?(me?_?1|mono_?me(thyl[a-z]*)?)
    |   (h4_?)?k_?20_?(me?_?[123]|me|(mono|di|tri)_?me(thyl[a-z]*)?)
    |   (mono|di|tri)_?methyl[a-z]*_(histone_)?(h[34]_?)?(k|lys)_?(9|20|27|36|79)
    |   h2[ab]_?(k_?1[12][0-9]_?)?ub[a-z]*1? | ub?_?h2[ab]
    |   (gamma|g|y|γ)_?h2a_?[xv] | h2a_?x_?s139ph? | macro_?h2a[12]?
    |   h3f3[ab]
    )
    (?![a-z0-9])
    """,
    re.VERBOSE,
)


def is_broad(factor: str) -> bool:
    """Case and punctuation do not matter, and the mark may stand among other words, as in anti-H3K27me3_rep1."""
    return bool(_BROAD.search(re.sub(r"[\W_]+", "_", factor.lower())))


def broad_mark_warnings(factors: list[str]) -> list[str]:
    return [
        f"{factor!r} is a histone mark that covers broad domains, which chipmotif does not call. It is treated as"
        " narrow peaks, so a domain is cut into short pieces, and motifs found in them may mean little. Call domains"
        " with a broad peak caller, such as `macs3 callpeak --broad`."
        for factor in dict.fromkeys(factors)
        if is_broad(factor)
    ]
