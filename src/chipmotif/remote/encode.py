"""Files and experiments of the ENCODE portal."""

import json
from typing import Any

from chipmotif import messages
from chipmotif.errors import InputError
from chipmotif.remote.addresses import RemoteFile, with_md5
from chipmotif.remote.connections import Refused
from chipmotif.remote.downloads import read_reply
from chipmotif.remote.listing import Listing, unexpected_reply
from chipmotif.remote.options import DownloadOptions
from chipmotif.remote.retries import keep_pace

_REQUESTS_A_SECOND = 10  # the portal's limit
_USABLE = ("released", "archived")
_UCSC_NAMES = {"GRCh38": "hg38", "GRCm39": "mm39"}
# These are values of file_format_type in the portal's schema. It gains new ones, so an unknown type is let through.
_NOT_PEAKS = {
    "bedGraph": "a signal track",
    "bedMethyl": "methylation levels",
    "bedLogR": "copy-number ratios",
    "bedExonScore": "the expression of exons",
    "bedRnaElements": "transcribed elements",
    "shortFrags": "short RNA fragments",
    "mango": "pairs of interacting regions",
    **dict.fromkeys(["pepMap", "modPepMap", "peptideMapping"], "mapped peptides"),
}


def list_file(accession: str, options: DownloadOptions, with_mate: bool) -> Listing:
    record = _record(accession, options)
    records, warnings = [record], []
    if record.get("accession", accession) != accession:  # the portal redirects from a replaced file
        warnings.append(f"ENCODE has replaced this file with {record['accession']}, which is used.")
    if record["status"] == "archived":
        warnings.append("ENCODE has archived this file; its experiment may have a newer one.")
    if with_mate and record["file_format"] == "fastq":
        if record.get("paired_end") == "1,2":
            remedy = "Download it, split it into two files, and give those as reads and reads2."
            raise InputError("The file holds both mates of each pair.", remedy, accession)
        if mate := record.get("paired_with"):
            records.append(_record(accession_in(mate), options, f"{accession}'s mate "))
            records.sort(key=lambda one: one.get("paired_end", ""))
    assembly = ucsc_name(record.get("assembly", ""))
    found = tuple(_file(one, options) for one in records)
    format_type = record.get("file_format_type", "")
    return Listing(found, record["file_format"], assembly, " ".join(warnings), format_type)


def check_peaks(listing: Listing, accession: str) -> None:
    """ENCODE calls many kinds of file BED. Most of them would be read as peaks without any complaint."""
    remedy = "Choose a file of a ChIP-seq or DNase-seq experiment whose type is narrowPeak."
    if content := _NOT_PEAKS.get(listing.format_type):
        raise InputError(f"This {listing.format_type} file holds {content}, not peaks.", remedy, accession)
    if listing.format_type == "idr_ranked_peak":
        messages.warn(
            f"{accession}: An idr_ranked_peak file also holds the peaks that failed IDR."
            " Its experiment's IDR thresholded peaks (narrowPeak) are the reproducible ones."
        )


def accession_in(link: str | dict[str, Any]) -> str:
    """Records refer to each other as /files/ACCESSION/, or embed each other."""
    return link["accession"] if isinstance(link, dict) else link.strip("/").rpartition("/")[2]


def experiment(accession: str, options: DownloadOptions) -> dict[str, Any]:
    """Its record, in which those of its files, replicates, target and controls are embedded."""
    record = _usable(f"experiments/{accession}/?format=json", "experiment", accession, options)
    if not isinstance(record.get("files"), list) or not all(isinstance(file, dict) for file in record["files"]):
        raise unexpected_reply("ENCODE", accession, "encode_url")
    return record


def first_reads(records: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """The FASTQ files of one experiment, without second mates. Archived files count only if none is released."""
    reads = [
        one
        for one in records
        if one.get("file_format") == "fastq"
        and one.get("output_type", "reads") == "reads"
        and one.get("paired_end") != "2"
        and one.get("accession")
        and not (one.get("restricted") or one.get("no_file_available"))
    ]
    released, archived = ([one for one in reads if one.get("status") == status] for status in _USABLE)
    return sorted(released or archived, key=lambda one: one["accession"])


def ucsc_name(assembly: str) -> str:
    assembly = assembly.removesuffix("-minimal")
    return _UCSC_NAMES.get(assembly, assembly)


def _usable(place: str, kind: str, name: str, options: DownloadOptions) -> dict[str, Any]:
    keep_pace(options.encode_url, _REQUESTS_A_SECOND)
    try:
        record = json.loads(read_reply(f"{options.encode_url.rstrip('/')}/{place}", options))
    except Refused as refusal:
        if refusal.status == 404:
            raise InputError(f"ENCODE has no {kind} of this name.", "Check the accession.", name) from None
        if refusal.status == 403:
            remedy = f"It may be unreleased or deleted. Choose a released {kind}, or try later if it is one."
            raise InputError(f"ENCODE denies access to this {kind}.", remedy, name) from None
        raise InputError(f"The query to ENCODE failed. {refusal}", "", name) from None
    except json.JSONDecodeError:
        record = None
    if not isinstance(record, dict) or "status" not in record:
        raise unexpected_reply("ENCODE", name, "encode_url")
    if record["status"] not in _USABLE:
        newer = " or ".join(map(accession_in, record.get("superseded_by", [])))
        remedy = f"Use {newer}, which supersedes it." if newer else f"Choose a released {kind}."
        raise InputError(f"ENCODE marks this {kind} as {record['status']}.", remedy, name)
    return record


def _record(accession: str, options: DownloadOptions, whose: str = "") -> dict[str, Any]:
    name = whose + accession
    record = _usable(f"files/{accession}/?format=json&frame=object", "file", name, options)
    if not {"href", "file_format"} <= record.keys():
        raise unexpected_reply("ENCODE", name, "encode_url")
    if record.get("restricted") or record.get("no_file_available"):
        raise InputError("ENCODE describes this file, but does not offer it.", "Choose another file.", name)
    return record


def _file(record: dict[str, Any], options: DownloadOptions) -> RemoteFile:
    return with_md5(options.encode_url.rstrip("/") + record["href"], record.get("md5sum", ""), record.get("file_size"))
