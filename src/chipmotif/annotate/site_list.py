"""The sites of a comparison as BED."""

from collections.abc import Sequence

from chipmotif.annotate.nearest import nearest_genes
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.model.genes import Genes
from chipmotif.model.intervals import Intervals


def gene_names(sites: Intervals, genes: Genes | None, genome: Contigs) -> list[str | None]:
    """The gene whose transcript starts nearest to each summit."""
    return nearest_genes(sites, genes, genome, 0).cells[:, 0].tolist() if genes else [None] * len(sites)


def bed_text(sites: Intervals, genes: Sequence[str | None]) -> str:
    """BED4. A site is named after its gene, or else after its place."""
    rows = zip(sites.contigs, sites.starts.tolist(), sites.ends.tolist(), genes, sites.names)
    return "".join(f"{c}\t{s}\t{e}\t{'_'.join((gene or place).split())}\n" for c, s, e, gene, place in rows)
