"""The report's section on genes and spacings, and the page of `annotate`, which holds only that section."""

from collections.abc import Sequence
from typing import Any

from chipmotif.annotate.summary import Annotation, described
from chipmotif.errors import PathLike, counted
from chipmotif.formats import files
from chipmotif.render.feature_colours import FEATURE_COLOURS
from chipmotif.render.html import motif_methods, provenance
from chipmotif.render.html.templating import render
from chipmotif.run_record import RunRecord

_MOST_ALONE, _MOST_IN_A_PANEL = 12, 3  # the motifs, genes and spacings that are shown for one experiment


def _render(template: str, annotations: Sequence[Annotation], alone: bool, **more: Any) -> str:
    return render(
        template,
        annotations=annotations,
        alone=alone,
        most=_MOST_ALONE if len(annotations) == 1 else _MOST_IN_A_PANEL,
        colours=FEATURE_COLOURS,
        described=described,
        counted=counted,
        **more,
    )


def annotation_section(annotations: Sequence[Annotation]) -> str:
    return _render("annotation.html", annotations, alone=False) if annotations else ""


def write_annotation_page(path: PathLike, annotation: Annotation, run: RunRecord) -> None:
    methods = provenance.of_command(run, motif_methods.annotation([annotation], run.parameters), ["numpy", "scipy"])
    files.write_text(path, _render("annotation_page.html", [annotation], alone=True, **methods))
