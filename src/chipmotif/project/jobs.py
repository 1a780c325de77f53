"""What surrounds each job of the workflow: its log, its messages, and its failures."""

import logging
import sys
import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from chipmotif import garbage, messages
from chipmotif.errors import InputError, PathLike
from chipmotif.formats import files
from chipmotif.formats.genome.indexed import Genome
from chipmotif.project.engine.failures import one_message
from chipmotif.reads.blacklist import Blacklist
from chipmotif.run_record import FORMAT_VERSION


@contextmanager
def job(log: PathLike, shown: int = logging.WARNING) -> Iterator[messages.Record]:
    """Messages go to the log. Those of the level `shown` or above also reach the terminal."""
    garbage.collect_seldom()
    with one_message(log), Path(log).open("w", encoding="utf-8") as file, messages.recorded() as record:
        messages.log_to(file)
        terminal = logging.StreamHandler(sys.stderr)
        terminal.setLevel(shown)
        terminal.setFormatter(logging.Formatter("%(step)s: %(message)s", defaults={"step": Path(log).with_suffix("")}))
        messages.logger.addHandler(terminal)
        try:
            yield record
        except (InputError, OSError, MemoryError):
            raise
        except Exception as fault:
            traceback.print_exc(file=file)
            cause = f"{type(fault).__name__}: {fault}"
            print(f"error: chipmotif met a fault of its own ({cause}). Please report it, with the log.", file=file)
            raise


def write_summary(path: PathLike, record: messages.Record, content: Mapping[str, Any]) -> None:
    """What a step has to tell the report."""
    summary = {"format_version": FORMAT_VERSION, **content, "notes": record.notes, "warnings": record.warnings}
    files.write_json(path, summary, indent=None)


def open_genome(inputs: Any, settings: Mapping[str, Any]) -> Genome:
    """The genome of a job whose rule has the inputs of `GENOME`."""
    summary = files.read_json(inputs.genome_summary)
    genome = Genome.open(inputs.genome, summary["source"], settings["partial_genome"])
    return replace(genome, contigs=replace(genome.contigs, other_names=summary.get("other_names", {})))


def open_blacklist(inputs: Any) -> Blacklist:
    """The blacklist of a job whose rule has an input of that name, which may be empty."""
    return Blacklist.read(next(iter(as_list(inputs.blacklist)), None))


def as_list(paths: Any) -> list[str]:
    """A named input is text where its rule gave one path, and a list where it gave a list."""
    return [paths] if isinstance(paths, str) else list(paths)
