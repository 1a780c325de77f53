"""From a source to its files in the cache."""

import json
from dataclasses import asdict, replace
from pathlib import Path

from chipmotif import messages
from chipmotif.errors import InputError
from chipmotif.remote import ena, encode, ucsc
from chipmotif.remote.addresses import RemoteFile, short_hash
from chipmotif.remote.blacklists import list_blacklist
from chipmotif.remote.downloads import cached_path, download, downloads_folder, remember
from chipmotif.remote.listing import Listing
from chipmotif.remote.options import DownloadOptions
from chipmotif.remote.sources import Source

_FORMATS = {
    "reads": ("fastq", "bam", "sam", "tagAlign", "bedpe"),
    "mate": ("fastq",),
    "peaks": ("bed", "bigBed"),
    "signal": ("bigWig", "bed", "bigBed"),
    "genome": ("fasta",),
}


def fetch(source: Source, options: DownloadOptions, assembly: str = "") -> list[Path]:
    """Return the cached file, or both mate files, downloading if needed. `assembly` is the project's, if known."""
    return fetch_listed(source, options, assembly)[0]


def fetch_listed(source: Source, options: DownloadOptions, assembly: str = "") -> tuple[list[Path], Listing]:
    known = _cached_listing(source, options)
    listing = known or _ask(source, options)
    _require_fit(source, listing, assembly)
    paths = [download(file, options) for file in listing.files]
    if known is None and source.kind != "url":
        remember(asdict(listing), _listing_path(source, options))
        if source.role == "any" and len(paths) == 1:  # so that the cache also answers for the other roles
            remember(asdict(listing), _listing_path(replace(source, role="other"), options))
    if listing.warning:
        messages.warn(f"{source}: {listing.warning}")
    return [ucsc.as_genome(source.text, *paths)] if source.kind == "assembly" else paths, listing


def is_cached(source: Source, options: DownloadOptions) -> bool:
    return _cached_listing(source, options) is not None


def _ask(source: Source, options: DownloadOptions) -> Listing:
    if source.kind == "run":
        return ena.list_run(source.text, options)
    if source.kind == "encode":
        return encode.list_file(source.text, options, source.with_mate)
    if source.kind == "assembly":
        return ucsc.list_assembly(source.text, options)
    if source.kind == "genes":
        return ucsc.list_genes(source.text, options)
    if source.kind == "blacklist":
        return list_blacklist(source.text, options)
    return Listing((RemoteFile.parse(source.text),))


def _require_fit(source: Source, listing: Listing, assembly: str) -> None:
    formats = _FORMATS.get(source.role)
    if formats and listing.format and listing.format not in formats:
        remedy = f"Choose a file of the same experiment whose format is {' or '.join(formats)}."
        raise InputError(f"This is a {listing.format} file, which cannot serve as {source.role}.", remedy, str(source))
    if source.role == "peaks" or (source.role == "signal" and listing.format_type != "bedGraph"):
        encode.check_peaks(listing, str(source))
    # Peak files hold no contig lengths, so no later step could detect the wrong assembly.
    if assembly and listing.assembly not in ("", assembly):
        cause = f"The file is on the assembly {listing.assembly}, and the genome is {assembly}."
        raise InputError(cause, "Choose another file of the experiment, or change the genome.", str(source))


def _listing_path(source: Source, options: DownloadOptions) -> Path:
    service = {
        "run": options.ena_url,
        "encode": options.encode_url,
        "assembly": options.ucsc_url,
        "genes": f"genes of {options.ucsc_url}",
        "blacklist": options.blacklist_url,
    }[source.kind]
    key = short_hash(service.rstrip("/"), "with its mate" if source.with_mate else "alone")
    return downloads_folder() / "listings" / f"{source.text}.{key}.json"


def _cached_listing(source: Source, options: DownloadOptions) -> Listing | None:
    """The cached listing, but only if all its files are cached too, so that no download uses a stale address."""
    if source.kind == "url":
        listing = _ask(source, options)
    else:
        try:
            saved = json.loads(_listing_path(source, options).read_bytes())
            listing = Listing(**{**saved, "files": tuple(RemoteFile(**file) for file in saved["files"])})
        except (FileNotFoundError, ValueError, TypeError, KeyError):
            return None
    return listing if all(cached_path(file).exists() for file in listing.files) else None
