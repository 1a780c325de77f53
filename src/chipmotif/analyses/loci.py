"""The loci of the config, and what each experiment and the genes have there."""

import difflib
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from chipmotif.errors import InputError, listed, raise_all
from chipmotif.formats import tables
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.formats.peaks.peak_files import read_peaks
from chipmotif.formats.tracks.bigwig_reader import read_signal
from chipmotif.model.genes import Genes
from chipmotif.model.intervals import Intervals
from chipmotif.results.model import SearchResult
from chipmotif.results.signal import GeneModel, Locus, LocusTracks

STRONGEST = "strongest peak"
_MARGIN = 5000  # bases on each side of a gene or a summit, which show its promoter and its neighbours
_LONGEST = 10_000_000  # bases; a peak is a tenth of a drawn bin by then
_BINS = 800  # across 160 mm, finer than a printed line
_REGION = re.compile(r"(\S+?)\s*:\s*(\d[\d,]*)\s*(?:-|\u2013|\.\.)\s*(\d[\d,]*)")


def _within(name: str, contig: str, start: int, end: int, contigs: Contigs) -> Locus:
    return Locus(name, contig, max(start, 0), min(end, contigs.lengths[contig]))


def _region(text: str, match: re.Match[str], contigs: Contigs) -> Locus:
    first, last = (int(number.replace(",", "")) for number in match.groups()[1:])
    if not (contig := contigs.aliases([match[1]]).get(match[1])):
        cause = f"`loci` has {text!r}, but {contigs.source} has no such chromosome."
        raise InputError(cause, f"It has {listed(contigs.lengths)}.")
    if not first < last <= first + _LONGEST or first > contigs.lengths[contig]:
        remedy = f"Give a start and a later end, at most {_LONGEST:,} bases apart."
        raise InputError(f"`loci` has {text!r}, and {contig} has {contigs.lengths[contig]:,} bases.", remedy)
    return _within(text, contig, first - 1, last, contigs)


def _gene(text: str, genes: Genes | None, contigs: Contigs) -> Locus:
    """A name may stand at several places. The first chromosome of the genome that has it is taken."""
    if genes is None:
        raise InputError(f"`loci` has {text!r}, and the config has no `genes`.", "Add them, or write chr:start-end.")
    own = {contig: name for name, contig in contigs.aliases(genes).items()}
    placed = [(contig, genes[own[contig]]) for contig in contigs.lengths if contig in own]
    names = {label for _, transcripts in placed for label in transcripts.labels.ravel()}
    by_case = {name.casefold(): name for name in sorted(names)}
    wanted = text if text in names else by_case.get(text.casefold())
    for contig, transcripts in placed:
        if (chosen := (transcripts.labels == wanted).any(axis=1)).any():
            start = int(transcripts.starts[chosen].min())
            end = int(transcripts.ends[chosen & (transcripts.starts < start + _LONGEST)].max())
            if start < contigs.lengths[contig]:
                return _within(text, contig, start - _MARGIN, end + _MARGIN, contigs)
    symbols = {name.casefold() for _, transcripts in placed for name in transcripts.labels[:, 0]} - {text.casefold()}
    near = [by_case[name] for name in difflib.get_close_matches(text.casefold(), sorted(symbols))]
    remedy = (
        f"The nearest names are {listed(near)}." if near else "Give a name or an id from `genes`, or chr:start-end."
    )
    raise InputError(f"`loci` has {text!r}, which is no gene of this genome.", remedy)


def find_loci(texts: Sequence[str], genes: Genes | None, contigs: Contigs) -> list[Locus]:
    """Regions count from 1 and include their end, as in genome browsers."""
    loci, problems = [], []
    for text in dict.fromkeys(text.strip() for text in texts):
        try:
            match = _REGION.fullmatch(text)
            loci.append(_region(text, match, contigs) if match else _gene(text, genes, contigs))
        except InputError as problem:
            problems.append(problem)
    raise_all(problems)
    return loci


def gene_models(locus: Locus, genes: Genes, contigs: Contigs) -> Iterator[GeneModel]:
    for name, contig in contigs.aliases(genes).items():
        if contig != locus.contig:
            continue
        own, spans = genes[name], defaultdict[tuple[str, bool], list[int]](list)
        for row in np.flatnonzero((own.starts < locus.end) & (own.ends > locus.start)).tolist():
            spans[own.labels[row, 0], bool(own.reverse[row])] += [int(own.starts[row]), int(own.ends[row])]
        for (gene, reverse), edges in spans.items():
            exons = own.exons[own.exon_genes == gene]
            inside = np.unique(exons[(exons[:, 0] >= min(edges)) & (exons[:, 1] <= max(edges))], axis=0)
            yield GeneModel(gene, min(edges), max(edges), reverse, [(start, end) for start, end in inside.tolist()])


def _binned(paths: Sequence[str], locus: Locus) -> np.ndarray | None:
    """Several tracks give their mean."""
    if not paths:
        return None
    region = Intervals.of([locus.contig], [locus.start], [locus.end])
    values = np.mean([np.nan_to_num(read_signal(path, region, 0)) for path in paths], axis=0)
    bins = min(_BINS, len(values))
    return np.maximum.reduceat(values, np.arange(bins) * len(values) // bins)


def _spans_at(intervals: Intervals, locus: Locus) -> list[tuple[int, int]]:
    near = intervals[
        (intervals.contigs == locus.contig) & (intervals.starts < locus.end) & (intervals.ends > locus.start)
    ]
    return list(zip(near.starts.tolist(), near.ends.tolist()))


@dataclass(frozen=True)
class ExperimentFiles:
    search: SearchResult
    factor: str
    peak_file: str
    site_file: str
    chip_tracks: Sequence[str]
    control_tracks: Sequence[str]

    @cached_property
    def peaks(self) -> Intervals:
        return read_peaks(self.peak_file)

    @cached_property
    def sites(self) -> Intervals:
        lead = self.search.lead
        rows = [cells for _, cells in tables.read_rows(self.site_file) if lead and cells[3] == lead.id]
        return Intervals.of([row[0] for row in rows], *([int(row[column]) for row in rows] for column in (1, 2)))

    def at(self, locus: Locus) -> LocusTracks:
        signals = _binned(self.chip_tracks, locus), _binned(self.control_tracks, locus)
        peaks, sites = _spans_at(self.peaks, locus), _spans_at(self.sites, locus)
        return LocusTracks(self.search.name, self.factor, *signals, peaks, self.search.lead, sites)


def strongest_locus(experiments: Sequence[ExperimentFiles], contigs: Contigs) -> list[Locus]:
    """That of the first experiment with any peaks, since the heights of different experiments do not compare."""
    for peaks in (one.peaks for one in experiments if len(one.peaks)):
        best = int(np.argmax(np.nan_to_num(peaks.signal, nan=-np.inf)))
        summit = int(peaks.summits[best])
        return [_within(STRONGEST, peaks.contigs[best], summit - _MARGIN, summit + _MARGIN, contigs)]
    return []
