"""ChIP-seq from reads to binding motifs.

The names in `__all__` are the public API. Everything else may change between versions.
"""

import importlib
from typing import TYPE_CHECKING, Any

__version__ = "0.3.0"
__all__ = [
    "SNAKEFILE",
    "EnrichedMotif",
    "FoundMotif",
    "InputError",
    "Motif",
    "annotate_peaks",
    "call_peaks",
    "compare_peaks",
    "enrich_motifs",
    "evaluate_motifs",
    "find_motifs",
    "read_motifs",
    "reproducible_peaks",
    "scan_motifs",
]

if TYPE_CHECKING:
    from chipmotif.api.annotate import annotate_peaks
    from chipmotif.api.compare import compare_peaks
    from chipmotif.api.enrich import EnrichedMotif, enrich_motifs
    from chipmotif.api.evaluate import evaluate_motifs
    from chipmotif.api.find import FoundMotif, find_motifs
    from chipmotif.api.idr import reproducible_peaks
    from chipmotif.api.peaks import call_peaks
    from chipmotif.api.scan import scan_motifs
    from chipmotif.errors import InputError
    from chipmotif.formats.motifs.motif_files import read_motifs
    from chipmotif.model.motif import Motif
    from chipmotif.settings import SNAKEFILE

_HOMES = {
    "SNAKEFILE": "settings",
    "EnrichedMotif": "api.enrich",
    "FoundMotif": "api.find",
    "InputError": "errors",
    "Motif": "model.motif",
    "annotate_peaks": "api.annotate",
    "call_peaks": "api.peaks",
    "compare_peaks": "api.compare",
    "enrich_motifs": "api.enrich",
    "evaluate_motifs": "api.evaluate",
    "find_motifs": "api.find",
    "read_motifs": "formats.motifs.motif_files",
    "reproducible_peaks": "api.idr",
    "scan_motifs": "api.scan",
}


def __getattr__(name: str) -> Any:
    """Import on first use, since every job of the workflow pays for what the package imports."""
    if name not in _HOMES:
        raise AttributeError(f"module 'chipmotif' has no attribute {name!r}")
    return getattr(importlib.import_module(f"chipmotif.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
