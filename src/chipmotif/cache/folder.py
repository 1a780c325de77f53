"""The folder that all of a user's projects share."""

import os
from pathlib import Path


def cache_folder() -> Path:
    if chosen := os.environ.get("CHIPMOTIF_CACHE"):
        return Path(chosen).expanduser()
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "chipmotif"
