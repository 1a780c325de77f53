"""The libraries behind accessions, and behind the tables that the archives export."""

import csv
import io
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from chipmotif import messages
from chipmotif.drafting import from_encode, from_geo, from_runs
from chipmotif.drafting.library import Library
from chipmotif.drafting.roles import assay_of
from chipmotif.errors import InputError
from chipmotif.formats import files
from chipmotif.remote import ena, encode, geo
from chipmotif.remote.listing import unexpected_reply
from chipmotif.remote.options import DownloadOptions
from chipmotif.remote.sources import is_accession

_TABLES = "ENA's file report, SRA's Run Selector table, GEO's SOFT file of samples or ENCODE's metadata.tsv"


def libraries_of(sources: Sequence[str], options: DownloadOptions) -> list[Library]:
    """A library that several sources hold counts once, and runs that were named one by one are joined."""
    found: dict[str, Library] = {}
    seen: set[str] = set()
    for source in sources:
        for one in _asked(source.upper(), options) if is_accession(source) else _read(source):
            earlier = found.get(one.accession)
            if earlier and seen.isdisjoint(one.reads):
                size = earlier.size + one.size if earlier.size and one.size else None
                found[one.accession] = replace(earlier, reads=earlier.reads + one.reads, size=size)
            elif earlier and set(one.reads) > set(earlier.reads):
                found[one.accession] = one
            elif one.stated or seen.isdisjoint(one.reads):
                found.setdefault(one.accession, one)
            seen.update(one.reads)
    return list(found.values())


def _read(path: str) -> list[Library]:
    if re.fullmatch(r"[A-Za-z-]+\d\w*", path) and any(files.problems_with([path])):
        remedy = f"Give an accession such as GSE11431, PRJNA471802 or ENCSR644VYX, or {_TABLES}."
        raise InputError("This is neither a file nor an accession of GEO, SRA, ENA or ENCODE.", remedy, path)
    text = files.read_text(path).strip()
    header = text.partition("\n")[0]
    if header.startswith("^"):
        libraries = from_geo.libraries_in(geo.samples_in(text))
    else:
        reader = from_encode if "File accession" in header and "Experiment accession" in header else from_runs
        libraries = reader.libraries_in(_rows(text, "\t" in header, path))
    if not libraries:
        raise InputError("The file lists no runs, samples or experiments.", f"Give {_TABLES}.", path)
    return libraries


def _rows(text: str, has_tabs: bool, path: str) -> list[dict[str, str]]:
    """The header alone tells the separator, since the cells are full of commas and semicolons."""
    layout: dict[str, Any] = {"delimiter": "\t", "quoting": csv.QUOTE_NONE} if has_tabs else {}
    try:
        header, *rows = [*csv.reader(io.StringIO(text), **layout)] or [[]]
    except csv.Error as error:
        raise InputError(f"This is not a table ({error}).", f"Give {_TABLES}.", path) from None
    return [dict(zip(header, (cell.strip() for cell in cells + [""] * len(header)))) for cells in rows if any(cells)]


def _asked(accession: str, options: DownloadOptions) -> list[Library]:
    if accession.startswith("ENCFF"):
        raise InputError("This names a single file.", "Give its experiment (ENCSR).", accession)
    if accession.startswith("ENCSR"):
        return _of_encode(accession, options)
    if accession.startswith("GS"):
        series = accession if accession.startswith("GSE") else ""
        libraries = from_geo.libraries_in(geo.samples_of(accession, options), series)
        with messages.progress(accession, len(libraries)) as advance:
            for index, one in enumerate(libraries):
                libraries[index] = _with_runs(one, options) if assay_of(one) else one
                advance(index + 1)
        return libraries
    return _of_ena(accession, options)


def _of_encode(accession: str, options: DownloadOptions) -> list[Library]:
    try:
        experiment = encode.experiment(accession, options)
        controls = [encode.experiment(one, options) for one in from_encode.controls_of(experiment)]
        return [library for one in (experiment, *controls) for library in from_encode.libraries_of(one)]
    except (KeyError, AttributeError, TypeError):
        raise unexpected_reply("ENCODE", accession, "encode_url") from None


def _with_runs(library: Library, options: DownloadOptions) -> Library:
    runs = from_runs.libraries_in(row for experiment in library.reads for row in ena.report(experiment, options))
    size = None if any(one.size is None for one in runs) else sum(one.size or 0 for one in runs)
    return replace(library, reads=tuple(run for one in runs for run in one.reads), size=size)


def _of_ena(accession: str, options: DownloadOptions) -> list[Library]:
    """ENA's report has no antibodies, so a study that came through GEO takes its characteristics from there."""
    rows = ena.report(accession, options, from_runs.ENA_FIELDS)
    if not (libraries := from_runs.libraries_in(rows)):
        remedy = "It may be private, withdrawn or mistyped. For a project that only groups others, give one of those."
        raise InputError("ENA knows no public runs under this name.", remedy, accession)
    described: dict[str, Library] = {}
    for series in sorted({row["study_alias"] for row in rows if re.fullmatch(r"GSE\d+", row["study_alias"])}):
        samples = from_geo.libraries_in(geo.samples_of(series, options))
        described |= {experiment: one for one in samples for experiment in one.reads}
    return [
        replace(one, title=sample.title, traits=sample.traits) if (sample := described.get(one.accession)) else one
        for one in libraries
    ]
