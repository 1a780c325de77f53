"""How memory is given back, in a process that chipmotif owns. The public functions leave this alone."""

import atexit
import gc
import sys

_OBJECTS_BETWEEN_COLLECTIONS = 50_000  # Python's own 700 makes it recheck the imported modules again and again
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3  # from malloc.h
_KEPT_BYTES, _LARGEST_REUSED = 256 << 20, 32 << 20  # the second is the most that glibc allows


def collect_seldom() -> None:
    """This saves a tenth of a short command's time. At the exit nothing is collected, since the system frees it all."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)


def reuse_freed_memory() -> None:
    """Each round of a search frees large arrays and makes new ones, whose fresh pages the system must clear."""
    import ctypes

    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_M_MMAP_THRESHOLD, _LARGEST_REUSED)
        mallopt(_M_TRIM_THRESHOLD, _KEPT_BYTES)
