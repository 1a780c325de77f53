"""The page of `enrich`, and what the workflow's page needs to show the same."""

from collections.abc import Mapping
from typing import Any

import yaml

from chipmotif import __version__
from chipmotif.errors import PathLike, counted
from chipmotif.formats import files
from chipmotif.render import enrichment_scale, logos
from chipmotif.render.html.backgrounds import BACKGROUNDS
from chipmotif.render.html.templating import render
from chipmotif.results.enrichment import MOST_FAMILIES, Enrichment, families
from chipmotif.run_record import RunRecord

METHOD = (
    "Known motifs were tested by a score test of their best sites against peak strength, beside the sequences'"
    " dinucleotide composition, and allowing for the choice of score threshold and of weighting by summit distance."
    " A motif was listed if it stayed significant beside those before it, after Bonferroni correction."
)


def known_section(experiments: Mapping[str, Enrichment]) -> dict[str, Any]:
    """What known.html draws. The keys are the folders of the results, from the page's own."""
    return {
        "experiments": experiments,
        "families": families(list(experiments.values())) if len(experiments) > 1 else [],
        "most_families": MOST_FAMILIES,
        "backgrounds": BACKGROUNDS,
        "logo": logos.logo_svg,
        "shade": enrichment_scale.shade,
        "unclear": enrichment_scale.UNCLEAR,
    }


def write_enrichment_report(path: PathLike, result: Enrichment, run: RunRecord) -> None:
    text = render(
        "enrich.html",
        result=result,
        run=run,
        known=known_section({".": result}),
        paragraph=f"Data were analysed with chipmotif {__version__}. {METHOD}",
        parameters=yaml.safe_dump({**run.parameters, "seed": run.seed}, sort_keys=False, allow_unicode=True),
        counted=counted,
    )
    files.write_text(path, text)
