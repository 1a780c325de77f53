"""Recognising whether a user's text is a path, a URL, an accession or an assembly, without using the network."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from chipmotif.errors import InputError
from chipmotif.remote.addresses import RemoteFile, is_url, shown

# What the file is for. `mate` is one of two files paired by the user; `reads` and `any` also fetch their mate file.
Role = Literal["reads", "mate", "peaks", "signal", "genome", "table", "other", "any"]
# A `library` stands for several runs or files. The text of `blacklist` and `genes` is an assembly's name.
Kind = Literal["url", "run", "encode", "library", "assembly", "blacklist", "genes"]

_RUN = re.compile(r"[SED]RR\d{6,}", re.IGNORECASE)
_ENCODE_FILE = re.compile(r"ENCFF\d{3}[A-Z]{3}", re.IGNORECASE)
_ASSEMBLY = re.compile(r"[a-z]{2,3}([A-Z][A-Za-z]{2,3})?\d{1,2}")
_LIBRARY = re.compile(r"[SED]RX\d{6,}|GSM\d+|ENCSR\d{3}[A-Z]{3}", re.IGNORECASE)
_COLLECTION = re.compile(r"[SED]R[PS]\d{6,}|PRJ[A-Z]{2}\d+|GSE\d+|SAM[A-Z]{1,2}\d+", re.IGNORECASE)
_ENDING = re.compile(r"\.([a-z]+)(?:\.(?:gz|bgz|bz2|xz|zst))?$")
_FORMATS = {"fq": "fastq", "fastq": "fastq", "bam": "aligned", "cram": "aligned", "sam": "aligned"}
_FORMATS |= {"tagalign": "aligned", "bedpe": "aligned", "bed": "bed"}


@dataclass(frozen=True)
class Source:
    kind: Kind
    text: str
    role: Role

    @property
    def with_mate(self) -> bool:
        return self.role in ("reads", "any")

    def __str__(self) -> str:
        return shown(self.text)


def is_accession(text: str) -> bool:
    return (
        any(form.fullmatch(text) for form in (_RUN, _ENCODE_FILE, _LIBRARY, _COLLECTION)) and not Path(text).is_file()
    )


def is_assembly(text: str) -> bool:
    return bool(_ASSEMBLY.fullmatch(text)) and not Path(text).is_file()


def recognise(text: str, role: Role) -> Source | None:
    """The source that `text` names, or None for a path. A local file overrides an accession or assembly name."""
    if is_url(text):
        RemoteFile.parse(text)
        return Source("url", text, role)
    if role == "genome" and is_assembly(text):
        return Source("assembly", text, role)
    if role == "table" or not is_accession(text):
        return None
    if _ENCODE_FILE.fullmatch(text):
        return Source("encode", text.upper(), role)
    if _LIBRARY.fullmatch(text) and role in ("reads", "any"):
        return Source("library", text.upper(), role)
    if not _RUN.fullmatch(text):
        remedy = (
            "Give its runs (SRR, ERR, DRR) or its files (ENCFF), separated by semicolons,"
            f" or draft a project with 'chipmotif init DIR --from {text}'."
        )
        raise InputError("This accession names a study, an experiment or a sample.", remedy, text)
    if role not in ("reads", "any"):
        raise InputError(
            "A run accession stands for reads, with their mates.",
            "Give it under reads alone, or regions.dhs_reads.",
            text,
        )
    return Source("run", text.upper(), role)


def format_by_name(url: str) -> str:
    """fastq, aligned, bed (which may be reads or peaks), or nothing if the name does not tell."""
    ending = _ENDING.search(shown(url).lower())
    return _FORMATS.get(ending[1], "") if ending else ""


def require_source(text: str) -> Source:
    """Like `recognise`, for a file of any role, but raise an error if there is nothing to download."""
    if source := recognise(text, "any") or recognise(text, "genome"):
        return source
    remedy = (
        "Give a URL, a run (SRR, ERR, DRR), a library (GSM, SRX, ENCSR), an ENCODE file (ENCFF) or a UCSC assembly."
    )
    raise InputError(
        "This is a local file." if Path(text).is_file() else "This names nothing to download.", remedy, text
    )
