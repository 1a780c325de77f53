"""The page: an overview in plain HTML, and JSON from which its script draws each experiment on demand."""

from typing import Any

import yaml

from chipmotif.errors import PathLike, counted
from chipmotif.formats import files
from chipmotif.methods.options import METHODS
from chipmotif.reads.filtering import FILTERS
from chipmotif.render import enrichment_scale, logos
from chipmotif.render.binding import binding_parts
from chipmotif.render.html import provenance
from chipmotif.render.html.annotation import annotation_section
from chipmotif.render.html.backgrounds import BACKGROUNDS, OF_A_CHANGE, OF_A_PAIR
from chipmotif.render.html.differential import differential_section
from chipmotif.render.html.enrichment import known_section
from chipmotif.render.html.templating import render
from chipmotif.results.groups import by_search, lead_of, most_shared, own_names, shared_motifs
from chipmotif.results.model import Json, SearchResult
from chipmotif.results.own_names import is_own, look_alike
from chipmotif.results.study import Experiment, Study
from chipmotif.results.verdict import LEVELS, Assessment, assess

MOST_SHARED_MOTIFS = 40
MOST_NAMED = (
    12  # experiments of one verdict above the overview; with more, the table would leave a laptop's first screen
)


def _search_json(folder: str, search: SearchResult) -> Json:
    content = search.as_json()
    for motif, entry in zip(search.motifs, content["motifs"]):
        # Only the factor's own and the best match are drawn, and the others' matrices would be a third of the page.
        drawn = 1 + bool(look_alike(motif))
        entry["matches"] = motif.matches[:drawn] + [{**match, "matrix": None} for match in motif.matches[drawn:]]
        entry["significant"] = motif.significant
    content |= {"method": search.method, "title": search.method_name, "folder": folder, "of_peaks": search.of_peaks}
    content["binding"] = [part._asdict() for part in binding_parts(search)]
    content["background"] = search.searched and BACKGROUNDS[search.searched["background"]].caveat
    return {**content, "files": search.run.files, "warnings": search.run.warnings}


def _experiment_json(experiment: Experiment, study: Study, judged: Assessment | None) -> dict[str, Any]:
    searches = [_search_json(*pair) for pair in experiment.searches.items()]
    if any(experiment is pair for pair in study.comparisons):
        searches[0] |= {"background": OF_A_PAIR, "of_pair": True}
    if any(experiment is changed for changed in study.changed_sets):
        searches[0]["background"] = OF_A_CHANGE
    regions = next((step["regions"] for path, step in experiment.steps.items() if path.startswith("regions/")), None)
    return {
        "name": experiment.name,
        "verdict": judged and vars(judged.verdict),
        "quality": experiment.quality,
        "idr": experiment.reproducibility,
        "regions": regions is not None and {"count": regions, "mode": study.mode, "reason": study.mode_reason},
        "warnings": experiment.said("warnings"),
        "notes": experiment.said("notes"),
        "searches": searches,
    }


def write_report(path: PathLike, study: Study, known_motifs: str | None, gallery: str = "") -> list[Assessment]:
    """Returns the overview's rows. `known_motifs` is the file that the searches matched with, if it was not JASPAR."""
    rows = assess(study, known_motifs)
    groups = shared_motifs([row.experiment.first for row in rows]) if len(rows) > 1 else []
    methods = [METHODS[name] for name in dict.fromkeys(search.method for search in study.searches)]
    unjudged = study.comparisons + study.compared_sets + study.changed_sets
    shown = [row.experiment for row in rows] + unjudged
    verdicts = [*rows, *[None] * len(unjudged)]
    paragraph = provenance.methods_paragraph(study)
    text = render(
        "page.html",
        study=study,
        rows=rows,
        levels=LEVELS,
        places={level: [i for i, row in enumerate(rows) if row.verdict.level == level] for level in LEVELS},
        most_named=MOST_NAMED,
        entries=[_experiment_json(one, study, judged) for one, judged in zip(shown, verdicts)],
        panel=[
            (lead_of(group), own_names(group), by_search(group)) for group in most_shared(groups, MOST_SHARED_MOTIFS)
        ],
        all_groups=len(groups),
        known=known_section(study.known),
        differential=differential_section(),
        paragraph=paragraph,
        annotation=annotation_section([one.annotation for one in study.experiments if one.annotation]),
        references=provenance.references(paragraph),
        gallery=gallery,
        versions=provenance.versions(study),
        checksums=provenance.checksums(study),
        parameters=yaml.safe_dump(dict(study.parameters), sort_keys=False, allow_unicode=True),
        filters={key: text.split(" (`")[0].replace("`", "") for key, text in FILTERS.items()},
        counted=counted,
        is_own=is_own,
        look_alike=look_alike,
        shade=enrichment_scale.shade,
        cell_colour=enrichment_scale.cell_colour,
        glyphs=logos.GLYPHS,
        colours=logos.COLOURS,
        logo=lambda motif: logos.logo_svg(motif.matrix, study.parameters["rna"], motif.consensus),
        method_views="".join(
            one.path("views.js").read_text(encoding="utf-8") for one in methods if one.has("views.js")
        ),
    )
    files.write_text(path, text)
    return rows
