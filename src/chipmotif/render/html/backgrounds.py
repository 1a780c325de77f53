"""Each kind of background in words, and what a motif found against it may still be."""

from typing import NamedTuple


class Wording(NamedTuple):
    phrase: str  # follows "compared with"
    caveat: str


# A pair's search counts as one with a given background, but the user supplied none.
OF_A_PAIR = (
    "Bound means the peaks that only the first experiment has, and the others are those that only the second has. The"
    " test cannot rule out differences in depth or in the way that the peaks were called."
)
OF_A_CHANGE = (
    "Bound means the sites that change in this direction, and the others are tested sites of like strength. The test"
    " allows for their composition, and hides motifs that all sites have."
)
BACKGROUNDS = {
    "shuffled": Wording(
        "shuffles that keep their 3-mer counts",
        "The background is shuffles of the same sequences, which rules out their composition. It cannot rule out"
        " patterns that all of a genome has. Unbound sequences of the same genome make a better background.",
    ),
    "matched": Wording(
        "genomic regions of matched length",
        "The background is unbound regions of the same genome, and the test allows for their composition. It cannot"
        " rule out motifs of open chromatin or of promoters in general.",
    ),
    "regions": Wording(
        "unbound regulatory regions",
        "The background is regulatory regions without a peak of this experiment, and the test allows for their"
        " composition. It hides motifs that those regions share, and cannot rule out those of the cell type.",
    ),
    "given": Wording(
        "a supplied background",
        "The background was supplied, and the test allows for its length and composition. It cannot rule out any"
        " other way in which the two sets differ.",
    ),
    "other_sets": Wording(
        "the sites of the other peak sets",
        "The background is the sites of the other peak sets, and the test allows for their composition. It hides motifs"
        " that all sets have, and cannot rule out differences in depth or in the way that the peaks were called.",
    ),
    "evidence": Wording(
        "each other, by their measured evidence",
        "The background is the sequences with low evidence, and the test allows for length and composition. It cannot"
        " rule out a sequence bias of the assay itself.",
    ),
}
