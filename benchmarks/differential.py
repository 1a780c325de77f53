"""Differential binding: ESR1 with fulvestrant and tamoxifen, halves of real libraries, and thinned partners' sites."""

import gzip
import re
import shutil
import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.figures import Figure
from benchmarks.grading import is_match
from benchmarks.measure import CHIPMOTIF, measure
from benchmarks.real_data import rows_of, shared, write_project
from chipmotif import messages, settings
from chipmotif.analyses.differential import changes_between, input_of
from chipmotif.cache.genomes import temporary_genome
from chipmotif.differential import deseq
from chipmotif.differential.consensus import consensus_sites, count_fragments
from chipmotif.differential.normalising import CountedLibrary
from chipmotif.discovery.search import run_search
from chipmotif.errors import NothingToSearch
from chipmotif.formats.genome.indexed import Genome
from chipmotif.formats.peaks.peak_files import read_peaks
from chipmotif.methods.options import SearchSettings
from chipmotif.model.intervals import Intervals
from chipmotif.model.motif import reverse_word, word_matrix
from chipmotif.model.sequences import decode
from chipmotif.peaks.calling import PeakOptions, find_peaks
from chipmotif.reads.library import Library, unpack
from chipmotif.results.differential import DIRECTIONS, LEVEL, Consensus, Differential, Likeness
from chipmotif.results.model import MotifResult

DATA, NULL_RUNS, KEPT = "data/chr22_er_ctcf", 20, 0.25  # KEPT is the share of fragments that thinning leaves
PARTNERS = {
    "CEBPB_HeLaS3": "TGASTCA",
    "GATA2_HUVEC": "TGASTCA",
    "JUND_K562": "AGATAAG",
    "SPI1_K562": "AGATAAG",
    "FOXA1_HepG2": "CAAAGTCC",
    "CEBPB_A549": "TGTTTAC",
}


def tested(sites: Intervals, counts: np.ndarray, depths: Sequence[int], pooled: Intervals) -> Differential:
    """The first half of the columns against the second."""
    libraries = [CountedLibrary(str(i), "AB"[2 * i // len(depths)], "", depth, 0) for i, depth in enumerate(depths)]
    consensus = Consensus(sites, counts, Likeness(libraries, len(sites), 0, 0, [], [], []))
    return changes_between(consensus, pooled, "AB", "auto", 1)


def motifs_of(test: Differential, direction: str, genome: Genome) -> list[MotifResult]:
    search = SearchSettings.of("auto", {}, 1)
    try:
        outcome = run_search(input_of(test, direction, genome, search.preparation, 10_000), search, 1, genome.contigs)
    except NothingToSearch:
        return []
    return [entry.result for entry in outcome.entries if entry.result.marks_its_set]


def fulvestrant(folder: Path) -> Iterator[Figure]:
    samples = [(condition, f"{condition}{number}") for condition in ("fulv", "none") for number in (1, 3, 4)]
    rows = [{"sample": name, "factor": "ESR1", "condition": one, "control": "input"} for one, name in samples]
    rows = [
        row | {"reads": str(shared(f"{DATA}/reads/{row['sample']}.bed.gz"))} for row in [*rows, {"sample": "input"}]
    ]
    genome = str(shared(f"{DATA}/hg19_chr22_from_reads.fa.gz"))
    write_project(folder, rows, genome=genome, partial_genome=True, comparisons=[["ESR1_fulv", "ESR1_none"]])
    measure([*CHIPMOTIF, "run", "differential"], cwd=folder)
    test = Differential.read(folder / "results/differential/ESR1_fulv_vs_ESR1_none")
    lost, gained = test.count("down"), test.count("up")
    value = f"{lost} and {gained} of {len(test.sites)}"
    yield Figure("Fulvestrant: sites lost and gained", value, "at least 60, at most 3", lost >= 60 and gained <= 3)
    yield Figure("Fulvestrant: a global change", test.global_change or "not reported")


def beside_bedtools(results: Path) -> Figure:
    name, table = "Counts that differ from bedtools'", rows_of(results / "consensus/counts.tsv")
    if not shutil.which("bedtools"):
        return Figure.lacking(name, "bedtools")
    about, wrong = Likeness.read(results / "consensus"), 0
    for one in about.libraries:
        library, length = Library.load(results / f"reads/{one.sample}.tags"), about.fragment_length
        positions, reverse, _ = unpack(library.tags)
        contigs = library.axis.contig_at(positions)
        starts = positions - library.axis.offsets[contigs] - reverse * (length - 1)
        bed = "".join(f"{c}\t{max(s, 0)}\t{s + length}\n" for c, s in zip(library.axis.names[contigs], starts))
        command = ["bedtools", "intersect", "-c", "-a", str(results / "consensus/peaks.bed"), "-b", "stdin"]
        lines = subprocess.run(command, input=bed, capture_output=True, text=True, check=True).stdout.splitlines()
        wrong += sum(line.split()[-1] != row[one.sample] for line, row in zip(lines, table, strict=True))
    return Figure(name, f"{wrong} of {len(table) * len(about.libraries):,}", "0", not wrong)


def tamoxifen() -> Iterator[Figure]:
    samples = rows_of(shared(f"{DATA}/counts/tamoxifen_samples.tsv"))
    counts, stored = (
        np.genfromtxt(shared(f"{DATA}/counts/tamoxifen_{name}.tsv.gz"), skip_header=1)[:, 3:]
        for name in ("counts", "deseq2")
    )
    resistant = np.array([one["condition"] == "Resistant" for one in samples])
    design = deseq.design_matrix(resistant, [one["cell_line"] for one in samples])
    changes = deseq.wald_test(counts.astype(int), np.array([float(one["size_factor"]) for one in samples]), design, 1)
    for column, name in ((1, "unshrunken"), (0, "shrunken")):
        r = np.corrcoef(changes.log2_fold_change, stored[:, column])[0, 1]
        figure = Figure(f"Tamoxifen: correlation with the stored {name} fold changes", f"{r:.4f}")
        yield replace(figure, target="at least 0.99", met=bool(r >= 0.99)) if column else figure
    theirs, ours = stored[:, 3] <= LEVEL, changes.q_value < LEVEL
    value = f"{(theirs & ours).sum()} of {theirs.sum()}, and {(ours & ~theirs).sum()} others"
    yield Figure("Tamoxifen: stored sites found", value, "at least 95%", bool(ours[theirs].mean() >= 0.95))


def split(libraries: Sequence[Library], parts: int, rng: np.random.Generator) -> list[Library]:
    """Each library's first part, then each one's second, and so on."""
    lots = [rng.integers(parts, size=len(one)) for one in libraries]
    return [replace(one, tags=one.tags[lot == part]) for part in range(parts) for one, lot in zip(libraries, lots)]


def halves(results: Path, genome: Genome) -> Iterator[Figure]:
    *whole, control = (Library.load(results / f"reads/{name}.tags") for name in ("none1", "none3", "none4", "input"))
    about, options = Likeness.read(results / "consensus"), settings.load(PeakOptions, "peaks", {})
    designs = {"halves of three libraries": (whole, 2), "quarters of one library": (whole[2:], 4)}
    for name, (libraries, parts) in designs.items():
        with_site = with_motif = 0
        for seed in range(NULL_RUNS):
            own = split(libraries, parts, np.random.default_rng(seed))
            groups = own[:], own[: len(own) // 2], own[len(own) // 2 :]
            pooled, *sides = (find_peaks(group, [control], options, None)[0].peaks for group in groups)
            sites = consensus_sites([pooled], sides, about.length, genome)
            counts = np.column_stack([count_fragments(one, sites, about.fragment_length) for one in own])
            test = tested(sites, counts, list(map(len, own)), pooled)
            with_site += bool(test.signs.any())
            with_motif += any(motifs_of(test, direction, genome) for direction in DIRECTIONS)
        value = f"{with_site} and {with_motif} of {NULL_RUNS}"
        yield Figure(f"Null, {name}: runs with a site, and a motif", value, "at most 2", max(with_site, with_motif) < 3)


def holds(word: str, sites: Intervals, genome: Genome) -> np.ndarray:
    pattern, sequences = re.compile(f"{word}|{reverse_word(word)}".replace("S", "[CG]")), genome.fetch(sites)
    return np.array([bool(pattern.search(decode(sequences[index]))) for index in range(len(sites))])


def thinned(sites: Intervals, counts: np.ndarray, chosen: np.ndarray, rng: np.random.Generator) -> Differential:
    """Three columns against three of equal depth, with fewer fragments in the first three at the `chosen` sites."""
    kept = np.where(chosen[:, None] & (np.arange(6) < 3), KEPT, 1)
    return tested(sites, rng.binomial(counts, kept), [1] * 6, sites)


def partners(genome: Genome) -> Iterator[Figure]:
    """These peaks come without reads, so the counts are drawn around each peak's signal, 30 at the median."""
    missed, false = [], 0
    for seed, (name, word) in enumerate(PARTNERS.items()):
        rng, peaks = np.random.default_rng(seed), read_peaks(shared(f"data/encode/{name}.narrowPeak.gz"), genome)
        means = 30 * peaks.signal / np.median(peaks.signal)
        sites = consensus_sites([], [peaks], 200, genome)
        by_summit = dict(zip(peaks.summits.tolist(), means.tolist()))
        means = np.array([by_summit[summit] for summit in sites.summits.tolist()])
        counts = rng.poisson(means[:, None] * rng.gamma(20, 1 / 20, (len(sites), 6)))
        chosen = holds(word, sites, genome)
        test = thinned(sites, counts, chosen, rng)
        found = motifs_of(test, "down", genome)
        if not (found and is_match(found[0].matrix, [word_matrix(word)])):
            missed.append(f"{name}, with {test.count('down')} sites: {found[0].consensus if found else 'no motif'}")
        # With few fragments, only the strong sites among these reach significance.
        test = thinned(sites, rng.binomial(counts, 0.3), rng.random(len(sites)) < 0.3, rng)
        false += bool(motifs_of(test, "down", genome))
    value = f"{len(PARTNERS) - len(missed)} of {len(PARTNERS)}" + "".join(f"; not {one}" for one in missed)
    yield Figure("Thinned at a partner's sites: its motif is first", value, "all", not missed)
    yield Figure("Thinned at random sites: sets with a motif", f"{false} of {len(PARTNERS)}")


def run(folder: Path) -> Iterator[Figure]:
    yield from fulvestrant(folder)
    yield beside_bedtools(folder / "results")
    (folder / "chrX.fa").write_bytes(gzip.decompress(shared("data/encode/hg19_chrX_1-70M.fa.gz").read_bytes()))
    with messages.silenced():
        yield from tamoxifen()
        with temporary_genome(folder / "chrX.fa", True) as genome:
            yield from partners(genome)
        with temporary_genome(shared(f"{DATA}/hg19_chr22_from_reads.fa.gz"), True) as genome:
            yield from halves(folder / "results", genome)
