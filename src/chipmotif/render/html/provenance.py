"""A methods paragraph with its references, and the versions and checksums of what really ran."""

from collections.abc import Iterable, Iterator, Mapping
from importlib import metadata
from typing import Any

import yaml

from chipmotif import __version__
from chipmotif.reads.spike_in import SCALED_FRAGMENTS
from chipmotif.render.html import motif_methods
from chipmotif.render.html.differential import differential_methods
from chipmotif.render.html.phrases import REFERENCES, file_name, joined
from chipmotif.results.model import Json
from chipmotif.results.study import Study
from chipmotif.run_record import RunRecord

_REMOVED = {
    "multi_mapping": "multi-mapping reads",
    "marked_duplicate": "marked duplicates",
    "low_mapq": "reads of low mapping quality",
    "spike_in": "spike-in fragments",
    "blacklisted": "blacklisted reads",
    "pileup": "single-base pile-ups",
    "over_cap": "excess copies",
}
_PROGRAMS = {"bowtie2": "Bowtie {} (Langmead and Salzberg 2012)", "chromap": "Chromap {} (Zhang et al. 2021)"}
_ASSAYS = {"cutandrun": "CUT&RUN", "cutandtag": "CUT&Tag", "chipexo": "ChIP-exo or ChIP-nexus"}


def methods_paragraph(study: Study) -> str:
    annotations = [one.annotation for one in study.experiments if one.annotation]
    steps = [
        *_origin(study),
        *_reads(study),
        *_peaks(study),
        *motif_methods.searches(study),
        *motif_methods.known_motifs(list(study.known.values())),
        *differential_methods(study),
        *motif_methods.annotation(annotations, study.parameters),
    ]
    return _paragraph(study.parameters, steps)


def of_command(run: RunRecord, steps: Iterable[str], packages: list[str]) -> dict[str, Any]:
    """What provenance.html shows for a command that searches for no motif."""
    paragraph = _paragraph(run.parameters, steps)
    parameters = {**run.parameters, **({} if run.seed is None else {"seed": run.seed})}
    return {
        "paragraph": paragraph,
        "references": references(paragraph),
        "notes": run.notes,
        "versions": {"chipmotif": __version__, **{name: metadata.version(name) for name in packages}},
        "parameters": yaml.safe_dump(parameters, sort_keys=False, allow_unicode=True),
        "checksums": run.inputs,
    }


def _paragraph(parameters: Mapping[str, Any], steps: Iterable[str]) -> str:
    assay = _ASSAYS.get(parameters.get("assay", ""))
    genome = f", on the genome {file_name(parameters['genome'])}" if parameters.get("genome") else ""
    opening = [f"{f'{assay} data' if assay else 'Data'} were analysed with chipmotif {__version__}{genome}."]
    if blacklist := parameters.get("blacklist"):
        which = "ENCODE's blacklist" if blacklist == "auto" else f"the blacklist {file_name(blacklist)}"
        opening.append(f"The regions of {which} were left out.")
    return " ".join([*opening, *steps])


def references(paragraph: str) -> dict[str, str]:
    cited = (key for key in REFERENCES if f"({key})" in paragraph)
    return {key: REFERENCES[key] for key in sorted(cited, key=str.casefold)}


def _span(values: list[float]) -> str:
    return f"{min(values):g}" if min(values) == max(values) else f"{min(values):g} to {max(values):g}"


def _origin(study: Study) -> Iterator[str]:
    if study.accessions:
        yield f"Public data came from {joined(study.accessions)}."


def _algorithms(study: Study) -> set[str]:
    return {run["algorithm"] for step in study.steps("alignments/") for run in step["runs"]}


def _programs(study: Study) -> dict[str, str]:
    """The versions of the aligners that ran as programs."""
    each = (pair for step in study.steps("alignments/") for pair in step.get("versions", {}).items())
    return {name: version for name, version in each if name in _PROGRAMS}


def _second_passes(study: Study) -> set[str]:
    return {name for step in study.steps("alignments/") for run in step["runs"] for name in run.get("second_pass", ())}


def _reads(study: Study) -> Iterator[str]:
    if alignments := study.steps("alignments/"):
        algorithms = _algorithms(study)
        of_bwa = " and ".join(sorted(algorithms & {"aln", "mem"}))
        aligners = [f"BWA {of_bwa} (pybwa)"] * bool(of_bwa)
        if "minibwa" in algorithms:
            aligners.append(f"minibwa (Li and Homer 2026), through its Python package {metadata.version('minibwa')}")
        aligners += [_PROGRAMS[name].format(version) for name, version in _programs(study).items()]
        trimmed = any(step["bases_kept"] < step["bases"] for step in alignments)
        how = "trimmed with Cutadapt (Martin 2011) and " if trimmed else ""
        yield f"FASTQ reads were {how}aligned with {' and '.join(aligners)}."
        if second := " and ".join(sorted(_second_passes(study))):
            yield f"Reads under 70 bases that minibwa left in doubt were aligned again with BWA {second} (pybwa)."
    if libraries := study.steps("reads/"):
        kept, records = (sum(step[key] for step in libraries) for key in ("kept", "records"))
        removed = [text for key, text in _REMOVED.items() if any(step["removed"].get(key) for step in libraries)]
        which = f", which removed {joined(removed)}" if removed else ""
        yield f"Filtering{which}{',' * bool(which)} kept {kept:,} of {records:,} records."
        if any(step["removed"].get("long_fragment") for step in libraries):
            yield f"Only pairs that span at most {study.parameters['reads']['size_limit']} bp were kept."


def _peaks(study: Study) -> Iterator[str]:
    steps = study.steps("peaks/")
    if called := [step for step in steps if "imported" not in step]:
        controlled = sum(step["control_used"] for step in called)
        against = {0: "the local background", len(called): "the control"}.get(
            controlled, "the control where there was one"
        )
        q_value = study.parameters["peaks"]["q_value"]
        kept = f"tested against {against} at a false discovery rate of {q_value:g}"
        if q_value == 1:
            kept = f"kept without a test above {study.parameters['peaks']['threshold']:g} standard deviations"
        yield (
            f"Peaks were called on the pooled replicates by kernel density (Boyle et al. 2008), with a bandwidth of"
            f" {_span([step['bandwidth'] for step in called])} bp, and {kept}."
        )
        yield from _counting(study, called)
    if compared := study.steps("idr/"):
        replicated = any(step["between"] for step in compared)
        of = "the replicates and of random halves of their reads" if replicated else "random halves of the reads"
        reproducible = sum(step["used"] == "reproducible" for step in study.steps("searched/"))
        searched = {0: "the pooled peaks", len(compared): "the reproducible peaks"}.get(
            reproducible,
            f"the reproducible peaks in {reproducible} of {len(compared)} experiments, else the pooled ones",
        )
        yield (
            f"Reproducibility was measured on relaxed peaks of {of}, at an"
            f" irreproducible discovery rate of {compared[0]['threshold']:g} (Li et al. 2011); the search used"
            f" {searched}."
        )
        if any(step.get("level") for step in compared):
            yield "Replicates were graded by ENCODE's rescue and self-consistency ratios (Landt et al. 2012)."
    if imported := len(steps) - len(called):
        yield f"The peaks of {imported} {'experiment' if imported == 1 else 'experiments'} were supplied as files."


def _counting(study: Study, called: list[Json]) -> Iterator[str]:
    """What the peak caller counted. Results of the first release record none of this."""
    options = study.parameters["peaks"]
    if options.get("copies_once") and any(step["layout"] != "single" for step in study.steps("reads/")):
        yield "Duplicate pairs that the filters kept counted in the signal, but only once in the test."
    elif options.get("copies_once"):
        yield "Stacks of reads counted in full in the signal, and relative to the background's stacks in the test."
    if discarded := sum(step.get("outliers_cut", 0) for step in called):
        yield f"Of the tallest peaks, {discarded:,} {'was' if discarded == 1 else 'were'} discarded as artefacts."
    if any(step.get("summits") == "ends" for step in called):
        yield "Summits were placed by the fragments' ends where those marked the sites."
    if options.get("sparse_control") and any(step["control_used"] for step in called):
        yield "The test allowed for artefacts that a sparse control may miss."
    if any(step.get("organelle_reads") for step in called):
        yield "Reads of organelles were left out of peak calling."
    if options.get("track_scale") == "spike_in":
        yield f"Tracks were scaled to {SCALED_FRAGMENTS:,} spike-in fragments."


def versions(study: Study) -> dict[str, str]:
    packages = ["numpy", "scipy", "pydivsufsort", "pyjaspar", *["snakemake"] * ("methods" in study.parameters)]
    packages += ["pysam", "pyBigWig"] * bool(study.mode)
    if algorithms := _algorithms(study) | _second_passes(study):
        packages += [
            "cutadapt",
            *sorted({name if name == "minibwa" else "pybwa" for name in algorithms - {*_PROGRAMS}}),
        ]
    return {"chipmotif": __version__, **{name: metadata.version(name) for name in packages}, **_programs(study)}


def checksums(study: Study) -> dict[str, str]:
    inputs = [*(step.get("inputs", {}) for step in study.steps("")), *(search.run.inputs for search in study.searches)]
    return dict(sorted(pair for one in inputs for pair in one.items()))
