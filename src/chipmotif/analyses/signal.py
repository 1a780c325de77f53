"""The signal of an experiment's libraries around its peaks, and the bases around its motif's sites."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from chipmotif.annotate.analysis import scanned_stretches
from chipmotif.annotate.peak_table import SiteRule, sites_of_peaks
from chipmotif.coverage import profiles
from chipmotif.coverage.tracks import Calling, counted_reads, density_of
from chipmotif.formats.genome.indexed import Genome
from chipmotif.model.intervals import Intervals
from chipmotif.model.motif import Motif
from chipmotif.peaks.density import FSEQ_DEPTH
from chipmotif.results.differential import DIRECTIONS, Differential
from chipmotif.results.model import MotifResult, SearchResult
from chipmotif.results.signal import LibrarySignal, PeakGroup, Signal

_MOST_ROWS = 400  # a heat map of 70 mm has about as many at 150 dots an inch
_FLANK = 15  # bases on each side of a site


class Member(NamedTuple):
    name: str
    is_control: bool
    path: str  # of its filtered reads


def _best_sites(
    search: SearchResult, motif: MotifResult, peaks: Intervals, genome: Genome
) -> tuple[np.ndarray, Intervals]:
    """Which peaks have a site, by the rule of the annotation; and their best sites, whose signal is the score."""
    scanned = scanned_stretches(peaks, genome)
    frequencies = np.array(search.base_frequencies or [0.25] * 4)
    length = float(np.median(scanned.lengths))
    rule = SiteRule.of(Motif(motif.id, motif.matrix), length, frequencies, motif.threshold)
    return sites_of_peaks(genome.fetch(scanned), scanned, rule)


def _site_bases(sites: Intervals, genome: Genome) -> np.ndarray:
    """Sites whose flanks pass the end of a contig are left out."""
    sites = sites[np.argsort(-sites.signal, kind="stable")]
    wide = replace(sites, starts=sites.starts - _FLANK, ends=sites.ends + _FLANK)
    wide = wide[(wide.starts >= 0) & (wide.ends <= genome.lengths_of(wide))]
    if not len(wide):
        return np.zeros((0, 0), np.uint8)
    sequences = genome.fetch(wide)
    return sequences.windows(sequences.starts[: len(wide)], np.zeros(len(wide), bool), int(wide.lengths[0]))


def row_edges(groups: Sequence[PeakGroup]) -> list[np.ndarray]:
    """The rows of all groups hold about equally many peaks."""
    total = sum(len(group.peaks) for group in groups)
    counts = [min(len(one.peaks), -(-len(one.peaks) * _MOST_ROWS // total)) for one in groups]
    return [np.arange(count + 1) * len(group.peaks) // count for group, count in zip(groups, counts)]


def library_signal(member: Member, calling: Calling, groups: Sequence[PeakGroup], sites: Intervals) -> LibrarySignal:
    held = [counted_reads(member.path, calling)]
    ends, scale = profiles.ends_around(held[0], sites), FSEQ_DEPTH / max(len(held[0]) * len(sites), 1)
    density = density_of(held, member.is_control, calling)
    rows = [
        np.add.reduceat(profiles.around_summits(density, group.peaks), edges[:-1]) / np.diff(edges)[:, None]
        for group, edges in zip(groups, row_edges(groups))
    ]
    curve = profiles.fingerprint(density, calling["effective_genome_size"])
    return LibrarySignal(
        member.name, member.is_control, len(density.centres), rows, ends * scale, int(ends.sum()), curve
    )


def signal_of(
    search: SearchResult, peaks: Intervals, genome: Genome, members: Sequence[Member], calling: Calling
) -> Signal:
    """The libraries are loaded one at a time."""
    peaks = peaks[np.argsort(-peaks.signal, kind="stable")]
    groups, sites = [PeakGroup("All peaks", peaks)], peaks[:0]
    if (motif := search.lead) and len(peaks):
        has_site, sites = _best_sites(search, motif, peaks, genome)
        groups = [PeakGroup(f"With {motif.id}", peaks[has_site]), PeakGroup(f"Without {motif.id}", peaks[~has_site])]
    groups = [group for group in groups if len(group.peaks)]
    libraries = [library_signal(member, calling, groups, sites) for member in members]
    why = f"No peak has a site of {motif.id}." if motif else search.why_empty
    return Signal(search.name, motif, groups, row_edges(groups), libraries, _site_bases(sites, genome), _FLANK, why)


def _changed_groups(test: Differential) -> list[PeakGroup]:
    order = np.argsort(-test.strength, kind="stable")
    sites, signs = test.sites[order], test.signs[order]
    groups = [
        PeakGroup(f"Sites {test.stronger(name)}", sites[signs == sign], sign) for name, sign in DIRECTIONS.items()
    ]
    groups.append(PeakGroup("No significant change" if test.tested else "All sites, untested", sites[signs == 0], 0))
    return [group for group in groups if len(group.peaks)]


def signal_of_change(title: str, test: Differential, members: Sequence[Member], calling: Calling) -> Signal:
    """The libraries are scaled by the test's size factors, so that the picture agrees with its fold changes."""
    groups = _changed_groups(test)
    libraries = [library_signal(member, calling, groups, test.sites[:0]) for member in members]
    scales = np.array([max(one.fragments, 1) / test.about["size_factors"][one.name] for one in libraries])
    scales /= np.exp(np.log(scales).mean())
    scaled = [replace(one, rows=[rows * scale for rows in one.rows]) for one, scale in zip(libraries, scales)]
    note = f"The signal is normalised by {test.basis}, as for the fold changes."
    return Signal(title, None, groups, row_edges(groups), scaled, np.zeros((0, 0), np.uint8), 0, "", note)
