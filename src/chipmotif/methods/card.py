"""What the rest of chipmotif knows of a method. Each method's `__init__.py` fills in one card, as `METHOD`."""

import importlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any

from chipmotif import settings

Config = Mapping[str, Any]  # the workflow's config or a search's parameters, with the method's section under its name


@dataclass(frozen=True)
class Method:
    name: str  # of its folder, and of its section of the config
    title: str
    citation: str  # as it stands in a sentence, such as "Yao et al. 2014"
    reference: str  # the paper's title and journal
    # What follows "Motifs were found by" in the methods paragraph, if that is more than the title and the citation.
    account: Callable[[Config], str] | None = None
    takes: tuple[str, ...] = ()  # which of "orthologs" and "signals" it can use
    file_options: tuple[str, ...] = ()  # its options that name an input file
    # These files make it the method that searches a pair of experiments. Its `method.py` has them as `EMPTY_FILES`,
    # and its `figures.py` has `comparison_figures`.
    pair_files: tuple[str, ...] = ()
    saves_runs: bool = False  # its `workflow.py` splits its search into two jobs
    grades_sites: bool = False  # its panels show how well every method's motifs predict the summits
    draws_panels: bool = False  # its `figures.py` has `of_panel`, which the workflow's target `figure_<name>` draws
    # The key, cause and remedy of each fault in its section that the schema cannot see.
    config_problems: Callable[[Config], Iterable[tuple[str, str, str]]] = lambda config: ()
    check_files: Callable[[Any, list[str]], object] | None = None  # gets its options and the signals, before any job

    def title_with(self, signals: bool) -> str:
        """A method that uses signal tracks is marked with a plus."""
        return self.title + "+" * (signals and "signals" in self.takes)

    def path(self, file: str) -> Path:
        return settings.METHOD_FOLDERS / self.name / file

    def has(self, file: str) -> bool:
        return self.path(file).is_file()

    def module(self, name: str) -> ModuleType:
        """`method` has `Options` and `search`. It is imported late, since every job pays for its imports."""
        return importlib.import_module(f"chipmotif.methods.{self.name}.{name}")
