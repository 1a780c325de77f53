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


def _growing(base: int, per_mb: float = 0, of: str | None = None) -> Callable[..., int]:
    """`base`, and `per_mb` more for each MB of the input named `of`, or of all inputs."""

    def amount(wildcards: Any, input: Any, attempt: int) -> int:
        chosen = input if of is None else getattr(input, of)
        megabytes = sum(map(_size, [chosen] if isinstance(chosen, str) else chosen)) / 1e6
        return math.ceil((base + per_mb * megabytes) * 2 ** (attempt - 1))

    return amount


memory = minutes = _growing  # in MB, and in minutes


def shared_minutes(base: int, per_mb: float, of: str) -> Callable[..., int]:
    """For a job whose threads share the work, of which one would take `per_mb`."""

    def amount(wildcards: Any, input: Any, attempt: int, threads: int) -> int:
        return minutes(base, per_mb / threads, of)(wildcards, input, attempt)

    return amount
