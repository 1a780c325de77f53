"""Makes `chipmotif` importable where only Snakemake is installed. Nothing here may import it.

tests/deployment/test_internals.py checks what this file needs of Snakemake.
"""

import importlib.util
import io
import sys
import tarfile
import tempfile
from pathlib import Path


def checked_out(repository, revision):
    """A copy of one commit in the working directory. Snakemake keeps only git's database of a hosted workflow."""
    commit = repository.commit(revision).hexsha
    folder = Path(".snakemake", "chipmotif", "sources", commit).absolute()
    if not folder.is_dir():
        folder.parent.mkdir(parents=True, exist_ok=True)
        archive = io.BytesIO()
        repository.archive(archive, commit)
        archive.seek(0)
        with tempfile.TemporaryDirectory(dir=folder.parent) as partial, tarfile.open(fileobj=archive) as members:
            members.extraction_filter = getattr(tarfile, "data_filter", None)  # Python 3.11.4 added it
            members.extractall(Path(partial, commit))
            if not folder.is_dir():
                Path(partial, commit).rename(folder)
    return folder


def root_of(rules_folder):
    """The folder that holds workflow/ and envs/, or None if the workflow comes from a plain URL."""
    if hasattr(rules_folder, "hosted_repo"):  # github() or gitlab()
        return checked_out(rules_folder.hosted_repo.repo, rules_folder.ref)
    if hasattr(rules_folder, "repo_path"):  # git+file:
        import git

        return checked_out(git.Repo(rules_folder.repo_path), rules_folder.ref)
    return Path(rules_folder).resolve().parents[1] if hasattr(rules_folder, "__fspath__") else None


USES_CONDA = any(method.name == "CONDA" for method in workflow.deployment_settings.deployment_method)
IS_INSTALLED = importlib.util.find_spec("chipmotif") is not None
# With conda, the jobs run the workflow's own source, so the plan comes from that too.
WORKFLOW_ROOT = root_of(workflow.current_basedir) if USES_CONDA or not IS_INSTALLED else None
if WORKFLOW_ROOT and (WORKFLOW_ROOT / "src" / "chipmotif").is_dir():
    sys.path.insert(0, str(WORKFLOW_ROOT / "src"))
elif not IS_INSTALLED:
    sys.exit(
        "error: chipmotif is not installed beside Snakemake, and its source is not beside this Snakefile. "
        "Install it with pip, or name the workflow by the path of a clone, or with github() or gitlab()."
    )
