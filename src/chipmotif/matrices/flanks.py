"""Telling a matrix's own preferences from the composition of the DNA that its sites lie in."""

import numpy as np

from chipmotif.matrices.copies import copied_sites
from chipmotif.matrices.scanning import Scanner, ScoreMatrix, site_counts
from chipmotif.model.motif import Sites, normalised
from chipmotif.model.search_input import SearchInput

MIN_WIDTH = 6
CORE_BITS = 0.5  # the core runs from the first column with this much information to the last
# The k-th column beyond the core must predict k times this many bits a site. So the bases next to the core, which
# shape the DNA, stay for little, while a distant half-site has to pay for its spacer.
BITS_PER_STEP = 0.02
SURROUNDINGS = 6  # bases beyond each end, which count towards the composition that a column has to beat
PRIOR_SITES = 4.0
MAX_SITES = 2000  # This many sites are enough to measure a hundredth of a bit.
MIN_OWN_SITES = 15  # with fewer sites outside copies of a repeat, the copies count too
NEIGHBOURHOOD = 20  # Bases on each side of a site. With a hundred sites, they give the GC content to within 1%.
PRIOR_BASES = 40.0  # A measured composition starts from this many bases of the whole input's.


def local_frequencies(sites: Sites, data: SearchInput, scanner: Scanner) -> np.ndarray:
    """The base frequencies beside the sites. A bias of one strand may belong to the motif, so DNA's are pooled."""
    counts = site_counts(scanner.sequences, _thinned(sites), margin=NEIGHBOURHOOD)
    beside = counts[:NEIGHBOURHOOD].sum(0) + counts[-NEIGHBOURHOOD:].sum(0) + PRIOR_BASES * data.base_frequencies()
    beside = beside + beside[::-1] if data.both_strands else beside
    return beside / beside.sum()


def transplanted(matrix: np.ndarray, local: np.ndarray, frequencies: np.ndarray) -> np.ndarray:
    """The bases that sites of the same preferences would have in DNA of `frequencies` instead of `local` ones.

    A site's base is as likely as the factor's preference for it times its supply. In a CpG island, every column
    leans towards C and G, which hides a liking for A or T and makes an indifferent column look informative.
    """
    return normalised(matrix * frequencies / local)


def earned_columns(matrix: np.ndarray, sites: int, data: SearchInput, scanner: Scanner) -> slice:
    """The columns to keep of a matrix that has a site in `sites` bound sequences.

    Sites that the whole matrix chose would flatter its flanks, so the core alone chooses them. Each site
    is then held out in turn, and its flanking bases are predicted from the other sites'.
    """
    frequencies = data.base_frequencies()

    def independent_sites(part: np.ndarray) -> Sites:
        """Copies of a repeat agree in their flanks, which would pass for part of the motif."""
        best = scanner.best_sites(ScoreMatrix.of(part, frequencies))
        best = best[data.bound & (best.positions >= 0)]
        best = _thinned(best[np.argsort(-best.scores, kind="stable")[:sites]])
        own = best[~copied_sites(data, best, data.bound)]
        return own if len(own) >= MIN_OWN_SITES else best

    own = independent_sites(matrix)
    first, last = _core(_held_out_bits(site_counts(scanner.sequences, own), local_frequencies(own, data, scanner)))
    if last - first == len(matrix):
        return slice(0, len(matrix))
    margin = max(first, len(matrix) - last) + SURROUNDINGS
    counts = site_counts(scanner.sequences, independent_sites(matrix[first:last]), margin=margin)
    left, right = counts[:margin][::-1], counts[-margin:]
    return slice(first - _earned(left, first, frequencies), last + _earned(right, len(matrix) - last, frequencies))


def _thinned(sites: Sites) -> Sites:
    return sites[np.arange(0, len(sites), 1 + len(sites) // MAX_SITES)]


def _core(bits: np.ndarray) -> tuple[int, int]:
    strong = np.flatnonzero(bits >= min(CORE_BITS, bits.max() / 2, bits.max()))
    first, last = int(strong[0]), int(strong[-1]) + 1
    while last - first < min(MIN_WIDTH, len(bits)):
        if last == len(bits) or (first > 0 and bits[first - 1] >= bits[last]):
            first -= 1
        else:
            last += 1
    return first, last


def _held_out_bits(counts: np.ndarray, around: np.ndarray) -> np.ndarray:
    """For each column, the mean log odds of a site's base under the other sites' counts."""
    totals = np.maximum(counts.sum(1, keepdims=True), 1)
    others = (np.maximum(counts - 1, 0) + PRIOR_SITES * around) / (totals - 1 + PRIOR_SITES)
    return (counts / totals * np.log2(others / around)).sum(1)


def _earned(counts: np.ndarray, width: int, frequencies: np.ndarray) -> int:
    """How many of a flank's `width` columns to keep. `counts` run from the core outwards, and beyond the flank."""
    around = counts[: width + SURROUNDINGS].sum(0) + PRIOR_BASES * frequencies
    bits = _held_out_bits(counts[:width], around / around.sum())
    return int(np.argmax(np.append(0, np.cumsum(bits - BITS_PER_STEP * np.arange(1, width + 1)))))
