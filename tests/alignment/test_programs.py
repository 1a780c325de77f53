import json
import os
import shutil
import subprocess
from pathlib import Path

import pysam
import pytest
import simulated_reads as sim
import yaml
from projects import chipmotif, run_project, write_project
from repeat_genome import GENOME, REPEATED, ROWS, TRIMMING
from simulated_fastq import indexed, reads_of, write_fastq, write_genome

from chipmotif.alignment import aligning
from chipmotif.alignment.index_files import index_at
from chipmotif.cache.genomes import temporary_genome
from chipmotif.errors import InputError
from chipmotif.formats.reads.fastq import Run, estimated_reads
from chipmotif.project.plan.aligner import conda_file_with

ENVS = Path(__file__).parents[2] / "envs"


def need(program):
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")


@pytest.fixture(scope="module", params=["bowtie2", "chromap"])
def index(request, tmp_path_factory):
    need(request.param)
    folder = tmp_path_factory.mktemp("index")
    with temporary_genome(write_genome(folder / "genome.fa", GENOME | {"chr1_a_alt": GENOME["chr1"]})) as genome:
        indexed(genome, folder / request.param / "genome", aligner=request.param)
    return folder / request.param / "genome"


@pytest.mark.parametrize("count", [1, 2])
def test_trimmed_reads_get_their_places_on_any_number_of_threads(index, tmp_path, count):
    mates = [reads_of(GENOME, ROWS + REPEATED, 60, mate + 1) for mate in range(count)]
    name, bases, qualities = mates[0][0]
    mates[0][0] = (name, bases[:40] + "AGATCGGAAGAGCACACGTC", qualities)
    run = Run.open(*(write_fastq(tmp_path / f"{number}.fq", reads) for number, reads in enumerate(mates)))
    for threads in (1, 2):
        summary = aligning.align([run], index, tmp_path / f"{threads}.bam", TRIMMING, "auto", threads)
    assert (tmp_path / "1.bam").read_bytes() == (tmp_path / "2.bam").read_bytes()
    assert summary["aligned"] == summary["reads"] == count * len(mates[0])
    assert summary["versions"][index.parent.name][0].isdigit()
    with pysam.AlignmentFile(tmp_path / "1.bam") as bam:
        assert "chr1_a_alt" not in bam.references
        sure = [one for one in bam if one.mapping_quality > 1 and not one.is_read2]
    ends = [(one.reference_name, one.reference_end if one.is_reverse else one.reference_start) for one in sure]
    assert sorted(ends) == sorted((contig, end if reverse else start) for contig, start, end, reverse in ROWS)
    assert min(one.query_length for one in sure) == 40
    assert sim.library(tmp_path / "1.bam").summary["removed"]["multi_mapping"] == len(REPEATED)


def test_joined_mates_are_found(index, tmp_path):
    first, second = (reads_of(GENOME, ROWS, 50, mate) for mate in (1, 2))
    joined = [(one[0], one[1] + other[1], one[2] + other[2]) for one, other in zip(first, second)]
    run = Run.open(write_fastq(tmp_path / "a.fq", joined))
    summary = aligning.align([run], index, tmp_path / "a.bam", TRIMMING, "auto")
    assert summary["runs"][0]["paired"] and summary["aligned"] == 2 * len(ROWS)


def test_a_given_index_selects_bowtie2_and_must_be_this_genomes(tmp_path):
    need("bowtie2")
    write_genome(tmp_path / "genome.fa", GENOME)
    subprocess.run(["bowtie2-build", "genome.fa", "own"], cwd=tmp_path, check=True, capture_output=True)
    assert index_at(tmp_path, "bowtie2") == index_at(tmp_path / "own.rev.1.bt2", "bowtie2") == str(tmp_path / "own")
    write_fastq(tmp_path / "a.fq", reads_of(GENOME, ROWS, 50))
    sheet = [{"sample": "a", "factor": "A", "reads": "a.fq"}]
    run_project(tmp_path, sheet, "results/alignments/a.bam", genome="genome.fa", alignment={"index": "own"})
    summary = json.loads((tmp_path / "results/alignments/a.json").read_text())
    assert (summary["aligner"], summary["aligned"]) == ("bowtie2", len(ROWS))
    assert (tmp_path / "results/genome/bowtie2/genome.1.bt2").samefile(tmp_path / "own.1.bt2")
    shorter = write_genome(tmp_path / "other.fa", GENOME | {"chr1": GENOME["chr1"][1:]})
    with temporary_genome(shorter) as other, pytest.raises(InputError, match=r"not a Bowtie 2 index of .* chr1 has"):
        indexed(other, tmp_path / "other/genome", str(tmp_path / "own"), True, "bowtie2")


def test_a_missing_program_stops_the_run_before_any_job(tmp_path, monkeypatch):
    write_genome(tmp_path / "genome.fa", GENOME)
    write_fastq(tmp_path / "a.fq", reads_of(GENOME, ROWS, 50))
    sheet = [{"sample": "a", "factor": "A", "reads": "a.fq"}]
    write_project(tmp_path, sheet, genome="genome.fa", alignment={"aligner": "chromap"})
    monkeypatch.setenv("PATH", os.pathsep.join(one for one in os.get_exec_path() if not Path(one, "chromap").exists()))
    said = chipmotif("run", "--cores", "1", cwd=tmp_path, ok=False).said
    assert said.count("the program chromap is not on the PATH") == 1 and "Traceback" not in said
    assert not list(tmp_path.glob("results/**/*.*"))


def test_conda_gets_the_program_beside_chipmotif(tmp_path):
    own = shutil.copytree(ENVS, tmp_path / "copy") / "chipmotif.yaml"
    assert conda_file_with("auto", str(own), ENVS.parent) == str(own)
    both = Path(conda_file_with("bowtie2", str(own), ENVS.parent))
    recipe = yaml.safe_load(both.read_text())
    assert recipe["channels"] == ["conda-forge", "bioconda"]
    assert {"python", "bowtie2"} <= {package.split("=")[0] for package in recipe["dependencies"]}
    assert both.with_suffix(".post-deploy.sh").read_text() == own.with_suffix(".post-deploy.sh").read_text()


@pytest.mark.parametrize("compressed", [False, True])
def test_the_reads_of_a_short_file_are_counted_for_its_progress(tmp_path, compressed):
    assert estimated_reads(write_fastq(tmp_path / "a.fq", reads_of(GENOME, ROWS, 50), compressed=compressed)) == len(
        ROWS
    )
