"""Series and samples of the Gene Expression Omnibus, in its text format SOFT."""

import re
from urllib.parse import urlencode

from chipmotif.errors import InputError
from chipmotif.remote.connections import Refused
from chipmotif.remote.downloads import read_reply
from chipmotif.remote.listing import unexpected_reply
from chipmotif.remote.options import DownloadOptions
from chipmotif.remote.retries import keep_pace

Record = dict[str, list[str]]  # the values of each `!Sample_` line, by the rest of its label

_REQUESTS_A_SECOND = 3  # NCBI's limit without an API key
# GEO says these in a web page, with the status of a success.
_ABSENT = {
    "is currently private": ("GEO keeps this record private.", "Try again once its authors have released it."),
    "was deleted by": ("GEO has withdrawn this record.", "Its page at GEO may name the one that replaces it."),
    "Could not find a public or private": ("GEO has no record of this name.", "Check the accession."),
}


def samples_of(accession: str, options: DownloadOptions) -> dict[str, Record]:
    """A series' samples all come in one reply."""
    target = "gsm" if accession.startswith("GSE") else "self"
    query = urlencode({"acc": accession, "targ": target, "form": "text", "view": "brief"})
    keep_pace(options.geo_url, _REQUESTS_A_SECOND)
    try:
        reply = read_reply(f"{options.geo_url.rstrip('/')}/acc.cgi?{query}", options)
    except Refused as refusal:
        raise InputError(f"The query to GEO failed. {refusal}", "", accession) from None
    if samples := samples_in(reply):
        return samples
    for phrase, problem in _ABSENT.items():
        if phrase in reply:
            raise InputError(*problem, accession)
    if not reply.strip():
        raise InputError("GEO lists no samples under this name.", "Check the accession.", accession)
    raise unexpected_reply("GEO", accession, "geo_url")


def samples_in(text: str) -> dict[str, Record]:
    samples: dict[str, Record] = {}
    record: Record = {}
    for line in text.split("\n"):
        label, _, value = (part.strip() for part in line.partition("="))
        if label == "^SAMPLE" and re.fullmatch(r"GSM\d+", value):
            record = samples[value] = {}
        elif label.startswith("^"):
            record = {}
        elif label.startswith("!Sample_"):
            record.setdefault(label.removeprefix("!Sample_"), []).append(value)
    return samples


def experiments_of(record: Record) -> list[str]:
    """The sample's reads are in SRA, under these accessions."""
    links = " ".join(link for link in record.get("relation", []) if link.startswith("SRA"))
    return list(dict.fromkeys(re.findall(r"\b[SED]RX\d{6,}", links)))
