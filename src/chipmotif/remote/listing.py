"""What an archive says about an accession."""

from dataclasses import dataclass

from chipmotif.errors import InputError
from chipmotif.remote.addresses import RemoteFile


@dataclass(frozen=True)
class Listing:
    files: tuple[RemoteFile, ...]  # one file, the first and the second mates, or a genome and its contigs' aliases
    format: str = ""  # in ENCODE's words; empty where it is unknown
    assembly: str = ""
    warning: str = ""
    format_type: str = ""  # ENCODE's file_format_type, which tells the kinds of BED apart


def unexpected_reply(service: str, accession: str, key: str) -> InputError:
    remedy = f"Check downloads.{key}, and that no proxy or login page answers in its place."
    return InputError(f"The answer is not in {service}'s format.", remedy, accession)
