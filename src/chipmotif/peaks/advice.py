"""Warnings about an experiment's libraries, from before its peaks are called."""

import itertools
from collections.abc import Sequence

import numpy as np

from chipmotif import messages
from chipmotif.reads.assays import assay_of
from chipmotif.reads.library import Library

_SHALLOW_CONTROL = 10  # from about this ratio of depths, a simulation can lose a fifth of the sites
_SHALLOW_IGG = 50  # an IgG control is sparse by nature, but from here a simulation can lose most sites


def warn_of_empty(chip: Sequence[Library], controls: Sequence[Library]) -> None:
    for role, libraries in (("ChIP", chip), ("control", controls)):
        for library in libraries:
            if not len(library):
                messages.warn(f"The {role} {library.name} is empty: {library.summary['empty_because']}.")
    if not any(map(len, controls)):
        messages.warn(
            "Without a control, the background is estimated from the ChIP within 10 kb, so artefacts may pass as peaks."
        )


def warn_of_copies(libraries: Sequence[Library]) -> None:
    for first, second in itertools.combinations(filter(len, libraries), 2):
        if np.array_equal(first.tags, second.tags):
            messages.warn(
                f"{first.name} and {second.name} hold the same reads. A replicate that is given twice overstates"
                " the peaks' significance, and a ChIP as its own control hides them."
            )


def warn_of_shallow_control(reads: int, control_reads: int, sparse: bool) -> None:
    if 0 < _SHALLOW_CONTROL * control_reads < reads:
        say = messages.note if sparse and reads <= _SHALLOW_IGG * control_reads else messages.warn
        say(
            f"The control has only {control_reads:,} fragments to the ChIP's {reads:,}, so it is"
            f" {reads / control_reads:,.0f} times shallower. It cannot tell weak sites from artefacts, so some will be"
            " missed. Pool several controls, or sequence it deeper."
        )


def suggest_assay(chip: Sequence[Library]) -> None:
    for library in chip:
        if assay_of(library.summary) == "chip" and (footprint := library.summary.get("footprint")):
            messages.warn(
                f"{library.name} looks like ChIP-exo or ChIP-nexus: its reads stack on single bases, and its strands"
                f" lie only {footprint} bp apart. If so, set `assay: chipexo`"
                " (--assay chipexo), which keeps the stacks as signal."
            )
