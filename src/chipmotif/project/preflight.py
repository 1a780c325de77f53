"""Checks that must open the data. They run once, before the first job."""

from collections.abc import Container, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from chipmotif import messages
from chipmotif.analyses.loci import find_loci
from chipmotif.cache.records import known_checksum
from chipmotif.errors import InputError, raise_all
from chipmotif.formats import files
from chipmotif.formats.genes.transcripts import read_genes
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.formats.genome.indexed import Genome, read_contigs
from chipmotif.formats.motifs.motif_files import read_motifs
from chipmotif.formats.peaks.peak_files import PeakColumns, load_peaks, read_peaks
from chipmotif.formats.reads.fastq import check_fastq, check_has_mate
from chipmotif.formats.reads.read_files import check_reads
from chipmotif.formats.tracks.signal_tracks import check_track
from chipmotif.methods.options import METHODS, SearchSettings
from chipmotif.project.plan import open_chromatin
from chipmotif.project.plan.alignments import aligned_files, fastq_runs
from chipmotif.project.plan.planning import Plan
from chipmotif.project.plan.staged_paths import PREPARED_GENOME
from chipmotif.reads.blacklist import Blacklist
from chipmotif.search_input.copies import read_distinct
from chipmotif.search_input.sources import locations_in_names


def check_data(plan: Plan, remote: Container[str] = ()) -> None:
    """Raises one error for all files that are damaged, of the wrong kind, or of another genome.

    `remote` has, in upper case, the inputs that are yet to come. Checks that need one are left to the jobs.
    """
    problems = []
    with messages.silenced():  # the jobs say the same again
        for check in _checks(plan, remote):
            if any(isinstance(path, str) and path.upper() in remote for path in check.args):
                continue
            try:
                check()
            except InputError as problem:
                problems.append(problem)
    raise_all(problems)


def _checks(plan: Plan, remote: Container[str]) -> Iterator[partial[Any]]:
    config = plan.config
    if known := config["search"]["known_motifs"]:
        yield partial(read_motifs, known)
    for name in dict.fromkeys([*config["methods"], *[config["compare"]["method"]] * bool(config["comparisons"])]):
        if (check := METHODS[name].check_files) and not any(path.upper() in remote for path in plan.option_files(name)):
            yield partial(check, SearchSettings.of_sections(name, config).own, config["signals"])
    if not plan.mode:
        yield partial(_check_sequences, config["sequences"], bool(config["signals"]))
        yield from (partial(check_track, path) for path in config["signals"])
        return
    for sample in plan.samples.values():
        yield from (partial(check_fastq, *run) for run in fastq_runs(sample))
        if len(sample.reads2) < len(sample.reads):
            yield from (partial(check_has_mate, path, *sample.reads) for path in sample.reads2)
    if config["genome"].upper() in remote:
        return
    contigs = _contigs(config["genome"], config["partial_genome"])
    yield from (partial(check_track, path, contigs) for path in config["signals"])
    yield partial(_check_genes_and_loci, config["genes"], config["loci"], contigs)
    yield partial(lambda path: Blacklist.read(path).on(contigs), config["blacklist"])
    for sample in plan.samples.values():
        yield from (partial(check_reads, path, contigs, config["reads"]["spike_in"]) for path in aligned_files(sample))
    genome = Genome(Path(PREPARED_GENOME), contigs)
    for experiment in plan.experiments.values():
        for path, columns in zip(experiment.peak_files, experiment.peak_columns):
            yield partial(load_peaks, path, genome, PeakColumns(*columns))
    if plan.shared_regions == "dhs" and open_chromatin.STEM not in plan.samples:
        yield partial(read_peaks, config["regions"]["dhs"], genome)


def _check_genes_and_loci(path: str | None, loci: list[str], contigs: Contigs) -> None:
    find_loci(loci, read_genes(path, contigs) if path else None, contigs)


def _check_sequences(path: str, need_locations: bool) -> None:
    sequences = read_distinct(path).sequences
    if need_locations and locations_in_names(sequences) is None:
        remedy = "Name each sequence chrom:start-end, on the plus strand, or leave out signals."
        raise InputError("Signal tracks need genome coordinates, and the sequences have none.", remedy, path)


def _contigs(source: str, partial_genome: bool) -> Contigs:
    """The prepared index spares reading the genome, but only a checksum shows that it is still this genome's."""
    summary = Path(PREPARED_GENOME).with_suffix(".json")
    is_whole = all(Path(path).exists() for path in (summary, PREPARED_GENOME, f"{PREPARED_GENOME}.fai"))
    if is_whole and files.read_json(summary)["inputs"].get(source) == f"sha256:{known_checksum(source)}":
        return Genome.open(PREPARED_GENOME, source, partial_genome).contigs
    return read_contigs(source, partial_genome)
