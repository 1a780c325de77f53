"""`chipmotif run`: Snakemake, on the installed workflow."""

import logging
import os
import sys
from argparse import Namespace
from pathlib import Path

from chipmotif.cli.display import plugin
from chipmotif.cli.display.summary import verdict_lines
from chipmotif.cli.display.watch import Watch, shown
from chipmotif.errors import full_disk
from chipmotif.project import leftovers
from chipmotif.project.config.reading import for_snakemake
from chipmotif.project.engine import internals
from chipmotif.settings import BUNDLE

_NAMES_CONFIG = ("--configfile", "--configfiles")
_SETS_CORES = ("--cores", "-c", "--jobs", "-j", "--profile", "--executor")
_REPORT, _VERDICTS = "results/report.html", "results/verdicts.tsv"


def snakemake_arguments(options: list[str]) -> list[str]:
    """Adds `--cores all` if nothing sets the cores, and finds a bundled profile by its name."""
    options = [part for word in options for part in (word.split("=", 1) if word.startswith("--profile=") else [word])]
    for index, word in enumerate(options[:-1]):
        bundled = BUNDLE / "profiles" / Path(options[index + 1]).name
        if word == "--profile" and bundled.is_dir() and not Path(options[index + 1]).exists():
            options[index + 1] = str(bundled)
    cores = [] if any(word.startswith(_SETS_CORES) for word in options) else ["--cores", "all"]
    return [*cores, "--snakefile", str(BUNDLE / "Snakefile"), *options]


def with_checked_configs(options: list[str]) -> list[str]:
    """Validate each file after --configfile like the default config, and substitute a cleaned copy where needed."""
    checked, flag = [], ""
    for word in options:
        if word.startswith("-"):
            flag, equals, value = word.partition("=")
            checked.append(f"{flag}={for_snakemake(value)}" if equals and flag in _NAMES_CONFIG else word)
            flag = "" if equals else flag
        else:
            checked.append(for_snakemake(word) if flag in _NAMES_CONFIG else word)
    return checked


def run_workflow(options: list[str]) -> int:
    """Snakemake runs in this process, so that it receives signals directly and its lock has one owner."""
    os.environ[leftovers.ASKED] = "yes" * ("--prune" in options)
    words = snakemake_arguments(with_checked_configs([word for word in options if word != "--prune"]))
    sys.argv = ["snakemake", *words]  # Snakemake and the workflow read it
    logging.raiseExceptions = False  # on a full disk, each line of Snakemake's log would print a traceback
    watch, succeeded = None, False
    try:
        asked, carry_out = internals.command_line(words)
        folder = Path(asked.directory or ".").absolute()
        quiet = any(kind.name in ("ALL", "PROGRESS") for kind in asked.quiet or ())
        watch = Watch(folder, not _wants_snakemakes_output(asked), quiet)
        asked.verbose = words.count("--verbose") > 1  # only a second one adds Snakemake's debugging output
        asked.logger = [*asked.logger, plugin.register(watch)]
        succeeded = carry_out()
    except Exception as error:
        if full := full_disk(said=str(error)):
            raise full from None
        internals.log_failure(error)
    finally:
        if watch:
            watch.finish(succeeded)
    if succeeded and watch and watch.started and (folder / _VERDICTS).exists() and _makes_report(asked):
        sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
        print("", *verdict_lines(folder / _VERDICTS), "", f"Report: {shown(folder / _REPORT)}", sep="\n", flush=True)
    return 0 if succeeded else 1


def _wants_snakemakes_output(asked: Namespace) -> bool:
    detail = asked.verbose or asked.debug or asked.debug_dag or asked.printshellcmds or asked.show_failed_logs
    return bool(detail or asked.logger or _is_dry(asked))


def _is_dry(asked: Namespace) -> bool:
    return asked.dryrun or asked.executor == "dryrun"


def _makes_report(asked: Namespace) -> bool:
    """A run that stops short of the report may have outdated the verdicts of an earlier one."""
    if asked.until or asked.omit_from or asked.allowed_rules or asked.batch or asked.touch or asked.immediate_submit:
        return False
    targets = {os.path.normpath(target) for target in asked.targets or ["all"]}
    return not _is_dry(asked) and bool(targets & {"all", "report", _REPORT, _VERDICTS})
