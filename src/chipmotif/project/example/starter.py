"""`chipmotif init`: the files that a new project starts from."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from chipmotif import settings
from chipmotif.errors import InputError, PathLike, suggestion
from chipmotif.formats import files
from chipmotif.remote.options import DownloadOptions
from chipmotif.settings import BUNDLE


def _copy(sources: dict[str, Path], folder: PathLike) -> None:
    _write({name: files.read_text(source) for name, source in sources.items()}, folder)


def _write(by_name: dict[str, str], folder: PathLike) -> None:
    """Write all the files into `folder`, or none of them if any would overwrite an existing file."""
    texts = {Path(folder) / name: text for name, text in by_name.items()}
    for target, text in texts.items():
        if target.exists() and files.read_text(target) != text:
            raise InputError("The file already exists.", "Remove it, or choose another folder.", target)
    with files.atomic_folder(folder) as partial:
        for target, text in texts.items():
            files.write_text(partial / target.relative_to(folder), text)


def write_starter(folder: PathLike) -> None:
    _copy({name: BUNDLE / "resources" / "starter" / name for name in ("config.yaml", "samples.tsv")}, folder)


def write_preset(folder: PathLike, name: str) -> None:
    presets = {path.parent.name: path.parent for path in sorted(BUNDLE.glob("config/presets/*/config.yaml"))}
    if name not in presets:
        raise InputError(f"There is no preset {name!r}.", suggestion(name, presets))
    _copy({file: presets[name] / file for file in ("config.yaml", "samples.tsv")}, folder)


def write_draft(
    folder: PathLike, sources: Sequence[str], genome: str, peaks: bool, downloads: dict[str, Any]
) -> list[str]:
    """Returns the lines that tell the user what was drafted. `downloads` holds the settings that they gave."""
    from chipmotif.drafting import output
    from chipmotif.drafting.design import draft_of
    from chipmotif.drafting.gathering import libraries_of

    libraries = libraries_of(sources, settings.load(DownloadOptions, "downloads", downloads))
    draft = draft_of(libraries, genome, peaks, ", ".join(sources))
    _write({"config.yaml": output.config_text(draft, downloads), "samples.tsv": output.sheet_text(draft)}, folder)
    return list(output.account(draft))


def write_example_project(folder: PathLike) -> None:
    from chipmotif.project.example.simulation import write_example

    _copy({f"config/{name}": BUNDLE / "config" / name for name in ("config.yaml", "samples.tsv")}, folder)
    write_example(Path(folder) / "example")
