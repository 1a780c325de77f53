"""annotation.json: all that the page and the figures show of one annotated peak set."""

from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from chipmotif.errors import PathLike
from chipmotif.formats import files

NAME = "annotation.json"
SPACING_COLUMNS = ("first", "second", "orientation", "side", "gap", "n_pairs", "expected", "p_value")
SPACING_COLUMNS_WITH_NAMES = (*SPACING_COLUMNS, "first_name", "second_name")


@dataclass(frozen=True)
class Annotation:
    peaks: int
    motifs: int  # those whose spacings were tested
    promoter: int
    features: dict[str, int]  # how many summits lie in each; empty without genes
    spacings: list[dict[str, Any]]  # the rows of spacing.tsv, each with its `counts` by gap
    warnings: list[str]
    files: list[str]
    thresholds: dict[str, float] = field(default_factory=dict)  # of each motif's `has_site`, in bits
    sites: list[dict[str, Any]] = field(default_factory=list)  # each motif's id, name, consensus and `peaks` with it
    best_peaks: list[dict[str, Any]] = field(default_factory=list)  # each one's place, and its gene's columns
    name: str = field(default="", compare=False)  # of the experiment; it is not stored, and nor is the folder
    folder: str = field(default=".", compare=False)

    def write(self, folder: Path) -> None:
        content = {key: value for key, value in asdict(self).items() if key not in ("name", "folder")}
        files.write_json(folder / NAME, content, indent=None)

    @classmethod
    def read(cls, root: PathLike, folder: str, name: str) -> "Annotation":
        return cls(**files.read_json(Path(root) / folder / NAME), name=name, folder=folder)

    @property
    def shares(self) -> dict[str, float]:
        """Of the peaks on contigs that have genes."""
        total = sum(self.features.values())
        return {feature: count / total for feature, count in self.features.items()} if total else {}

    @property
    def why_no_spacing(self) -> str:
        return "No spacing was found." if self.motifs else "There is no motif to test."

    def best_spacings(self, most: int) -> list[dict[str, Any]]:
        """The best gap of each pair and arrangement, with all of that arrangement's significant `gaps`."""
        best: dict[tuple[str, ...], dict[str, Any]] = {}
        for row in self.spacings:
            key = tuple(row[column] for column in SPACING_COLUMNS[:4])
            best.setdefault(key, {**row, "gaps": []})["gaps"].append(row["gap"])
        return list(best.values())[:most]


def described(row: dict[str, Any]) -> str:
    """A spacing in words."""
    first, second = (f"{row[key]} ({row[f'{key}_name']})".removesuffix(" ()") for key in ("first", "second"))
    side = "from" if row["side"] == "either" else f"{row['side']} of"
    strand = "" if row["orientation"] == "any" else f", on the {row['orientation']} strand"
    return f"{second} lies {row['gap']} bp {side} {first}{strand}"
