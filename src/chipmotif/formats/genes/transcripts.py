"""Reading genes in any format, and checking that they belong to a genome."""

from chipmotif import messages
from chipmotif.errors import InputError, PathLike, counted, listed
from chipmotif.formats.genes.gene_features import read_features
from chipmotif.formats.genes.gene_rows import FORMATS
from chipmotif.formats.genes.gene_tables import read_table
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.formats.peaks.placement import check_ends
from chipmotif.model.genes import Genes

_MOST_CUT_CONTIGS = 4  # genes that overrun more contigs than this belong to a larger genome


def read_genes(path: PathLike, genome: Contigs | None = None) -> Genes:
    """With a `genome`, an annotation of another assembly is an error."""
    lengths: dict[str, int] = {}
    models = read_table(path) or read_features(path, lengths)
    genes = models.genes()
    if not genes:
        raise InputError("The file has no named gene, transcript or exon with a strand.", FORMATS, path)
    if genome:
        _check_assembly(genes, lengths, genome, path)
    total = sum(len(one.starts) for one in genes.values())
    skipped = ", and ".join(f"{counted(count, 'row')} {why}" for why, count in sorted(models.left_out.items()))
    skipped = f" Left out {skipped}." if skipped else ""
    messages.note(f"{path}: read as {models.layout}, with {counted(total, 'transcript')}.{skipped}")
    if models.without_exons == total:
        messages.warn(f"{path}: no gene has exons, so a summit anywhere in a gene counts as in an exon.")
    return genes


def _check_assembly(genes: Genes, lengths: dict[str, int], genome: Contigs, path: PathLike) -> None:
    # Some tools declare only the stretch that the genes cover, which says nothing of the contig's length.
    lengths = {name: length for name, length in lengths.items() if name in genes and length > genes[name].ends.max()}
    names = genome.match(genes, path, lengths)
    last_starts = {own: genes[name].last_start for name, own in names.items()}
    check_ends(last_starts, genome, path)
    cut = [name for name, start in last_starts.items() if start > 2 * genome.lengths[name]]
    if not genome.partial and sum(genome.lengths[name] % 10_000 > 0 for name in cut) > _MOST_CUT_CONTIGS:
        raise genome.other_assembly(f"Genes lie far beyond the ends of {listed(cut)}", path)
    # Unrelated species share a few names, such as chrX. A part of the genome, or of its genes, passes one of the tests.
    matched = sum(len(genes[name].starts) for name in names) / sum(len(one.starts) for one in genes.values())
    covered = sum(genome.lengths[own] for own in set(names.values())) / sum(genome.lengths.values())
    if matched < 0.5 and covered < 0.5:
        absent = sorted(genes.keys() - names.keys(), key=lambda name: (-len(genes[name].starts), name))
        raise genome.other_assembly(f"Most genes lie on {listed(absent, 3)}, which are not", path, may_be_cut=False)
