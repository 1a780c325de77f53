"""Each summit's nearest transcript start, and the kind of place that it lies in."""

from dataclasses import dataclass

import numpy as np

from chipmotif.formats.genome.contigs import Contigs
from chipmotif.model.genes import Genes, Transcripts
from chipmotif.model.intervals import Intervals, nearest_indices
from chipmotif.model.overlaps import Cover, overlapping_pairs

FEATURES = ("promoter", "exon", "intron", "intergenic")  # where several apply, the first wins
GENE_COLUMNS = ("gene", "gene_id", "transcript_id", "gene_strand", "tss_distance", "feature")


@dataclass(frozen=True)
class NearestGenes:
    cells: np.ndarray  # one row a peak, with GENE_COLUMNS; all None where the peak's contig has no gene
    hosts: np.ndarray  # the names of the genes that hold each summit, or None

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
    hosts = np.full(len(peaks), None, object)
    for contig, name in names.items():
        summits = peaks.summits[rows[contig]]
        cells[rows[contig]], hosts[rows[contig]] = (
            _on_contig(summits, genes[name], promoter),
            _hosts(summits, genes[name]),
        )
    return NearestGenes(cells, hosts)


def _turns(transcripts: Transcripts) -> tuple[int, ...]:
    """What may be added to a position without moving it."""
    return (0, -transcripts.circle, transcripts.circle) if transcripts.circle else (0,)


def _hosts(summits: np.ndarray, transcripts: Transcripts) -> list[str | None]:
    spans = Intervals.of([""] * len(transcripts.starts), transcripts.starts, transcripts.ends)
    names: list[set[str]] = [set() for _ in summits]
    for turn in _turns(transcripts):
        peaks, holders = overlapping_pairs(Intervals.of([""] * len(summits), summits + turn, summits + turn + 1), spans)
        for peak, name in zip(peaks.tolist(), transcripts.labels[holders, 0].tolist()):
            names[peak].add(name)
    return [",".join(sorted(own)) or None for own in names]


def _on_contig(summits: np.ndarray, transcripts: Transcripts, promoter: int) -> np.ndarray:
    """Of starts that are equally near, the leftmost wins, and then the gene whose name sorts first."""
    turns = _turns(transcripts)
    starts, owners = np.unique([transcripts.first_bases + turn for turn in turns], return_index=True)
    owners %= len(transcripts.starts)
    nearest = nearest_indices(starts, summits)
    reverse = transcripts.reverse[owners[nearest]]
    distances = (summits - starts[nearest]) * np.where(reverse, -1, 1)
    covers = Cover.of(*transcripts.exons.T), Cover.of(transcripts.starts, transcripts.ends)
    inside = [sum(cover.counts(summits + turn, summits + turn + 1) for turn in turns) > 0 for cover in covers]
    tests = [abs(distances) <= promoter, *inside]
    rest = np.where(reverse, "-", "+"), distances, np.select(tests, FEATURES[:-1], FEATURES[-1])
    return np.column_stack([transcripts.labels[owners[nearest]], *(column.astype(object) for column in rest)])
