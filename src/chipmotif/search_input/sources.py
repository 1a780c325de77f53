"""Reading the files of one search: FASTA or peaks, and their evidence, background and orthologs."""

import json
import os
import re
from contextlib import nullcontext
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from chipmotif import messages
from chipmotif.errors import InputError, NothingToSearch, PathLike
from chipmotif.evidence.measurements import Measurements, evidence_for
from chipmotif.evidence.region_table import RegionEvidence
from chipmotif.formats import files, limits
from chipmotif.formats.genome import fasta
from chipmotif.formats.genome.indexed import Genome
from chipmotif.formats.peaks.peak_files import PeakColumns, PeakFile, load_peaks
from chipmotif.formats.tracks.signal_tracks import check_track
from chipmotif.model.intervals import Intervals
from chipmotif.model.search_input import SearchInput
from chipmotif.reads.blacklist import Blacklist
from chipmotif.regions.choices import RegionOptions
from chipmotif.regions.modes import MIN_SUMMIT_DISTANCE, peak_regions
from chipmotif.search_input import inputs
from chipmotif.search_input.candidates import SHORTEST_SEQUENCE, Candidates, locations_in_names, searchable
from chipmotif.search_input.copies import read_distinct
from chipmotif.search_input.inputs import Comparing
from chipmotif.search_input.options import Preparation
from chipmotif.search_input.orthologs import read_orthologs, with_orthologs
from chipmotif.search_input.panel import read_references
from chipmotif.search_input.score_range import run_from_unbound


@dataclass(frozen=True)
class Sources:
    input: PathLike
    background: PathLike | None = None
    evidence: PathLike | None = None
    column: str | None = None
    evidence_type: str = "score"
    rna: bool = False
    orthologs: tuple[PathLike, ...] = ()
    signals: tuple[PathLike, ...] = ()
    window: int | None = None  # bases on each side of the summit
    top: int | None = None  # how many of the strongest sequences are searched
    score_column: str | int | None = None
    summit_column: str | int | None = None
    blacklist: PathLike | None = None
    density: PathLike | None = None  # the track of the reads that the peaks were called from
    panel: PathLike | None = None  # see panel.py
    region_mode: str = ""  # "dhs" or "ensemble", if `input` is a table of those regions with their evidence

    @property
    def name(self) -> str:
        return self.column or Path(self.input).name

    @property
    def stem(self) -> str:
        """The name without the file's format and compression."""
        return self.column or Path(re.sub(r"\.(b?gz|bz2|xz|zst)$", "", self.name, flags=re.IGNORECASE)).stem

    @property
    def columns(self) -> PeakColumns:
        return PeakColumns(self.score_column, self.summit_column)

    @property
    def measurements(self) -> Measurements | None:
        return Measurements(self.evidence, self.column, self.evidence_type) if self.evidence else None

    def paths(self) -> list[PathLike]:
        single = self.input, self.background, self.evidence, self.blacklist, self.density, self.panel
        return [path for path in (*single, *self.orthologs, *self.signals) if path]

    def avoided(self, genome: Genome) -> Intervals:
        return Blacklist.read(self.blacklist).on(genome.contigs)

    def peak_file(self, genome: Genome | None, ranked: bool) -> PeakFile:
        """The input's peaks, without those in the blacklist."""
        file = load_peaks(self.input, genome, self.columns, ranked=ranked, stranded=self.rna)
        return file[Blacklist.read(self.blacklist).clear(file.peaks, genome.contigs, "peaks")] if genome else file

    def as_json(self) -> dict[str, Any]:
        return json.loads(json.dumps(vars(self), default=os.fspath))


def read_input(sources: Sources, genome: Genome | None, search: Preparation, threads: int) -> SearchInput:
    """The one way from files to what is searched, for every command and every job."""
    tracks = {str(path): check_track(path, genome.contigs if genome else None) for path in sources.signals}
    if sources.region_mode and genome:
        table = RegionEvidence.read(sources.input)
        data = inputs.from_regions(table, sources.region_mode, sources.avoided(genome), genome, search)
    else:
        data = _with_background(sources, genome, search, threads)
    if sources.panel and genome and data.locations is not None:
        peaks = data.locations[np.flatnonzero(data.bound)]
        data = replace(data, references=read_references(sources.panel, peaks, genome, search.shared.mask_lowercase))
    return replace(data, signals=tuple(map(str, sources.signals)), signal_contigs=tracks)


def _with_background(sources: Sources, genome: Genome | None, search: Preparation, threads: int) -> SearchInput:
    options, seed, mask = search.shared, search.seed, search.shared.mask_lowercase
    if sources.top and (sources.evidence or options.scores == "array"):
        remedy = "Leave it out: measured evidence needs its unbound sequences too."
        raise InputError("--top cannot go with --evidence or --scores array.", remedy)
    given, all_peaks = _read_candidates(sources, genome, search)
    comparing, background = Comparing(options.adjust, seed, not sources.rna), None
    if sources.background:
        unbound = Sources(sources.background, rna=sources.rna, window=sources.window)
        whole = replace(search, regions=replace(search.regions, top_peaks="auto"))
        background = _read_candidates(unbound, genome, whole, ranked=False)[0]
        background = inputs.apart_from(given, background, sources.background)
    has_flanks = not (sources.background or sources.evidence) and genome and _places_in(genome, given) is not None
    if options.flanking_background and (has_flanks or not search.flanks_if_possible):
        if sources.background or sources.evidence:
            raise InputError("--flanking-background cannot go with --background or --evidence.", "Keep one.")
        if genome is None or _places_in(genome, given) is None:
            cause = "--flanking-background needs to know where the sequences lie."
            raise InputError(cause, "Give a peak file with --genome FASTA.", sources.input)
        data = inputs.against_flanks(given, all_peaks, genome, mask, comparing)
    elif sources.evidence or (all_peaks is None and not sources.top and _is_array(given, sources, search, threads)):
        if not sources.evidence:
            messages.note("The input holds unbound sequences as well as bound ones, so no background is added.")
        data = inputs.by_evidence(given[~np.isnan(given.scores)], background, comparing)
    elif background is not None:
        data = inputs.against_background(given, background, "given", comparing)
    else:
        matched = _against_genome(given, all_peaks, genome, search, comparing)
        data = matched or inputs.against_shuffles(given, seed, threads=threads)
    if options.flanking_background and not data.flanking:
        messages.note("The paper's background, the peaks' flanks, needs a genome and no other background or evidence.")
    if search.scale == "log_ratio":
        data = _on_log_ratios(data, given, sources, search)
    data = replace(data, both_strands=not sources.rna)
    return with_orthologs(data, read_orthologs(sources.orthologs, data, mask, seed, given.kept_as), options.adjust)


def _on_log_ratios(data: SearchInput, given: Candidates, sources: Sources, search: Preparation) -> SearchInput:
    if scaled := inputs.with_log_ratios(data, given.scores, sources.density):
        return scaled
    if not search.scale_if_possible:
        cause = "Log ratios need peaks whose scores differ and are not negative, and no evidence table."
        raise NothingToSearch(cause, "Leave out --evidence-scale, or the config's evidence.scale.", sources.input)
    if data.background != "evidence":
        messages.note("The paper's log ratios need scores that differ and are not negative, so ranks serve instead.")
    return data


def _read_candidates(
    sources: Sources, genome: Genome | None, search: Preparation, ranked: bool = True
) -> tuple[Candidates, Intervals | None]:
    """The input's searchable sequences, and for a peak file all the intervals that a background must avoid."""
    path, measured, mask, sizes = sources.input, sources.measurements, search.shared.mask_lowercase, search.regions
    if not files.peek(path).strip():
        cause = "The file is empty." + " There are no peaks to search." * bool(genome)
        raise NothingToSearch(cause, "Check the step that made it.", path)
    peaks = None
    if fasta.is_fasta(path):
        if sources.columns != PeakColumns() or sources.blacklist:
            cause = "--score-column, --summit-column and --blacklist describe a peak file, but this is FASTA."
            raise InputError(cause, "Leave them out.", path)
        records = read_distinct(path, mask)
        sequences, scores = records.sequences, records.scores
        candidates = Candidates.of(sequences, np.nan_to_num(scores, nan=np.nan), locations_in_names(sequences))
        candidates = replace(candidates, kept_as=records.kept_as)
        candidates = candidates.around_summits(sources.window) if sources.window else candidates
        namings = [sequences.names]
    else:
        with nullcontext() if genome else messages.silenced():  # without a genome, only the error below matters
            file = sources.peak_file(genome, ranked and not measured)
        peaks, names = file.peaks, file.names
        namings = [peaks.names, names.tolist()] if measured else []
        if not len(peaks):
            raise NothingToSearch("The file holds no peaks.", "Check the step that made it.", path)
        if genome is None:
            raise InputError("A peak file holds no sequence.", "Give its genome with --genome FASTA.", path)
        regions = peaks
        if sources.top and not peaks.scored:  # resizing sorts the peaks, after which the file's order is lost
            regions = peaks[_strongest(peaks.signal, sources.top, path)]
        count = len(regions)
        if sources.window:
            regions = genome.clipped(regions.around_summits(sources.window))
            regions = regions if measured else regions.separated(MIN_SUMMIT_DISTANCE).by_strength()
        else:
            regions = _as_measured(regions, genome, sizes) if measured else peak_regions(regions, genome, sizes)
        if merged := count - len(regions):
            messages.note(f"{path}: {merged:,} peaks share their summit with a stronger one, and count once.")
        if not measured:
            regions = regions[: sources.top or (sizes.most_peaks if peaks.scored else None)]
        if sources.blacklist and not measured:  # some have grown into it
            regions = Blacklist.read(sources.blacklist).without_intervals(regions, genome.contigs, "regions")
            peaks = Intervals.joined([peaks, sources.avoided(genome)])
        limits.check(int(regions.lengths.sum()), limits.SEARCHED_BASES, "bases to search", path, "Give fewer peaks.")
        candidates = Candidates.at(regions, genome, mask)
    usable = searchable(candidates.sequences, path)
    if measured:  # An evidence table replaces the file's own scores.
        candidates = replace(candidates, scores=evidence_for(namings, measured, candidates.kept_as))
    candidates = candidates[usable]
    if sources.top and peaks is None:
        candidates = candidates[_strongest(candidates.scores, sources.top, path)]
    return candidates, peaks


def _strongest(scores: np.ndarray, count: int, path: PathLike) -> np.ndarray:
    """Marks the `count` highest scores. Ties, and sequences without a score, go by the file's order."""
    if len(scores) > count and np.isnan(scores).all():
        messages.warn(f"{path}: there are no scores, so --top takes the first {count:,} in the file.")
    chosen = np.zeros(len(scores), bool)
    chosen[np.argsort(-scores, kind="stable")[:count]] = True
    return chosen


def _as_measured(peaks: Intervals, genome: Genome, sizes: RegionOptions) -> Intervals:
    """A table's values belong to the intervals as given. Only bare summits are widened."""
    if np.median(peaks.lengths) >= SHORTEST_SEQUENCE:
        return peaks
    return genome.clipped(peaks.resized(sizes.min_length, sizes.max_length))


def _is_array(given: Candidates, sources: Sources, search: Preparation, threads: int) -> bool:
    options, scored = search.shared, ~np.isnan(given.scores)
    graded = 2 * scored.sum() > len(scored) and np.ptp(given.scores[scored]) > 0
    if options.scores == "array" and not graded:
        cause = "The sequences have no scores, or all the same one."
        raise InputError(cause, "Put a number after each identifier, or leave out --scores.", sources.input)
    if options.scores != "auto" or not graded or sources.background:
        return options.scores == "array"
    return run_from_unbound(given[scored], not sources.rna, search.seed, threads)


def _places_in(genome: Genome, given: Candidates) -> Intervals | None:
    """The sequences' coordinates, if they have any and all lie on this genome's contigs."""
    places = given.locations
    return places if places is not None and set(places.contigs) <= set(genome.contigs.lengths) else None


def _against_genome(
    given: Candidates, all_peaks: Intervals | None, genome: Genome | None, search: Preparation, comparing: Comparing
) -> SearchInput | None:
    """The search against matched regions of the genome, or None if the sequences are not on it or it lacks room."""
    if genome is None or _places_in(genome, given) is None:
        return None
    return inputs.against_genome(given, all_peaks, genome, search, comparing)
