"""The motifs that a method found and the vetting did not list. They get no names, since they are no factor's."""

from collections import Counter

from chipmotif.discovery.description import Described
from chipmotif.formats.motifs import motif_export
from chipmotif.formats.tables import table_of
from chipmotif.matrices.scanning import UNIFORM
from chipmotif.model.search_input import SearchInput
from chipmotif.results.model import COMPOSITION, EARLIER, REPEAT, Json

COLUMNS = ("id", "consensus", "width", "reason", "explained_by", "search_p_value", "bound_share", "background_share")
_EXPLANATIONS = {
    COMPOSITION: "base composition",
    REPEAT: "a repeat",
    EARLIER: "an earlier motif",
}


def aside_id(index: int) -> str:
    return f"aside{index + 1}"


def _row(entry: Described) -> Json:
    row, vetted = entry.result.row, entry.vetted
    row |= {"reason": vetted.reason, "explained_by": vetted.explained_by or None, "search_p_value": row["p_value"]}
    return {name: row[name] for name in COLUMNS}


def summary(entries: list[Described]) -> str:
    """A sentence on those that the method called significant, or nothing if there are none."""
    counts = Counter(entry.vetted.reason for entry in entries)
    parts = [f"{counts[reason]} explained by {text}" for reason, text in _EXPLANATIONS.items() if counts[reason]]
    return f"Motifs set aside, in set_aside.tsv: {', '.join(parts)}." if parts else ""


def files(entries: list[Described], data: SearchInput | None, rna: bool) -> dict[str, str]:
    rows = [_row(entry) for entry in entries]
    motifs = [entry.motif for entry in entries]
    background = UNIFORM if data is None else data.base_frequencies()
    return {
        "set_aside.tsv": table_of(COLUMNS, rows),
        "set_aside.meme": motif_export.meme_text(motifs, ["1"] * len(motifs), background, rna),
    }


def details(entries: list[Described]) -> list[Json]:
    return [{"row": _row(entry), "matrix": entry.motif.matrix.round(3).tolist()} for entry in entries]
