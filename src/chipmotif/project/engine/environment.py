"""The conda environment of the jobs, for a Snakemake that may have none of chipmotif's dependencies beside it."""

import hashlib
import os
import pickle
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

from chipmotif.errors import InputError
from chipmotif.formats import files
from chipmotif.project.engine.failures import one_message
from chipmotif.project.plan.planning import Plan
from chipmotif.settings import BUNDLE

_FOLDER = Path(".snakemake", "chipmotif", "envs")
# The parts of a clone that decide what the installed library does.
_INSTALLED = ("pyproject.toml", "CMakeLists.txt", "src/**/*", "resources/**/*", "workflow/schemas/*")


def conda_file(root: Path | None) -> str:
    """A copy of envs/chipmotif.yaml whose post-deploy script installs the workflow in `root`.

    Snakemake rebuilds an environment only when these two files change, so the script ends with a digest of the source.
    Without it, an upgraded workflow would keep running the old library.
    """
    root = root or BUNDLE
    source, constraints = _source(root), root / "constraints.txt"
    os.environ.update(CHIPMOTIF_SOURCE=source, CHIPMOTIF_CONSTRAINTS=str(constraints))
    packages, script = (files.read_text(root / f"envs/chipmotif.{end}") for end in ("yaml", "post-deploy.sh"))
    digest = _digest(source, packages + script + files.read_text(constraints))
    copy = (_FOLDER / digest / "chipmotif.yaml").absolute()
    if not copy.exists():
        files.write_text(copy.with_suffix(".post-deploy.sh"), f"{script}# Source: {digest}\n")
        files.write_text(copy, packages)
    return str(copy)


def _source(root: Path) -> str:
    """What pip is to install."""
    if given := os.environ.get("CHIPMOTIF_SOURCE"):
        return str(Path(given).resolve()) if Path(given).exists() else given
    for folder in (root, Path.cwd()):
        if (folder / "src" / "chipmotif").is_dir():
            return str(folder)
    cause = "This installed chipmotif has no source to install into a conda environment."
    raise InputError(cause, "Leave out `--sdm conda`, or set CHIPMOTIF_SOURCE to a clone or a wheel.")


def _digest(source: str, recipe: str) -> str:
    top = Path(source)
    digest = hashlib.sha256((recipe if top.exists() else recipe + source).encode())
    for path in sorted(path for part in _INSTALLED for path in top.glob(part)) if top.is_dir() else [top]:
        if path.is_file() and path.suffix not in (".pyc", ".so"):
            digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest()[:16]


def check_data(environments: Iterable[str], plan: Plan, remote: set[str]) -> None:
    """Run the checks before the first job in the jobs' environment, which has the compiled core that they need."""
    # Where only the nodes build environments there is none here, and each job reports its own damaged input.
    python = next((path for one in environments if (path := Path(one, "bin", "python")).exists()), None)
    given = pickle.dumps((plan, remote))
    if python and subprocess.run([python, "-I", "-m", __name__], input=given, stderr=sys.stderr).returncode:
        raise SystemExit(1)


if __name__ == "__main__":
    from chipmotif.project import preflight

    with one_message():
        preflight.check_data(*pickle.load(sys.stdin.buffer))
