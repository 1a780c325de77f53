"""What tells one job's inputs from another's. Snakemake compares only their set of paths, and trusts dates."""

import functools
import hashlib
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from chipmotif.cache.records import stamp
from chipmotif.formats import files

MARK = "chipmotif-inputs:"
_READ_WHOLE_BYTES = 1_000_000  # Snakemake reads files of this size too, and so forgives them a new date


@functools.cache
def of_file(path: str) -> str:
    """It is taken once a run, so that an edit during the run is seen by the next."""
    if not Path(path).is_file():
        return ""
    target = os.path.realpath(path)  # the workflow's own links must follow a link that is pointed elsewhere
    content = files.checksum(path) if Path(path).stat().st_size <= _READ_WHOLE_BYTES else stamp(path)
    return f"{content} {target * (target != os.path.abspath(path))}"  # noqa: PTH100 - resolve() would follow links


def of_inputs(declared: Any, wildcards: Any, users_files: Mapping[str, str]) -> str:
    """A digest of the roles and order of a rule's inputs, and of the content of those that no job makes.

    `users_files` gives the user's file behind a path under results/.
    """

    def described(item: Any) -> Any:
        if callable(item):
            return described(item(wildcards))
        if isinstance(item, str):
            path = str(item)
            return path, of_file(users_files.get(path, "" if path.startswith("results/") else path))
        return [described(one) for one in (item.items() if isinstance(item, dict) else item)]

    roles = [(role, len(item) if isinstance(item, list) else 1) for role, item in declared.items()]
    return MARK + hashlib.sha256(ascii([roles, described(declared)]).encode()).hexdigest()[:20]
