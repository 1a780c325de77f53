"""Which libraries are replicates, and the names of conditions and samples."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence

from chipmotif.drafting import words
from chipmotif.drafting.library import Row


def grouped(rows: Iterable[Row], key: Callable[[Row], Hashable]) -> list[list[Row]]:
    groups: dict[Hashable, list[Row]] = {}
    for row in rows:
        groups.setdefault(key(row), []).append(row)
    return list(groups.values())


def _titled(row: Row) -> Hashable:
    experiment = row.library.stated.experiment if row.library.stated else row.library.study
    return row.role, words.key_of(row.factor), tuple(word.lower() for word in row.words), experiment, row.assay


def _traits(row: Row) -> tuple[str, ...]:
    found = sorted(words.conditions_of(row.library).items())
    return tuple(word for _, said in found for word in words.without(said, row.factor))


def leave_out_merged(rows: Sequence[Row]) -> None:
    for group in grouped(rows, _titled):
        merged = [row for row in group if words.MERGED.search(row.library.title)]
        if len(merged) < len(group):
            for row in merged:
                row.left_out = row.left_out or "It is a merged copy of replicates that are listed too."


def _replicates(rows: Sequence[Row]) -> list[list[Row]]:
    """Titles that differ only in a replicate's number outweigh the characteristics, which may hold a date or an age."""
    experiments = []
    for group in grouped(rows, _titled):
        by_traits = grouped(group, lambda row: words.folded(_traits(row)))
        numbers = {row.replicate for row in group if words.names_replicate(row.library.title)}
        is_one = len(by_traits) > 1 and len(numbers) == len(group)
        for row in group if is_one and group[0].role == "chip" else []:
            row.doubts.append("Its title makes it a replicate of a library with other characteristics.")
        experiments += [group] if is_one else by_traits
    return experiments


def _distinguishing(descriptions: list[tuple[str, ...]]) -> list[str]:
    common = frozenset.intersection(*map(words.folded, descriptions))
    return [
        words.safe("_".join(dict.fromkeys(word for word in one if word.lower() not in common))) for one in descriptions
    ]


def _conditions(experiments: list[list[Row]]) -> list[str]:
    """The briefest description that tells the experiments apart."""
    firsts = [group[0] for group in experiments]
    options = (
        [row.words for row in firsts],
        [_traits(row) for row in firsts],
        [row.words + _traits(row) for row in firsts],
    )
    for labels in map(_distinguishing, options):
        if len({label.lower() for label in labels}) == len(labels):
            return labels
    suffixes = (row.library.stated.experiment if row.library.stated else row.library.accession for row in firsts)
    return [f"{label}_{words.safe(suffix)}".lstrip("_") for label, suffix in zip(labels, suffixes)]


def name_rows(rows: Sequence[Row]) -> None:
    taken: Counter[str] = Counter()
    for kin in grouped(rows, lambda row: (row.role, words.key_of(row.factor))):
        experiments = _replicates(kin)
        for group, condition in zip(experiments, _conditions(experiments)):
            _doubt_replicates(group, experiments)
            # Rows that share a name are files of one library.
            for library in grouped(group, lambda row: row.replicate if words.is_technical(row.library.title) else row):
                first = library[0]
                parts = [kin[0].factor or first.role, condition, first.replicate and f"rep{first.replicate}"]
                name = "_".join(filter(None, parts))
                taken[name.lower()] += 1
                while taken[name.lower()] > 1:
                    name = f"{name}_{taken[name.lower()]}"
                    taken[name.lower()] += 1
                for row in library:
                    row.name, row.factor, row.condition = name, kin[0].factor, condition if row.factor else ""


def _doubt_replicates(group: list[Row], experiments: list[list[Row]]) -> None:
    def undigited(row: Row) -> list[str]:
        return [stem for word in row.words + _traits(row) if (stem := word.lower().rstrip("0123456789"))]

    if group[0].role != "chip" or group[0].library.stated:
        return
    numbers = [row.replicate for row in group if not (row.left_out or words.is_technical(row.library.title))]
    doubt = ""
    if len(numbers) > 1 and ("" in numbers or len(set(numbers)) < len(numbers)):
        doubt = "It is taken as a replicate only because nothing tells it from the others."
    elif len(group) == 1 and any(one is not group and undigited(one[0]) == undigited(group[0]) for one in experiments):
        doubt = "It differs from another experiment only in a number, and may be its replicate."
    for row in group if doubt else []:
        row.doubts.append(doubt)
