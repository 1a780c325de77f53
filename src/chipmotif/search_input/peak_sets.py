"""The searches of a comparison: each set's specific sites against the others', and the shared sites (Yao et al. 2014).

Peak strength plays no part. Strong peaks hold more sites of any bound motif than weak ones. So grading a set by
strength, or keeping the strongest peaks of a large set, would make a motif that all sets have look like that set's own.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from chipmotif import messages
from chipmotif.errors import InputError, NothingToSearch, counted
from chipmotif.formats import limits
from chipmotif.formats.genome.indexed import Genome
from chipmotif.model import streams
from chipmotif.model.intervals import Intervals
from chipmotif.model.search_input import SearchInput
from chipmotif.regions.sharing import sharing, typical_length, windows
from chipmotif.search_input import inputs
from chipmotif.search_input.candidates import SHORTEST_SEQUENCE, Candidates
from chipmotif.search_input.options import Preparation
from chipmotif.search_input.sources import Sources

FEWEST_SITES = 20  # with fewer, not even a motif in most of them stands out from the words that a search tries
BACKGROUND_PER_SITE = 2  # times max_sites; a larger background costs time and adds little power


@dataclass(frozen=True)
class CompareOptions:
    method: str
    max_sites: int
    window: int | None


class PeakSets:
    """The lists of sites are numbered as the sets are, and the shared sites come last."""

    def __init__(self, sources: Sequence[Sources], genome: Genome, options: CompareOptions, how: Preparation) -> None:
        sets = [one.peak_file(genome, ranked=False).peaks for one in sources]
        self.sets, self.genome, self.options, self.how = sets, genome, options, how
        self.avoided = Intervals.joined([*sets, sources[0].avoided(genome)])
        usual = typical_length(sets, how.regions.min_length, how.regions.max_length)
        found = sharing(sets, 2 * options.window + 1 if options.window else usual, genome)
        self.length = found.length
        self.sites = [self._in_random_order(sites) for sites in [*found.specific, found.shared]]

    def _in_random_order(self, sites: Intervals) -> Intervals:
        """Any first part of the result is a random sample."""
        return sites[np.random.default_rng([self.how.seed, streams.COMPARED_SITES]).permutation(len(sites))]

    def _fetched(self, sites: Intervals) -> Candidates:
        if sites.lengths.sum() > limits.SEARCHED_BASES:
            cause = f"A search would cover more than {limits.SEARCHED_BASES:,} bases, which is the limit."
            raise InputError(cause, "Lower max_sites or window.")
        found = Candidates.at(sites.by_position(), self.genome, self.how.shared.mask_lowercase)
        found = replace(found, scores=np.full(len(sites), np.nan))
        return found[found.sequences.base_counts.sum(1) >= SHORTEST_SEQUENCE]

    def sample(self, index: int) -> Candidates:
        """The sites of one list that are searched."""
        return self._fetched(self.sites[index][: self.options.max_sites])

    def _others(self, index: int) -> Candidates:
        """The specific sites of all other sets. If they are too many, each set gives an equal number, or all it has."""
        lists = [sites for other, sites in enumerate(self.sites[:-1]) if other != index]
        counts = sorted(map(len, lists))
        room, each = BACKGROUND_PER_SITE * self.options.max_sites, counts[-1]
        for done, count in enumerate(counts):
            if count * (len(counts) - done) > room:
                each = max(room // (len(counts) - done), 1)
                break
            room -= count
        return self._fetched(Intervals.joined([sites[:each] for sites in lists]))

    def _searched(self, index: int, name: str, fewest: int) -> Candidates:
        shared, total, own = index == len(self.sets), len(self.sites[index]), self.sample(index)
        kind, usable = "shared site" if shared else "specific site", len(own.sequences)
        if not shared and not len(self.sets[index]):
            raise NothingToSearch(f"{name} has no peaks.")
        if not total:
            raise NothingToSearch(
                "No site is in all sets." if shared else f"Every peak of {name} is in another set too."
            )
        if usable < fewest:
            count = counted(usable, kind) + " with known bases" * (usable < total)
            raise NothingToSearch(f"{name}: only {count}, and a search needs {fewest}.")
        if total > self.options.max_sites:
            messages.note(
                f"{name}: a random {self.options.max_sites:,} of the {counted(total, kind)} are searched."
                " Raise max_sites (--max-sites) for more."
            )
        return own

    def pair_input(self, names: Sequence[str]) -> SearchInput:
        """The first set's specific sites against the second's, for a search of both directions."""
        first, second = (self._searched(index, name, 1) for index, name in enumerate(names))
        for name, sites, peaks in zip(names, (first, second), self.sets):
            messages.note(f"{name}: {len(sites.sequences):,} specific peaks of {len(peaks):,} are compared.")
        assert first.locations is not None, "sites come from the genome"
        first = replace(first, scores=first.locations.signal)  # only an option that asks for weights reads them
        data = inputs.against_background(first, second, "given", inputs.Comparing(adjust=False, seed=0))
        return replace(data, reported=np.ones(len(data.sequences), bool), set_names=(names[0], names[1]))

    def search_input(self, index: int, name: str) -> SearchInput:
        shared, own = index == len(self.sets), self._searched(index, name, FEWEST_SITES)
        comparing = inputs.Comparing(self.how.shared.adjust, self.how.seed)
        if shared:
            return replace(self._against_genome(own, comparing), set_names=(name, "background"))
        data = inputs.against_background(own, self._background(index, name), "other_sets", comparing)
        return replace(data, set_names=(name, "other sets"))

    def baseline(self, index: int) -> Candidates:
        """The other sets' specific sites. If those are too few, a set gets the other sets' peaks instead."""
        if index == len(self.sets) or self._others_suffice(index):
            return self._others(index)
        peaks = Intervals.joined([peaks for other, peaks in enumerate(self.sets) if other != index])
        sites = self._in_random_order(windows(peaks, self.length, self.genome))
        return self._fetched(sites[: BACKGROUND_PER_SITE * self.options.max_sites])

    def _others_suffice(self, index: int) -> bool:
        return sum(map(len, self.sites[:-1])) - len(self.sites[index]) >= FEWEST_SITES

    def _background(self, index: int, name: str) -> Candidates:
        others = self.baseline(index)
        if len(others.sequences) < FEWEST_SITES:
            raise NothingToSearch(f"The other sets have fewer than {FEWEST_SITES} sites to compare {name} with.")
        if not self._others_suffice(index):
            messages.warn(
                f"The other sets have too few specific sites, so those of {name} are compared with all of their peaks."
                " A motif may then only tell weak peaks from strong ones."
            )
        return others

    def _against_genome(self, own: Candidates, comparing: inputs.Comparing) -> SearchInput:
        """As `find` would search them. The specific sites would cancel a motif that all sets have."""
        avoided, mask = self.avoided, self.how.shared.mask_lowercase
        if self.how.shared.flanking_background:
            return inputs.against_flanks(own, avoided, self.genome, mask, comparing)
        matched = inputs.against_genome(own, avoided, self.genome, self.how, comparing)
        return matched or inputs.against_shuffles(own, comparing.seed)
