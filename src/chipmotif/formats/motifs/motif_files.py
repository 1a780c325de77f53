"""Reading a motif file, whose format is recognised by its content.

Bio.motifs is not used: it rounds MEME's probabilities to whole counts, silently drops a short row, and reads neither
UniPROBE nor STREME's XML.
"""

import re
from pathlib import Path

from chipmotif import messages
from chipmotif.errors import InputError, PathLike, counted, listed
from chipmotif.formats import files
from chipmotif.formats.motifs.motif_drafts import KNOWN_FORMATS, Draft, Line, base_order, finished, resembles_weights
from chipmotif.formats.motifs.motif_grids import read_grids
from chipmotif.formats.motifs.motif_meme import read_meme_text, read_meme_xml
from chipmotif.model.motif import Motif


def read_motifs(path: PathLike) -> list[Motif]:
    """The motifs of a file in any known format. A note says which format it was, and what its numbers were."""
    motifs, description = read_described_motifs(path)
    if motifs:
        messages.note(description)
    return motifs


def read_described_motifs(path: PathLike) -> tuple[list[Motif], str]:
    """As `read_motifs`, for a caller that gives the note only once its other inputs have passed their checks."""
    drafts, format_name = _drafts(files.read_text(path), path)
    read = [finished(draft, path) for draft in drafts]
    name = Path(path).name
    kinds = " and ".join(dict.fromkeys(kind for _, kind in read))
    description = f"{name} is read as {format_name}: {counted(len(read), 'motif')}, given as {kinds}."
    if doubtful := [draft.id for draft in drafts if resembles_weights(draft)]:
        messages.warn(
            f"{name}: the positions of {listed(doubtful)} have very unequal totals. The numbers are read as counts."
            " If they are scores or energies, give the counts or probabilities instead."
        )
    return [motif for motif, _ in read], description


def _drafts(content: str, path: PathLike) -> tuple[list[Draft], str]:
    if content.lstrip().startswith("<"):
        return read_meme_xml(content, path)
    lines = [(n, text.strip()) for n, text in enumerate(content.split("\n"), 1) if text.strip()]
    if {text.split()[0] for _, text in lines} & {"MEME", "MOTIF"}:
        return read_meme_text(lines, path), "MEME text"
    # In UniPROBE's files, PO is followed by the numbers of the positions.
    if headers := [text for _, text in lines if re.match(r"P[0O]($|\s+[^\s\d])", text)]:
        if other := [line for line, text in lines if text.startswith(">")]:
            raise InputError("The file mixes TRANSFAC with another format.", "Keep one format a file.", path, other[0])
        return _transfac(lines, path), "SwissRegulon" if "cons" in headers[0].split() else "TRANSFAC"
    return read_grids(lines, path)


def _transfac(lines: list[Line], path: PathLike) -> list[Draft]:
    drafts: list[Draft] = []
    labels: dict[str, str] = {}
    draft, order = None, [0, 1, 2, 3]
    for line, text in [*lines, (0, "//")]:
        key, *cells = text.split()
        if draft and (key == "//" or key in ("P0", "PO") or (key in ("AC", "ID") and key in labels)):
            draft.id = labels.get("AC") or labels.get("ID") or labels.get("NA") or f"motif{len(drafts) + 1}"
            draft.name = labels.get("NA") or labels.get("ID", "")
            drafts.append(draft)
            draft, labels = None, {}
        if key == "//":
            labels = {}
        elif key in ("P0", "PO"):
            # SwissRegulon adds two columns, for the consensus and the information.
            stated = base_order("".join(cells[:4] if len("".join(cells[4:5])) > 1 else cells) or "ACGT")
            if stated is None:
                raise InputError("The matrix's columns are not the four bases.", KNOWN_FORMATS, path, line)
            draft, order = Draft(line, ""), stated
        elif key.isdigit() and draft:
            row = draft.numbers(cells[:4], path, line)
            draft.rows.append([row[index] for index in order] if len(row) == 4 else row)
        elif cells:
            labels.setdefault(key, " ".join(cells))
    return drafts
