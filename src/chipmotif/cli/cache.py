"""`chipmotif cache`."""

import time
from collections.abc import Sequence

from chipmotif import messages
from chipmotif.cache.entries import entries
from chipmotif.cache.folder import cache_folder
from chipmotif.errors import InputError

_KINDS = {"indexes": "index", "genomes": "genome", "downloads": "download"}


def _size(count: int) -> str:
    return f"{count / 1e9:,.1f} GB" if count >= 1e9 else f"{count / 1e6:,.1f} MB"


def show_or_remove(names: Sequence[str], unused_days: float | None) -> None:
    """With both `names` and `unused_days`, an entry goes only if both choose it."""
    found = entries()
    if unknown := set(names) - {"all", *_KINDS, *(one.name for one in found)}:
        remedy = f"Give a name from `chipmotif cache`, or {', '.join(_KINDS)} or all."
        raise InputError(f"The cache has no entry {min(unknown)!r}.", remedy)
    if unused_days is not None and not unused_days >= 0:
        raise InputError(f"--unused-days cannot be {unused_days:g}.", "It must be at least 0.")
    if not names and unused_days is None:
        print(f"{'Name':14}{'Kind':10}{'Size':>12}  {'Last used':12}Content")
        for one in found:
            used = time.strftime("%Y-%m-%d", time.localtime(one.last_used))
            content = "".join(letter if letter.isprintable() else "?" for letter in one.content)
            print(f"{one.name:14}{one.kind:10}{_size(one.size):>12}  {used:12}{content}")
        print(f"{_size(sum(one.size for one in found))} in {cache_folder()}")
        return
    asked, freed = {_KINDS.get(name, name) for name in names or ["all"]}, 0
    for one in found:
        if asked & {"all", one.kind, one.name} and time.time() - one.last_used >= 86_400 * (unused_days or 0):
            size, content = one.size, one.content
            if one.remove():
                freed += size
                messages.status(f"Removed {one.name} ({content})")
            else:
                messages.warn(f"{one.name} stays, since a run is writing it.")
    messages.status(f"Freed {_size(freed)}. A project that needs any of it makes or fetches it again.")
