"""From sequences and what is known of them to a `SearchInput`, with a background where one is needed."""

from dataclasses import dataclass, replace

import numpy as np

from chipmotif import messages
from chipmotif._core.sequences import shuffle
from chipmotif.errors import NothingToSearch, PathLike
from chipmotif.evidence import scales
from chipmotif.evidence.region_table import RegionEvidence, highest_density
from chipmotif.formats.genome.indexed import Genome
from chipmotif.model import streams
from chipmotif.model.intervals import Intervals
from chipmotif.model.search_input import SearchInput
from chipmotif.model.sequences import Sequences
from chipmotif.regions.background import copies_for, flanking_background, matched_background
from chipmotif.search_input import given_background
from chipmotif.search_input.candidates import SHORTEST_SEQUENCE as SHORTEST_SEQUENCE
from chipmotif.search_input.candidates import Candidates
from chipmotif.search_input.options import Preparation

SHUFFLE_ORDER = 2
THIN_BOUND = 50
MIN_UNEXPLAINED = 0.2  # If adjusting leaves a smaller share of the evidence's spread, only noise would be searched.
# The default search finds more co-factors' motifs up to about this many background regions.
MATCHED_REGIONS = 5000
# A shuffle matches its source exactly, so fewer shuffles are needed than matched regions.
_SHUFFLES, _SHUFFLED_BASES = 2500, 500_000


@dataclass(frozen=True)
class Comparing:
    """How bound sequences are compared with the others."""

    adjust: bool  # for length and composition
    seed: int
    both_strands: bool = True


def shuffled(sequences: Sequences, seed: int, copy: int, threads: int = 1) -> Sequences:
    stream = seed * streams.SHUFFLES_PER_SEED + copy
    return replace(sequences, codes=shuffle(sequences.codes, sequences.starts, SHUFFLE_ORDER, stream, threads))


def reshuffled_without(data: SearchInput, removed: np.ndarray, seed: int, threads: int) -> Sequences:
    """The bound sequences without the bases that `removed` marks, followed by as many new shuffles as `data` has."""
    count = len(data.originals)
    end = data.sequences.starts[count]
    starts = data.sequences.starts[: count + 1]
    codes = data.sequences.codes[:end][~removed[:end]]
    rest = Sequences(
        data.sequences.names[:count], codes, starts - np.searchsorted(np.flatnonzero(removed[:end]), starts)
    )
    copies = [streams.VETTING_SHUFFLES + copy for copy in range(1, len(data.sequences) // count)]
    return Sequences.joined([rest, *(shuffled(rest, seed, copy, threads) for copy in copies)])


def against_shuffles(bound: Candidates, seed: int, copies: int | None = None, threads: int = 1) -> SearchInput:
    count = len(bound.sequences)
    lengths = bound.sequences.lengths
    copies = copies or min(copies_for(lengths, _SHUFFLES), max(2, _SHUFFLED_BASES // int(lengths.sum() + 1)))
    shuffles = [shuffled(bound.sequences, seed, copy, threads) for copy in range(copies)]
    counts = np.tile(bound.sequences.base_counts, (copies + 1, 1))  # a shuffle has the bases of its source
    sequences = Sequences.joined([bound.sequences, *shuffles]).with_base_counts(counts)
    real = np.arange(len(sequences)) < count
    evidence = scales.graded(np.resize(_filled(bound.scores), len(real)), real)
    summits, sources = np.tile(bound.summits, copies + 1), np.tile(np.arange(count), copies + 1)
    data = SearchInput(sequences, evidence, evidence, real, real, summits, sources, "shuffled")
    return replace(data, locations=bound.locations, cut_off=bound.cut_off)


def against_background(bound: Candidates, background: Candidates, kind: str, comparing: Comparing) -> SearchInput:
    background = _with_lengths_of(bound, background, comparing.seed)
    real = np.arange(len(bound.sequences) + len(background.sequences)) < len(bound.sequences)
    evidence = scales.graded(np.resize(_filled(bound.scores), len(real)), real)
    return _joined(bound, background, evidence, real, kind, comparing)


def by_evidence(measured: Candidates, background: Candidates | None, comparing: Comparing) -> SearchInput:
    """For input that holds unbound sequences as well as bound ones. A background gets the lowest score."""
    background = background and _with_lengths_of(measured, background, comparing.seed)
    extra = 0 if background is None else len(background.sequences)
    evidence = np.concatenate([measured.scores, np.full(extra, measured.scores.min())])
    bound = np.concatenate([scales.upper_tail(measured.scores), np.zeros(extra, bool)])
    return _joined(measured, background, evidence, bound, "evidence", comparing)


def apart_from(bound: Candidates, background: Candidates, path: PathLike) -> Candidates | None:
    """The user's background without copies of bound sequences, which would cancel their motif, or None."""
    sequences, kept, copies = given_background.without_foreground(background.sequences, bound.sequences)
    if not copies:
        return background
    if not len(kept):
        messages.warn(f"{path}: the background holds nothing but sequences of the input, so it is not used.")
        return None
    messages.warn(
        f"{path}: {copies:,} of the {len(background.sequences):,} background sequences overlap or repeat a sequence of"
        f" the input. The shared parts are left out, and {len(kept):,} sequences remain."
    )
    summits = np.minimum(background.summits[kept], sequences.lengths - 1)
    return Candidates(sequences, background.scores[kept], summits, None)


def _with_lengths_of(bound: Candidates, background: Candidates, seed: int) -> Candidates:
    """Longer sequences hold more sites by chance, so the background must have the lengths of the bound ones."""
    if not given_background.lengths_differ(bound.sequences.lengths, background.sequences.lengths):
        return background
    pieces, models = given_background.cut_like(background.sequences, bound.sequences, seed)
    messages.note(
        f"The background's sequences have a median length of {np.median(background.sequences.lengths):,.0f} bases, and"
        f" the bound ones of {np.median(bound.sequences.lengths):,.0f}. So its {len(background.sequences):,} sequences"
        f" were joined and cut again, into {len(pieces):,} pieces of the bound sequences' lengths."
    )
    return Candidates(pieces, np.full(len(pieces), np.nan), np.minimum(bound.summits[models], pieces.lengths - 1), None)


def _joined(
    given: Candidates, others: Candidates | None, strength: np.ndarray, bound: np.ndarray, kind: str, how: Comparing
) -> SearchInput:
    sequences, summits, locations = given.sequences, given.summits, given.locations
    if others is not None:
        sequences = Sequences.joined([sequences, others.sequences])
        summits = np.concatenate([summits, others.summits])
        if locations is not None and others.locations is not None:
            locations = Intervals.joined([locations, others.locations])
    evidence = strength
    if how.adjust:
        evidence = scales.adjusted(strength, sequences, summits, how.both_strands)
        if evidence.std() <= MIN_UNEXPLAINED * strength.std():
            messages.warn(
                "Base composition alone tells the bound sequences from the others, so a motif is hard to tell from it."
                " Give a background of like GC content, or leave it out."
            )
            evidence = strength
    indices = np.arange(len(sequences))
    reported = indices < len(given.sequences)
    data = SearchInput(sequences, evidence, strength, bound, reported, summits, indices, kind, how.both_strands)
    return replace(data, locations=locations, cut_off=given.cut_off, adjusted=evidence is not strength)


def _filled(scores: np.ndarray) -> np.ndarray:
    """A sequence without a score counts as a middling one."""
    known = scores[~np.isnan(scores)]
    return np.where(np.isnan(scores), np.median(known) if len(known) else 0.0, scores)


def from_regions(table: RegionEvidence, mode: str, avoided: Intervals, genome: Genome, how: Preparation) -> SearchInput:
    """The search of open chromatin or of an ensemble, whose unbound regions are the background."""
    scale, mask_lowercase, comparing = how.scale, how.shared.mask_lowercase, Comparing(how.shared.adjust, how.seed)
    if not table.bound.any():
        cause = "There are no peaks to search." if mode != "dhs" else "No peak lies in the open chromatin."
        raise NothingToSearch(cause)
    if how.shared.flanking_background:
        bound = Candidates.at(table.regions[table.bound], genome, mask_lowercase)
        return against_flanks(bound, avoided, genome, mask_lowercase, comparing)
    if table.bound.all() or (scale != "graded" and np.ptp(table.log_ratio) == 0):
        raise NothingToSearch("All regions are equally bound.", "Use `regions: {mode: flanks}`.")
    regions = Candidates.at(table.regions, genome, mask_lowercase)
    if not regions.sequences.base_counts[table.bound].any():
        raise NothingToSearch("The genome holds only unknown bases at the peaks.", "Check its masking.")
    if scale == "graded":
        bound = replace(regions, scores=table.peak_grade)[table.bound]
        return against_background(bound, regions[~table.bound], "regions", comparing)
    # As in Georgiev et al. 2010, every region keeps its own unadjusted log ratio, whether it is bound or not.
    data = _joined(regions, None, table.log_ratio, table.bound, "regions", replace(comparing, adjust=False))
    return replace(data, strength=scales.graded(table.regions.signal, table.bound), reported=table.bound, scale=scale)


def with_log_ratios(data: SearchInput, scores: np.ndarray, track: PathLike | None = None) -> SearchInput | None:
    """The cERMIT paper's evidence, from a density `track` or else from the bound sequences' `scores`, or None."""
    if data.background == "evidence" or (scores < 0).any():
        return None
    density = np.zeros(len(data.bound))
    density[data.bound] = _filled(scores)
    if track and data.locations is not None:
        density[: len(data.locations)] = highest_density(track, data.locations)
    evidence = scales.log_ratio(density)
    return replace(data, evidence=evidence, adjusted=False, scale="log_ratio") if evidence.any() else None


def against_genome(
    bound: Candidates, avoided: Intervals | None, genome: Genome, search: Preparation, comparing: Comparing
) -> SearchInput | None:
    """The search against matched regions of the genome, or None if there are too few."""
    assert bound.locations is not None, "only peaks have matched regions"
    asked = search.regions.background_per_peak
    copies = asked if isinstance(asked, int) else copies_for(bound.locations.lengths, MATCHED_REGIONS)
    regions = matched_background(bound.locations, genome, copies, comparing.seed, avoided)
    if 2 * len(regions) >= len(bound.locations):
        background = Candidates.at(regions, genome, search.shared.mask_lowercase)
        return against_background(bound, background, "matched", comparing)
    messages.note("The genome has too little room between the peaks for a background, so shuffles serve as one.")
    return None


def against_flanks(
    bound: Candidates, avoided: Intervals | None, genome: Genome, mask_lowercase: bool, comparing: Comparing
) -> SearchInput:
    assert bound.locations is not None, "only peaks have flanks"
    flanks = flanking_background(bound.locations, genome, comparing.seed, avoided)
    if not len(flanks):
        raise NothingToSearch("No peak has room for a flank beside it.", "Leave out flanking_background.")
    if lacking := len(bound.locations) - len(flanks):
        messages.note(f"{lacking:,} peaks have no room for a flank on either side.")
    data = against_background(bound, Candidates.at(flanks, genome, mask_lowercase), "matched", comparing)
    return replace(data, flanking=True)


def warn_if_thin(data: SearchInput) -> None:
    if (bound := int(data.bound.sum())) < THIN_BOUND:
        messages.warn(f"Only {bound} sequences are bound, so the statistics are thin and a true motif may be missed.")
