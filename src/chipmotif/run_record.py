"""run.json: what made a folder of results. It holds no time, host or thread count, so reruns match."""

import contextlib
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from chipmotif import __version__, messages
from chipmotif.cache.records import known_checksum
from chipmotif.errors import InputError, PathLike, listed
from chipmotif.formats import files

FORMAT_VERSION = 1
NAME = "run.json"


def checksums(paths: Iterable[PathLike | None]) -> dict[str, str]:
    return {str(path): f"sha256:{known_checksum(path) or files.checksum(path)}" for path in paths if path}


def run_record(
    command: str, parameters: Mapping[str, Any], seed: int | None, inputs: Mapping[str, str], record: messages.Record
) -> dict[str, Any]:
    return {
        "format_version": FORMAT_VERSION,
        "version": __version__,
        "command": command,
        "parameters": parameters,
        "seed": seed,
        "inputs": inputs,
        "notes": record.notes,
        "warnings": record.warnings,
    }


def write_run_record(folder: Path, content: Mapping[str, Any]) -> None:
    """Call this last: it lists the folder's files."""
    names = sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())
    files.write_json(folder / NAME, {**content, "files": names})


def read_run_record(folder: PathLike) -> dict[str, Any]:
    path = Path(folder) / NAME
    content = files.read_json(path)
    if not isinstance(content, dict) or not isinstance(content.get("format_version"), int):
        raise InputError("This is not a record of a chipmotif run.", "Give a folder of results.", path)
    if content["format_version"] > FORMAT_VERSION:
        raise InputError("A newer chipmotif wrote these results.", "Upgrade chipmotif.", path)
    return content


@contextlib.contextmanager
def result_folder(path: PathLike, command: str, inputs: Iterable[PathLike | None] = ()) -> Iterator[Path]:
    """Like `files.atomic_folder`, but also delete the files left over from an earlier run of the same command.

    Another command's results stay, except for files of the same name, so a warning says which were replaced.
    """
    final = Path(path).resolve()
    read = {Path(source).resolve() for source in inputs if source}
    earlier: set[Path] = set()
    earlier_command = command
    with contextlib.suppress(InputError):
        content = read_run_record(path)
        earlier_command = content.get("command", "unknown")
        earlier = {(final / str(name)).resolve() for name in content.get("files", [])}
    with files.atomic_folder(path) as folder:
        yield folder
        written = {final / file.relative_to(folder) for file in folder.rglob("*")}
        if clash := sorted(written & read):
            raise InputError("The results would overwrite this input.", "Choose another output folder.", clash[0])
    if earlier_command != command:
        replaced = sorted(file.relative_to(final).as_posix() for file in written & (earlier | {final / NAME}))
        messages.warn(
            f"{path} held the results of another command ({earlier_command}), and this run replaced its"
            f" {listed(replaced)}. Give each command its own folder."
        )
        return
    for stale in earlier - written - read:
        if stale.is_relative_to(final) and stale.is_file():
            stale.unlink()
            if stale.parent != final and not any(stale.parent.iterdir()):
                stale.parent.rmdir()
    drawn = Path(path, "figures")
    if earlier and drawn.is_dir() and final / drawn.name not in written:
        messages.warn(f"{drawn} was drawn from the earlier results. Run `chipmotif figures` again, or delete it.")
