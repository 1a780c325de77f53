"""Quality and adapter trimming, by cutadapt's own steps in its own order, and the trimming of poly-G tails."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain

from cutadapt.adapters import BackAdapter
from cutadapt.info import ModificationInfo
from cutadapt.modifiers import AdapterCutter, QualityTrimmer
from dnaio import SequenceRecord

from chipmotif.alignment.read_ends import USUAL_ADAPTERS
from chipmotif.formats.reads.fastq_mates import Fragment

AUTO = "auto"
_FROM_BASE_64 = {code: max(code - 31, 33) for code in range(33, 127)}
_SHORTEST_POLY_G = 5  # a shorter tail costs a read no more mismatches than the aligners allow
_OTHER_BASE_COST = 6  # in Gs, so that a tail holds miscalls but does not reach into a G-rich repeat


@dataclass(frozen=True)
class TrimOptions:
    adapters: list[str]  # sequences, or auto
    min_overlap: int
    quality: int
    min_length: int
    cut_front: int

    def with_adapters(self, found: Sequence[str]) -> "TrimOptions":
        """The options with the usual adapters, and those `found`, in place of auto."""
        each = ((*USUAL_ADAPTERS, *found) if adapter == AUTO else (adapter,) for adapter in self.adapters)
        return replace(self, adapters=list(dict.fromkeys(chain.from_iterable(each))))


def _without_poly_g(read: SequenceRecord, _: ModificationInfo) -> SequenceRecord:
    """cutadapt's own step for this takes every G for a base of low quality, and so cuts any read that ends in one."""
    bases = read.sequence
    score, best, end = 0, _SHORTEST_POLY_G - 1, len(bases)
    for at in reversed(range(len(bases))):
        score += 1 if bases[at] == "G" else -_OTHER_BASE_COST
        if score > best:
            best, end = score, at
        elif score < -_OTHER_BASE_COST:
            break
    return read[:end]


def trim(
    fragments: Sequence[Fragment], options: TrimOptions, quality_base: int, poly_g: bool = False
) -> tuple[list[Fragment], Counter[str]]:
    """Return the fragments whose reads all remain long enough, and counts of reads and bases."""
    by_quality = QualityTrimmer(0, options.quality)
    sequences = options.with_adapters(()).adapters
    adapters = [BackAdapter(adapter, min_overlap=options.min_overlap) for adapter in sequences]
    by_adapter = AdapterCutter(adapters, index=False)
    every_step = (by_quality, options.quality), (_without_poly_g, poly_g), (by_adapter, adapters)
    steps = [step for step, wanted in every_step if wanted]

    def trimmed(read: SequenceRecord) -> SequenceRecord:
        if quality_base == 64:
            read = SequenceRecord(read.name, read.sequence, (read.qualities or "").translate(_FROM_BASE_64))
        if options.cut_front:
            read = read[options.cut_front :]
        info = ModificationInfo(read)
        for step in steps:
            read = step(read, info)
        return read

    cut = (tuple(map(trimmed, fragment)) for fragment in fragments)
    kept = [fragment for fragment in cut if min(map(len, fragment)) >= options.min_length]
    reads = sum(map(len, fragments))
    return kept, Counter(
        reads=reads,
        with_adapter=by_adapter.with_adapters,
        too_short=reads - sum(map(len, kept)),
        bases=sum(len(read) for fragment in fragments for read in fragment),
        bases_kept=sum(len(read) for fragment in kept for read in fragment),
    )
