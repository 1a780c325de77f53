"""Whatever a file holds, each parser gives a sound result or an InputError."""

import gzip
import re
from contextlib import suppress

import numpy as np
import pytest
import simulated_reads as sim
from hypothesis import given, settings
from hypothesis import strategies as st
from saved_forms import TEXT_FORMS, save

from chipmotif.cache.genomes import temporary_genome
from chipmotif.errors import InputError
from chipmotif.formats.evidence_tables import column_values, experiment_columns, read_evidence_table
from chipmotif.formats.genome import fasta
from chipmotif.formats.genome.indexed import contig_lengths
from chipmotif.formats.motifs.motif_files import read_motifs
from chipmotif.formats.peaks.peak_files import read_peaks
from chipmotif.formats.reads import alignments
from chipmotif.formats.reads.read_files import ReadFile
from chipmotif.model.intervals import Intervals
from chipmotif.project.config.reading import Config, read_config
from chipmotif.project.config.sheet import read_sheet

EXAMPLES = 300
WORDS = [
    *"\t\n\r ,;\"'#>@:-+.[]{}|*&!?=\\\0\x0c\x1a\ufeff\u00e9\u00b2\u0663",
    *["", "", "0", "-1", "007", "1.5", "1,234", "1e999", "1e-320", "inf", "nan", "NA", "9" * 30, "x" * 300, "\t\t"],
    *["\n\n", "ACGT", "id", "start", "track", "sep=", "MOTIF", "P0", "//", "@SQ", "&a", "*a", "<<", "!!int ", "~"],
]


@st.composite
def damaged(draw, samples):
    """A sample with some of its words replaced, added or cut off; or mere bytes."""
    if draw(st.integers(0, 15)) == 15:
        return draw(st.binary(max_size=60))
    parts = re.findall(r"[\w.]+|\W", draw(st.sampled_from(samples)))
    edits = st.tuples(st.integers(0, len(parts)), st.sampled_from([0, 1, 1, 3, 1000]), st.sampled_from(WORDS))
    for at, removed, word in draw(st.lists(edits, min_size=1, max_size=4)):
        parts[at : at + removed] = [word]
    return TEXT_FORMS[draw(st.sampled_from(["clean"] * 6 + ["UTF-16", "CRLF", "gzip"]))]("".join(parts))


def sequences(path):
    found, scores = fasta.read_fasta(path)
    assert len(set(found.names)) == len(found) == len(scores)
    assert [one for one in fasta.pieces(path, 5) if isinstance(one, fasta.Header)] == [
        one for one in fasta.pieces(path) if isinstance(one, fasta.Header)
    ]


def genome(path):
    """htslib's view of a linked genome must be ours."""
    expected = contig_lengths(path)
    with temporary_genome(path) as opened:
        assert {name: length for name, length in opened.contigs.lengths.items() if length} == expected
        fetched = opened.fetch(Intervals.of(list(expected), [0] * len(expected), list(expected.values())))
    ours = fasta.read_fasta(path)[0]
    assert fetched.codes.tolist() == ours.take(np.flatnonzero(ours.lengths)).codes.tolist()


def peaks(path):
    found = read_peaks(path)
    assert ((found.starts <= found.summits) & (found.summits < found.ends)).all()
    assert not np.isinf(found.signal).any()


def reads(path):
    file = ReadFile.open(path)
    for block in file.blocks():
        assert ((block.start < block.end) & (block.contig >= -1) & (block.contig < len(file.names))).all()


def evidence(path):
    table = read_evidence_table(path)
    for name in [*experiment_columns(table), None]:
        assert len(column_values(table, name)) == len(table.rows)


def motifs(path):
    for motif in read_motifs(path):
        np.testing.assert_allclose(motif.matrix.sum(1), 1)


def sheet(path):
    samples, problems = read_sheet(path)
    assert problems or all(sample.name and (sample.reads or sample.peaks) for sample in samples.values())


def config(path):
    assert all(str(path) in str(problem) for problem in Config(read_config(path), path).problems())


FASTA = [">a 1.5\nACGT\nACGT\nAC\n>b\nGGNN\nTT\n"]
SAMPLES = {
    sequences: FASTA,
    genome: FASTA,
    peaks: [
        "c\t1\t90\ta\t9\t.\t5.5\t3\t2\t30\nc\t100\t200\tb\t8\t.\t7\t4\t3\t40\n",
        "chr,start,end,length,summit,score\nc,1,90,90,31,2\nc,101,200,100,141,3\n",
        "#PeakID\tchr\tstart\tend\tstrand\np\tc\t1\t90\t+\n",
        "c\tx\tpeak\t1\t90\t5\t.\t.\tID=a\nc\tx\tpeak\t1\t90\t6\t.\t.\tID=b\n",
        "@SQ\tSN:c\tLN:99\nc\t1\t90\t+\ta\n",
    ],
    reads: [
        "c\t1\t37\tr\t0\t+\nd\t5\t41\tr\t0\t-\n",
        "c\t1\t37\tc\t90\t126\tr\t0\t+\t-\n.\t-1\t-1\tc\t5\t41\tr\t0\t.\t+\n",
        "c 1 200\n",
        "@SQ\tSN:chr1\tLN:9999\n" + sim.record(tags=["NH:i:2"]) + "\n",
    ],
    evidence: ["id\tA\tB\nx\t1.5\tNA\ny\t2\t3\n", "x 1\ny 2\n", '"",A\n"1",1\n"2",2\n', "t\n\tA\n-\t-\nx\t1\n"],
    motifs: [
        "MEME version 4\nMOTIF m n\nletter-probability matrix: w= 2 nsites= 9\n0.7 0.1 0.1 0.1\n0 0 1 0\n",
        ">m n\nA [ 1 2 ]\nC [ 4 5 ]\nG [ 1 1 ]\nT [ 9 0 ]\n",
        ">AG\tm\t5.5\n0.7\t0.1\t0.1\t0.1\n0\t0\t1\t0\n",
        "AC m\nP0 A C G T\n01 1 2 3 4 T\n02 5 1 1 1 A\n//\n",
    ],
    sheet: ["sample\tfactor\treads\tcontrol\na\tA\ta.bam;b.bam\ti\ni\t\ti.bam\t\n", "sample,factor,peaks\na,A,a.bed\n"],
    config: ['genome: "g.fa"\nseed: 3\nmethods: [auto]\npeaks:\n  q_value: 0.01\ncomparisons: {t: [a, b]}\n'],
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz")


@pytest.mark.parametrize("parse", SAMPLES, ids=lambda parse: parse.__name__)
@settings(max_examples=EXAMPLES)
@given(data=st.data())
def test_text(folder, parse, data):
    (folder / "text").write_bytes(data.draw(damaged(SAMPLES[parse])))
    with suppress(InputError):
        parse(folder / "text")


@pytest.fixture(scope="module")
def bam(folder):
    records = [sim.record(tags=["NH:i:2", "XA:Z:a;b;", "ZB:B:s,1,2"]), *sim.paired_records([("chr2", 5, 200, False)])]
    return gzip.decompress(sim.write_alignments(folder / "a.bam", records).read_bytes())


@settings(max_examples=EXAMPLES)
@given(data=st.data())
def test_bam(folder, bam, data):
    content = bytearray(bam)
    for at, value in data.draw(st.lists(st.tuples(st.integers(4, len(bam) - 1), st.integers(0, 255)), max_size=4)):
        content[at] = value
    (folder / "b.bam").write_bytes(gzip.compress(content[: len(bam) - data.draw(st.sampled_from([0, 0, 0, 1, 50]))]))
    with suppress(InputError):
        for block in alignments.bam_blocks(folder / "b.bam", size=64):
            assert ((block.start < block.end) & (block.contig >= -1)).all()
    with suppress(InputError):
        reads(folder / "b.bam")


@settings(max_examples=50)
@given(st.integers(0, 4000), st.integers(0, 255))
def test_workbook(folder, at, value):
    content = bytearray(save(folder / "book", "id\tA\nx\t1\ny\t2\n", "workbook").read_bytes())
    content[at] = value
    (folder / "book").write_bytes(content)
    with suppress(InputError):
        evidence(folder / "book")
