"""Whether a rule has one job for each experiment, or one for all of them.

On small peak sets, starting Python takes longer than a job's work. In ensemble mode the regions come from all the
experiments' peaks, so a change to one repeats the later jobs of all, and nothing is lost if they share those jobs.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

MOST_EXPERIMENTS = 32  # a larger study is better spread over a cluster's nodes
PROCESSES = 4  # of a shared job, each of which holds one experiment in memory


@dataclass(frozen=True)
class Batch:
    """Fills in a rule. In its script, `jobs.for_each` then takes the experiments in the order of `stems`."""

    stems: tuple[str, ...]
    shared: bool

    @classmethod
    def of(cls, stems: Iterable[str], mode: str | None) -> "Batch":
        members = tuple(stems)
        return cls(members, mode == "ensemble" and 1 < len(members) <= MOST_EXPERIMENTS)

    @property
    def size(self) -> int:
        """The number of experiments in one job."""
        return len(self.stems) if self.shared else 1

    @property
    def threads(self) -> int:
        return min(PROCESSES, self.size)

    def files(self, pattern: str) -> list[str]:
        """An output or a log, from a pattern with the wildcard `experiment`."""
        return [pattern.replace("{experiment}", stem) for stem in self.stems] if self.shared else [pattern]

    def values(self, of_stem: Callable[[str], Any]) -> Callable[[Any], list[Any]]:
        """A parameter with one value for each of the job's experiments."""
        return lambda wildcards: [of_stem(stem) for stem in (self.stems if self.shared else [wildcards.experiment])]

    def paths(self, of_stem: Callable[[str], Sequence[str]]) -> Callable[[Any], list[str]]:
        """An input with each experiment's files in turn."""
        return lambda wildcards: [path for paths in self.values(of_stem)(wildcards) for path in paths]
