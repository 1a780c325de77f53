"""From one sample's FASTQ files to its sorted, indexed BAM.

To make the BAM independent of the thread count, batches have a fixed size, and each is aligned by itself.
The batches run in forked processes that share the indexes.
"""

import errno
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from importlib.metadata import version
from itertools import islice
from pathlib import Path
from typing import Any

import pysam
from isal import igzip

from chipmotif import messages
from chipmotif.alignment import read_ends
from chipmotif.alignment.copies import SeenReads, without_copied_files
from chipmotif.alignment.layouts import with_pairs_found
from chipmotif.alignment.packages import Indexes, Passes
from chipmotif.alignment.probing import Probe
from chipmotif.alignment.trimming import AUTO, TrimOptions, trim
from chipmotif.errors import PathLike, full_disk, writing_in
from chipmotif.formats import files
from chipmotif.formats.reads.fastq import Run
from chipmotif.formats.reads.fastq_mates import Fragment
from chipmotif.processes import forked_map

BATCH_FRAGMENTS = 20_000
_BAM_COMPRESSION = 4  # sorting then takes under half the time of samtools' level 6, for a file that is 5% larger
_RISKY_LENGTH = 40  # minibwa loses a tenth or more of shorter reads
_RISKY_SHARE = 0.2  # of such reads, from which the loss is over 2% of the library
_SAMPLED_FRAGMENTS = 10_000
_PROBED_FRONTS = 500
_WELL_ALIGNED = 0.9  # the share of reads from which no foreign bases in front are looked for

Aligned = tuple[bytes, Counter[str]]  # a batch as one gzip member of SAM, and its counts


@dataclass(frozen=True)
class _Aligner:
    passes: Passes
    run: Run
    trimming: TrimOptions
    poly_g: bool

    def __call__(self, batch: Sequence[Fragment]) -> Aligned:
        kept, counts = trim(batch, self.trimming, self.run.quality_base, self.poly_g)
        if self.passes.of_bwa is None:
            counts["risky"] = sum(len(read) < _RISKY_LENGTH for fragment in kept for read in fragment)
        counts["lone"] = sum(len(fragment) == 1 for fragment in batch) * self.run.paired
        texts = []
        for size in (2, 1):
            if fragments := [fragment for fragment in kept if len(fragment) == size]:
                text, of_these = self.passes.sam(fragments, size == 2)
                texts.append(text)
                counts.update(of_these)
        return igzip.compress("".join(texts).encode(), 1), counts


def _first_reads(run: Run, trimming: TrimOptions, count: int) -> list[str]:
    return [read.sequence[trimming.cut_front :] for fragment in islice(run.fragments(), count) for read in fragment]


def _aligner_for(run: Run, indexes: Indexes, probe: Probe, algorithm: str, trimming: TrimOptions) -> _Aligner:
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
    trimmed, _ = trim(list(islice(run.fragments(), _SAMPLED_FRAGMENTS)), trimming, run.quality_base, poly_g)
    return _Aligner(Passes.fitted(indexes, run, trimmed, algorithm), run, trimming, poly_g)


def _aligned_batches(aligner: _Aligner, seen: SeenReads, threads: int) -> Iterator[Aligned]:
    fragments = aligner.run.fragments()
    batches = iter(lambda: list(islice(fragments, BATCH_FRAGMENTS)), [])
    return forked_map(aligner, map(seen.new_ones, batches), threads)


def _tell_of_run(aligner: _Aligner, probe: Probe, counts: Counter[str], copies: int) -> None:
    run, trimming = aligner.run, aligner.trimming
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
        elif aligner.passes.of_bwa is None and may_be_joined and 2 * counts["aligned"] < counts["reads"]:
            messages.warn(
                f"{run.paths[0]}: few reads align. If they hold joined mates, as a plain `fastq-dump` writes them,"
                " or short fragments, these are too short for minibwa. Set `alignment.aligner: bwa`."
            )


def _sort(unsorted: Path, target: PathLike) -> None:
    final = Path(target).absolute()  # so that samtools cannot mistake it for an option or a URL
    with files.atomic_path(final) as bam, files.atomic_path(f"{final}.csi") as index:
        flags = "--no-PG", "-O", "bam", "-l", str(_BAM_COMPRESSION), "-T", str(unsorted.with_name("part"))
        try:
            pysam.sort(*flags, "-o", str(bam), str(unsorted))
            pysam.index("-c", "-o", str(index), str(bam))  # unlike BAI, CSI holds chromosomes over 512 Mb
        except pysam.SamtoolsError as error:
            reason = " ".join(str(error.value).split())
            raise full_disk(said=reason) or OSError(errno.EIO, reason, str(target)) from None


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
    indexes = Indexes(index, second_index)
    name = next(iter(indexes.prefixes))
    packages = ["pybwa" if kind == "bwa" else kind for kind in indexes.prefixes]
    header = files.read_text(f"{index}.dict") + "".join(
        f"@PG\tID:{one}\tPN:{one}\tVN:{version(one)}\n" for one in packages
    )
    totals = Counter(dict.fromkeys(("reads", "with_adapter", "too_short", "bases", "bases_kept", "aligned"), 0))
    described, probe, seen = [], Probe(indexes.for_probing(runs)), SeenReads()
    with tempfile.TemporaryDirectory(prefix="chipmotif-") as folder, writing_in(folder):
        unsorted = Path(folder) / "unsorted.sam.gz"
        with unsorted.open("wb") as file:
            file.write(igzip.compress(header.encode(), 1))
            for run in with_pairs_found(without_copied_files(runs), probe):
                aligner = _aligner_for(run, indexes, probe, algorithm, trimming)
                messages.status(f"Aligning {run.paths[0]}")
                counts: Counter[str] = Counter()
                earlier_copies = seen.copies
                for text, of_batch in _aligned_batches(aligner, seen, threads):
                    file.write(text)
                    counts.update(of_batch)
                _tell_of_run(aligner, probe, counts, seen.copies - earlier_copies)
                again = {way: reads for way in ("aln", "mem") if (reads := counts.pop(f"second_pass_{way}", 0))}
                totals.update(counts)
                facts = {"paired": run.paired, "read_length": run.read_length, "algorithm": aligner.passes.algorithm}
                trimmed = {"adapters": aligner.trimming.adapters, "poly_g": aligner.poly_g}
                described.append({"paths": list(map(str, run.paths)), **facts, **trimmed, "second_pass": again})
        del seen, indexes, probe, aligner  # sorting needs the memory
        _sort(unsorted, target)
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
    return {"runs": described, **totals, "aligner": "auto" if second_index else name}
