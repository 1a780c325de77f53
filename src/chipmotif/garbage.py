"""Python's collector of reference cycles, in a process that chipmotif owns. The public functions leave it alone."""

import atexit
import gc

_OBJECTS_BETWEEN_COLLECTIONS = 50_000  # Python's own 700 makes it recheck the imported modules again and again


def collect_seldom() -> None:
    """This saves a tenth of a short command's time. At the exit nothing is collected, since the system frees it all."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
