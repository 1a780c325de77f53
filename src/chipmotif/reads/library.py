"""One sample's reads after filtering.

A tag is one read or pair, packed into a uint64: position << 17 | reverse << 16 | fragment length. A single read has
its 5' position and length 0. A pair has its leftmost position and is forward. Positions are on an `Axis`.
"""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from chipmotif.errors import InputError, PathLike
from chipmotif.formats import files
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.model.axis import Axis

FORMAT_VERSION = 1
POSITION_SHIFT = 17
REVERSE_BIT = 1 << 16
LENGTH_MASK = REVERSE_BIT - 1
CHUNK = 1 << 18  # tags that are unpacked at a time
_MAGIC = b"chipmotif library %d\n" % FORMAT_VERSION


def pack(positions: np.ndarray, reverse: np.ndarray | bool, lengths: np.ndarray | int) -> np.ndarray:
    return (positions << POSITION_SHIFT | reverse * REVERSE_BIT | lengths).view(np.uint64)


def unpack(tags: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    signed = tags.view(np.int64)
    return signed >> POSITION_SHIFT, (signed & REVERSE_BIT) != 0, signed & LENGTH_MASK


@dataclass(frozen=True)
class Library:
    axis: Axis
    tags: np.ndarray  # sorted
    summary: dict[str, Any]
    exact_lengths: bool  # false if contig lengths were inferred from the last reads of a BED

    def __len__(self) -> int:
        return len(self.tags)

    @property
    def name(self) -> str:
        return ", ".join(file["path"] for file in self.summary["files"])

    def save(self, path: PathLike) -> None:
        """A line with the format's version, a line of JSON, then the tags."""
        header = {
            "contigs": dict(self.axis.contigs),
            "exact_lengths": self.exact_lengths,
            "summary": self.summary,
            "tags": len(self),
        }
        with files.atomic_path(path) as partial, partial.open("wb") as file:
            file.write(_MAGIC + json.dumps(header, allow_nan=False).encode() + b"\n")
            file.write(self.tags.astype("<u8", copy=False).data)

    @classmethod
    def load(cls, path: PathLike) -> "Library":
        stale = InputError("These filtered reads are damaged or from another version.", "Delete the file.", path)
        if files.first_bytes(path, len(_MAGIC)) != _MAGIC:
            raise stale
        with Path(path).open("rb") as file:
            file.readline()
            try:
                header = json.loads(file.readline())
            except ValueError:
                raise stale from None
            tags = np.fromfile(file, "<u8")
        if len(tags) != header["tags"]:
            raise stale
        return cls(Axis(header["contigs"]), tags, header["summary"], header["exact_lengths"])


def united(tables: Iterable[Mapping[str, int]]) -> tuple[dict[str, int], list[dict[str, str]]]:
    """Merge tables of contig lengths, keeping first spellings and greatest lengths. Also map each table's names."""
    lengths: dict[str, int] = {}
    renamings = []
    for table in tables:
        known = Contigs(dict(lengths), "").aliases(table) if lengths else {}
        renamings.append({name: known.get(name, name) for name in table})
        for name, own in renamings[-1].items():
            lengths[own] = max(lengths.get(own, 0), table[name])
    return dict(sorted(lengths.items())), renamings
