"""What surrounds each job of the workflow: its log, its messages, and its failures."""

import logging
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

from chipmotif import garbage, messages
from chipmotif.errors import InputError, PathLike
from chipmotif.formats import files
from chipmotif.formats.genome import Genome
from chipmotif.formats.run_record import FORMAT_VERSION
from chipmotif.processes import forked_map
from chipmotif.project.running.failures import one_message
from chipmotif.reads.blacklist import Blacklist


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


def for_each(snakemake: Any, work: Callable[[int, messages.Record], None], shown: int = logging.WARNING) -> None:
    """Run `work` on the number of each experiment in a job of a `Batch`, as a `job` with that experiment's log."""

    def logged(number: int) -> None:
        with job(snakemake.log[number], shown) as record:
            work(number, record)

    with one_message():
        list(forked_map(logged, range(len(snakemake.log)), min(snakemake.threads, len(snakemake.log))))


def split(paths: Any, counts: Iterable[int]) -> list[list[str]]:
    """Each experiment's files, from an input of `Batch.paths` and the number that each has."""
    remaining = iter(as_list(paths))
    return [list(islice(remaining, count)) for count in counts]


def write_summary(path: PathLike, record: messages.Record, content: Mapping[str, Any]) -> None:
    """What a step has to tell the report."""
    summary = {"format_version": FORMAT_VERSION, **content, "notes": record.notes, "warnings": record.warnings}
    files.write_json(path, summary, indent=None)


def open_genome(inputs: Any, settings: Mapping[str, Any]) -> Genome:
    """The genome of a job whose rule has the inputs of `GENOME`."""
    return Genome.open(inputs.genome, files.read_json(inputs.genome_summary)["source"], settings["partial_genome"])


def open_blacklist(inputs: Any) -> Blacklist:
    """The blacklist of a job whose rule has an input of that name, which may be empty."""
    return Blacklist.read(next(iter(as_list(inputs.blacklist)), None))


def as_list(paths: Any) -> list[str]:
    """A named input is text where its rule gave one path, and a list where it gave a list."""
    return [paths] if isinstance(paths, str) else list(paths)
