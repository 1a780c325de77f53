"""What a run's reads hold besides the genome: adapters, poly-G tails, and bases in front."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from chipmotif.alignment.probing import Place, Probe

# These are always removed, since a library may hold too few of them to show in its first reads.
USUAL_ADAPTERS = ("AGATCGGAAGAGC", "CTGTCTCTTATACACATCT")  # Illumina's TruSeq and Nextera
# Knowing these finds them in fewer and shorter reads. Any other is found by its place in the reads alone.
_OTHER_ADAPTERS = (
    "AAGTCGGAGGCCAAGCGGTC",  # MGI and BGI, first mate
    "AAGTCGGATCGTAGCCATGT",  # MGI and BGI, second mate
    "TGGAATTCTCGGGTGCCAAG",  # Illumina's small RNA, first mate
    "GATCGTCGGACTGTAGAACT",  # Illumina's small RNA, second mate
    "ATCACCGACTGCCCATAGAG",  # Ion Torrent's P1
)
_WORD = 12  # bases; a given word occurs by chance in one of 400,000 reads of 50 bases
_CONTEXT = 8  # bases before a word, which tell fragments apart
_LONGEST_ADAPTER = 20
_FEWEST_OF_KNOWN, _FEWEST_OF_UNKNOWN = 3, 10  # fragments
_MOST_GENOMIC = 0.2  # the share of a word's occurrences that may align; an adapter's do only by chance
_AGREEMENT = 0.7
_FEWEST_TRIPLETS = 6  # in a word that is no simple repeat
_MOST_ADAPTERS = 4
_PROBED = 5000  # reads
_TAIL = 8  # Gs, with which one read of random bases in 65,000 ends
_LEAST_WITH_FRONT = 0.4  # of the aligned reads; in a quarter of them, the last foreign base fits by chance


def has_poly_g(reads: Sequence[str]) -> bool:
    """Two-colour sequencers read G where there is no signal. The genome's own Gs are as common as its Cs."""
    g_tails, c_tails = (sum(read.endswith(base * _TAIL) for read in reads) for base in "GC")
    return g_tails >= 5 + 3 * c_tails


def _is_genomic(word: str, reads: Sequence[str], probe: Probe) -> bool:
    """Whether alignments run through the word, as they do through a repeat."""
    holders = [read for read in reads if word in read][:_PROBED]
    starts = (read.index(word) for read in holders)
    through = [
        place.start <= start and start + _WORD <= place.end
        for start, place in zip(starts, probe.places(holders))
        if place
    ]
    return sum(through) > _MOST_GENOMIC * len(through)


def _consensus(tails: Sequence[str]) -> str:
    adapter = tails[0][:_WORD]
    while len(adapter) < _LONGEST_ADAPTER:
        following = Counter(tail[len(adapter)] for tail in tails if tail.startswith(adapter) and tail != adapter)
        base, count = next(iter(following.most_common()), ("N", 0))
        if base not in "ACGT" or count < max(_FEWEST_OF_KNOWN, _AGREEMENT * following.total()):
            break
        adapter += base
    return adapter


def _is_complex(word: str) -> bool:
    triplets = {word[at : at + 3] for at in range(_WORD - 2)}
    return set(word) <= set("ACGT") and len(triplets) >= _FEWEST_TRIPLETS


def _unknown_adapter(ends: Sequence[tuple[str, int]], reads: Sequence[str], probe: Probe) -> str | None:
    """The sequence that follows the aligned part of many different fragments. `ends` says where those parts end."""
    by_word: defaultdict[str, dict[str, str]] = defaultdict(dict)
    for read, end in ends:
        by_word[read[end : end + _WORD]][read[end - _CONTEXT : end]] = read[end:]
    for word, tails in sorted(by_word.items(), key=lambda item: -len(item[1])):
        if len(tails) < _FEWEST_OF_UNKNOWN:
            break
        if _is_complex(word) and not _is_genomic(word, reads, probe):
            return _consensus(list(tails.values()))
    return None


def find_adapters(reads: Sequence[str], probe: Probe) -> list[str]:
    """The adapters in `reads`, other than the usual ones."""
    found = [
        adapter
        for adapter in _OTHER_ADAPTERS
        if sum(adapter[:_WORD] in read for read in reads) >= _FEWEST_OF_KNOWN
        and not _is_genomic(adapter[:_WORD], reads, probe)
    ]
    probed = reads[:_PROBED]
    places = zip(probed, probe.places(probed))
    ends = [(read, place.end) for read, place in places if place and len(read) - place.end >= _WORD]
    while len(found) < _MOST_ADAPTERS:
        starts = [adapter[:_CONTEXT] for adapter in (*USUAL_ADAPTERS, *found)]
        ends = [(read, end) for read, end in ends if not any(start in read[: end + _WORD] for start in starts)]
        if (adapter := _unknown_adapter(ends, reads, probe)) is None:
            break
        found.append(adapter)
    return found


def foreign_front(places: Sequence[Place | None]) -> int:
    """How many bases precede the aligned part of most reads, as an inline barcode or UMI does."""
    starts = Counter(place.start for place in places if place)
    start, count = next(iter(starts.most_common()), (0, 0))
    return start if count >= max(_FEWEST_OF_UNKNOWN, _LEAST_WITH_FRONT * starts.total()) else 0
