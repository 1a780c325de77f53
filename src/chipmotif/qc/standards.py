"""Thresholds, and warnings in plain words. docs/quality.md gives the sources."""

from collections.abc import Mapping
from typing import Any

from chipmotif.reads.assays import EXONUCLEASE, TETHERED, assay_of

_DUPLICATION = "many reads are copies, from too little material or too much PCR, unless this is ChIP-exo"
_WEAK = "the enrichment is weak, or the factor has few sites"
# Each measure's label, ENCODE's lowest good value, what a lower one means, and whether it holds only for a ChIP.
ENCODE = {
    "nrf": ("NRF", 0.9, _DUPLICATION, False),
    "pbc1": ("PBC1", 0.9, _DUPLICATION, False),
    "pbc2": ("PBC2", 10, _DUPLICATION, False),
    "nsc": ("NSC", 1.05, _WEAK, True),
    "rsc": ("RSC", 0.8, _WEAK, True),
    "frip": ("FRiP", 0.01, _WEAK, True),
}
_MIN_FRAGMENTS = 10_000_000  # ENCODE's, for human and mouse
_LARGE_GENOME = 1_000_000_000
# These are chipmotif's own: ENCODE judges replicates by IDR, and its standards are for ChIP.
_MIN_TETHERED_FRAGMENTS = 1_000_000  # for CUT&RUN and CUT&Tag, whose low background needs about a tenth of the depth
_MIN_TETHERED_NRF = 0.2  # an enzyme cuts the same bases again and again, but rarely makes four fragments in five so
_MIN_ALIGNED = 0.5
_MIN_AGREEMENT = 0.5
_PEAKS_FOR_AGREEMENT = 50


def limits(quality: Mapping[str, Any], genome_size: int) -> dict[str, float]:
    """The lowest good value of each measure by which this sample is judged."""
    assay, chip, large = assay_of(quality), quality["role"] == "chip", genome_size >= _LARGE_GENOME
    found: dict[str, float] = {"aligned": _MIN_ALIGNED}
    if assay in TETHERED:  # their IgG control is sparse and full of copies by nature, so it is not judged
        return found | ({"nrf": _MIN_TETHERED_NRF, "frip": ENCODE["frip"][1]} if chip else {})
    for key, (_, limit, _, chip_only) in ENCODE.items():
        # In ChIP-exo the stacks are the signal, and the strands lie no further apart than a read is long.
        if (assay != EXONUCLEASE or key == "frip") and (chip or not chip_only):
            found[key] = limit
    return found | ({"kept": _MIN_FRAGMENTS} if large else {})


def _chip_warnings(quality: Mapping[str, Any], genome_size: int) -> list[str]:
    low: dict[str, list[str]] = {}
    judged = limits(quality, genome_size)
    for key, (label, limit, meaning, _) in ENCODE.items():
        value = quality[key] if key in judged else None
        if value is not None and value < limit:
            low.setdefault(meaning, []).append(f"{label} is {value:.3g} (ENCODE: {limit:g} or more)")
    found = [f"{', '.join(measures)}: {meaning}." for meaning, measures in low.items()]
    if genome_size >= _LARGE_GENOME and 0 < quality["kept"] < _MIN_FRAGMENTS:
        found.append(f"Only {quality['kept']:,} fragments are usable (ENCODE: {_MIN_FRAGMENTS:,} or more).")
    return found


def _tethered_warnings(quality: Mapping[str, Any], genome_size: int) -> list[str]:
    """For CUT&RUN and CUT&Tag. Their IgG control is sparse and full of copies by nature, so it is not judged."""
    if quality["role"] != "chip":
        return []
    found = []
    if quality["nrf"] is not None and quality["nrf"] < _MIN_TETHERED_NRF:
        found.append(f"NRF is {quality['nrf']:.3g}: most fragments are copies, from too few cells or too much PCR.")
    if quality["frip"] is not None and quality["frip"] < ENCODE["frip"][1]:
        found.append(f"FRiP is {quality['frip']:.3g}: {_WEAK}.")
    sequenced = quality["kept"] + quality["removed"]["long_fragment"]
    if genome_size >= _LARGE_GENOME and 0 < sequenced < _MIN_TETHERED_FRAGMENTS:
        found.append(f"Only {sequenced:,} fragments of any length are usable, so weak sites will be missed.")
    return found


def sample_warnings(quality: Mapping[str, Any], genome_size: int) -> list[str]:
    found = (_tethered_warnings if assay_of(quality) in TETHERED else _chip_warnings)(quality, genome_size)
    if not quality["kept"]:
        found.append("No read is usable.")
    aligned = (quality["fastq"] or {}).get("aligned")
    if aligned is not None and aligned < _MIN_ALIGNED:
        found.append(f"Only {aligned:.0%} of the reads align: check the genome, the adapters, and for contamination.")
    return [f"{quality['name']}: {warning}" for warning in found]


def experiment_warnings(quality: Mapping[str, Any]) -> list[str]:
    found = [] if quality["peaks"] else ["There are no peaks."]
    for pair in quality["agreement"] if quality["peaks"] >= _PEAKS_FOR_AGREEMENT else []:
        names = " and ".join(pair["replicates"])
        if pair["pearson"] is not None and pair["pearson"] < _MIN_AGREEMENT:
            found.append(f"{names} agree poorly: their counts in the peaks correlate at {pair['pearson']:.2f}.")
        if pair["overlap"] is not None and pair["overlap"] < _MIN_AGREEMENT:
            found.append(f"{names} agree poorly: {pair['overlap']:.0%} of the shorter list's peaks are in the other.")
    return [f"{quality['name']}: {warning}" for warning in found]
