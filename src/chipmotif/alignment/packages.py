"""The aligners that come as Python packages: minibwa, BWA, and the one followed by the other."""

import warnings
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from statistics import median_low

import minibwa
import pybwa
from isal import igzip

from chipmotif.alignment import bwa_records, minibwa_records
from chipmotif.alignment.index_files import size_of
from chipmotif.alignment.minibwa_records import Placed
from chipmotif.cache.indexes import require_memory
from chipmotif.errors import PathLike
from chipmotif.formats.reads.fastq import Run
from chipmotif.formats.reads.fastq_mates import Fragment

# BWA's manual recommends aln below this length, and mem from it on. Longer reads gain nothing from a second pass.
SHORT_READ = 70
_SHORTEST_FOR_MINIBWA = 30  # it reports no shorter alignment
_LEAST_SHORT_SHARE = 0.02  # minibwa loses a tenth or so of short reads, so fewer do not repay loading BWA's index
# This is aln's own limit for under 38 bases. A third would double the second pass's time, for few more reads.
_MOST_MISMATCHES = 2


def _is_short(fragment: Fragment) -> bool:
    return min(map(len, fragment)) < SHORT_READ


class Indexes:
    """Each is loaded when it is first used. Forked processes share those that are loaded by then."""

    def __init__(self, index: PathLike, second: PathLike | None = None) -> None:
        is_fast = Path(f"{index}.mbw").exists()
        self.prefixes = {"minibwa" if is_fast else "bwa": index} | ({"bwa": second} if second else {})
        self._bytes = 0

    def versions(self) -> dict[str, str]:
        return {name: version(name) for kind in self.prefixes for name in ["pybwa" if kind == "bwa" else kind]}

    def _with_room(self, kind: str) -> Path:
        self._bytes += size_of(self.prefixes[kind], kind)
        require_memory(self._bytes, "Aligning")
        return Path(self.prefixes[kind])

    @cached_property
    def of_minibwa(self) -> minibwa.Index:
        return minibwa.Index.load(self._with_room("minibwa"))

    @cached_property
    def of_bwa(self) -> pybwa.BwaIndex:
        pybwa.set_bwa_verbosity(pybwa.BwaVerbosity.ERROR)
        with warnings.catch_warnings(action="ignore", category=ResourceWarning):  # pybwa leaves the dictionary open
            return pybwa.BwaIndex(self._with_room("bwa"))

    def for_probing(self, runs: Sequence[Run]) -> minibwa.Index | pybwa.BwaIndex:
        """Only BWA places a part of a short read."""
        has_short = any(run.read_length < SHORT_READ for run in runs)
        by_bwa = "bwa" in self.prefixes and (has_short or "minibwa" not in self.prefixes)
        return self.of_bwa if by_bwa else self.of_minibwa


def _algorithm_for(run: Run, wanted: str) -> str:
    """Choose between BWA's aln and mem. Paired reads need mem, because pybwa's aln cannot pair them."""
    if run.paired:
        return "mem"
    return wanted if wanted != "auto" else "mem" if run.read_length >= SHORT_READ else "aln"


@dataclass(frozen=True)
class Passes:
    """How one run is aligned."""

    of_minibwa: minibwa.Index | None
    of_bwa: pybwa.BwaIndex | None
    name: str  # of the first pass: minibwa, aln or mem
    read_length: int

    @classmethod
    def fitted(cls, indexes: Indexes, run: Run, trimmed: Sequence[Fragment], algorithm: str) -> "Passes":
        """`trimmed` has the run's first fragments."""
        if "minibwa" not in indexes.prefixes:
            return cls(None, indexes.of_bwa, _algorithm_for(run, algorithm), run.read_length)
        twice = "bwa" in indexes.prefixes and sum(map(_is_short, trimmed)) >= _LEAST_SHORT_SHARE * len(trimmed)
        return cls(indexes.of_minibwa, indexes.of_bwa if twice else None, "minibwa", run.read_length)

    def _first(self, fragments: Sequence[Fragment], paired: bool) -> list[Placed]:
        if self.of_minibwa is not None:
            return minibwa_records.sam_records(self.of_minibwa, fragments, paired)
        assert self.of_bwa is not None, "one of the two is loaded"
        if self.name == "aln":
            return bwa_records.by_aln(self.of_bwa, fragments)
        return bwa_records.by_mem(self.of_bwa, fragments, paired, self.read_length)

    def _second(self, fragments: Sequence[Fragment], paired: bool) -> list[Placed]:
        assert self.of_bwa is not None, "only then is there a second pass"
        if not paired:
            return bwa_records.by_aln(self.of_bwa, fragments, _MOST_MISMATCHES)
        return bwa_records.by_mem(self.of_bwa, fragments, True, median_low(min(map(len, one)) for one in fragments))

    def _sam(self, fragments: Sequence[Fragment], paired: bool, counts: Counter[str]) -> str:
        twice = self.of_minibwa is not None and self.of_bwa is not None
        in_vain = twice and all(len(read) < _SHORTEST_FOR_MINIBWA for fragment in fragments for read in fragment)
        placed, again = [("", 0, False)] * len(fragments) if in_vain else self._first(fragments, paired), []
        if twice:
            again = [at for at, (_, _, sure) in enumerate(placed) if not sure and _is_short(fragments[at])]
        if again:
            for at, second in zip(again, self._second([fragments[at] for at in again], paired)):
                if second[1] >= placed[at][1]:  # aln needs the whole read to fit, whereas minibwa clips it
                    placed[at] = second
        texts, aligned, _ = zip(*placed)
        counts["aligned"] += sum(aligned)
        counts["second_pass_mem" if paired else "second_pass_aln"] += len(again) * (1 + paired)
        return "".join(texts)

    def sam_member(self, fragments: Sequence[Fragment], counts: Counter[str]) -> bytes:
        """The records as a gzip member of SAM. `counts` gains the reads that were aligned, and aligned again."""
        pairs, singles = ([fragment for fragment in fragments if len(fragment) == size] for size in (2, 1))
        text = "".join(self._sam(some, some is pairs, counts) for some in (pairs, singles) if some)
        return igzip.compress(text.encode(), 1)
