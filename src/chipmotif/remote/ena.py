"""Run accessions, through the file report of the European Nucleotide Archive."""

import csv
from urllib.parse import urlencode

from chipmotif.errors import InputError, listed
from chipmotif.remote.addresses import RemoteFile, is_url, with_md5
from chipmotif.remote.connections import Refused
from chipmotif.remote.downloads import read_reply
from chipmotif.remote.listing import Listing, unexpected_reply
from chipmotif.remote.options import DownloadOptions
from chipmotif.remote.retries import keep_pace

_FIELDS = ("run_accession", "fastq_ftp", "fastq_md5", "fastq_bytes")
_REQUESTS_A_SECOND = 50  # ENA's limit


def list_run(run: str, options: DownloadOptions) -> Listing:
    """ENA has one file for single reads. For pairs it has RUN_1 and RUN_2, and RUN for reads without a mate."""
    found = _files(run, _report(run, options))
    if not found:
        remedy = "The run may be too new, or under controlled access. Get its reads another way, and give their path."
        raise InputError("ENA lists no FASTQ files for this run.", remedy, run)
    if len(found) == 1:
        return Listing(tuple(found), "fastq")
    by_name = {file.name: file for file in found}
    first, second, unpaired = (by_name.pop(f"{run}{end}.fastq.gz", None) for end in ("_1", "_2", ""))
    if by_name or not first or not second:
        cause = f"The run is neither single-end nor paired: ENA lists {listed(file.name for file in found)}."
        raise InputError(cause, "Give the URLs of the files that hold the genomic reads.", run)
    if unpaired is None:
        return Listing((first, second), "fastq")
    # A library is either single-end or paired, so only the larger of the two parts is used.
    if (unpaired.size or 0) > (first.size or 0) + (second.size or 0):
        return Listing((unpaired,), "fastq", warning="Most reads have no mate, so the pairs are left out.")
    return Listing((first, second), "fastq", warning=f"The reads without a mate ({unpaired.name}) are left out.")


def report(accession: str, options: DownloadOptions, more_fields: tuple[str, ...] = ()) -> list[dict[str, str]]:
    """A row for each public run of a study, a sample, an experiment or a run. A limit of 0 asks for them all."""
    fields = (*_FIELDS, *more_fields)
    query = urlencode({"accession": accession, "result": "read_run", "fields": ",".join(fields), "limit": 0}, safe=",")
    keep_pace(options.ena_url, _REQUESTS_A_SECOND)
    try:
        lines = read_reply(f"{options.ena_url.rstrip('/')}/filereport?{query}", options).replace("\r", "").split("\n")
    except Refused as refusal:
        if refusal.status != 400:  # ENA answers 400 to a malformed accession
            raise InputError(f"The query to ENA failed. {refusal}", "", accession) from None
        lines = []
    # ENA has changed the order of its columns over the years, so they are looked up by name.
    table = csv.DictReader(filter(None, lines), delimiter="\t", restval="", quoting=csv.QUOTE_NONE)
    if table.fieldnames and not set(_FIELDS) <= set(table.fieldnames):
        raise unexpected_reply("ENA", accession, "ena_url")
    return [{field: row.get(field, "") for field in fields} for row in table]


def _report(run: str, options: DownloadOptions) -> dict[str, str]:
    row = next((row for row in report(run, options) if row["run_accession"] == run), None)
    if row is None:
        raise InputError("ENA knows no public run of this name.", "Check the accession, and that it is released.", run)
    return row


def _files(run: str, row: dict[str, str]) -> list[RemoteFile]:
    places = [place for place in row["fastq_ftp"].split(";") if place]
    md5s, sizes = (row[key].split(";") if row[key] else [""] * len(places) for key in ("fastq_md5", "fastq_bytes"))
    if places and not len(places) == len(md5s) == len(sizes):
        raise unexpected_reply("ENA", run, "ena_url")
    # ENA's addresses have no scheme. It also serves them by HTTP, which passes more firewalls than FTP does.
    return [
        with_md5(place if is_url(place) else f"http://{place}", md5, int(size) if size.isdecimal() else None)
        for place, md5, size in zip(places, md5s, sizes)
    ]
