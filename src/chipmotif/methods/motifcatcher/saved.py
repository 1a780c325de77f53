"""runs.json: finished runs, from which the tree can be built and cut again."""

import hashlib
import json
from typing import Any

import numpy as np

from chipmotif import messages
from chipmotif.errors import InputError, PathLike, listed
from chipmotif.formats import files
from chipmotif.methods.motifcatcher.finder import Finder
from chipmotif.methods.motifcatcher.options import RUN_KEYS, RunOptions
from chipmotif.methods.motifcatcher.runs import Run
from chipmotif.model.search_input import SearchInput

NAME = "runs.json"
KIND, FORMAT_VERSION = "motifcatcher runs", 1
BACKGROUNDS = 2  # the way in which backgrounds are drawn; files from the first way lack this key


def _origin(finder: Finder, seed: int) -> dict[str, Any]:
    """Everything that the runs depend on."""
    sequences = hashlib.sha256(finder.sequences.codes.tobytes() + finder.summits.tobytes()).hexdigest()
    background = hashlib.sha256(finder.training.codes.tobytes()).hexdigest()
    options = {key: getattr(finder.options, key) for key in RUN_KEYS}
    return {"sequences": sequences, "background": background, "rna": not finder.both_strands, "seed": seed, **options}


def runs_text(runs: list[Run], finder: Finder, seed: int) -> str:
    """Floats keep every digit, so that saved runs give the same bytes as new ones."""
    rows = [{**vars(run), "matrix": run.matrix.tolist(), "members": run.members.tolist()} for run in runs]
    content = {"kind": KIND, "format_version": FORMAT_VERSION, "backgrounds": BACKGROUNDS}
    content |= {"origin": _origin(finder, seed), "runs": rows}
    return json.dumps(content, separators=(",", ":")) + "\n"


def _as_saved(data: SearchInput, options: RunOptions, seed: int, saved: dict[str, Any]) -> Finder:
    """Runs number their sequences. Up to version 0.2.0, the workflow had those by position and not by strength."""
    finder = Finder(data, options)
    if data.locations is None or saved.get("sequences") == _origin(finder, seed)["sequences"]:
        return finder
    return Finder(data, options, data.locations[np.flatnonzero(data.bound)].position_order())


def read_runs(path: PathLike, data: SearchInput, options: RunOptions, seed: int) -> tuple[Finder, list[Run]]:
    content = files.read_json(path)
    if not isinstance(content, dict) or content.get("kind") != KIND:
        raise InputError("These are not MotifCatcher's runs.", f"Give the {NAME} of an earlier search.", path)
    again = "Search again, without saved_runs."
    if content.get("format_version") != FORMAT_VERSION:
        raise InputError("Another version of chipmotif saved these runs.", again, path)
    try:
        saved = dict(content["origin"])
        finder = _as_saved(data, options, seed, saved)
        origin = _origin(finder, seed)
        if "backgrounds" not in content and saved.get("background") != origin["background"]:
            # The runs hold only bound sequences, so they stay valid. Their E-values are those of the old background.
            messages.note(f"{path}: an earlier version saved these runs, against another background. They are reused.")
            saved["background"] = origin["background"]
        if changed := [key for key, value in origin.items() if saved.get(key) != value]:
            cause = f"The search that saved these runs differs from this one in: {listed(changed)}."
            raise InputError(cause, "Repeat its input and options, or search again without saved_runs.", path)
        return finder, [_checked(row, finder) for row in content["runs"]]
    except InputError:
        raise
    except (KeyError, TypeError, ValueError, OverflowError):
        raise InputError("The saved runs are damaged.", again, path) from None


def _checked(row: dict[str, Any], finder: Finder) -> Run:
    matrix, members = np.array(row["matrix"], float), np.array(row["members"], np.int64)
    fits = matrix.shape[1:] == (4,) and len(matrix) <= finder.options.max_width and ((matrix > 0) & (matrix <= 1)).all()
    central = float(row["central"])
    if (
        not fits
        or not 0 <= central < 1
        or members.ndim != 1
        or members.min() < 0
        or members.max() >= len(finder.sequences)
    ):
        raise ValueError
    return Run(int(row["number"]), matrix, central, members, float(row["log_e"]), int(row["scans"]))
