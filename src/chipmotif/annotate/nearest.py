"""Each summit's nearest transcript start, and the kind of place that it lies in."""

from dataclasses import dataclass

import numpy as np

from chipmotif.formats.genome.contigs import Contigs
from chipmotif.model.genes import Genes, Transcripts
from chipmotif.model.intervals import Intervals, nearest_indices
from chipmotif.model.overlaps import Cover

FEATURES = ("promoter", "exon", "intron", "intergenic")  # where several apply, the first wins
GENE_COLUMNS = ("gene", "gene_id", "transcript_id", "gene_strand", "tss_distance", "feature")


@dataclass(frozen=True)
class NearestGenes:
    cells: np.ndarray  # one row a peak, with GENE_COLUMNS; all None where the peak's contig has no gene

    def count(self, feature: str | None) -> int:
        return self.cells[:, -1].tolist().count(feature)


def nearest_genes(peaks: Intervals, genes: Genes, genome: Contigs, promoter: int) -> NearestGenes:
    """Peaks on contigs that the genome lacks get their genes too."""
    rows: dict[str, list[int]] = {}
    for index, contig in enumerate(peaks.contigs):
        rows.setdefault(contig, []).append(index)
    names = Contigs(dict.fromkeys(genes, 0), "").aliases(rows)
    # The genome's descriptions may be all that links an accession in one file to a name in the other.
    annotated = {own: name for name, own in genome.aliases(genes).items()}
    names = {name: annotated[own] for name, own in genome.aliases(rows).items() if own in annotated} | names
    cells = np.full((len(peaks), len(GENE_COLUMNS)), None, object)
    for contig, name in names.items():
        cells[rows[contig]] = _on_contig(peaks.summits[rows[contig]], genes[name], promoter)
    return NearestGenes(cells)


def _on_contig(summits: np.ndarray, transcripts: Transcripts, promoter: int) -> np.ndarray:
    """Of starts that are equally near, the leftmost wins, and then the gene whose name sorts first."""
    starts, owners = np.unique(transcripts.first_bases, return_index=True)
    nearest = nearest_indices(starts, summits)
    reverse = transcripts.reverse[owners[nearest]]
    distances = (summits - starts[nearest]) * np.where(reverse, -1, 1)
    tests = [
        abs(distances) <= promoter,
        Cover.of(*transcripts.exons.T).counts(summits, summits + 1) > 0,
        Cover.of(transcripts.starts, transcripts.ends).counts(summits, summits + 1) > 0,
    ]
    rest = np.where(reverse, "-", "+"), distances, np.select(tests, FEATURES[:-1], FEATURES[-1])
    return np.column_stack([transcripts.labels[owners[nearest]], *(column.astype(object) for column in rest)])
