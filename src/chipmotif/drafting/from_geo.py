"""Libraries from GEO's records of samples."""

from collections.abc import Mapping

from chipmotif.drafting.library import Library
from chipmotif.formats.tables import column_key
from chipmotif.remote import geo


def libraries_in(samples: Mapping[str, geo.Record], series: str = "") -> list[Library]:
    return [_library(accession, record, series) for accession, record in samples.items()]


def _library(accession: str, record: geo.Record, series: str) -> Library:
    def first(label: str) -> str:
        return record.get(label, [""])[0]

    traits = {"source_name": first("source_name_ch1")}
    for text in record.get("characteristics_ch1", []):
        key, colon, value = text.partition(":")
        key, value = (column_key(key), value.strip()) if colon else ("characteristics", text)
        traits[key] = f"{traits[key]}; {value}" if key in traits else value
    return Library(
        accession,
        first("title"),
        tuple(geo.experiments_of(record)),
        series or first("series_id"),
        tuple(record.get("organism_ch1", [])),
        first("library_strategy") or first("type"),
        traits,
    )
