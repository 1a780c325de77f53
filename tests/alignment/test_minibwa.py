import json
import tempfile
from types import SimpleNamespace

import pysam
import pytest
import simulated_reads as sim
from projects import write_project
from repeat_genome import GENOME, REPEATED, ROWS, TRIMMING
from simulated_fastq import reads_of, with_both_indexes, write_fastq, write_genome

from chipmotif import messages
from chipmotif.alignment import aligning
from chipmotif.alignment.index_files import BWA_SUFFIXES
from chipmotif.errors import InputError
from chipmotif.formats.reads.fastq import Run
from chipmotif.project.config.reading import Config
from chipmotif.project.plan import aligner, resources
from chipmotif.project.plan.planning import make_plan
from chipmotif.project.plan.staging import Staging


@pytest.fixture(scope="module")
def indexes(tmp_path_factory):
    return with_both_indexes(tmp_path_factory.mktemp("index"), GENOME)


def aligned(indexes, folder, mates, name="minibwa", threads=1):
    name, second = ("minibwa", indexes / "bwa/genome") if name == "auto" else (name, None)
    run = Run.open(*(write_fastq(folder / f"{number}.fq", reads) for number, reads in enumerate(mates)))
    summary = aligning.align([run], indexes / name / "genome", folder / "out.bam", TRIMMING, "mem", threads, second)
    with pysam.AlignmentFile(folder / "out.bam") as bam:
        return summary, list(bam)


def mates_of(rows, length, count):
    return [reads_of(GENOME, rows, length, mate + 1) for mate in range(count)]


@pytest.mark.parametrize("count", [1, 2])
def test_records_equal_those_of_bwa_mem(indexes, tmp_path, count):
    mates = mates_of([*ROWS, ("chr2", 5000, 5060, False), ("chr2", 9000, 10_500, True)], 100, count)
    for number, (name, bases, _) in enumerate(mates[0][:20]):  # a clipped start on either strand, and uneven qualities
        mates[0][number] = (name, bases[:15].translate(str.maketrans("ACGT", "CATG")) + bases[15:], "5" + "I" * 99)
    mates[0][20] = (mates[0][20][0], "AC" * 50, "I" * 100)
    tables = []
    for name in ("minibwa", "bwa"):
        summary, records = aligned(indexes, tmp_path, mates, name)
        assert summary["aligned"] == summary["reads"] - 1
        assert sum("S" in (one.cigarstring or "") for one in records) == 20
        # BWA gives an unmapped read its mate's strand, which SAM leaves open.
        lone = mates[0][20][0].split("/")[0].split()[0]
        fields = [one.to_string().split("\t") for one in records if one.query_name != lone]
        tables.append(sorted([*row[:4], *row[5:11]] for row in fields))
        assert sim.library(tmp_path / "out.bam").summary["kept"] == len(mates[0]) - (count == 1)
    assert tables[0] == tables[1]


@pytest.mark.parametrize("count", [1, 2])
def test_the_filters_see_how_many_locations_a_read_has(indexes, tmp_path, count):
    aligned(indexes, tmp_path, mates_of(ROWS + REPEATED, 50, count))
    libraries = (sim.library(tmp_path / "out.bam", max_locations=n) for n in (4, 1, 0))
    assert [one.summary["removed"]["multi_mapping"] for one in libraries] == [20, 30, 0]


@pytest.mark.parametrize("count", [1, 2])
@pytest.mark.parametrize(("name", "length"), [("minibwa", 50), ("auto", 28)])
def test_threads_and_folders_leave_no_trace(indexes, tmp_path, monkeypatch, count, name, length):
    monkeypatch.setattr(aligning, "BATCH_FRAGMENTS", 50)
    results = []
    for threads in (1, 3):
        (folder := tmp_path / str(threads)).mkdir()
        monkeypatch.setattr(tempfile, "tempdir", str(folder))
        aligned(indexes, folder, mates_of(REPEATED * 5 + ROWS, length, count), name, threads)
        results.append((folder / "out.bam").read_bytes())
    assert results[0] == results[1]


@pytest.mark.parametrize(("length", "warned"), [(25, True), (36, True), (50, False)])
def test_short_reads_give_a_warning(indexes, tmp_path, length, warned):
    with messages.recorded() as record:
        aligned(indexes, tmp_path, mates_of(ROWS, length, 1))
    assert ["`alignment.aligner: bwa`" in warning for warning in record.warnings] == [True] * warned


@pytest.mark.parametrize(("length", "count"), [(25, 1), (36, 1), (25, 2)])
def test_bwa_places_the_short_reads_that_minibwa_loses(indexes, tmp_path, length, count):
    mates = mates_of(ROWS, length, count)
    truth = sorted((one.query_name, one.reference_start) for one in aligned(indexes, tmp_path, mates, "bwa")[1])
    for at, (name, bases, qualities) in enumerate(mates[0][:30]):  # a mismatch in the middle leaves minibwa no seed
        mates[0][at] = (name, bases[:18] + "CA"[bases[18] == "C"] + bases[19:], qualities)
    with messages.recorded() as record:
        summary, records = aligned(indexes, tmp_path, mates, "auto")
    assert sorted((one.query_name, one.reference_start) for one in records) == truth and not record.warnings
    [(way, again)] = summary["runs"][0]["second_pass"].items()
    assert way == ("aln", "mem")[count - 1] and summary["aligned"] == summary["reads"]
    assert again == (summary["reads"] if length == 25 else 30)


def test_long_reads_need_no_second_index(indexes, tmp_path):
    run = Run.open(write_fastq(tmp_path / "a.fq", reads_of(GENOME, ROWS, 100)))
    summary = aligning.align([run], indexes / "minibwa/genome", tmp_path / "a.bam", TRIMMING, "auto", 1, "absent")
    assert (summary["aligned"], summary["aligner"]) == (len(ROWS), "auto")


@pytest.fixture
def chosen(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_genome(tmp_path / "genome.fa", GENOME)
    for length in (49, 50):
        write_fastq(tmp_path / f"{length}.fq", reads_of(GENOME, ROWS, length), compressed=True)

    def choose(control="50.fq", present=(), **alignment):
        for path in present:
            (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / path).touch()
        chip = {"sample": "a", "factor": "A", "reads": "50.fq", "control": "b"}
        write_project(tmp_path, [chip, {"sample": "b", "reads": control}])
        config = Config({"genome": "genome.fa", "samples": "samples.tsv", "alignment": alignment}, None)
        return aligner.choose(Staging(make_plan(config)))

    return choose


def test_the_choice_does_not_depend_on_the_reads(chosen):
    assert chosen() == chosen("49.fq") == chosen("SRR000001") == "auto"


@pytest.mark.parametrize(
    ("summary", "kept"),
    [
        ({"runs": [{"algorithm": "aln"}]}, "bwa"),
        ({"runs": [{"algorithm": "minibwa"}]}, "minibwa"),
        ({"runs": [{"algorithm": "minibwa"}], "aligner": "auto"}, "auto"),
    ],
)
def test_a_project_with_alignments_keeps_its_aligner(chosen, tmp_path, summary, kept):
    chosen(present=["results/alignments/a.json", "results/genome/minibwa/genome.mbw"])
    (tmp_path / "results/alignments/a.json").write_text(json.dumps(summary))
    assert (chosen(), chosen(aligner="bwa")) == (kept, "bwa")
    assert chosen(present=[f"genome.fa{suffix}" for suffix in BWA_SUFFIXES]) == kept
    assert chosen(index="genome.fa") == "bwa"


def test_a_setting_or_an_index_of_bwa_selects_it(chosen):
    assert chosen(aligner="bwa") == chosen(algorithm="mem") == "bwa"
    assert chosen(present=[f"own{suffix}" for suffix in BWA_SUFFIXES], index="own") == "bwa"
    assert chosen(present=[f"genome.fa{suffix}" for suffix in BWA_SUFFIXES]) == "bwa"
    assert chosen(aligner="minibwa") == "minibwa"
    with pytest.raises(InputError, match="no index of minibwa at own"):
        chosen(aligner="minibwa", index="own")
    with pytest.raises(InputError, match="a setting of BWA"):
        chosen(aligner="minibwa", algorithm="aln")


def test_a_run_that_began_with_bwa_goes_on_with_it(chosen):
    assert chosen(present=["results/genome/bwa/genome.bwt"]) == "bwa"


def test_an_index_of_minibwa_can_be_given(chosen):
    assert chosen(present=["fast.mbw", "fast.l2b"], index="fast") == "auto"


def test_a_jobs_requested_time_allows_for_its_threads(tmp_path):
    (reads := tmp_path / "a.fq").write_bytes(bytes(2_000_000))
    minutes, given = resources.shared_minutes(30, per_mb=40, of="reads"), SimpleNamespace(reads=[str(reads)])
    assert [minutes(None, given, attempt, threads) for attempt, threads in ((1, 1), (1, 8), (2, 8))] == [110, 40, 80]
