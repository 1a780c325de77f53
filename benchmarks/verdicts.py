"""The error rates of the verdict. Input that holds no experiment is judged under the name of every known factor,
and real experiments under the names of unrelated ones."""

import logging
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.figures import Figure
from benchmarks.names import strand_agreement
from benchmarks.real_data import known_matrices, rank_among, rows_of, search_all, shared
from chipmotif import messages
from chipmotif.formats import files
from chipmotif.formats.genome import fasta
from chipmotif.formats.genome.indexed import Genome, prepare_genome
from chipmotif.formats.motifs.jaspar import Collection, jaspar_core
from chipmotif.formats.peaks.peak_files import read_peaks, write_regions
from chipmotif.known.identity import Factors
from chipmotif.model.intervals import Intervals
from chipmotif.results.study import study_of_search
from chipmotif.results.verdict import assessment
from chipmotif.run_record import RunRecord

GOOD = ("Worked", "Probably worked")
RANDOM_SETS, COUNTS, LENGTHS = 50, (200, 500, 1000, 2000), (100, 200, 500)
MOST_FALSE_SHARE, LEAST_TRUE_SHARE = 0.01, 0.9
CLEAR_AUROC = 0.7
WRONG_NAMES, MOST_WRONG_SHARE = 10, 0.05  # drawn for each set


def random_windows(genome: Genome, count: int, length: int, rng: np.random.Generator) -> Intervals:
    """Of known bases, and with random scores."""
    contig, size = max(genome.contigs.lengths.items(), key=lambda item: item[1])
    starts = rng.choice(size // length, count, replace=False) * length
    windows = Intervals.of([contig] * count, starts, starts + length, signal=rng.random(count))
    return windows[genome.fetch(windows).base_counts.sum(1) == length]


def both_forms(regions: Intervals, genome: Genome, stem: Path) -> list[dict[str, Path]]:
    """The arguments of two searches: of the regions with their genome, and of their sequences alone."""
    bed, sequences = stem.with_suffix(".bed"), stem.with_suffix(".fa")
    write_regions(bed, regions)
    fasta.write_fasta(sequences, genome.fetch(regions))
    return [
        {"input": bed, "genome": genome.path, "output": Path(f"{bed}.out")},
        {"input": sequences, "output": Path(f"{sequences}.out")},
    ]


def names_that_work(output: Path, names: list[str], factors: Factors) -> list[str]:
    experiment = study_of_search(output, RunRecord.read(output)).experiments[0]
    return [name for name in names if assessment(experiment, name, factors).verdict.level in GOOD]


def families_of(factor: str, factors: Factors, core: Collection) -> set[str]:
    """A dimer's count only for a factor that has no matrix of its own."""
    own = factors.own(factor)
    alone = [index for index in own if "::" not in core.names[index]]
    return {family for index in alone or own for family in str(core.families[index]).split("::")}


def under_wrong_names(outputs: dict[Path, str], names: list[str], factors: Factors, core: Collection) -> Figure:
    """`outputs` gives each search's true factor. The names are drawn from those of other JASPAR families."""
    rng, families, false = np.random.default_rng(2), {name: families_of(name, factors, core) for name in names}, 0
    for output, factor in outputs.items():
        unrelated = [name for name in names if not families[name] & families_of(factor, factors, core)]
        false += len(names_that_work(output, rng.choice(unrelated, WRONG_NAMES, replace=False).tolist(), factors))
    tried = WRONG_NAMES * len(outputs)
    value, target = f"{false} of {tried} ({false / tried:.1%})", f"at most {MOST_WRONG_SHARE:.0%}"
    return Figure(
        f"Sets that worked under one of {len(names)} names, of another family",
        value,
        target,
        false <= MOST_WRONG_SHARE * tried,
    )


def run(folder: Path) -> Iterator[Figure]:
    messages.log_to(sys.stderr, logging.ERROR)
    prepare_genome(shared("data/human/chr20/hg19_chr20.fa.gz"), folder / "genome.fa")
    genome, core, rng = Genome.open(folder / "genome.fa"), jaspar_core(), np.random.default_rng(1)
    factors, names = Factors(core), ["", *dict.fromkeys(core.names[core.taxa == "vertebrates"].tolist())]

    random = [
        random_windows(genome, COUNTS[i % len(COUNTS)], LENGTHS[i % len(LENGTHS)], rng) for i in range(RANDOM_SETS)
    ]
    searches = [one for i, regions in enumerate(random) for one in both_forms(regions, genome, folder / f"random{i}")]
    search_all(searches)
    false = sum(bool(names_that_work(one["output"], names, factors)) for one in searches)
    most = int(MOST_FALSE_SHARE * len(searches))
    yield Figure(
        "Random sets that worked under any name", f"{false} of {len(searches)}", f"at most {most}", false <= most
    )

    cells = sorted(shared("data/encode/chromatin").glob("DNase_*"))
    opened = [read_peaks(path, genome) for path in cells]
    searches = [one for i, regions in enumerate(opened) for one in both_forms(regions, genome, folder / f"open{i}")]
    search_all(searches)
    false = sum(len(names_that_work(one["output"], names, factors)) for one in searches)
    yield Figure("DNase peaks and names that worked", f"{false} of {len(searches) * len(names):,}", "0", false == 0)

    chromosomes = [shared("data/human/chr20/hg19_chr20.fa.gz"), shared("data/encode/hg19_chrX_1-70M.fa.gz")]
    files.write_text(folder / "encode.fa", "".join(map(files.read_text, chromosomes)))
    for kind, suffix, more in (("encode", "narrowPeak.gz", {"genome": folder / "encode.fa"}), ("chipseq", "fa.gz", {})):
        rows, known = rows_of(shared(f"data/{kind}/index.tsv")), known_matrices()
        outputs = [folder / kind / row["set"] for row in rows]
        inputs = [shared(f"data/{kind}/{row['set']}.{suffix}") for row in rows]
        results = search_all({"input": path, "output": output, **more} for path, output in zip(inputs, outputs))
        worked = [
            bool(names_that_work(output, [row["TF"]], factors))
            for row, output, found in zip(rows, outputs, results)
            if rank_among(found, [known[key] for key in row["jaspar_ids"].split(",")]) == 1
            and found[0].row["auroc"] >= CLEAR_AUROC
        ]
        name, value = f"Sets of {kind} with a clear motif that worked", f"{sum(worked)} of {len(worked)}"
        yield Figure(name, value, f"at least {LEAST_TRUE_SHARE:.0%}", sum(worked) >= LEAST_TRUE_SHARE * len(worked))
        if kind == "encode":
            true = {output: row["TF"] for output, row in zip(outputs, rows)}
            yield under_wrong_names(true, [name for name in names if name and "::" not in name], factors, core)
            yield under_wrong_names(true, sorted(set(true.values())), factors, core)
            yield strand_agreement([[motif.matrix for motif in found] for found in results])
