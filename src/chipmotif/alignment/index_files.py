"""The files that make up an index, and where to find them."""

from pathlib import Path

from chipmotif.errors import PathLike

BWA_SUFFIXES = (".amb", ".ann", ".bwt", ".pac", ".sa")
OWN_SUFFIXES: dict[str, tuple[str, ...]] = {
    "minibwa": (".mbw", ".l2b"),
    "bwa": BWA_SUFFIXES,
    "bowtie2": (".4.bt2", ".3.bt2", ".2.bt2", ".1.bt2", ".rev.1.bt2", ".rev.2.bt2"),
    "chromap": (".chromap", ".fa"),
}
CAN_BE_GIVEN = ("minibwa", "bwa", "bowtie2")  # Chromap's index does not say which genome it is of
PROGRAM_TITLES = {"bowtie2": "Bowtie 2", "chromap": "Chromap"}
TITLES = {"minibwa": "minibwa", "bwa": "BWA", **PROGRAM_TITLES}


def prefix_of(path: PathLike) -> str:
    """The prefix of the index that has this file."""
    endings = [suffix for suffixes in OWN_SUFFIXES.values() for suffix in suffixes if str(path).endswith(suffix)]
    return str(path).removesuffix(max(endings, key=len, default=""))


def is_index(prefix: PathLike, aligner: str) -> bool:
    return all(Path(f"{prefix}{suffix}").is_file() for suffix in OWN_SUFFIXES[aligner])


def size_of(prefix: PathLike, aligner: str) -> int:
    return sum(Path(f"{prefix}{suffix}").stat().st_size for suffix in OWN_SUFFIXES[aligner])


def index_at(hint: PathLike, aligner: str = "bwa") -> str | None:
    """The prefix of the index at `hint`, which may be that prefix, one of its files, its FASTA or its folder."""
    path = Path(hint)
    if path.is_dir():
        prefixes = [Path(prefix_of(file)) for file in path.glob(f"*{OWN_SUFFIXES[aligner][0]}")]
        prefixes = prefixes if len(prefixes) == 1 else []
    else:
        bare = path.with_suffix("")
        prefixes = [path, Path(f"{path}.64"), bare, bare.with_suffix(""), Path(prefix_of(path))]
    return next((str(prefix) for prefix in prefixes if is_index(prefix, aligner)), None)
