"""How well a motif accounts for the peaks, as one number from 0 to 1 on which the verdict rests."""

from dataclasses import dataclass

from chipmotif.results.model import Json, MotifResult

# Any open chromatin has significant motifs, and so has any genomic sequence against its shuffles. CLEAR is about twice
# the best score in the DNase peaks of three cell types, and 1 of 100 sets of random windows reaches it. None of these
# comes near STRONG.
CLEAR, STRONG = 0.07, 0.15
# Asked of a motif that comes after another factor's. Among 70 ENCODE sets, the motifs of partners and bystanders such
# as AP-1 often lie between CLEAR and this.
CLEAR_IF_OUTRANKED = 0.1


@dataclass(frozen=True)
class BindingScore:
    """The share of the peaks that a motif explains, times the mean of two signs that it is what was bound there."""

    explained: float  # the share with a site, of the peaks that chance would leave without one
    explained_strongest: float | None  # the same in the strongest fifth; None if the peaks have no scores
    centrality: float
    auroc: float

    @classmethod
    def of_found(cls, motif: MotifResult) -> "BindingScore":
        shares, chance = motif.by_rank["share"], motif.background_share
        strongest = shares[: max(1, len(shares) // 5)]
        in_strongest = _excess(sum(strongest) / len(strongest), chance) if motif.by_rank["scored"] else None
        return cls(_excess(motif.bound_share, chance), in_strongest, motif.centrality or 0, motif.auroc or 0.5)

    @classmethod
    def of_known(cls, row: Json) -> "BindingScore":
        """From a row of enrichment.tsv. The AUROC is that of having a site or not."""
        bound, chance = row["bound_share"], row["background_share"]
        return cls(_excess(bound, chance), None, row["centrality"] or 0, (1 + bound - chance) / 2)

    @property
    def value(self) -> float:
        strongest = self.explained if self.explained_strongest is None else self.explained_strongest
        signs = max(self.centrality, 0) + max(2 * self.auroc - 1, 0)
        return (self.explained + strongest) / 2 * signs / 2

    def in_words(self, subject: str, limit: float = CLEAR, of_peaks: bool = True) -> str:
        strongest = (
            "" if self.explained_strongest is None else f" and {self.explained_strongest:.0%} of the strongest fifth"
        )
        shown = int(1000 * self.value + 1e-9) / 1000  # rounded down, so that a near miss shows as one
        things, why = ("peaks", " The motifs of open chromatin score less.") if of_peaks else ("bound sequences", "")
        return (
            f"Beyond chance, {subject} explains {self.explained:.0%} of the {things}{strongest}. With a"
            f" centrality of {self.centrality:.2f} and an AUROC of {self.auroc:.2f}, its binding score is"
            f" {shown:.3f}. It is clear from {limit} on, and strong from {STRONG} on.{why}"
        )


def _excess(share: float, chance: float) -> float:
    return max(share - chance, 0) / max(1 - chance, 1e-9)
