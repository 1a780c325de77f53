"""Assembly names, through the folder bigZips of UCSC's download server."""

import re
import shutil
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from chipmotif.cache.entries import land, workspace
from chipmotif.errors import InputError
from chipmotif.formats import files
from chipmotif.remote.addresses import RemoteFile, with_md5
from chipmotif.remote.connections import Refused
from chipmotif.remote.downloads import is_offered, read_reply
from chipmotif.remote.listing import Listing, unexpected_reply
from chipmotif.remote.options import DownloadOptions

_CHECKSUM_LINE = re.compile(r"^([0-9a-fA-F]{32})[ \t]+\*?(?:\./)?(\S+)", re.MULTILINE)
# These are made for aligners: they have no alternative contigs, and chrY's pseudoautosomal regions are masked.
_ANALYSIS_SETS = {"hg38": "hg38.analysisSet.fa.gz", "hg19": "hg19.p13.plusMT.no_alt_analysis_set.fa.gz"}
# RefSeq's and Ensembl's sets cover whole genomes. Of the two, only RefSeq's names its genes by their symbols.
_GENE_SETS = ("ncbiRefSeq", "refGene", "ensGene", "knownGene")


def _checksums(folder: str, name: str, options: DownloadOptions) -> dict[str, str] | None:
    """By the files' names, or None if UCSC has no such folder."""
    try:
        return {file: md5 for md5, file in _CHECKSUM_LINE.findall(read_reply(f"{folder}/md5sum.txt", options))}
    except Refused as refusal:
        if refusal.status != 404:
            raise InputError(f"The query to UCSC failed. {refusal}", "", name) from None
        return None


def list_assembly(name: str, options: DownloadOptions) -> Listing:
    folder = f"{options.ucsc_url.rstrip('/')}/{name}/bigZips"
    bases, aliases = _bases(folder, name, options), RemoteFile(f"{folder}/{name}.chromAlias.txt")
    return Listing((bases, aliases) if is_offered(aliases.url, options) else (bases,), "fasta", name)


def list_genes(name: str, options: DownloadOptions) -> Listing:
    folder = f"{options.ucsc_url.rstrip('/')}/{name}/bigZips/genes"
    md5s = _checksums(folder, name, options) or {}
    for file in (f"{name}.{gene_set}.gtf.gz" for gene_set in _GENE_SETS):
        if file in md5s or is_offered(f"{folder}/{file}", options):
            return Listing((with_md5(f"{folder}/{file}", md5s.get(file, "")),))
    remedy = "In place of `genes: auto`, give the path or URL of a GTF, or leave the key out."
    raise InputError("UCSC offers no genes of this assembly.", remedy, name)


def _bases(folder: str, name: str, options: DownloadOptions) -> RemoteFile:
    """Newer assemblies have one FASTA; older ones an archive with one for each chromosome."""
    if file := _ANALYSIS_SETS.get(name):
        md5s = _checksums(f"{folder}/analysisSet", name, options) or {}
        if file in md5s:  # a mirror may lack it
            return with_md5(f"{folder}/analysisSet/{file}", md5s[file])
    if (found := _checksums(folder, name, options)) is None:
        remedy = "Give a name such as hg38, mm10 or sacCer3, or the path or URL of a FASTA."
        raise InputError("This is neither a file here nor an assembly at UCSC.", remedy, name)
    if not found:
        raise unexpected_reply("UCSC", name, "ucsc_url")
    for file in (f"{name}.fa.gz", f"{name}.chromFa.tar.gz", "chromFa.tar.gz", "chromFa.zip"):
        if file in found:
            return with_md5(f"{folder}/{file}", found[file])
    raise InputError("UCSC's md5sum.txt lists no FASTA of this assembly.", f"Give the URL of one in {folder}/.", name)


def aliases_beside(fasta: Path) -> Path:
    """Where a downloaded assembly's chromAlias lies, if UCSC has one."""
    return fasta.resolve().with_name("chromAlias.txt")


def as_genome(name: str, bases: Path, aliases: Path | None = None) -> Path:
    if aliases and not aliases_beside(bases).exists():
        with workspace(bases.parent) as folder:
            shutil.copyfile(aliases, folder / "aliases")
            land(folder / "aliases", aliases_beside(bases))
    return _as_one_fasta(bases, name)


def _as_one_fasta(path: Path, name: str) -> Path:
    if path.name.endswith(".fa.gz"):
        return path
    target = path.with_name(f"{name}.fa")
    with workspace(path.parent) as folder:
        if not target.exists():
            with (folder / "joined").open("wb") as out:
                try:
                    for member in _fasta_members(path):
                        shutil.copyfileobj(member, out, files.BLOCK_BYTES)
                        out.write(b"\n")  # the member's last line may lack its end
                except (tarfile.TarError, zipfile.BadZipFile, zlib.error, EOFError):
                    raise files.truncated(path) from None
                if not out.tell():
                    raise InputError("UCSC's archive holds no FASTA.", "Give the path or URL of one.", name)
            land(folder / "joined", target)
    return target


def _fasta_members(path: Path) -> Iterator[IO[bytes]]:
    """Yield the FASTA files in an archive as streams. Nothing is extracted, so their names are never used as paths."""
    if path.suffix == ".zip":
        with zipfile.ZipFile(path) as zipped:
            yield from (zipped.open(name) for name in zipped.namelist() if name.endswith(".fa"))
        return
    with tarfile.open(path, "r|gz") as archive:
        for entry in archive:
            if entry.isfile() and entry.name.endswith(".fa") and (member := archive.extractfile(entry)):
                yield member
