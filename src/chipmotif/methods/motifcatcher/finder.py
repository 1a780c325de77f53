"""The two tools that MotifCatcher drives: a motif finder (the paper's MEME or Gibbs) and a scan (its MAST)."""

import math
from dataclasses import dataclass

import numpy as np

from chipmotif._core.motifcatcher import SUMMIT_REACH, Engine
from chipmotif.errors import InputError
from chipmotif.matrices.scanning import Scanner, ScoreDistribution, ScoreMatrix
from chipmotif.methods.motifcatcher.background import log_background
from chipmotif.methods.motifcatcher.options import RunOptions
from chipmotif.model.motif import Sites
from chipmotif.model.search_input import SearchInput
from chipmotif.model.sequences import Sequences

OOPS = 1.0  # as a share of sequences with a site
START_WORDS = 400
SCAN_UNITS_PER_BIT = 12  # coarse, since the cost of p-values grows with it


@dataclass(frozen=True)
class Fit:
    matrix: np.ndarray
    share: float  # of the searched sequences that have a site
    central: float  # the share of sites that keep to the summit
    members: np.ndarray  # the sequences with a site, in rising order
    sites: Sites  # one a member, in Finder.sequences, without scores
    log_e: float


class Finder:
    """Its `sequences` are the paper's Y: the bound ones. All methods may run on several threads at once."""

    def __init__(self, data: SearchInput, options: RunOptions, order: np.ndarray | None = None) -> None:
        if options.palindrome and not data.both_strands:
            raise InputError("A palindrome needs two strands, and RNA has one.", "Leave out palindrome.")
        self.options, self.both_strands = options, data.both_strands
        self.indices = np.flatnonzero(data.bound)[slice(None) if order is None else order]  # in `data`
        self.sequences = data.sequences.take(self.indices)
        self.summits = data.summits[self.indices].astype(np.int64)
        counts = self.sequences.base_totals + 1.0
        counts = counts + counts[::-1] if data.both_strands else counts
        self.frequencies = counts / counts.sum()
        self.unbound = data.sequences.take(np.flatnonzero(~data.bound))
        self.training = self.unbound if data.background in ("given", "other_sets") else self.sequences
        self.scanner = Scanner(self.sequences, data.both_strands)
        self._engine = self._engine_for(self.sequences, self.summits)
        reach = max(SUMMIT_REACH, options.min_width)
        begins, ends = (np.clip(self.summits + step, 0, self.sequences.lengths) for step in (-reach, reach))
        self.middles = self.sequences.take(np.arange(len(begins)), begins, ends)
        self._middle_engine = self._engine_for(self.middles, self.summits - begins)

    def _engine_for(self, sequences: Sequences, summits: np.ndarray) -> Engine:
        options = self.options
        logs = log_background(sequences.codes, self.training.codes, options.markov_order, self.both_strands)
        rules = options.min_width, options.max_width, options.min_sites, options.engine == "gibbs", options.palindrome
        return Engine(sequences.codes, sequences.starts, logs, summits, self.frequencies, self.both_strands, *rules)

    def discover(
        self, members: np.ndarray, width: int, seed: int, at_summits: bool = False, words: int = START_WORDS
    ) -> Fit | None:
        """A ZOOPS search from nothing. It starts from words of `width`, anywhere or only near the summits."""
        central = 0.5 * self.options.use_summits
        engine = self._middle_engine if at_summits else self._engine
        matrix, share, central = engine.start(members, width, words, central, seed)
        return self.fit(members, matrix, share, central, len(members), seed) if len(matrix) else None

    def fit(
        self,
        members: np.ndarray,
        matrix: np.ndarray,
        share: float,
        central: float,
        population: int,
        seed: int,
        refine: bool = True,
    ) -> Fit:
        """A search from `matrix`. The E-value allows for `members` having been picked from `population`."""
        fitted = self._engine.fit(members, matrix, share, central, population, refine, seed)
        matrix, share, central, positions, reverse, log_e = fitted
        order = np.argsort(positions)
        sites = Sites(positions[order], reverse.view(bool)[order], np.zeros(len(order)), len(matrix))
        return Fit(matrix, share, central, self.sequences.locate(sites.positions)[0], sites, log_e)

    def scan(self, matrix: np.ndarray) -> np.ndarray:
        """The sequences with a significant match, in rising order."""
        fine = ScoreMatrix.of(matrix, self.frequencies)
        cells = (fine.cells * (SCAN_UNITS_PER_BIT / fine.units)).round().astype(np.int16)
        scores = ScoreMatrix(cells, SCAN_UNITS_PER_BIT, fine.lowest)
        site_p = ScoreDistribution(scores, self.frequencies).p_values(self.scanner.best_sites(scores).scores)
        places = np.maximum(self.sequences.lengths - len(matrix) + 1, 1) * (1 + self.both_strands)
        p_values = -np.expm1(places * np.log1p(-np.minimum(site_p, 1 - 1e-12)))
        cut = self.options.scan_evalue / len(p_values)
        return np.flatnonzero(p_values <= (max(cut, most_surprising_cut(p_values)) if self.options.widen_scan else cut))


def most_surprising_cut(p_values: np.ndarray) -> float:
    """The p-value below which the count of sequences most exceeds chance (the Berk-Jones statistic)."""
    chance = np.clip(np.sort(p_values), math.ulp(0), 1 - 1e-12)
    seen = (np.arange(len(chance)) + 0.5) / len(chance)
    surprise = seen * (np.log(seen) - np.log(chance)) + (1 - seen) * (np.log1p(-seen) - np.log1p(-chance))
    return float(chance[np.argmax(np.where(seen > chance, surprise, 0))])
