import gzip
import shutil
import subprocess

import numpy as np
import pytest

from chipmotif.annotate.nearest import nearest_genes
from chipmotif.errors import InputError
from chipmotif.formats.genes.transcripts import read_genes
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.model.intervals import Intervals

GENOME = Contigs({"chr1": 50_001, "chr2": 40_001}, "genome.fa")


def rows(contig, *features):
    return "".join(f"{contig}\tx\t{kind}\t{start}\t{end}\t.\t-\t.\t{rest}\n" for kind, start, end, rest in features)


def exons(rest):
    return [("exon", 9001, 12000, rest), ("exon", 5001, 6000, rest)]


ENSEMBL = 'gene_id "G1"; transcript_id "T1"; gene_name "PIP2;1"; havana_gene "other";'
REFSEQ = 'gene_id "G1"; transcript_id "%s"; db_xref "GeneID:1"; gbkey "Gene"; gene "PIP2;1"; '
DIALECTS = {
    "Ensembl and GENCODE GTF": "#!genome-build x\n"
    + rows("1", ("gene", 4001, 13000, 'gene_id "G1"; gene_name "PIP2;1";'), ("transcript", 5001, 12000, ENSEMBL))
    + rows("1", *exons(ENSEMBL), ("CDS", 5500, 6000, ENSEMBL)),
    "UCSC GTF": "track name=genes\n" + rows("chr1", *exons(ENSEMBL)),
    "FlyBase GTF": rows("1", *exons('gene_id "G1"; gene_symbol "PIP2;1"; transcript_id "T1"; transcript_symbol "a";')),
    "RefSeq GTF": rows("NC_000001.11", ("gene", 4001, 13000, REFSEQ % ""), *exons(REFSEQ % "T1")) + "###\n",
    "Ensembl GFF3": "##gff-version 3\n##sequence-region   1 1 50001\n"
    + rows("1", ("chromosome", 1, 50001, "ID=chromosome:1"), *exons("Parent=transcript:T1;Name=E1"))
    + rows("1", ("mRNA", 5001, 12000, "ID=transcript:T1;Parent=gene:G1;Name=PIP-201"))
    + rows("1", ("gene", 4001, 13000, "ID=gene:G1;Name=PIP2%3B1;gene_id=G1")),
    "GENCODE GFF3": rows("chr1", ("gene", 4001, 13000, "ID=G1;gene_id=G1;gene_name=PIP2%3B1"))
    + rows("chr1", ("transcript", 5001, 12000, "ID=T1;Parent=G1;gene_id=G1"), *exons("ID=exon:T1:1;Parent=T1")),
    "RefSeq GFF3": rows("NC_000001.11", ("gene", 4001, 13000, "ID=G1;Name=PIP2%3B1;gene=PIP2%3B1"))
    + rows("NC_000001.11", ("lnc_RNA", 5001, 12000, "ID=T1;Parent=G1;Name=NR_1"), *exons("ID=e;Parent=T1"))
    + rows("NC_000001.11", ("cDNA_match", 20001, 21000, "ID=m;Target=NR_1 1 1000 +")),
    "FlyBase GFF3": rows("1", ("gene", 4001, 13000, "ID=G1;Name=PIP2%3B1"), *exons("Parent=T2,T1"))
    + rows("1", *(("mRNA", 5001, 12000, f"ID={name};Name=a-RA;Parent=G1") for name in ("T2", "T1")))
    + "##FASTA\n>1\nACGT\n",
}
DIALECTS["saved by a spreadsheet"] = rows("1", *exons('"' + ENSEMBL.replace('"', '""') + '"')).replace("\n", "\r\n")


def annotated(path, contigs, summits, genome=GENOME):
    peaks = Intervals.of(contigs, summits, np.add(summits, 1))
    return nearest_genes(peaks, read_genes(path, genome), genome, 1000).cells.tolist()


@pytest.mark.parametrize("dialect", DIALECTS)
def test_every_dialect_gives_the_same_genes(tmp_path, dialect):
    (tmp_path / "genes").write_text(DIALECTS[dialect])
    places = {13000: "intergenic", 12999: "promoter", 10999: "promoter", 10998: "exon", 9000: "exon", 8999: "intron"}
    places |= {6000: "intron", 5999: "exon", 5000: "exon", 4999: "intergenic"}
    found = annotated(tmp_path / "genes", ["chr1"] * len(places) + ["chr2"], [*places, 5])
    assert found == [["PIP2;1", "G1", "T1", "-", 11999 - at, kind] for at, kind in places.items()] + [[None] * 6]


def test_genes_without_transcripts_or_exons_count(tmp_path):
    lone = ("pseudogene", 101, 5000, "ID=a;Name=A"), ("gene", 20001, 25000, "ID=b;Name=B")
    (tmp_path / "genes").write_text(rows("1", *lone, ("CDS", 20001, 25000, "ID=c;Parent=b")))
    found = annotated(tmp_path / "genes", ["chr1"] * 2, [200, 21000])
    assert [(row[0], *row[4:]) for row in found] == [("A", 4799, "exon"), ("B", 3999, "exon")]


GOOD = DIALECTS["UCSC GTF"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (GOOD + "chr1\tx\texon\t5", "line 4: .*9 columns"),
        (GOOD[:-5], "line 3: .*truncated"),
        (GOOD.replace("9001", "9.0e3"), "line 2: Columns 4 and 5"),
        (GOOD.replace("9001", "19001"), "line 2: The start"),
        (GOOD.replace("\t-\t", "\t1\t"), "line 2: Column 7"),
        (GOOD + rows("chr1", ("exon", 1, 9, 'note "x";')), "line 4: The exon has neither"),
        ("chr1\t10\t20\tpeak\n", "line 1: .*9 columns"),
        ("", "no named gene"),
        (GOOD.replace("chr1", "2L"), "None of its chromosome names"),
        (GOOD + rows("chr1", ("exon", 60000, 60100, ENSEMBL)), "assemblies differ"),
        (DIALECTS["Ensembl GFF3"].replace("1 1 50001", "1 1 49000"), "assemblies differ"),
        ("".join(GOOD.replace("chr1", name) for name in ("chr2", "chr2L", "chr3L")), "Most genes lie on"),
    ],
)
def test_a_damaged_or_foreign_file_gets_one_message(tmp_path, text, message):
    (tmp_path / "genes.gtf").write_text(text)
    with pytest.raises(InputError, match=f"genes.gtf.*{message}"):
        read_genes(tmp_path / "genes.gtf", GENOME)


def simulated_gtf():
    rng = np.random.default_rng(1)
    return "".join(
        f"chr{i % 2 + 1}\tx\texon\t{at}\t{at + 200}\t.\t{'+-'[i % 3 % 2]}\t.\t"
        f'gene_id "G{i // 4}"; transcript_id "T{i}";\n'
        for i in range(400)
        for at in rng.integers(1, 900_000) + np.array([0, 700, 1500])
    )


@pytest.mark.skipif(not shutil.which("bedtools"), reason="bedtools is not installed")
@pytest.mark.parametrize("source", ["simulated", "FlyBase"])
def test_the_nearest_start_is_that_of_bedtools(tmp_path, request, source):
    real = source == "FlyBase" and request.getfixturevalue("data") / "fly/dm6_genes.gtf.gz"
    text = gzip.decompress(real.read_bytes()).decode() if real else simulated_gtf()
    (tmp_path / "genes.gtf").write_text(text)
    spans = {}
    for cells in (line.split("\t") for line in text.splitlines()):
        spans.setdefault((cells[0], cells[8].split('transcript_id "')[1].split('"')[0], cells[6]), []).extend(
            cells[3:5]
        )
    starts = sorted(
        (contig, (min if strand == "+" else max)(map(int, ends)) - 1, name, strand)
        for (contig, name, strand), ends in spans.items()
        if strand != "."
    )
    (tmp_path / "b.bed").write_text("".join(f"{c}\t{at}\t{at + 1}\t{name}\t0\t{s}\n" for c, at, name, s in starts))
    contigs = sorted({start[0] for start in starts})
    places = np.random.default_rng(2).integers(0, 1_000_000, 2000).tolist()
    summits = {(contig, at) for contig in contigs for at in places}
    summits = sorted(summits | {(contig, max(at + step, 0)) for contig, at, *_ in starts[:300] for step in (-1, 0, 1)})
    (tmp_path / "a.bed").write_text("".join(f"{contig}\t{at}\t{at + 1}\n" for contig, at in summits))
    command = ["bedtools", "closest", "-D", "b", "-t", "all", "-a", "a.bed", "-b", "b.bed"]
    lines = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout.splitlines()
    theirs = {(cells[0], int(cells[1]), cells[6], int(cells[-1])) for cells in map(str.split, lines)}
    ours = annotated(tmp_path / "genes.gtf", *zip(*summits), Contigs(dict.fromkeys(contigs, 10**8), "genome.fa"))
    assert [summit for summit, row in zip(summits, ours, strict=True) if (*summit, row[2], row[4]) not in theirs] == []
