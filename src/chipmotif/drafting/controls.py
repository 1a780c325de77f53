"""Choosing each ChIP's control. A choice that the records do not force is marked."""

from collections.abc import Sequence
from dataclasses import dataclass

from chipmotif.drafting import words
from chipmotif.drafting.library import Row, Stated


@dataclass(frozen=True)
class _Description:
    title: frozenset[str]
    traits: dict[str, frozenset[str]]
    factor: frozenset[str]

    @classmethod
    def of(cls, row: Row) -> "_Description":
        traits = {key: words.folded(found) for key, found in words.conditions_of(row.library).items()}
        factor = words.folded((*words.split(row.factor), words.key_of(row.factor)))
        return cls(words.folded(row.words) | factor - {""}, traits, factor)


def choose_controls(rows: Sequence[Row]) -> None:
    chips = [row for row in rows if row.role == "chip"]
    controls = [row for row in rows if row.role != "chip" and not row.left_out]
    described = {row: _Description.of(row) for row in rows}
    of_chips = frozenset(word for row in chips for word in described[row].title)
    for chip in chips:
        if chip.library.stated:
            _follow_links(chip, chip.library.stated, controls)
            continue
        usable = [
            row
            for row in controls
            if row.assay == chip.assay and not row.library.stated and not _other_cells(described[chip], described[row])
        ]
        if own := [row for row in usable if row.library.study == chip.library.study]:
            _choose(chip, own, described, of_chips)
        elif usable:
            _choose(chip, usable, described, of_chips)
            chip.doubts.append("Its control is from another study.")
        else:
            chip.doubts.append("No control was found for it.")


def _other_cells(chip: _Description, control: _Description) -> bool:
    """Another cell line has other copy numbers, so its control would do more harm than none."""
    ours, theirs = (one.traits.get("cell_line") for one in (chip, control))
    return bool(ours and theirs and ours.isdisjoint(theirs))


def _follow_links(chip: Row, stated: Stated, controls: list[Row]) -> None:
    linked = set(stated.controls)
    # A link to a file decides for the file's whole library.
    chip.controls = [
        row for row in controls if row.library.stated and linked & {row.library.stated.experiment, *row.library.reads}
    ]
    if not chip.controls:
        chip.doubts.append("ENCODE's record links it to no control with reads.")
    elif len({row.library.study for row in chip.controls} & linked) > 1:
        chip.doubts.append("ENCODE lists several possible controls, which are pooled.")


def _compared(chip: _Description, control: _Description, of_chips: frozenset[str]) -> tuple[int, int]:
    """How much speaks against the pair, and how much for it.

    A word of the control's title speaks against it if another ChIP has that word and this one does not.
    """
    said = chip.title.union(*chip.traits.values())
    stems = {word.rstrip("0123456789") for word in chip.title}  # a replicate's number may end a word
    against, shared = len((control.title & of_chips) - said), len(control.title & (said | stems))
    for key in chip.traits.keys() & control.traits.keys():
        ours, theirs = chip.traits[key], control.traits[key]
        against += bool((ours ^ theirs) - chip.factor)
        shared += ours == theirs
    return against, shared


def _choose(chip: Row, controls: list[Row], described: dict[Row, _Description], of_chips: frozenset[str]) -> None:
    fits = {row: _compared(described[chip], described[row], of_chips) for row in controls}
    ranks = {
        row: (against, row.role != "input" or bool(row.doubts), bool(row.doubts), -shared)
        for row, (against, shared) in fits.items()
    }
    least = min(ranks.values())
    best = [row for row in controls if ranks[row] == least]
    if least[0]:
        chip.doubts.append("No control is described as it is, so the nearest is taken.")
    elif any(described[row] != described[best[0]] for row in best):
        chip.doubts.append("Controls that are described differently fit it equally well.")
    elif (described[best[0]].title - of_chips) and any(
        described[row].title != described[best[0]].title for row in controls if row.role == best[0].role
    ):
        chip.doubts.append("Its control's title has words that no ChIP's has.")
    fewest = min(len(described[row].title) for row in best)  # the plainest title is the likeliest to serve all
    best = [row for row in best if len(described[row].title) == fewest]
    chip.controls = [row for row in best if row.replicate and row.replicate == chip.replicate] or best
    if any(row.doubts for row in chip.controls):
        chip.doubts.append("Its control may be no control.")
