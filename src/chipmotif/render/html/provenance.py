"""A methods paragraph with its references, and the versions and checksums of what really ran."""

from collections.abc import Iterator
from importlib import metadata

from chipmotif import __version__
from chipmotif.formats.motifs.jaspar import RELEASE
from chipmotif.methods.options import COMPARING, METHODS
from chipmotif.methods.paper import paper_of
from chipmotif.reads.spike_in import SCALED_FRAGMENTS
from chipmotif.render.html.backgrounds import BACKGROUNDS
from chipmotif.render.html.enrichment import METHOD as ENRICHMENT_METHOD
from chipmotif.results.departures import departures
from chipmotif.results.model import Json, SearchResult
from chipmotif.results.study import Study

REFERENCES = {
    "Boyle et al. 2008": "F-Seq: a feature density estimator for high-throughput sequence tags."
    " Bioinformatics 24:2537.",
    "Khan 2021": "pyJASPAR: a Pythonic interface to JASPAR transcription factor motifs. doi:10.5281/zenodo.4485856.",
    "Langmead and Salzberg 2012": "Fast gapped-read alignment with Bowtie 2. Nature Methods 9:357.",
    "Li and Homer 2026": "Fast genomic read alignment with minibwa. arXiv:2606.15357.",
    "Li et al. 2011": "Measuring reproducibility of high-throughput experiments. Annals of Applied Statistics 5:1752.",
    "Martin 2011": "Cutadapt. doi:10.14806/ej.17.1.200.",
    "pybwa": "Python bindings for BWA. doi:10.5281/zenodo.15029038.",
    "Zhang et al. 2021": "Fast alignment and preprocessing of chromatin profiles with Chromap."
    " Nature Communications 12:6566.",
} | {method.citation: method.reference for method in METHODS.values()}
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
_MODES = {
    "dhs": "the regions of open chromatin",
    "ensemble": "the merged top peaks of all experiments",
    "flanks": "each experiment's peaks and background regions of matched length, GC and CpG content",
}
_FLANKS = "one flanking region of the same length for each peak"
_TAXON_SOURCES = {
    "setting": "as the settings asked",
    "assembly": "the taxon of the assembly's name",
    "contigs": "a taxon inferred from the genome's contigs",
    "sequence": "a taxon inferred from the sequences' dinucleotides",
    "assumed": "because the input did not show its taxon",
}


def methods_paragraph(study: Study) -> str:
    assay = _ASSAYS.get(study.parameters.get("assay", ""))
    data = f"{assay} data" if assay else "Data"
    steps = [*_origin(study), *_reads(study), *_peaks(study), *_motifs(study), *_annotation(study)]
    return " ".join([f"{data} were analysed with chipmotif {__version__}.", *steps])


def references(paragraph: str) -> dict[str, str]:
    return {
        key: text
        for key, text in sorted(REFERENCES.items(), key=lambda pair: pair[0].casefold())
        if f"({key})" in paragraph
    }


def _span(values: list[float]) -> str:
    return f"{min(values):g}" if min(values) == max(values) else f"{min(values):g} to {max(values):g}"


def _annotation(study: Study) -> Iterator[str]:
    annotations = [one.annotation for one in study.experiments if one.annotation]
    if any(one.features for one in annotations):
        yield (
            "Each summit was assigned to the nearest transcript start, and counted as in a promoter within"
            f" {annotations[0].promoter:,} bp of it."
        )
    if any(one.spacings for one in annotations):
        yield "Gaps between motifs were tested against neighbouring gaps (binomial test, Bonferroni correction)."


def _origin(study: Study) -> Iterator[str]:
    if study.accessions:
        yield f"Public data came from {_joined(study.accessions)}."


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
        which = f", which removed {_joined(removed)}" if removed else ""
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


def _motifs(study: Study) -> Iterator[str]:
    parameters = study.parameters
    ran = [
        search
        for one in study.experiments or study.compared_sets
        for search in one.searches.values()
        if search.searched
    ]
    if study.mode:
        covered: dict[str, list[str]] = {}
        for method, search in {search.method: search for search in ran}.items():
            covered.setdefault(_covered(study.mode, search), []).append(METHODS[method].title)
        for regions, titles in covered.items():
            yield f"The search{f' by {_joined(titles)}' * (len(covered) > 1)} covered {regions}."
    elif study.experiments and ran and ran[0].searched:
        kind = "Single-stranded RNA sequences" if parameters["rna"] else "Sequences"
        flanking = parameters["search"].get("flanking_background")
        yield f"{kind} were compared with {_FLANKS if flanking else BACKGROUNDS[ran[0].searched['background']].phrase}."
    if parameters["orthologs"]:
        yield f"Conservation was judged from the orthologs of {len(parameters['orthologs'])} other species."
    methods = [
        f"by {method.account(parameters) if method.account else f'{method.title} ({method.citation})'}"
        for method in map(METHODS.__getitem__, dict.fromkeys(search.method for search in ran))
    ]
    if methods:
        yield f"Motifs were found {'; and '.join(methods)} (random seed {parameters['seed']})."
        for name in dict.fromkeys(search.method for search in ran):
            yield from _fidelity(study, name)
        yield (
            "A motif was listed only if it stayed significant beside the sequences' dinucleotide composition and the"
            " motifs before it, and was not a repeat of the kind that any genomic sequence brings along."
        )
    if study.comparisons:
        yield f"The specific peaks of pairs of experiments were compared by {COMPARING.title} ({COMPARING.citation})."
        yield from _fidelity(study, COMPARING.name, compared=True)
    if study.compared_sets:
        options = parameters["compare"]
        yield (
            f"The sites specific to each peak set were searched against those of the other sets ({COMPARING.citation}),"
            f" and the sites of all sets against the genome, by {METHODS[options['method']].title}, in windows of one"
            f" length. Of more than {options['max_sites']:,} sites, that many were drawn at random."
        )
    if known := parameters["search"]["known_motifs"]:
        yield f"Motifs were matched to those in {known}."
    elif not parameters["rna"] and any(search.motifs for search in study.searches):
        yield f"Motifs were matched to {RELEASE.replace('R2', 'R 2')} CORE (Khan 2021)."
        yield from _taxa(study)
    if any(one.tested for one in study.known.values()):
        yield ENRICHMENT_METHOD


def _covered(mode: str, search: SearchResult) -> str:
    """With `paper`, each method has its own evidence and background, so they are read from its own record."""
    used = search.run.parameters
    if used["search"].get("flanking_background"):
        return f"the bound regions and {_FLANKS}"
    ranks = "the rank of their peak" + ", adjusted for length and composition" * used["search"]["adjust"]
    return f"{_MODES[mode]}, scored by {'their log density ratio' if used['scale'] == 'log_ratio' else ranks}"


def _fidelity(study: Study, method: str, compared: bool = False) -> Iterator[str]:
    if paper := paper_of(method):
        subject = "In the comparisons, " * compared + METHODS[method].title
        if chosen := departures(study, method, compared):
            yield f"{subject} departed from its paper in these settings: {'; '.join(chosen)}."
        else:
            yield f"{subject} ran with its published settings."
        if paper.always:
            yield f"Unlike the original, this implementation uses {_joined(paper.always)}."


def _joined(phrases: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(phrases[:-1]), phrases[-1]]))


def _taxa(study: Study) -> Iterator[str]:
    """One sentence for each taxon and kind of evidence. Older results record neither."""
    taxa = (search.taxon for search in study.searches if search.motifs)
    for name, source in dict.fromkeys((taxon["name"], taxon["source"]) for taxon in taxa if taxon):
        scope = "all taxa" if name == "any" else name
        yield f"Names were taken from significant matches to the motifs of {scope}, {_TAXON_SOURCES[source]}."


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
