"""Recognising, by their first bytes, files that are given by mistake where a text file is expected."""

import re

from chipmotif.errors import InputError, PathLike

_UNPACK = "Unpack it, and give the file inside."
_AS_TEXT = "Save it as plain text."
_CALL_PEAKS = "Put it in the sheet's reads column, or run `chipmotif peaks` on it."
_SIGNATURES = [
    (
        rb"\x43\x27\x41\x1a|\x1a\x41\x27\x43",
        "a 2bit genome",
        "Give it, uncompressed, as the genome, or convert it with twoBitToFa.",
    ),
    (rb"\xeb\xf2\x89\x87|\x87\x89\xf2\xeb", "a bigBed file", "It can serve as a peak file, if it is not compressed."),
    (rb"\x26\xfc\x8f\x88|\x88\x8f\xfc\x26", "a bigWig track", "Tracks go under `signals` (--signal)."),
    (rb"BAM\x01|CRAM[\x01-\x04]", "a file of aligned reads", _CALL_PEAKS),
    (rb"BAI\x01|CSI\x01|TBI\x01", "an index", "Give the file that it belongs to."),
    (rb"NCBI\.sra", "an SRA archive", "Convert it to FASTQ with `fasterq-dump --split-3`."),
    (rb"PK\x03\x04", "a zip archive or an Office document", "Give the plain file."),
    (rb"(?s).{257}ustar[\0 ][\0 0]", "a tar archive", _UNPACK),
    (rb"7z\xbc\xaf|Rar!\x1a|\x04\x22\x4d\x18", "a 7z, RAR or LZ4 archive", _UNPACK),
    (rb"\x1f\x8b|\x28\xb5\x2f\xfd|\xfd7zXZ|BZh[1-9]1AY&SY", "compressed twice", "Decompress it once, as with gunzip."),
    (rb"%PDF-|\{\\rtf", "a PDF or rich-text document", _AS_TEXT),
    (rb"(?i)\s*<(!doctype html|html)", "a web page", "Download the file itself."),
    (rb"version \S+git-lfs", "a Git LFS pointer", "Get its content with `git lfs pull`."),
]


def refuse_other_than_text(start: bytes, path: PathLike) -> None:
    """Raise an error that names the file type if `start`, the first decompressed bytes, is not usable text."""
    for signature, kind, remedy in _SIGNATURES:
        if re.match(signature, start):
            raise InputError(f"This is {kind}, which cannot be used here.", remedy, path)
    if b"\0" in start:
        raise InputError("This is not a text file.", "Check that it is the file you meant.", path)
