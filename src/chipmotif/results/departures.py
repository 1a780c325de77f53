"""How the searches of a study differed from their papers, going by the settings that each one recorded."""

from typing import Any

from chipmotif import settings
from chipmotif.methods.paper import Sections, paper_of
from chipmotif.results.model import SearchResult
from chipmotif.results.study import Study

_BACKGROUND_KEYS = ("flanking_background", "adjust")


def departures(study: Study, method: str, compared: bool = False) -> list[str]:
    """The departures that a setting would undo, in the experiments' searches or else in the comparisons."""
    paper = paper_of(method)
    searches = [
        search
        for one in (study.comparisons if compared else study.experiments)
        for search in one.searches.values()
        if search.searched and search.method == method
    ]
    used = [_used(study, search, compared) for search in searches]
    return list(dict.fromkeys(phrase for sections in used for phrase in paper.departures(sections))) if paper else []


def _used(study: Study, search: SearchResult, compared: bool) -> Sections:
    """The settings that had an effect on the search. A record from before a setting existed had its default."""
    recorded, background = search.run.parameters, search.searched and search.searched["background"]
    used: dict[str, dict[str, Any]] = {
        section: settings.with_defaults(recorded.get(section, {}), settings.section_schema(section))
        for section in ("search", search.method)
    }
    scale = recorded.get("scale", "graded")
    if compared:
        return used | {"search": {key: value for key, value in used["search"].items() if key not in _BACKGROUND_KEYS}}
    if background != "evidence":
        used["evidence"] = {"scale": scale}
        if background == "shuffled" or scale == "log_ratio":
            used["search"]["adjust"] = False
    if study.mode:
        used["regions"] = {**study.parameters["regions"], "mode": study.mode}
    elif background in ("shuffled", "matched"):
        used["regions"] = {"mode": "flanks"}  # as in that mode, the background was drawn for these peaks
    if study.steps("reads/"):
        used |= {stage: study.parameters[stage] for stage in ("reads", "peaks")}
    return used
