"""The page of `enrich`, and what the workflow's page needs to show the same."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from chipmotif.errors import PathLike, counted
from chipmotif.formats import files
from chipmotif.render import enrichment_scale, logos
from chipmotif.render.html import motif_methods, provenance
from chipmotif.render.html.backgrounds import BACKGROUNDS
from chipmotif.render.html.templating import render
from chipmotif.results.enrichment import MOST_FAMILIES, Enrichment, families
from chipmotif.run_record import RunRecord


def _share(share: float | None) -> str:
    """A rare site's share gets another digit, so that an enrichment can be checked against it."""
    return "–" if share is None else f"{share:.{2 if 0 < share < 0.01 else 1}%}"


def _log10(p_value: str) -> str:
    """For sorting, since a p-value may be too small for a float."""
    return f"{Decimal(p_value).log10():.3f}"


def known_section(experiments: Mapping[str, Enrichment]) -> dict[str, Any]:
    """What known.html draws. The keys are the folders of the results, from the page's own."""
    of_peaks = all(one.tested.get("of_peaks", True) for one in experiments.values() if one.tested)
    return {
        "centres": "summits" if of_peaks else "sequences' middles",
        "share": _share,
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
        counted=counted,
        log10=_log10,
        **provenance.of_command(run, motif_methods.known_motifs([result]), ["numpy", "scipy", "pyjaspar"]),
    )
    files.write_text(path, text)
