"""Other programs to measure against. They are installed once, in the user's cache folder."""

import shutil
import sys
from pathlib import Path

from benchmarks.measure import measure
from chipmotif.cache.folder import cache_folder

FIRST_RELEASE = "chipmotif-0.1.0"  # a link on PATH to the program of that version
_INSTALL_SECONDS = 1800  # some are compiled from source


def python_with(requirement: str) -> Path:
    """The interpreter of an environment that holds the package NAME==VERSION."""
    folder = cache_folder() / "benchmarks" / f"{requirement.replace('==', '-')}-{sys.implementation.cache_tag}"
    python, finished = folder / "bin" / "python", folder / "installed"
    if not (finished.exists() and python.exists()):
        print(f"  Installing {requirement} in {folder}", file=sys.stderr)
        measure([sys.executable, "-m", "venv", "--clear", folder])
        measure([python, "-m", "pip", "install", requirement], _INSTALL_SECONDS)
        finished.touch()
    return python


def program(name: str, requirement: str) -> Path:
    """The program on PATH, or else the one that the package NAME==VERSION installs."""
    return Path(shutil.which(name) or python_with(requirement).with_name(name))
