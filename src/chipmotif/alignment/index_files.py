"""The files that make up an index, and where to find them."""

from pathlib import Path

from chipmotif.errors import PathLike

BWA_SUFFIXES = (".amb", ".ann", ".bwt", ".pac", ".sa")
OWN_SUFFIXES = {"minibwa": (".mbw", ".l2b"), "bwa": BWA_SUFFIXES}


def index_at(hint: PathLike, aligner: str = "bwa") -> str | None:
    """The prefix of the index at `hint`, which may be that prefix, one of its files, its FASTA or its folder."""
    path, suffixes = Path(hint), OWN_SUFFIXES[aligner]
    if path.is_dir():
        prefixes = [file.with_suffix("") for file in path.glob(f"*{suffixes[0]}")]
        prefixes = prefixes if len(prefixes) == 1 else []
    else:
        prefixes = [path, Path(f"{path}.64"), path.with_suffix(""), path.with_suffix("").with_suffix("")]
    whole = (prefix for prefix in prefixes if all(Path(f"{prefix}{suffix}").is_file() for suffix in suffixes))
    return next(map(str, whole), None)
