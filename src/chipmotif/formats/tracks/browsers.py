"""An IGV session, and a UCSC track hub with its bigBed files. All paths in them are relative."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple
from urllib.parse import quote
from xml.etree import ElementTree

from chipmotif.errors import PathLike
from chipmotif.formats import files

BedRow = tuple[str, int, int, str]  # the last holds all further columns, with tabs between them

_BED6 = """table bed6 "Regions" (
string chrom; "Chromosome"
uint chromStart; "Start"
uint chromEnd; "End"
string name; "Name"
uint score; "Score"
char[1] strand; "Strand"
)"""


class Track(NamedTuple):
    label: str
    path: str  # from the file that lists it
    is_shown: bool = True


def _one_line(text: str) -> str:
    return re.sub(r"[\s\x00-\x1f\ufffe\uffff]+", " ", text).strip()


def write_igv_session(path: PathLike, genome: str, tracks: Sequence[Track]) -> None:
    """`genome` is an assembly's name or the path of a FASTA."""
    session = ElementTree.Element("Session", genome=genome, version="8")
    resources = ElementTree.SubElement(session, "Resources")
    for track in tracks:
        ElementTree.SubElement(resources, "Resource", name=_one_line(track.label), path=track.path, relativePath="true")
    ElementTree.indent(session)
    files.write_text(path, ElementTree.tostring(session, "utf-8", xml_declaration=True).decode() + "\n")


def write_hub(path: PathLike, assembly: str, tracks: Sequence[Track]) -> None:
    """A hub in one file. UCSC demands an address, for which a reserved domain stands in."""
    title = "ChIP-seq signal, peaks and motif sites"
    hub = {"hub": "chipmotif", "shortLabel": "chipmotif", "longLabel": title, "useOneFile": "on"}
    stanzas = [hub | {"email": "nobody@example.org"}, {"genome": assembly}]
    for number, track in enumerate(tracks, 1):
        # UCSC puts labels into its pages as HTML, and a backslash at the end would continue the line.
        label, is_signal = re.sub(r'[<>&"\\]', "_", _one_line(track.label)), track.path.endswith(".bw")
        shown = ("full" if is_signal else "dense") if track.is_shown else "hide"
        stanza = {"track": f"track{number}", "shortLabel": label, "longLabel": label, "priority": str(number)}
        stanza |= {"type": "bigWig" if is_signal else "bigBed 6", "bigDataUrl": quote(track.path), "visibility": shown}
        stanzas.append(stanza | {"autoScale": "on", "alwaysZero": "on"} if is_signal else stanza)
    texts = ("".join(f"{key} {value}\n" for key, value in stanza.items()) for stanza in stanzas)
    files.write_text(path, "\n".join(texts))


def write_bigbed(path: PathLike, lengths: Mapping[str, int], rows: Iterable[BedRow]) -> bool:
    """Returns whether there are any rows. Without them the file is empty, since a bigBed needs one."""
    import pybigtools

    ordered = sorted(rows)
    with files.atomic_path(path) as partial:
        partial.touch()
        if ordered:
            used = {row[0]: lengths[row[0]] for row in ordered}
            pybigtools.open(str(partial), "w").write(used, iter(ordered), autosql=_BED6)
    return bool(ordered)
