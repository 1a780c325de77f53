import gzip
import shutil
import subprocess

import numpy as np
import pytest

from chipmotif import messages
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
GENE, MRNA = ("gene", 4001, 13000, "ID=G1;Name=PIP2%3B1"), ("mRNA", 5001, 12000, "ID=T1;Parent=G1")
PLAIN = rows("1", GENE, MRNA, *exons("Parent=T1"))
CDS = ("CDS", 9001, 10000, "Parent=T1,T1-Protein;")
DIALECTS |= {
    "GENCODE 19": rows("chr1", ("gene", 4001, 13000, ENSEMBL.replace("T1", "G1")), *exons(ENSEMBL)),
    "TAIR10": PLAIN + rows("1", ("protein", 9001, 10000, "ID=T1-Protein;Derives_from=T1"), CDS),
    "TAIR10 without its proteins": PLAIN + rows("1", CDS),
    "WormBase": PLAIN.replace("Name=", "Name=WBGene1;locus=")
    + rows("1", ("CDS", 9001, 10000, "ID=C1;Parent=T1"), ("CDS", 7001, 8999, "ID=predicted"))
    + rows("1", ("ncRNA", 4001, 5000, "ID=old")).replace("\tx\t", "\thistory_ncRNA\t"),
    "a mature miRNA": PLAIN + rows("1", ("miRNA", 5980, 6001, "ID=m;Parent=T1"), ("exon", 5980, 6001, "Parent=m")),
    "a type that is no RNA's": PLAIN.replace("mRNA", "antisense"),
    "a transcript typed as a pseudogene": PLAIN.replace("mRNA", "processed_pseudogene"),
    "a gene in an operon": PLAIN.replace("ID=G1", "Parent=op;ID=G1") + rows("1", ("operon", 1, 20_000, "ID=op")),
    "a line break in a description": PLAIN.replace("ID=T1;", "Note=like that\nof 2 other plants;ID=T1;"),
    "AUGUSTUS": rows("1", ("gene", 5001, 12000, "G1"), ("transcript", 5001, 12000, "T1"))
    + rows("1", ("5'-UTR", 11001, 12000, ENSEMBL), ("CDS", 9001, 11000, ENSEMBL), ("3'-UTR", 5001, 6000, ENSEMBL)),
    "JGI": rows(
        "1", *exons('name "G1"; transcriptId T1; gene_name "PIP2;1"'), ("CDS", 9001, 9100, 'name "G1"; proteinId 1')
    ),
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


PRED = "T1\tchr1\t-\t5000\t12000\t5500\t9100\t2\t5000,9000,\t6000,12000,"
TABLES = {
    "BED12": ("track name=x\nchr1\t5000\t12000\tT1\t0\t-\t5500\t9100\t0\t2\t1000,3000\t0,4000\n", "T1"),
    "genePred": (f"{PRED}\n", "T1"),
    "knownGene": (f"{PRED}\tP1\tuc1\n", "T1"),
    "refGene": (f"#bin\tname\tchrom\tstrand\n585\t{PRED}\t0\tSEPT2\tcmpl\tcmpl\t0,0,\n", "SEPT2"),
    "refFlat": (f"SEPT2\t{PRED}\r\n", "SEPT2"),
}


@pytest.mark.parametrize("layout", TABLES)
def test_tables_of_transcripts(tmp_path, layout):
    text, gene = TABLES[layout]
    (tmp_path / "genes").write_text(text)
    places = {11999: "promoter", 9000: "exon", 8999: "intron", 6000: "intron", 5999: "exon", 4999: "intergenic"}
    found = annotated(tmp_path / "genes", ["chr1"] * len(places), list(places))
    assert found == [[gene, gene, "T1", "-", 11999 - at, kind] for at, kind in places.items()]


def numbered(shift):
    return [
        (kind, start + shift, end + shift, f'{ENSEMBL} exon_number "{number}";')
        for number, (kind, start, end, _) in enumerate(exons(""), 1)
    ]


def moved(features, shift=30_000):
    return [(kind, start + shift, end + shift, rest) for kind, start, end, rest in features]


WHOLE = [("transcript", 5001, 12000, ENSEMBL), *exons(ENSEMBL)]
TWO_LOCI = {
    "transcript rows": rows("1", *WHOLE, *moved(WHOLE)),
    "exon numbers": rows("1", *numbered(0), *numbered(30_000)),
    "gene rows": rows("1", *(own := [("gene", 5001, 12000, 'gene_id "G1";'), *exons(ENSEMBL)]), *moved(own)),
    "GFF3": PLAIN + rows("1", *moved([GENE, MRNA, *exons("Parent=T1")])),
    "refFlat": f"A\t{PRED}\nA\tT1\tchr1\t-\t35000\t42000\t35500\t39100\t2\t35000,39000,\t36000,42000,\n",
}


@pytest.mark.parametrize("told_by", TWO_LOCI)
def test_one_identifier_at_two_loci(tmp_path, told_by):
    (tmp_path / "genes").write_text(TWO_LOCI[told_by])
    found = annotated(tmp_path / "genes", ["chr1"] * 4, [11999, 20000, 37000, 41999])
    assert [row[4:] for row in found] == [[0, "promoter"], [-8001, "intergenic"], [4999, "intron"], [0, "promoter"]]


def test_a_transcript_on_both_strands_keeps_its_gene(tmp_path):
    unstranded = rows("1", GENE, MRNA).replace("\t-\t", "\t?\t")
    last = rows("1", exons("Parent=T1")[1]).replace("\t-\t", "\t+\t")
    (tmp_path / "genes").write_text(unstranded + rows("1", exons("Parent=T1")[0]) + last)
    found = annotated(tmp_path / "genes", ["chr1"] * 2, [11999, 7500])
    assert found == [["PIP2;1", "G1", "T1", "-", 0, "promoter"], ["PIP2;1", "G1", "T1", "+", 2500, "intergenic"]]


def test_genes_and_distances_cross_the_origin_of_a_circle(tmp_path):
    circle = ("region", 1, 50_001, "ID=1;Is_circular=true")
    genes = [("CDS", 49_002, 52_001, "ID=a;gene=oriA"), ("CDS", 20_001, 21_000, "ID=b;gene=midB")]
    (tmp_path / "genes").write_text(rows("1", circle, *genes))
    found = annotated(tmp_path / "genes", ["chr1"] * 4, [1999, 300, 49_500, 48_000])
    expected = [(0, "promoter"), (1699, "exon"), (2500, "exon"), (4000, "intergenic")]
    assert [(row[0], *row[4:]) for row in found] == [("oriA", *one) for one in expected]


def test_the_host_gene_need_not_be_the_nearest(tmp_path):
    genes = [("gene", 1001, 40_000, "ID=a;Name=LONG"), ("gene", 20_001, 22_000, "ID=b;Name=INNER")]
    (tmp_path / "genes").write_text(rows("1", *genes))
    peaks = Intervals.of(["chr1"] * 3, [18_000, 21_000, 45_000], [18_001, 21_001, 45_001])
    found = nearest_genes(peaks, read_genes(tmp_path / "genes"), GENOME, 1000)
    assert found.cells[:, 0].tolist() == ["INNER", "INNER", "LONG"]
    assert found.hosts.tolist() == ["LONG", "INNER,LONG", None]


def test_a_note_says_what_was_left_out(tmp_path):
    (tmp_path / "genes").write_text(DIALECTS["WormBase"].replace("ID=T1;", "Note=a\nbreak;ID=T1;"))
    with messages.recorded() as said:
        read_genes(tmp_path / "genes")
    assert "line 3: this continues" in said.notes[0]
    assert said.notes[1].endswith(
        "1 transcript. Left out 1 row of coding sequences without a gene, and 1 row of retired models."
    )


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
        (GOOD + "chr1", "line 4: .*9 columns"),
        (f"{PRED}\n{PRED[:-7]}\n", "line 2: The file is genePred"),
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
