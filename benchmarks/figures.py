"""Measured figures and their table."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    name: str
    value: str
    target: str = ""
    met: bool | None = None  # None where there is no target

    @classmethod
    def at_most(cls, name: str, value: float, limit: float, unit: str, decimals: int = 2) -> "Figure":
        return cls(name, f"{value:.{decimals}f} {unit}", f"at most {limit:g} {unit}", bool(value <= limit))

    @classmethod
    def at_least(cls, name: str, value: float, limit: float, unit: str) -> "Figure":
        return cls(name, f"{value:.2f} {unit}", f"at least {limit:g} {unit}", bool(value >= limit))

    @classmethod
    def lacking(cls, name: str, program: str) -> "Figure":
        return cls(name, f"not measured: {program} is not on PATH")


def markdown(rows: Iterable[tuple[str, Figure]]) -> str:
    """One line for each benchmark's name and figure."""
    verdicts = {True: "yes", False: "**no**", None: ""}
    lines = [["Benchmark", "Figure", "Measured", "Target", "Met"], ["---"] * 5]
    lines += [[name, figure.name, figure.value, figure.target, verdicts[figure.met]] for name, figure in rows]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)
