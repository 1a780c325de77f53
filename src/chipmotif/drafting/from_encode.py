"""Libraries from ENCODE's records of experiments, and from its metadata.tsv. Each biological replicate is one."""

from collections.abc import Iterable, Mapping
from typing import Any

from chipmotif.drafting.library import Library, PeakFile, Stated
from chipmotif.formats.tables import column_key
from chipmotif.remote import encode

Record = dict[str, Any]


def controls_of(experiment: Record) -> list[str]:
    linked = experiment.get("possible_controls", [])
    usable = (one for one in linked if isinstance(one, str) or one.get("status") in (None, "released", "archived"))
    return sorted(map(encode.accession_in, usable))


def libraries_of(experiment: Record) -> list[Library]:
    accession, assay = experiment["accession"], experiment.get("assay_term_name", "")
    target = (experiment.get("target") or {}).get("label", "")
    is_control = experiment.get("control_type") or "control" in target.lower()
    biosamples = [one.get("library", {}).get("biosample", {}) for one in experiment.get("replicates", [])]
    organisms = sorted({one.get("organism", {}).get("scientific_name", "") for one in biosamples} - {""})
    cells = experiment.get("biosample_ontology", {}).get("term_name", "")
    title = f"{'Control' if is_control else target} {assay} of {experiment.get('biosample_summary', cells)}".strip()
    replicates: dict[str, list[Record]] = {}
    for file in encode.first_reads(experiment["files"]):
        replicates.setdefault("_".join(map(str, file.get("biological_replicates", []))), []).append(file)
    peaks = _peaks(experiment["files"])
    return [
        Library(
            f"{accession}_{replicate}",
            title,
            tuple(file["accession"] for file in files),
            accession,
            tuple(organisms),
            assay,
            {"cells": cells},
            _size(files, experiment["files"]),
            Stated(
                "" if is_control else target,
                replicate,
                accession,
                _linked(files) or tuple(controls_of(experiment)),
                peaks,
            ),
        )
        for replicate, files in sorted(replicates.items()) or [("", [])]
    ]


def _linked(files: list[Record]) -> tuple[str, ...]:
    return tuple(sorted({encode.accession_in(link) for file in files for link in file.get("controlled_by", [])}))


def _size(first_mates: list[Record], every: list[Record]) -> int | None:
    sizes = {file.get("accession"): file.get("file_size") for file in every}
    links = [link for file in first_mates for link in (file, file.get("paired_with")) if link]
    known = [size for link in links if (size := sizes.get(encode.accession_in(link)))]
    return sum(known) if len(known) == len(links) else None


def _peaks(files: list[Record]) -> tuple[PeakFile, ...]:
    """Archived analyses keep their mark of `preferred_default`, so only released files count."""

    def rank(file: Record) -> tuple[int, bool, bool, bool, str]:
        kind = file["output_type"]
        covered = len(file.get("biological_replicates", []))
        return -covered, not file.get("preferred_default"), "IDR" not in kind, "conservative" in kind, file["accession"]

    usable = [
        file
        for file in files
        if (file.get("status"), file.get("file_format"), file.get("file_format_type"))
        == ("released", "bed", "narrowPeak")
        and ("thresholded" in file.get("output_type", "") or "replicated" in file.get("output_type", ""))
    ]
    return tuple(
        PeakFile(file["accession"], encode.ucsc_name(file.get("assembly", "")), file.get("file_size"))
        for file in sorted(usable, key=rank)
    )


def libraries_in(rows: Iterable[Mapping[str, str]]) -> list[Library]:
    """The rows of metadata.tsv are turned back into records. A control that is only linked to gets a library too."""
    experiments: dict[str, Record] = {}
    for given in rows:
        row = {column_key(name): cell for name, cell in given.items()}
        experiments.setdefault(row["experiment_accession"], _experiment(row))["files"].append(_file(row))
    libraries = [library for _, one in sorted(experiments.items()) for library in libraries_of(one)]
    listed = {file["accession"] for one in experiments.values() for file in one["files"]}
    absent = {tuple(name for name in one.stated.controls if name not in listed): one for one in libraries if one.stated}
    return libraries + [
        Library(reads[0], "", reads, "", user.organisms, user.strategy, stated=Stated("", "", reads[0]))
        for reads, user in absent.items()
        if reads
    ]


def _experiment(row: Mapping[str, str]) -> Record:
    cells, assay = row.get("biosample_term_name", ""), row.get("assay", "")
    organism = {"scientific_name": row.get("biosample_organism", "")}
    return {
        "accession": row["experiment_accession"],
        "assay_term_name": assay,
        "control_type": assay.startswith("Control"),
        "target": {"label": row.get("experiment_target", "").rpartition("-")[0]},  # the organism follows the hyphen
        "biosample_ontology": {"term_name": cells},
        "biosample_summary": f"{cells} {row.get('biosample_treatments', '')}",
        "replicates": [{"library": {"biosample": {"organism": organism}}}],
        "files": [],
    }


def _file(row: Mapping[str, str]) -> Record:
    file_format, _, format_type = row.get("file_format", "").partition(" ")
    return {
        "accession": row["file_accession"],
        "file_format": file_format,
        "file_format_type": format_type,
        "status": row.get("file_status", "released"),
        "assembly": row.get("file_assembly") or row.get("assembly", ""),
        "biological_replicates": row.get("biological_replicate(s)", "").replace(",", " ").split(),
        "controlled_by": row.get("controlled_by", "").replace(",", " ").split(),
        "file_size": int(row["size"]) if row.get("size", "").isdecimal() else None,
        **{key: row.get(key, "") for key in ("output_type", "paired_end", "paired_with")},
    }
