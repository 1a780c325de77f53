"""A draft as a sheet, as a config, and as an account for the terminal."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

import yaml

from chipmotif.drafting import words
from chipmotif.drafting.design import Draft, peak_files
from chipmotif.drafting.experiments import grouped
from chipmotif.drafting.library import Row
from chipmotif.errors import counted
from chipmotif.formats.tables import format_cell
from chipmotif.remote.blacklists import BLACKLISTS
from chipmotif.remote.sources import is_accession, is_assembly

_SHEET_HEAD = """\
# Drafted from the archive's records. Compare each row with its title, above all where the column doubt has a reason.
# Rows with the same factor and condition are replicates. To use a comment, remove its # and its control's.
"""


def _plain(text: str) -> str:
    """An archive's text on one line. A spreadsheet may also start a cell at a comma, a semicolon or a quote."""
    text = " ".join("".join(letter if letter.isprintable() else " " for letter in text).replace('"', "'").split())
    return re.sub(r"([,;] ?)(?=[=+@-])", r"\1'", text)


def _cells(row: Row) -> dict[str, str]:
    library = row.library
    return {
        "sample": row.name or words.safe(library.accession),
        "factor": row.factor,
        "condition": row.condition,
        "control": ";".join(dict.fromkeys(control.name for control in row.controls)),
        "title": _plain(library.title or "; ".join(filter(None, library.traits.values()))),
        "doubt": " ".join([row.left_out, *row.doubts]).strip(),
        # Only accessions pass, so that a record cannot make a project read a path or an address.
        "reads": "" if row.peaks else ";".join(filter(is_accession, library.reads)),
        "peaks": row.peaks.accession if row.peaks and is_accession(row.peaks.accession) else "",
        "study": library.study if is_accession(library.study) else "",
    }


def sheet_text(draft: Draft) -> str:
    rows = sorted(draft.rows, key=lambda row: (bool(row.left_out), not row.assay, row.role != "chip", row.name.lower()))
    cells = list(map(_cells, rows))
    columns = [name for name in cells[0] if name != "peaks" or any(row.peaks for row in rows)]
    lines = [
        "#" * bool(row.left_out) + "\t".join(format_cell(one[name]) for name in columns)
        for row, one in zip(rows, cells)
    ]
    return _SHEET_HEAD + "\n".join(["\t".join(columns), *lines, ""])


def config_text(draft: Draft, downloads: Mapping[str, Any]) -> str:
    config: dict[str, Any] = {"genome": draft.genome, "samples": "samples.tsv", "assay": draft.assay}
    if draft.genome in BLACKLISTS:
        config["blacklist"] = "auto"
    if is_assembly(draft.genome):
        config["genes"] = "auto"
    if downloads:
        config["downloads"] = dict(downloads)
    head = "# Drafted by `chipmotif init --from`. chipmotif's config/README.md lists the other settings.\n\n"
    return head + yaml.safe_dump(config, sort_keys=False)


def account(draft: Draft) -> Iterator[str]:
    experiments = grouped((row for row in draft.used if row.role == "chip"), lambda row: (row.factor, row.condition))
    yield f"{counted(len(experiments), 'experiment')} on {draft.genome}{':' if experiments else '.'}"
    for rows in sorted(experiments, key=lambda rows: rows[0].name.lower()):
        controls = ", ".join(dict.fromkeys(control.name for row in rows for control in row.controls))
        reads = f"{counted(len({row.name for row in rows}), 'replicate')}, against {controls or 'no control'}"
        yield f"  {rows[0].factor} {rows[0].condition}".rstrip() + f": {'processed peaks' if rows[0].peaks else reads}"
    doubts = dict.fromkeys(doubt for row in draft.used for doubt in row.doubts)
    for doubt in doubts:
        yield f"Check {', '.join(dict.fromkeys(row.name for row in draft.used if doubt in row.doubts))}. {doubt}"
    for reason, count in Counter(row.left_out for row in draft.rows if row.left_out).items():
        yield f"Written as {'a comment' if count == 1 else 'comments'}: {counted(count, 'row')}. {reason}"
    if not experiments:
        yield "Nothing will run until you remove the # from the rows that you want."
        return
    sizes = [(row.peaks or row.library).size for row in draft.used]
    total = sum(filter(None, sizes)) / 1e6
    amount = f"{total / 1000:,.1f} GB" if total >= 1000 else f"{total:.1f} MB"
    if any(sizes):
        yield f"The download is {'at least' if None in sizes else 'about'} {amount}, without the genome."
    else:
        yield "The records do not give the size of the download."
    if any(peak_files(row) and not row.peaks for row in draft.used):
        yield "ENCODE's processed peaks give motifs far sooner. To take those, draft another project with --peaks."
