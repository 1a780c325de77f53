"""UCSC's chromAlias.txt, in which each row holds the names of one sequence."""

from collections.abc import Container

from chipmotif.errors import PathLike
from chipmotif.formats import files


def read_other_names(path: PathLike, contigs: Container[str]) -> dict[str, str]:
    """The contig that each other name stands for. The layouts differ in their columns, so no column's place is used."""
    other_names: dict[str, str] = {}
    for line in files.read_text(path).split("\n"):
        names = [] if line.startswith("#") else line.split()
        if own := next((name for name in names if name in contigs), None):
            other_names |= {name: own for name in names if name not in contigs}
    return other_names
