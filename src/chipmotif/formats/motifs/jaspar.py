"""The JASPAR CORE collection that pyjaspar ships.

Its database is read directly: pyjaspar's own interface needs seconds for the whole collection,
longer than most searches take.
"""

import contextlib
import functools
import importlib.util
import os
import zipfile
from dataclasses import dataclass, fields
from pathlib import Path

import numpy as np

from chipmotif.cache.folder import cache_folder
from chipmotif.model.motif import Motif, normalised

RELEASE = "JASPAR2026"


@dataclass(frozen=True)
class Collection:
    """Known motifs, packed for comparison. Every array but `columns` has one entry a motif."""

    ids: np.ndarray
    names: np.ndarray
    families: np.ndarray
    classes: np.ndarray  # structural classes of DNA-binding domain, each holding several families
    taxa: np.ndarray
    widths: np.ndarray
    columns: np.ndarray  # all matrices, one below the other

    @classmethod
    def of(
        cls,
        motifs: list[Motif],
        families: list[str] | None = None,
        taxa: list[str] | None = None,
        classes: list[str] | None = None,
    ) -> "Collection":
        blank = [""] * len(motifs)
        ids, names = np.array([m.id for m in motifs]), np.array([m.name or m.id for m in motifs])
        family, domain, taxon = (np.array(label or blank) for label in (families, classes, taxa))
        columns = np.concatenate([m.matrix for m in motifs]).astype(np.float32)
        return cls(ids, names, family, domain, taxon, np.array([m.width for m in motifs]), columns)

    def matrix(self, index: int) -> np.ndarray:
        start = int(self.widths[:index].sum())
        return self.columns[start : start + self.widths[index]].astype(float)

    def subset(self, chosen: np.ndarray) -> "Collection":
        labels = (getattr(self, field.name)[chosen] for field in fields(self)[:-1])
        return Collection(*labels, self.columns[np.repeat(chosen, self.widths)])  # type: ignore[call-arg]


@functools.cache
def jaspar_core() -> Collection:
    """The newest version of each matrix. A copy in the cache saves most of the reading time."""
    cached = cache_folder() / f"{RELEASE}-core-2.npz"
    with (
        contextlib.suppress(OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile),
        cached.open("rb") as file,
        np.load(file) as arrays,
    ):
        return Collection(*(arrays[field.name] for field in fields(Collection)))
    collection = _read_database()
    partial = cached.with_name(f".{os.urandom(8).hex()}.npz")  # jobs may race to write it
    with contextlib.suppress(OSError):
        cached.parent.mkdir(parents=True, exist_ok=True)
        try:
            np.savez_compressed(partial, **vars(collection))
            partial.replace(cached)
        finally:
            partial.unlink(missing_ok=True)
    return collection


def _read_database() -> Collection:
    import sqlite3

    package = importlib.util.find_spec("pyjaspar")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("pyjaspar")
    path = Path(package.origin).parent / "data" / f"{RELEASE}.sqlite"
    newest = "SELECT ID, BASE_ID, max(VERSION), NAME FROM MATRIX WHERE COLLECTION = 'CORE' GROUP BY BASE_ID"
    tags = "SELECT ID, TAG, VAL FROM MATRIX_ANNOTATION WHERE TAG IN ('family', 'class', 'tax_group') ORDER BY LOCAL_ID"
    motifs, families, taxa, classes = [], [], [], []
    with contextlib.closing(sqlite3.connect(f"{path.as_uri()}?immutable=1", uri=True)) as database:
        labels: dict[tuple[int, str], list[str]] = {}
        for key, tag, value in database.execute(tags):
            labels.setdefault((key, tag), []).append((value or "").strip())
        for key, base, version, name in database.execute(newest + " ORDER BY BASE_ID").fetchall():
            cells = database.execute("SELECT val FROM MATRIX_DATA WHERE ID = ? ORDER BY row, col", [key]).fetchall()
            motifs.append(Motif(f"{base}.{version}", normalised(np.array(cells).reshape(4, -1).T), name))
            families.append("::".join(filter(None, labels.get((key, "family"), []))))
            classes.append("::".join(filter(None, labels.get((key, "class"), []))))
            taxa.append(labels.get((key, "tax_group"), [""])[0])
    return Collection.of(motifs, families, taxa, classes)
