"""FASTQ as archives and sequencers deliver it gives the fragments of its clean twin."""

import gzip
import random
from dataclasses import replace

import pysam
import pytest
import simulated_reads as sim
from repeat_genome import GENOME, ROWS, TRIMMING
from simulated_fastq import indexed, reads_of, with_both_indexes, write_fastq

from chipmotif import messages
from chipmotif.alignment import aligning, read_ends
from chipmotif.alignment.packages import Indexes
from chipmotif.alignment.probing import Probe
from chipmotif.cache.genomes import temporary_genome
from chipmotif.errors import InputError
from chipmotif.formats.reads.fastq import Run, check_has_mate, records
from chipmotif.project.config.reading import Config
from chipmotif.project.plan.alignments import fastq_runs
from chipmotif.project.plan.planning import make_plan

FIRST, SECOND = (reads_of(GENOME, ROWS, 50, mate) for mate in (1, 2))
COUNT = len(ROWS)
UNHEARD_OF = "CATTGCGTACGGATCAGTCCAATGCTTAGGCATCGTTACGCTAGCAGGTA"
ALU_LIKE = "GGCCGGGCGCGGTGGCTCACGCCTGTAATCCCAGCACTTTGGGAGGCCGAGGCGGGCGGA"
FLANKS = ["".join(random.Random(seed).choices("ACGT", k=100)) for seed in range(40)]
WITH_REPEATS = GENOME | {"alu": ALU_LIKE.join(FLANKS[:30]), "g": ("G" * 30).join(FLANKS[30:])}


@pytest.fixture(scope="module")
def indexes(tmp_path_factory):
    return with_both_indexes(tmp_path_factory.mktemp("index"), WITH_REPEATS)


@pytest.fixture
def run(indexes, tmp_path):
    """Aligns runs, each a tuple of files or of lists of reads. Gives the library, the summary and the messages."""

    def run(*runs, aligner="bwa", **trimming):
        paths = [
            [
                write_fastq(tmp_path / f"{n}_{m}.fq", one) if isinstance(one, list) else one
                for m, one in enumerate(mates)
            ]
            for n, mates in enumerate(runs)
        ]
        opened, bam = [Run.open(*one) for one in paths], tmp_path / "out.bam"
        with messages.recorded() as said:
            summary = aligning.align(opened, indexes / aligner / "genome", bam, replace(TRIMMING, **trimming), "auto")
            library = sim.library(bam, max_copies="all", fragment_length=180)
        return library, summary, " ".join(said.notes + said.warnings)

    return run


def named(reads, pattern, step=1, start=1):
    return [(pattern.format(start + step * n), *read[1:]) for n, read in enumerate(reads)]


def interleaved(*mates):
    return [read for spot in zip(*mates) for read in spot]


def joined(first, second):
    return [(name, bases + mate[1], qualities + mate[2]) for (name, bases, qualities), mate in zip(first, second)]


def with_bases(reads, change):
    return [(name, change(n, bases), "I" * len(change(n, bases))) for n, (name, bases, _) in enumerate(reads)]


def assert_same(one, other):
    assert len(one) > 0.9 * COUNT and one.tags.tolist() == other.tags.tolist()


BARCODES = with_bases(FIRST, lambda *_: "ACGTACGT")
SRA_FIRST, SRA_SECOND = named(FIRST, "SRR1.{0} {0} length=50"), named(SECOND, "SRR1.{0} {0} length=50")
PAIRED = {
    "interleaved with -I": [(interleaved(named(FIRST, "SRR1.{}.1"), named(SECOND, "SRR1.{}.2")),)],
    "interleaved with one name": [(interleaved(SRA_FIRST, SRA_SECOND),)],
    "interleaved and numbered on": [(interleaved(named(FIRST, "E.{}", 2), named(SECOND, "E.{}", 2, 2)),)],
    "a barcode between": [(interleaved(*map(named, (FIRST, BARCODES, SECOND), ("S.{}.1", "S.{}.2", "S.{}.3"))),)],
    "two files with -I": [(named(FIRST, "SRR1.{}.1"), named(SECOND, "SRR1.{}.3"))],
    "two files in another order": [(FIRST, SECOND[::-1])],
    "both under reads": [(SRA_FIRST,), (SRA_SECOND,)],
    "both under reads, the second first": [(SECOND,), (FIRST,)],
    "joined": [(joined(SRA_FIRST, SRA_SECOND),)],
    "joined and unequal": [(joined(FIRST, reads_of(GENOME, ROWS, 36, 2)),)],
    "joined and nearly equal": [(joined(reads_of(GENOME, ROWS, 51), SECOND),)],
    "the first mates again": [(FIRST,), (FIRST, SECOND)],
    "the second mates again": [(FIRST, SECOND), (SECOND,)],
    "again with the mates swapped": [(FIRST, SECOND), (SECOND, FIRST)],
}


@pytest.mark.parametrize("aligner", ["bwa", "minibwa"])
@pytest.mark.parametrize("layout", PAIRED)
def test_pairs_are_found_and_count_once(run, layout, aligner):
    library = run(*PAIRED[layout], aligner=aligner)[0]
    assert_same(library, run((FIRST, SECOND), aligner=aligner)[0])
    assert library.summary["layout"] == "paired"


@pytest.mark.parametrize("layout", ["three files", "interleaved", "two files with gaps"])
def test_reads_without_a_mate_count_beside_the_pairs(run, layout):
    has_mate = [n % 15 != 7 for n in range(COUNT)]
    first, second = ([read for read, kept in zip(reads, has_mate) if kept] for reads in (SRA_FIRST, SRA_SECOND))
    spots = [read for n in range(COUNT) for read in (SRA_FIRST[n], SRA_SECOND[n])[: 1 + has_mate[n]]]
    runs = {"three files": [(SRA_FIRST[7::15],), (first,), (second,)], "interleaved": [(spots,)]}
    library, summary, _ = run(*runs.get(layout, [(SRA_FIRST, second)]))
    assert (len(library), library.summary["removed"]["second_mate"]) == (COUNT, sum(has_mate))
    assert summary["reads"] == summary["aligned"] == COUNT + sum(has_mate)


def test_mates_one_after_the_other_in_a_file_count_once(run):
    library, _, said = run((FIRST + SECOND,))
    assert len(library) == COUNT and "mates were aligned as single reads" in said


def test_lanes_that_number_their_reads_alike_are_no_mates_and_no_copies(run):
    half = COUNT // 2
    lanes = [(named(FIRST[:half], "{}"),), (named(FIRST[half:], "{}"),)]
    in_order = [read for _, read in sorted(zip(ROWS, FIRST))]
    for runs in (lanes, [(in_order,)]):
        library, _, said = run(*runs)
        assert (len(library), library.summary["layout"], said) == (COUNT, "single", "")


def test_short_or_trimmed_joined_mates_are_named(run):
    short = joined(*(reads_of(GENOME, ROWS, 25, mate) for mate in (1, 2)))
    assert run((short,))[0].summary["layout"] == "paired"
    assert "joined mates" in run((short,), aligner="minibwa")[2]
    with pytest.raises(InputError, match=r"joined mates.*fasterq-dump"):
        run((joined(with_bases(FIRST, lambda n, bases: bases[: 50 - n % 9]), SECOND),))


COPIES = {
    "a copy": [(FIRST,), (FIRST,)],
    "renamed": [(FIRST,), (SRA_FIRST,)],
    "a lane and all lanes": [(FIRST[:100],), (FIRST,), (FIRST[200:],)],
    "joined to itself": [(FIRST + FIRST,)],
    "as its mate": [(FIRST, FIRST)],
}


@pytest.mark.parametrize("kind", COPIES)
def test_reads_that_are_there_twice_count_once(run, monkeypatch, kind):
    monkeypatch.setattr(aligning, "BATCH_FRAGMENTS", 70)
    library, summary, said = run(*COPIES[kind])
    assert_same(library, run((FIRST,))[0])
    assert summary["reads"] == COUNT and "once" in said


def test_copies_made_by_pcr_stay(run):
    assert run((FIRST + SRA_FIRST,))[1]["reads"] == 2 * COUNT


@pytest.mark.parametrize(
    ("adapter", "aligner"),
    [
        ("AAGTCGGAGGCCAAGCGGTCTTAGGAAGACAA", "bwa"),
        ("TGGAATTCTCGGGTGCCAAGGAACTCCAGTCAC", "bwa"),
        ("ATCACCGACTGCCCATAGAGAGGCTGAGAC", "minibwa"),
        (UNHEARD_OF, "bwa"),
        (UNHEARD_OF, "minibwa"),
    ],
)
def test_the_adapter_is_found_in_the_reads(run, adapter, aligner):
    inserts = with_bases(reads_of(GENOME, ROWS, 66), lambda n, bases: bases[: 42 + n % 12] if n % 4 == 0 else bases)
    reads = with_bases(inserts, lambda _, bases: (bases + adapter)[:66])
    library, summary, said = run((reads,), aligner=aligner)
    assert summary["runs"][0]["adapters"] == [*read_ends.USUAL_ADAPTERS, adapter[:20]] and adapter[:20] in said
    assert summary["bases_kept"] == sum(len(bases) for _, bases, _ in inserts)
    assert_same(library, run((inserts,), aligner=aligner)[0])
    assert run((reads,), aligner=aligner, adapters=["TTTTTTCCCCCCAAAA"])[1]["with_adapter"] == 0


@pytest.mark.parametrize("aligner", ["bwa", "minibwa"])
def test_repeats_and_runs_of_g_in_the_genome_are_not_trimmed(run, aligner):
    spans = [(name, start) for name in ("alu", "g") for start in range(0, len(WITH_REPEATS[name]) - 60, 7)]
    rows = [(name, start, start + 60, reverse) for name, start in spans for reverse in (False, True)]
    _, summary, _ = run((reads_of(WITH_REPEATS, rows, 60),), aligner=aligner)
    assert summary["bases_kept"] == summary["bases"] and len(summary["runs"][0]["adapters"]) == 2


def test_real_reads_get_no_adapter(data, tmp_path):
    with temporary_genome(data / "fly/dm6_2L_2R_1Mb.fa.gz") as genome:
        indexed(genome, tmp_path / "genome", aligner="minibwa")
    probe = Probe(Indexes(tmp_path / "genome").of_minibwa)
    for name in ("GAF", "input"):
        reads = [read.sequence for read in records(data / f"fly/{name}_wing_rep1.fastq.gz")]
        assert read_ends.find_adapters(reads, probe) == [] and not read_ends.has_poly_g(reads)


def test_poly_g_tails_are_trimmed_through_a_miscall(run):
    tails = ["", "G" * 6, "G" * 22, "G" * 10 + "T" + "G" * 9]
    reads = with_bases(FIRST, lambda n, bases: bases[: 50 - len(tails[n % 4])] + tails[n % 4])
    library, _, said = run((reads,))
    assert_same(library, run((FIRST,))[0])
    assert "poly-G" in said and run((reads,), adapters=[], quality=0)[1]["bases_kept"] == 50 * COUNT


@pytest.mark.parametrize("front", [5, 8, 14])
def test_bases_in_front_are_pointed_out_and_can_be_cut(run, front):
    reads = with_bases(FIRST, lambda n, bases: "".join(random.Random(n).choices("ACGT", k=front)) + bases)
    assert f"`trimming.cut_front: {front}`" in run((reads,))[2]
    library, _, said = run((reads,), cut_front=front)
    assert_same(library, run((FIRST,))[0])
    assert not said


@pytest.mark.parametrize("mates", [(FIRST,), (FIRST, SECOND)])
def test_unaligned_bam_is_aligned(run, tmp_path, mates):
    with pysam.AlignmentFile(tmp_path / "u.bam", "wb", header={"HD": {"VN": "1.6"}}) as bam:
        for spot in zip(*mates):
            for (name, bases, qualities), flag in zip(spot, (77, 141) if len(spot) == 2 else (4,)):
                line = f"{name.split('/')[0]}\t{flag}\t*\t0\t0\t*\t*\t0\t0\t{bases}\t{qualities}"
                bam.write(pysam.AlignedSegment.fromstring(line, bam.header))
    assert_same(run((tmp_path / "u.bam",))[0], run(mates)[0])
    with pytest.raises(InputError, match="samtools fastq"):
        sim.library(tmp_path / "u.bam")


def test_the_sheet_takes_a_third_file_and_notices_a_shared_one(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, reads in (("1.fq", FIRST[:200]), ("2.fq", SECOND[:200]), ("0.fq", FIRST[200:])):
        write_fastq(tmp_path / name, reads)
    (tmp_path / "copy.gz").write_bytes(gzip.compress((tmp_path / "0.fq").read_bytes()))
    rows = ["sample,factor,reads,reads2,control", "a,A,0.fq,,c", "a,A,1.fq,2.fq,c", "c,,copy.gz,,"]
    (tmp_path / "s.csv").write_text("\n".join(rows))
    plan = make_plan(Config({"genome": str(sim.write_fasta(tmp_path / "g.fa")), "samples": "s.csv"}, None))
    assert fastq_runs(plan.samples["a"]) == [("0.fq",), ("1.fq",), ("2.fq",)]
    assert any("copy.gz of 'c' begins with the same reads as 0.fq of 'a'" in warning for warning in plan.warnings)
    check_has_mate("2.fq", "0.fq", "1.fq")
    with pytest.raises(InputError, match="No file under reads holds the mates"):
        check_has_mate("2.fq", "0.fq", "copy.gz")
