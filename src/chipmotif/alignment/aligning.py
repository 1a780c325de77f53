"""From one sample's FASTQ files to its sorted, indexed BAM.

To make the BAM independent of the thread count, batches have a fixed size, and each is aligned by itself.
The batches run in forked processes that share the indexes. A program gets all of a run's trimmed reads at once.
"""

import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any, BinaryIO

from isal import igzip

from chipmotif import messages
from chipmotif.alignment import read_ends
from chipmotif.alignment.by_position import ByPosition
from chipmotif.alignment.copies import SeenReads, without_copied_files
from chipmotif.alignment.index_files import OWN_SUFFIXES, PROGRAM_TITLES, is_index
from chipmotif.alignment.layouts import with_pairs_found
from chipmotif.alignment.packages import Indexes, Passes
from chipmotif.alignment.probing import Probe
from chipmotif.alignment.programs import Program, fastq_members
from chipmotif.alignment.sorting import sort
from chipmotif.alignment.trimming import AUTO, USUAL_ADAPTERS, TrimOptions, trim
from chipmotif.errors import PathLike, writing_in
from chipmotif.formats import files
from chipmotif.formats.reads.fastq import Run, estimated_reads
from chipmotif.formats.reads.fastq_mates import Fragment
from chipmotif.processes import forked_map

BATCH_FRAGMENTS = 20_000
_RISKY_LENGTH = 40  # minibwa loses a tenth or more of shorter reads
_RISKY_SHARE = 0.2  # of such reads, from which the loss is over 2% of the library
_SAMPLED_FRAGMENTS = 10_000
_PROBED_FRONTS = 500
_WELL_ALIGNED = 0.9  # the share of reads from which no foreign bases in front are looked for

Batches = Iterable[Sequence[Fragment]]


@dataclass(frozen=True)
class _Trimmer:
    run: Run
    trimming: TrimOptions
    poly_g: bool

    def __call__(self, batch: Sequence[Fragment]) -> tuple[list[Fragment], Counter[str]]:
        kept, counts = trim(batch, self.trimming, self.run.quality_base, self.poly_g)
        counts["lone"] = sum(len(fragment) == 1 for fragment in batch) if self.run.paired else 0
        return kept, counts


def _is_minibwa_alone(aligner: Passes | Program) -> bool:
    return isinstance(aligner, Passes) and aligner.of_bwa is None


def _first_reads(run: Run, trimming: TrimOptions, count: int) -> list[str]:
    return [read.sequence[trimming.cut_front :] for fragment in islice(run.fragments(), count) for read in fragment]


def _trimmer_for(run: Run, probe: Probe, trimming: TrimOptions) -> _Trimmer:
    """Trimming is fitted to the run's first reads."""
    reads = _first_reads(run, trimming, _SAMPLED_FRAGMENTS)
    poly_g = bool(trimming.adapters or trimming.quality) and read_ends.has_poly_g(reads)
    if poly_g:
        messages.note(f"{run.paths[0]}: reads end in poly-G tails, which are trimmed.")
    if AUTO in trimming.adapters:
        found = read_ends.find_adapters(reads, probe)
        for adapter in found:
            messages.note(f"{run.paths[0]}: reads run into the adapter {adapter}, which is trimmed.")
        trimming = trimming.with_adapters(found)
    return _Trimmer(run, trimming, poly_g)


def _batches(run: Run, doing: str) -> Batches:
    fragments, done = run.fragments(), 0
    with messages.progress(f"{doing} {Path(run.paths[0]).name}", estimated_reads(run.paths[0])) as update:
        while batch := list(islice(fragments, BATCH_FRAGMENTS)):
            yield batch
            update(done := done + len(batch) * (1 + run.interleaved))


def _aligned(
    aligner: Passes | Program, trimmer: _Trimmer, seen: SeenReads, by_position: ByPosition, threads: int
) -> Iterator[tuple[bytes, Counter[str]]]:
    """Gzip members of SAM, each with its counts."""

    def batches(doing: str) -> Batches:
        return by_position.watching(map(seen.new_ones, _batches(trimmer.run, doing)))

    def as_fastq(batch: Sequence[Fragment]) -> tuple[list[bytes], Counter[str]]:
        kept, counts = trimmer(batch)
        return fastq_members(kept), counts

    if isinstance(aligner, Program):
        return aligner.aligned(forked_map(as_fastq, batches("Trimming"), threads))

    def as_sam(batch: Sequence[Fragment]) -> tuple[bytes, Counter[str]]:
        kept, counts = trimmer(batch)
        if _is_minibwa_alone(aligner):
            counts["risky"] = sum(len(read) < _RISKY_LENGTH for fragment in kept for read in fragment)
        return aligner.sam_member(kept, counts), counts

    return forked_map(as_sam, batches("Aligning"), threads)


def _tell_of_run(trimmer: _Trimmer, probe: Probe, counts: Counter[str], copies: int, by_minibwa_alone: bool) -> None:
    run, trimming = trimmer.run, trimmer.trimming
    if copies:
        messages.warn(f"{run.paths[0]}: {copies:,} reads repeat the name and bases of another, so they count once.")
    if lone := counts.pop("lone", 0):
        messages.note(f"{run.paths[0]}: reads without a mate are aligned singly ({lone:,} of {counts['reads']:,}).")
    if counts["aligned"] < _WELL_ALIGNED * (counts["reads"] - counts["too_short"]):
        may_be_joined = not run.paired and _RISKY_LENGTH <= run.read_length < 2 * _RISKY_LENGTH
        places = probe.places(_first_reads(run, trimming, _PROBED_FRONTS))
        if front := read_ends.foreign_front(places):
            messages.warn(
                f"{run.paths[0]}: the reads fit the genome only after their first {front} bases, which may be a"
                f" barcode or a UMI. Set `trimming.cut_front: {trimming.cut_front + front}`."
            )
        elif by_minibwa_alone and may_be_joined and 2 * counts["aligned"] < counts["reads"]:
            messages.warn(
                f"{run.paths[0]}: few reads align. If they hold joined mates, as a plain `fastq-dump` writes them,"
                " or short fragments, these are too short for minibwa. Set `alignment.aligner: bwa`."
            )


def _write_runs(
    file: BinaryIO,
    runs: Sequence[Run],
    source: Indexes | Program,
    trimming: TrimOptions,
    algorithm: str,
    threads: int,
) -> Iterator[tuple[dict[str, Any], Counter[str]]]:
    """Each run's description and counts, once its records are in `file`."""
    probe, seen = Probe(source if isinstance(source, Program) else source.for_probing(runs)), SeenReads()
    for run in with_pairs_found(without_copied_files(runs), probe):
        trimmer, counts, earlier_copies = _trimmer_for(run, probe, trimming), Counter[str](), seen.copies
        first, _ = trimmer(list(islice(run.fragments(), _SAMPLED_FRAGMENTS)))
        aligner = source if isinstance(source, Program) else Passes.fitted(source, run, first, algorithm)
        messages.status(f"Aligning {run.paths[0]} with {aligner.name}")
        by_position = ByPosition([*USUAL_ADAPTERS, *trimmer.trimming.adapters], run.quality_base)
        for text, of_batch in _aligned(aligner, trimmer, seen, by_position, threads):
            file.write(text)
            counts.update(of_batch)
        _tell_of_run(trimmer, probe, counts, seen.copies - earlier_copies, _is_minibwa_alone(aligner))
        again = {way: reads for way in ("aln", "mem") if (reads := counts.pop(f"second_pass_{way}", 0))}
        facts = {"paired": run.paired, "read_length": run.read_length, "algorithm": aligner.name}
        trimmed = {"adapters": trimmer.trimming.adapters, "poly_g": trimmer.poly_g}
        more = {"second_pass": again, "by_position": by_position.summary()}
        yield {"paths": list(map(str, run.paths)), **facts, **trimmed, **more}, counts


def align(
    runs: Sequence[Run],
    index: PathLike,
    target: PathLike,
    trimming: TrimOptions,
    algorithm: str,
    threads: int = 1,
    second_index: PathLike | None = None,
) -> dict[str, Any]:
    """Write `target` and `target`.csi, and return a summary. Its counts are of reads, so a pair counts twice.

    The kind of `index` decides on the aligner, and `algorithm` applies only to BWA. With `second_index`, which is
    BWA's, the short reads that minibwa is unsure of are aligned again.
    """
    name = next(kind for kind in OWN_SUFFIXES if is_index(index, kind))
    source = Program(name, Path(index).absolute(), threads) if name in PROGRAM_TITLES else Indexes(index, second_index)
    versions = source.versions()
    header = files.read_text(f"{index}.dict") + "".join(
        f"@PG\tID:{one}\tPN:{one}\tVN:{versions[one]}\n" for one in versions
    )
    totals = Counter(dict.fromkeys(("reads", "with_adapter", "too_short", "bases", "bases_kept", "aligned"), 0))
    described = []
    with tempfile.TemporaryDirectory(prefix="chipmotif-") as folder, writing_in(folder):
        unsorted = Path(folder) / "unsorted.sam.gz"
        with unsorted.open("wb") as file:
            file.write(igzip.compress(header.encode(), 1))
            for description, counts in _write_runs(file, runs, source, trimming, algorithm, threads):
                described.append(description)
                totals.update(counts)
        del source  # sorting needs the memory
        messages.status("Sorting")
        sort(unsorted, target, threads)
    if 2 * totals["too_short"] > totals["reads"]:
        messages.warn(
            f"Trimming leaves {totals['too_short']:,} of {totals['reads']:,} reads under {trimming.min_length} bases."
            " Check the settings under `trimming`."
        )
    if (risky := totals.pop("risky", 0)) > _RISKY_SHARE * (totals["reads"] - totals["too_short"]):
        messages.warn(
            f"After trimming, {risky:,} of {totals['reads']:,} reads have under {_RISKY_LENGTH} bases, and minibwa"
            " leaves many such reads unaligned. Set `alignment.aligner: bwa`."
        )
    return {"runs": described, **totals, "aligner": "auto" if second_index else name, "versions": versions}
