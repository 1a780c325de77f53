"""The settings of one search, whatever its method."""

import dataclasses
import importlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from chipmotif import settings
from chipmotif.errors import InputError, suggestion
from chipmotif.methods.card import Method
from chipmotif.methods.paper import paper_of
from chipmotif.search_input.options import Preparation, SearchOptions, split_lengths

# The one table of methods is the list under `methods` in config.schema.yaml.
METHODS: dict[str, Method] = {
    name: importlib.import_module(f"chipmotif.methods.{name}").METHOD
    for name in settings.section_schema("methods")["items"]["enum"]
}
COMPARING = next(method for method in METHODS.values() if method.pair_files)


@dataclass(frozen=True)
class SearchSettings:
    method: str
    own: Any  # the method's Options
    preparation: Preparation
    paper: bool = False

    @classmethod
    def of(
        cls, method: str, options: Mapping[str, Any], seed: int, paper: bool = False, scale: str | None = None
    ) -> "SearchSettings":
        """`options` holds keys of the section `search`, of the method's own, and the lengths of `regions`.

        `paper` fills in the others. What the user asks for must be possible. What only the paper asks for gives way.
        """
        if method not in METHODS:
            raise InputError(f"There is no method {method!r}.", suggestion(method, METHODS))
        scales = settings.section_schema("evidence")["properties"]["scale"]["enum"]
        if scale is not None and scale not in scales:
            raise InputError(f"There is no evidence scale {scale!r}.", suggestion(str(scale), scales))
        lengths, others = split_lengths(options)
        shared, own = settings.split(others, ["search", method], alternatives=METHODS)
        sections: dict[str, Any] = {"search": shared, method: own, "regions": lengths}
        usual = None
        if paper:
            require_paper([method])
        if paper and (published := paper_of(method)):
            sections = {name: given | published.unless_given(name, given) for name, given in sections.items()}
            usual = published.evidence_unless_given({}, options).get("scale")
        chosen = cls.of_sections(method, {**sections, "seed": seed, "scale": scale or usual, "paper": bool(paper)})
        yielding = {"scale_if_possible": scale is None, "flanks_if_possible": shared.get("flanking_background") is None}
        return dataclasses.replace(chosen, preparation=dataclasses.replace(chosen.preparation, **yielding))  # type: ignore[arg-type]

    @classmethod
    def of_sections(cls, method: str, sections: Mapping[str, Any]) -> "SearchSettings":
        own = settings.load(METHODS[method].module("method").Options, method, sections[method])
        return cls(method, own, Preparation.of(sections), bool(sections.get("paper")))

    @property
    def shared(self) -> SearchOptions:
        return self.preparation.shared

    @property
    def seed(self) -> int:
        return self.preparation.seed

    def files(self) -> list[str]:
        """The input files that the settings name."""
        paths = [self.shared.known_motifs, *(getattr(self.own, key) for key in METHODS[self.method].file_options)]
        return list(filter(None, paths))

    def as_json(self) -> dict[str, Any]:
        own = {"method": self.method, self.method: dataclasses.asdict(self.own), "paper": self.paper}
        return self.preparation.as_json() | own


def require_paper(methods: list[str]) -> None:
    """Refuse to follow the paper where none of `methods` has one."""
    if not any(map(paper_of, methods)):
        choices = " or ".join(filter(paper_of, METHODS))
        cause = f"The method {' or '.join(methods)} is chipmotif's own, so it has no paper to follow."
        raise InputError(cause, f"Choose the method {choices}, or leave out --paper (`paper: true` in a config).")


def require_use_of(extra: str, methods: list[str]) -> None:
    """Refuse orthologs or signals that none of `methods` would look at."""
    if not any(extra in METHODS[method].takes for method in methods):
        users = " or ".join(name for name, method in METHODS.items() if extra in method.takes)
        remedy = f"Choose the method {users}, or leave them out." if users else "Leave them out."
        raise InputError(f"The method {' or '.join(methods)} cannot use {extra}.", remedy)
