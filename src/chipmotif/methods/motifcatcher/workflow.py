"""MotifCatcher's two jobs in the workflow: one makes the runs, and the usual search job sorts them."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from chipmotif.errors import NothingToSearch, PathLike
from chipmotif.formats import files
from chipmotif.methods.motifcatcher.options import RUN_KEYS

if TYPE_CHECKING:
    from chipmotif.methods.options import SearchSettings
    from chipmotif.model.search_input import SearchInput

METHOD = "motifcatcher"
_READING_KEYS = ("mask_lowercase", "adjust", "scores", "flanking_background")


def run_settings(parameters: Mapping[str, Any]) -> dict[str, Any]:
    """Only what the runs depend on, so that no other change repeats them."""
    search = {key: parameters["search"][key] for key in _READING_KEYS}
    common = {key: value for key, value in parameters.items() if key != "paper"}
    return {**common, "search": search, METHOD: {key: parameters[METHOD][key] for key in RUN_KEYS}}


def with_runs(parameters: Mapping[str, Any], path: str) -> Mapping[str, Any]:
    """A search job's parameters."""
    return {**parameters, METHOD: {**parameters[METHOD], "saved_runs": path}}


def write_runs(read: "Callable[[], SearchInput]", settings: "SearchSettings", path: PathLike, threads: int) -> None:
    from chipmotif.methods.motifcatcher.finder import Finder
    from chipmotif.methods.motifcatcher.runs import all_runs
    from chipmotif.methods.motifcatcher.saved import runs_text

    try:
        finder = Finder(read(), settings.own)
    except NothingToSearch:
        # The next job meets the same input, and explains it without opening this file.
        files.write_json(path, None)
    else:
        files.write_text(path, runs_text(all_runs(finder, settings.seed, threads), finder, settings.seed))
