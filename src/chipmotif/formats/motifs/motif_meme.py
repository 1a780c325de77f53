"""Reading the text and the XML that MEME, STREME and DREME write."""

import re
from xml.etree import ElementTree

from chipmotif.errors import InputError, PathLike
from chipmotif.formats import tables
from chipmotif.formats.motifs.motif_drafts import KNOWN_FORMATS, Draft, Line, base_order


def read_meme_text(lines: list[Line], path: PathLike) -> list[Draft]:
    drafts: list[Draft] = []
    in_matrix = has_probabilities = False
    for line, text in lines:
        cells = text.split()
        if cells[0] == "MOTIF":
            name = "" if "=" in text else " ".join(cells[2:])
            drafts.append(Draft(line, cells[1] if len(cells) > 1 else f"motif{len(drafts) + 1}", name))
            in_matrix = has_probabilities = False
        elif drafts and (text.startswith("letter-probability") or (cells[0] == "log-odds" and not has_probabilities)):
            if not has_probabilities:  # MEME writes log odds first, and the probabilities replace them
                drafts[-1].rows, drafts[-1].first_negative = [], None
            stated = dict(re.findall(r"(\w+)\s*=\s*(\S+)", text))
            drafts[-1].state_size(stated.get("w"), stated.get("nsites"))
            in_matrix, has_probabilities = True, cells[0] != "log-odds"
        elif in_matrix and tables.number(cells[0]) is not None:
            drafts[-1].rows.append(drafts[-1].numbers(cells, path, line))
        elif not text.startswith("#"):
            in_matrix = False
    return drafts


def read_meme_xml(text: str, path: PathLike) -> tuple[list[Draft], str]:
    """The motifs, and the name of the format."""
    try:
        root = ElementTree.fromstring(text.lstrip())
    except ElementTree.ParseError as error:
        raise InputError("The XML is broken.", "Check that the file is whole.", path, error.position[0]) from None
    program = root.tag.upper()
    if program not in ("MEME", "STREME", "DREME"):
        raise InputError("This XML is not the output of MEME, STREME or DREME.", KNOWN_FORMATS, path)
    drafts = [_xml_motif(motif, number, path) for number, motif in enumerate(root.iterfind("motifs/motif"), 1)]
    return drafts, f"{program} XML"


def _xml_motif(motif: ElementTree.Element, number: int, path: PathLike) -> Draft:
    # Each program has its own attribute for the identifier that its text output shows.
    identifier = motif.get("name") or motif.get("seq") or motif.get("id") or f"motif{number}"
    draft = Draft(None, identifier, motif.get("alt", ""))
    n_sites = motif.get("sites") or motif.get("nsites") or motif.get("total_sites")
    draft.state_size(motif.get("width") or motif.get("length"), n_sites)
    positions = [{key: cell for key, cell in pos.items() if key != "i"} for pos in motif.iterfind("pos")]
    for array in motif.iterfind("probabilities/alphabet_matrix/alphabet_array"):
        positions.append({cell.get("letter_id", "").removeprefix("letter_"): cell.text or "" for cell in array})
    for position in positions:
        if (order := base_order(list(position))) is None:
            raise InputError(f"The letters of {draft.id!r} are not the four bases.", KNOWN_FORMATS, path)
        row = draft.numbers([cell.strip() for cell in position.values()], path, None)
        draft.rows.append([row[index] for index in order])
    return draft
