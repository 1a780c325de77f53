"""Retrying after temporary failures, with exponential back-off, and keeping to a service's rate limit."""

import random
import time
from collections.abc import Callable
from typing import TypeVar

from chipmotif import messages
from chipmotif.errors import InputError
from chipmotif.remote.addresses import shown
from chipmotif.remote.options import DownloadOptions

Result = TypeVar("Result")

LONGEST_WAIT = 300.0
_free_at: dict[str, float] = {}  # when each service may next be asked


class PassingFailure(Exception):
    """Another attempt may succeed. The server may have asked for a `wait`, in seconds."""

    def __init__(self, cause: str, wait: float = 0) -> None:
        super().__init__(cause)
        self.wait = wait


def persistently(
    attempt: Callable[[], Result], url: str, options: DownloadOptions, progress: Callable[[], int] = int
) -> Result:
    """Retry `attempt`. The failure count restarts whenever `progress` advances, so large files survive many drops."""
    failures, furthest = 0, progress()
    while True:
        try:
            return attempt()
        except PassingFailure as failure:
            reached = progress()
            failures = 1 if reached > furthest else failures + 1
            furthest = max(furthest, reached)
            if failures >= options.attempts:
                cause = f"The download failed {'once' if failures == 1 else f'{failures} times'}: {failure}."
                raise InputError(cause, "Check the address and the network, and run again.", shown(url)) from None
            # Random jitter stops jobs that failed at the same moment from all retrying at the same moment.
            back_off = options.first_wait * 2 ** min(failures - 1, 20) * random.uniform(1, 1.5)
            wait = min(max(back_off, failure.wait), LONGEST_WAIT)
            messages.status(f"{shown(url)}: {failure}. Trying again in {wait:.0f} s.")
            time.sleep(wait)


def keep_pace(service: str, requests_a_second: float) -> None:
    """Wait until this process may send `service` another request."""
    if (wait := _free_at.get(service, 0) - time.monotonic()) > 0:
        time.sleep(wait)
    _free_at[service] = time.monotonic() + 1 / requests_a_second
