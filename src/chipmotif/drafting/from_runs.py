"""Libraries from tables with a row for each run: ENA's file report, SRA's Run Selector table and its runinfo."""

import re
from collections.abc import Iterable, Mapping

from chipmotif.drafting.library import Library
from chipmotif.formats.tables import column_key

ENA_FIELDS = (
    *("experiment_accession", "study_accession", "study_alias", "sample_title", "experiment_title"),
    *("library_name", "library_strategy", "scientific_name"),
)
_RUN = re.compile(r"[SED]RR\d{6,}")
# The columns that the archives add. All others are the submitter's, and describe the sample.
_ARCHIVES_OWN = re.compile(
    r"(run|experiment|study|submi(ssion|tted)|fastq|sra|bam|datastore|library|instrument|secondary|geo|ena|insdc)(_.*)?"
    r"|.*(accession|alias|date|_count|_l|_s|hash|_id)|first_.*|last_.*|sample(_?name|_title|type)?|assay_?type"
    r"|library(name|layout|selection|source|strategy)|bio(project|sample|samplemodel)|m?(bases|bytes)|avg.*|spots.*"
    r"|center_?name|broker_name|consent|platform|model|version|organism|scientific_?name|tax_?id|assemblyname|size_mb"
    r"|insert(size|dev)|nominal_.*|download_path|srastudy|projectid|description|title"
)
# ENA puts the instrument and GEO's accession before a sample's title, and the organism and the assay after it.
_INSTRUMENT = re.compile(r"^.*? sequencing([;:] |$)")
_GEO_TITLE = re.compile(r"GSM\d+: (.*?)(?:;? ([A-Z][a-z]+ [a-z]+)[^;]*?;? (\S+-[Ss]eq|OTHER))?")


def libraries_in(rows: Iterable[Mapping[str, str]]) -> list[Library]:
    """The runs of one experiment are one library."""
    experiments: dict[str, list[dict[str, str]]] = {}
    for given in rows:
        row = {column_key(name): cell for name, cell in given.items()}
        row["run"] = _first(row, "run_accession", "run", "run_s")
        if _RUN.fullmatch(row["run"]):
            sample = re.search(r"GSM\d+", row.get("experiment_title", ""))
            key = _first(row, "experiment_accession", "experiment", "experiment_s") or (sample or [row["run"]])[0]
            experiments.setdefault(key, []).append(row)
    return [_library(key, runs) for key, runs in sorted(experiments.items())]


def _first(row: Mapping[str, str], *columns: str) -> str:
    return next((row[column] for column in columns if row.get(column)), "")


def _library(accession: str, runs: list[dict[str, str]]) -> Library:
    row = runs[0]
    described, organism, strategy = _INSTRUMENT.sub("", row.get("experiment_title", "")), "", ""
    if found := _GEO_TITLE.fullmatch(described):
        described, organism, strategy = found.groups("")
    names = [row.get(column, "") for column in ("library_name", "libraryname", "sample_name", "samplename")]
    name = next((one for one in names if one and not re.match(r"GSM\d|SAM[A-Z]+\d|unspecified", one)), "")
    # Outside GEO, a sample is often the cells that several libraries share, and only the library's name differs.
    titles = [row.get("sample_title", ""), described, name]
    offered = {one["run"]: one for one in runs if one.get("fastq_ftp", "not stated")}
    sizes = [size for one in offered.values() for size in _first(one, "fastq_bytes", "bytes").split(";")]
    return Library(
        accession,
        described if found else _without_repeats(titles),
        tuple(sorted(offered)),
        _first(row, "study_accession", "bioproject", "bioproject_s", "sra_study", "srastudy"),
        tuple(filter(None, [_first(row, "scientific_name", "organism", "organism_s", "scientificname") or organism])),
        _first(row, "library_strategy", "assay_type", "assay_type_s", "librarystrategy") or strategy,
        {
            key: cell.replace("\\,", ",")
            for column, cell in row.items()
            if not _ARCHIVES_OWN.fullmatch(key := column.removesuffix("_s"))
        },
        sum(map(int, sizes)) if all(size.isdecimal() for size in sizes) else None,
    )


def _without_repeats(titles: list[str]) -> str:
    distinct = list(dict.fromkeys(filter(None, titles)))
    return "; ".join(one for one in distinct if not any(one in other for other in distinct if other != one))
