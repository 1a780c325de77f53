"""The Burrows-Wheeler transform of both strands of a genome. src/core/bwt.hpp describes the method."""

import numpy as np

class BwtBuilder:
    def __init__(self, packed: np.ndarray, length: int, cover_bits: int, part_size: int, threads: int) -> None: ...
    @property
    def done(self) -> bool: ...
    def next_part(self, interval: int) -> tuple[np.ndarray, np.ndarray, int]:
        """The next rows' bases, the starts of every `interval`-th row's suffix, and the whole text's row or -1."""
