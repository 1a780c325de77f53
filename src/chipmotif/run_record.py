"""run.json: what made a folder of results. It holds no time, host or thread count, so reruns match."""

import contextlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, fields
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


@dataclass(frozen=True)
class RunRecord:
    command: str = "unknown"
    parameters: Mapping[str, Any] = field(default_factory=dict)
    seed: int | None = None
    inputs: Mapping[str, str] = field(default_factory=dict)  # the checksum of each
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    files: list[str] = field(default_factory=list)

    @classmethod
    def read(cls, folder: PathLike) -> "RunRecord":
        path = Path(folder) / NAME
        content = files.read_json(path)
        if not isinstance(content, dict) or not isinstance(content.get("format_version"), int):
            raise InputError("This is not a record of a chipmotif run.", "Give a folder of results.", path)
        if content["format_version"] > FORMAT_VERSION:
            raise InputError("A newer chipmotif wrote these results.", "Upgrade chipmotif.", path)
        return cls(**{one.name: content[one.name] for one in fields(cls) if one.name in content})


@dataclass
class Run:
    """An analysis under way. It writes into `folder`, and may add to what its record will hold."""

    folder: Path
    command: str
    parameters: dict[str, Any]
    seed: int | None
    read: list[str]
    checksums: dict[str, str]  # of the inputs that need not be read again
    said: messages.Record
    results: dict[str, Any] = field(default_factory=dict)  # further keys of run.json

    def record(self) -> RunRecord:
        """As the run stands now."""
        self.checksums |= checksums(path for path in self.read if path not in self.checksums)
        inputs = {path: self.checksums[path] for path in self.read}
        names = sorted(path.relative_to(self.folder).as_posix() for path in self.folder.rglob("*") if path.is_file())
        return RunRecord(self.command, self.parameters, self.seed, inputs, self.said.notes, self.said.warnings, names)


@dataclass(frozen=True)
class Destination:
    """Where an analysis leaves its files, and what only its caller knows about the run."""

    folder: PathLike
    command: str
    report: bool = False  # write a page too
    in_panel: bool = False  # input with nothing to analyse gives empty files and a warning, so that the others finish
    stated: Mapping[str, Any] = field(default_factory=dict)  # parameters to record beside those of the analysis
    checksums: Mapping[str, str] = field(default_factory=dict)
    said: messages.Record | None = None  # from before the analysis

    @contextlib.contextmanager
    def run(self, parameters: Mapping[str, Any], seed: int | None, read: Iterable[PathLike | None]) -> Iterator[Run]:
        """The files and their record arrive in the folder together, and only if the block succeeds."""
        paths, stated = [str(path) for path in read if path], dict(self.stated)
        for key, value in parameters.items():
            stated[key] = {**stated.get(key, {}), **value} if isinstance(value, dict) else value
        with messages.recorded(self.said) as said, _result_folder(self.folder, self.command, paths) as folder:
            run = Run(folder, self.command, stated, seed, paths, dict(self.checksums), said)
            yield run
            head = {"format_version": FORMAT_VERSION, "version": __version__}
            files.write_json(folder / NAME, {**head, **vars(run.record()), **run.results})


@contextlib.contextmanager
def _result_folder(path: PathLike, command: str, inputs: Iterable[PathLike | None]) -> Iterator[Path]:
    """Like `files.atomic_folder`, but also delete the files left over from an earlier run of the same command.

    Another command's results stay, except for files of the same name, so a warning says which were replaced.
    """
    final = Path(path).resolve()
    read = {Path(source).resolve() for source in inputs if source}
    with files.atomic_folder(path) as folder:
        record = RunRecord(command)
        with contextlib.suppress(InputError):
            record = RunRecord.read(path)
        earlier = {(final / str(name)).resolve() for name in record.files}
        yield folder
        written = {final / file.relative_to(folder) for file in folder.rglob("*")}
        if clash := sorted(written & read):
            raise InputError("The results would overwrite this input.", "Choose another output folder.", clash[0])
        for stale in earlier - written - read if record.command == command else ():
            if stale.is_relative_to(final) and stale.is_file():
                stale.unlink()
                if stale.parent != final and not any(stale.parent.iterdir()):
                    stale.parent.rmdir()
    drawn = Path(path, "figures")
    if record.command != command:
        replaced = sorted(file.relative_to(final).as_posix() for file in written & (earlier | {final / NAME}))
        messages.warn(
            f"{path} held the results of another command ({record.command}), and this run replaced its"
            f" {listed(replaced)}. Give each command its own folder."
        )
    elif earlier and drawn.is_dir() and final / drawn.name not in written:
        messages.warn(f"{drawn} was drawn from the earlier results. Run `chipmotif figures` again, or delete it.")
