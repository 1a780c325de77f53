"""The table of what a project downloaded, and its comparison with that of an earlier run."""

from collections.abc import Mapping, Sequence
from typing import Any

from chipmotif.errors import InputError, PathLike, listed
from chipmotif.formats import files, tables
from chipmotif.remote.addresses import shown
from chipmotif.remote.downloads import cached_path
from chipmotif.remote.listing import Listing
from chipmotif.remote.sources import Source

_COLUMNS = ("accession", "address", "size", "checksum", "part_of")


def entries(source: Source, listing: Listing) -> list[dict[str, Any]]:
    """One for each cached file. A checksum that came with the listing has been verified, so it is not taken again."""
    return [
        {
            "accession": None if source.kind == "url" else source.text,
            "address": shown(file.url),
            "size": cached_path(file).stat().st_size,
            "checksum": file.checksum or f"sha256={files.checksum(cached_path(file))}",
        }
        for file in listing.files
    ]


def write_ledger(path: PathLike, records: Sequence[PathLike], wholes: Mapping[str, str], earlier: str | None) -> None:
    """`records` hold `entries`, and `wholes` gives the sample or experiment that the sheet named in a run's place."""
    found = {(one["address"], one["checksum"]): one for record in records for one in files.read_json(record)}
    rows = [{**one, "part_of": wholes.get(one["accession"])} for _, one in sorted(found.items())]
    if earlier:
        _require_same(rows, earlier)
    files.write_text(path, tables.table_of(_COLUMNS, rows))


def _require_same(rows: list[dict[str, Any]], earlier: str) -> None:
    """Only content counts, so that a mirror may serve the files."""
    table = tables.read_table(earlier)
    if table is None:
        raise InputError("The table is empty.", "Give the results/sources.tsv of an earlier run.", earlier)
    then = dict(zip(table.column("checksum"), table.column("address")))
    now = {row["checksum"]: row["address"] for row in rows}
    if differing := sorted({(then | now)[checksum] for checksum in then.keys() ^ now.keys()}):
        cause = f"These files have changed, come or gone since that run: {listed(differing)}."
        raise InputError(cause, "To accept the change, leave out downloads.same_as.", earlier)
