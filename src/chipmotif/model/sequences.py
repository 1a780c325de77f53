"""Sets of sequences, in the layout that the compiled core reads."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from chipmotif._core import sequences as core

UNKNOWN = 4
LETTERS = "ACGTN"


def _code_table(letters: Iterable[bytes]) -> bytes:
    table = bytearray([UNKNOWN]) * 256
    for code, spellings in enumerate(letters):
        for letter in spellings:
            table[letter] = code
    return bytes(table)


_CODES = _code_table([b"Aa", b"Cc", b"Gg", b"TtUu"])
_UPPER_CASE_CODES = _code_table([b"A", b"C", b"G", b"TU"])
COMPLEMENT = np.array([3, 2, 1, 0, UNKNOWN], np.uint8)


def encode(bases: bytes, mask_lowercase: bool = False) -> np.ndarray:
    """A, C, G and T (or U) become 0 to 3, and every other letter UNKNOWN."""
    return np.frombuffer(bases.translate(_UPPER_CASE_CODES if mask_lowercase else _CODES), np.uint8)


def decode(codes: np.ndarray) -> str:
    return np.frombuffer(LETTERS.encode(), np.uint8)[codes].tobytes().decode()


@dataclass(frozen=True)
class Sequences:
    """Sequences laid end to end, each followed by one UNKNOWN so that no site spans two.

    Sequence i is `codes[starts[i] : starts[i + 1] - 1]`. An index into `codes` is a *position*;
    an index into one sequence is an *offset*.
    """

    names: list[str]
    codes: np.ndarray
    starts: np.ndarray

    @classmethod
    def from_bases(cls, names: Sequence[str], bases: Sequence[bytes], mask_lowercase: bool = False) -> "Sequences":
        starts = np.cumsum([0, *(len(one) + 1 for one in bases)], dtype=np.int64)
        return cls(list(names), encode(b"N".join([*bases, b""]), mask_lowercase), starts)

    @classmethod
    def from_strings(cls, bases: Sequence[str]) -> "Sequences":
        return cls.from_bases([f"sequence{i + 1}" for i in range(len(bases))], [one.encode() for one in bases])

    @classmethod
    def joined(cls, parts: Sequence["Sequences"]) -> "Sequences":
        starts = np.cumsum(np.concatenate([[0], *(part.lengths + 1 for part in parts)]), dtype=np.int64)
        names = [name for part in parts for name in part.names]
        return cls(names, np.concatenate([part.codes for part in parts]), starts)

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, index: int) -> np.ndarray:
        return self.codes[self.starts[index] : self.starts[index + 1] - 1]

    @cached_property
    def lengths(self) -> np.ndarray:
        return np.diff(self.starts) - 1

    @cached_property
    def base_counts(self) -> np.ndarray:
        """One row a sequence, with its counts of A, C, G and T."""
        return core.base_counts(self.codes, self.starts)

    def with_base_counts(self, counts: np.ndarray) -> "Sequences":
        """The same sequences, for a caller that knows their `base_counts` already."""
        counted = replace(self)
        vars(counted)["base_counts"] = counts
        return counted

    @cached_property
    def base_totals(self) -> np.ndarray:
        return self.base_counts.sum(0)

    @property
    def gc(self) -> np.ndarray:
        counts = self.base_counts
        return (counts[:, 1] + counts[:, 2] + 0.5) / (counts.sum(1) + 1)

    def take(
        self, indices: np.ndarray, begins: np.ndarray | None = None, ends: np.ndarray | None = None
    ) -> "Sequences":
        """The sequences at `indices`, cut to the offsets [begin, end) if those are given."""
        first = self.starts[indices] + (0 if begins is None else begins)
        last = self.starts[indices] + (self.lengths[indices] if ends is None else ends)
        codes = core.joined_slices(self.codes, first, last)
        starts = np.concatenate([[0], np.cumsum(last - first + 1)]).astype(np.int64)
        return Sequences([self.names[i] for i in indices.tolist()], codes, starts)

    def locate(self, positions: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The sequence and the offset of each position."""
        indices = np.searchsorted(self.starts, positions, "right") - 1
        return indices, positions - self.starts[indices]

    def windows(self, positions: np.ndarray, reverse: np.ndarray, width: int) -> np.ndarray:
        """One row of codes a site, read along its own strand."""
        return core.windows(self.codes, positions, reverse.view(np.uint8), width)

    def erased(self, positions: np.ndarray, width: int) -> "Sequences":
        codes = self.codes.copy()
        codes[positions[:, None] + np.arange(width)] = UNKNOWN
        return Sequences(self.names, codes, self.starts)
