"""Memory and time for cluster jobs: (base + per_mb * input size in MB) * 2^(attempt - 1)."""

import math
import os
from collections.abc import Callable
from typing import Any


def _size(path: str) -> int:
    try:
        return os.stat(path).st_size  # noqa: PTH116 - a Path costs more than the call, and there are thousands
    except OSError:  # not made yet
        return 0


def _megabytes(inputs: Any, name: str | None, largest: int | None) -> float:
    chosen = inputs if name is None else getattr(inputs, name)
    sizes = sorted(map(_size, [chosen] if isinstance(chosen, str) else chosen), reverse=True)
    return sum(sizes[:largest]) / 1e6


def _growing(base: float, per_mb: float, of: str | None, largest: int | None = None) -> Callable[..., int]:
    def amount(wildcards: Any, input: Any, attempt: int) -> int:
        return math.ceil((base + per_mb * _megabytes(input, of, largest)) * 2 ** (attempt - 1))

    return amount


def memory(base: int, per_mb: float = 0, of: str | None = None, processes: int | None = None) -> Callable[..., int]:
    """`base` MB, and `per_mb` more for each MB of the input named `of`, or of all inputs.

    With `processes`, each of that many needs this for one file of the input at a time.
    """
    return _growing(base * (processes or 1), per_mb, of, processes)


def minutes(base: int, per_mb: float = 0, of: str | None = None) -> Callable[..., int]:
    """`base` minutes, and `per_mb` more for each MB of the input named `of`, or of all inputs."""
    return _growing(base, per_mb, of)
