import shutil
import subprocess
import sys
import tempfile

import pysam
import pytest
import simulated_reads as sim
from dnaio import SequenceRecord
from repeat_genome import GENOME, REPEATED, ROWS, TRIMMING
from simulated_fastq import indexed, reads_of, write_fastq, write_genome

from chipmotif import messages
from chipmotif.alignment import aligning
from chipmotif.alignment.index_files import BWA_SUFFIXES, index_at
from chipmotif.alignment.read_ends import USUAL_ADAPTERS
from chipmotif.alignment.trimming import trim
from chipmotif.errors import InputError
from chipmotif.formats.genome.indexed import Genome, prepare_genome
from chipmotif.formats.reads.fastq import Run, is_fastq


def prepared(folder, bases):
    folder.mkdir(exist_ok=True)
    prepare_genome(write_genome(folder / "source.fa", bases), folder / "genome.fa")
    return Genome.open(folder / "genome.fa")


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    folder = tmp_path_factory.mktemp("index")
    indexed(prepared(folder, GENOME), folder / "bwa" / "genome")
    return folder / "bwa" / "genome"


def aligned(index, folder, *runs, threads=1, algorithm="auto"):
    summary = aligning.align([Run.open(*run) for run in runs], index, folder / "out.bam", TRIMMING, algorithm, threads)
    with pysam.AlignmentFile(folder / "out.bam") as bam:
        assert bam.has_index() and bam.header["HD"]["SO"] == "coordinate"
        return summary, list(bam.fetch())


def mates(folder, rows, length=36):
    return [write_fastq(folder / f"{mate}.fq", reads_of(GENOME, rows, length, mate)) for mate in (1, 2)]


@pytest.mark.parametrize(("length", "algorithm"), [(25, "aln"), (69, "aln"), (70, "mem"), (250, "mem")])
def test_reads_return_to_where_they_came_from(index, tmp_path, length, algorithm):
    reads = reads_of(GENOME, ROWS, length)
    parts = write_fastq(tmp_path / "a.txt", reads[:100], compressed=True), write_fastq(tmp_path / "b.gz", reads[100:])
    summary, records = aligned(index, tmp_path, *zip(parts))
    assert [run["algorithm"] for run in summary["runs"]] == [algorithm] * 2
    assert summary["aligned"] == summary["reads"] == len(ROWS)
    found = {r.query_name: (r.reference_name, r.reference_end if r.is_reverse else r.reference_start) for r in records}
    assert found == {
        f"r{n}": (contig, end if reverse else start) for n, (contig, start, end, reverse) in enumerate(ROWS)
    }


@pytest.mark.parametrize("length", [25, 100])
def test_pairs_become_their_fragments_from_two_files_or_one(index, tmp_path, length):
    rows = [*ROWS, ("chr2", 5000, 5060, False)]
    records = aligned(index, tmp_path, mates(tmp_path, rows, length))[1]
    for record in records:
        first_is_reverse = rows[int(record.query_name[1:])][3]
        assert record.flag in ((83, 163) if first_is_reverse else (99, 147))
    sim.write_lines(tmp_path / "truth.bed", [row[:3] for row in rows])
    genome = Genome.open(index.parents[1] / "genome.fa")
    expected = sim.library(tmp_path / "truth.bed", genome=genome).tags
    assert sim.library(tmp_path / "out.bam", genome=genome).tags.tolist() == expected.tolist()

    two_files = (tmp_path / "out.bam").read_bytes()
    pairs = zip(reads_of(GENOME, rows, length, 1), reads_of(GENOME, rows, length, 2))
    aligned(index, tmp_path, [write_fastq(tmp_path / "both.fq", [read for pair in pairs for read in pair])])
    assert (tmp_path / "out.bam").read_bytes() == two_files


@pytest.mark.parametrize("algorithm", ["aln", "mem"])
def test_the_filters_see_how_many_locations_a_read_has(index, tmp_path, algorithm):
    aligned(index, tmp_path, mates(tmp_path, ROWS + REPEATED, 50)[:1], algorithm=algorithm)
    removed = [
        sim.library(tmp_path / "out.bam", max_locations=n).summary["removed"]["multi_mapping"] for n in (4, 1, 0)
    ]
    assert removed == [20, 30, 0]


@pytest.mark.parametrize(("files", "length"), [(1, 36), (1, 80), (2, 36)])
def test_threads_and_folders_leave_no_trace(index, tmp_path, monkeypatch, files, length):
    monkeypatch.setattr(aligning, "BATCH_FRAGMENTS", 50)
    results = []
    for threads in (1, 3):
        folder = tmp_path / str(threads)
        (folder / "tmp").mkdir(parents=True)
        monkeypatch.setattr(tempfile, "tempdir", str(folder / "tmp"))
        aligned(index, folder, mates(folder, REPEATED * 5 + ROWS, length)[:files], threads=threads)
        results.append([(folder / name).read_bytes() for name in ("out.bam", "out.bam.csi")])
        assert not any((folder / "tmp").iterdir())
    assert results[0] == results[1]


def test_a_chimeric_mate_and_a_lone_mate_each_count_once(index, tmp_path):
    first, second = (reads_of(GENOME, ROWS, 100, mate) for mate in (1, 2))
    first[0] = (first[0][0], first[0][1][:60] + GENOME["chr2"][7000:7040], first[0][2])
    first[1] = (first[1][0], "AC" * 50, first[1][2])
    aligned(index, tmp_path, [write_fastq(tmp_path / "1.fq", first), write_fastq(tmp_path / "2.fq", second)])
    summary = sim.library(tmp_path / "out.bam").summary
    removed = {name: count for name, count in summary["removed"].items() if count}
    assert removed == {"unmapped": 1, "supplementary": 1, "second_mate": len(ROWS) - 1} and summary["kept"] == len(ROWS)


def test_trimming_equals_the_cutadapt_program(tmp_path):
    rows = [("chr1", 1000 * size, 1001 * size, False) for size in range(5, 70)]
    reads = [
        (name, bases, "I" * (60 - n % 9) + "#" * (n % 9))
        for n, (name, bases, _) in enumerate(reads_of(GENOME, rows, 60))
    ]
    flags = [f"-a{adapter}" for adapter in USUAL_ADAPTERS]
    flags += [f"-q{TRIMMING.quality}", f"-O{TRIMMING.min_overlap}", f"-m{TRIMMING.min_length}"]
    command = [sys.executable, "-m", "cutadapt", "--quiet", *flags, write_fastq(tmp_path / "a.fq", reads)]
    expected = subprocess.run(command, capture_output=True, check=True).stdout
    kept, counts = trim([(SequenceRecord(*read),) for read in reads], TRIMMING, 33)
    assert b"".join(read.fastq_bytes() for (read,) in kept) == expected
    assert counts["too_short"] == 15 and counts["with_adapter"] > 40


def test_old_qualities_windows_lines_and_blank_last_lines_change_nothing(index, tmp_path):
    reads = [(name, bases, "I" * 30 + "#" * 6) for name, bases, _ in reads_of(GENOME, ROWS)]
    assert aligned(index, tmp_path, [write_fastq(tmp_path / "new.fq", reads)])[0]["bases_kept"] == 30 * len(ROWS)
    expected = (tmp_path / "out.bam").read_bytes()
    old = write_fastq(tmp_path / "old.fq", [(name, bases, "h" * 30 + "B" * 6) for name, bases, _ in reads])
    old.write_bytes(b"\xef\xbb\xbf" + old.read_bytes().replace(b"\n", b"\r\n") + b"\r\n\r\n")
    aligned(index, tmp_path, [old])
    assert (tmp_path / "out.bam").read_bytes() == expected


def test_a_library_of_adapters_gives_an_empty_bam_and_a_warning(index, tmp_path):
    with messages.recorded() as record:
        summary, records = aligned(index, tmp_path, mates(tmp_path, [("chr1", 0, 3, False)] * 5))
    assert (summary["too_short"], records) == (10, []) and "Trimming leaves 10 of 10" in record.warnings[0]


@pytest.mark.parametrize(
    ("damage", "said"),
    [
        (lambda lines: b"".join(lines)[:-20], r"2\.fq, line \d+: The FASTQ is truncated"),
        (lambda lines: b"".join(lines[:-2]), r"2\.fq, line \d+: The FASTQ is truncated"),
        (lambda lines: b"".join(lines[:400]), r"2\.fq: The file ends after 100 pairs, but .*1\.fq"),
        (lambda lines: b"".join(lines + lines[:4]), r"1\.fq: The file ends after"),
        (lambda lines: b"".join(lines).replace(b"@r", b"@s"), r"2\.fq, line 1: The read 's0/2' is not the mate"),
        (lambda lines: b"chr1\t1\t2\n", r"2\.fq: This is not FASTQ"),
    ],
)
def test_damaged_mates_give_one_message_and_no_bam(index, tmp_path, monkeypatch, damage, said):
    monkeypatch.setattr(aligning, "BATCH_FRAGMENTS", 50)
    run = mates(tmp_path, ROWS)
    run[1].write_bytes(damage(run[1].read_bytes().splitlines(keepends=True)))
    with pytest.raises(InputError, match=said):
        aligned(index, tmp_path, run, threads=2)
    assert sorted(tmp_path.iterdir()) == run


def test_a_cut_gzip_is_refused(index, tmp_path):
    path = write_fastq(tmp_path / "a.fq.gz", reads_of(GENOME, ROWS * 50), compressed=True)
    path.write_bytes(path.read_bytes()[:-100])
    with pytest.raises(InputError, match="truncated"):
        aligned(index, tmp_path, [path])


def test_sam_is_not_taken_for_fastq(tmp_path):
    assert not is_fastq(sim.write_alignments(tmp_path / "a.sam", [sim.record()]))


def test_an_index_is_found_by_any_of_its_names_and_linked(index, tmp_path):
    hints = index, index.parent, f"{index}.bwt", f"{index}.fa", f"{index}.fa.gz"
    assert [index_at(hint) for hint in hints] == [str(index)] * 5 and index_at(tmp_path / "genome") is None
    soft_masked = prepared(tmp_path, {name: bases.lower() for name, bases in GENOME.items()})
    assert indexed(soft_masked, tmp_path / "bwa" / "own", str(index), required=True)
    assert (tmp_path / "bwa" / "own.bwt").samefile(f"{index}.bwt")


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"chr2": GENOME["chr2"][:-1]}, "chr2 has 100,000 bp in the index and 99,999"),
        ({"extra": "ACGT"}, "extra has 0 bp in the index"),
        ({"chr2": GENOME["chr2"][:-1] + "AC"[GENOME["chr2"].endswith("A")]}, "the bases of chr2 differ"),
    ],
)
def test_another_genomes_index_is_refused_if_named_and_replaced_if_found(index, tmp_path, change, said):
    genome = prepared(tmp_path, GENOME | change)
    with pytest.raises(InputError, match=said):
        indexed(genome, tmp_path / "bwa" / "own", str(index), required=True)
    with messages.recorded() as record:
        assert not indexed(genome, tmp_path / "bwa" / "own", str(index))
    assert said in record.warnings[0] and not (tmp_path / "bwa" / "own.bwt").samefile(f"{index}.bwt")


@pytest.mark.parametrize("suffix", BWA_SUFFIXES)
def test_a_cut_index_is_refused(index, tmp_path, suffix):
    copy = shutil.copytree(index.parent, tmp_path / "copy") / f"genome{suffix}"
    copy.write_bytes(copy.read_bytes()[: copy.stat().st_size // 2])
    with pytest.raises(InputError, match="truncated"):
        indexed(prepared(tmp_path, GENOME), tmp_path / "bwa" / "own", index_at(copy), required=True)


def test_a_last_line_of_spaces_is_no_read(tmp_path):
    path = write_fastq(tmp_path / "a.fq", reads_of(GENOME, ROWS[:3]))
    path.write_bytes(path.read_bytes() + b"  \n\t\n")
    assert len(list(Run.open(path).fragments())) == 3
