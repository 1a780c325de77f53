"""An index is built once on a machine, holds no alternative contig, and is never trusted unfinished."""

import errno
import os
import shutil
import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest
from searches import command
from simulated_fastq import indexed, random_genome, write_genome

from chipmotif import messages
from chipmotif.alignment import index, minibwa_index
from chipmotif.cache.entries import entries
from chipmotif.cache.genomes import temporary_genome
from chipmotif.errors import InputError
from chipmotif.formats.genome.haplotypes import alternative_contigs

GENOME = random_genome()
COPIES = dict.fromkeys(("chr1_KI1v1_alt", "chr1_KN1v1_fix", "chr1_apd_hap1"), GENOME["chr1"][:5000])


@pytest.fixture(autouse=True)
def builds(tmp_path, monkeypatch):
    """The prefix of each build."""
    monkeypatch.setenv("CHIPMOTIF_CACHE", str(tmp_path / "cache"))
    prefixes, write = [], minibwa_index.write_index
    monkeypatch.setattr(
        minibwa_index, "write_index", lambda *given, **more: [prefixes.append(given[2]), write(*given, **more)]
    )
    return prefixes


def project(folder, bases=GENOME, aligner="minibwa", **given):
    folder.mkdir(exist_ok=True)
    with temporary_genome(write_genome(folder / "genome.fa", bases)) as genome:
        indexed(genome, folder / "genome" / aligner / "genome", aligner=aligner, **given)
    return folder / "genome" / aligner / "genome"


def contigs_of(prefix):
    return [name for name, _ in minibwa_index.Stored.read(prefix).contigs]


def test_projects_on_one_genome_share_one_build(tmp_path, builds):
    with ThreadPoolExecutor(3) as pool:
        first, second, _ = pool.map(project, [tmp_path / name for name in "abc"])
    project(tmp_path / "d", aligner="bwa")
    assert len(builds) == 1 and first.with_suffix(".mbw").samefile(second.with_suffix(".mbw"))
    project(tmp_path / "e", {**GENOME, "chr2": GENOME["chr2"][::-1]})
    assert len(builds) == 2


def test_a_failed_or_damaged_build_is_not_trusted(tmp_path, builds, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch, pytest.raises(OSError, match="No space"):
        patch.setattr(minibwa_index, "_write_blocks", full)
        project(tmp_path / "a")
    assert entries() == [] and not (tmp_path / "a/genome").exists()
    stored = project(tmp_path / "a").with_suffix(".mbw").resolve()
    whole = stored.read_bytes()
    stored.write_bytes(whole[:-8])
    assert project(tmp_path / "b").with_suffix(".mbw").read_bytes() == whole and len(builds) == 3


def test_too_little_memory_or_disk_is_said_before_the_work(tmp_path, builds, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(InputError, match=r"needs 1000\d+\.0 GB of memory"):
        patch.setattr(index, "_SMALL_WORK", 1e15)
        project(tmp_path / "a")
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=1000))
    with pytest.raises(OSError, match="GB of disk"):
        project(tmp_path / "a")
    assert builds == []


def test_without_a_cache_the_project_holds_the_index(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("CHIPMOTIF_CACHE", str(tmp_path / "file/cache"))
    assert project(tmp_path / "a", aligner="bwa").with_suffix(".bwt").resolve().is_relative_to(tmp_path / "a")


def test_alternative_contigs_are_left_out_with_a_note(tmp_path):
    with messages.recorded() as said:
        prefix = project(tmp_path / "a", GENOME | COPIES)
    assert contigs_of(prefix) == list(GENOME) and "3 alternative contigs ('chr1_KI1v1_alt'" in said.notes[0]
    assert "_alt" not in prefix.with_suffix(".dict").read_text()
    assert contigs_of(project(tmp_path / "b", GENOME | COPIES, existing=str(prefix), required=True)) == list(GENOME)


@pytest.mark.parametrize("required", [False, True])
def test_a_given_index_with_alternative_contigs_gets_a_warning(tmp_path, required):
    with temporary_genome(write_genome(tmp_path / "genome.fa", GENOME | COPIES)) as genome:
        minibwa_index.write_index(genome, genome.contigs.lengths, tmp_path / "own", threads=1)
    with messages.recorded() as said:
        prefix = project(tmp_path / "a", GENOME | COPIES, existing=str(tmp_path / "own"), required=required)
    assert "holds alternative contigs" in said.warnings[0]
    assert contigs_of(prefix) == list(GENOME | COPIES if required else GENOME)


@pytest.mark.parametrize("suffix", [".mbw", ".l2b"])
def test_a_given_index_of_minibwa_must_be_whole_and_this_genomes(tmp_path, suffix):
    own = shutil.copytree(project(tmp_path / "a").parent, tmp_path / "own") / "genome"
    with pytest.raises(InputError, match="the bases of chr2 differ"):
        project(tmp_path / "b", {**GENOME, "chr2": GENOME["chr2"][::-1]}, existing=str(own), required=True)
    own.with_suffix(suffix).write_bytes(own.with_suffix(suffix).read_bytes()[:-9])
    with pytest.raises(InputError, match="truncated"):
        project(tmp_path / "b", existing=str(own), required=True)


def test_which_contigs_are_alternatives():
    named = ["chr6_GL000250v2_alt", "chr4_ctg9_hap1", "CHR_HSCHR6_MHC_APD_CTG1", "HG1012_PATCH", "HLA-A*01:01:01:01"]
    kept = ["chrUn_gl000220", "chr1_KI270706v1_random", "chrEBV", "KI270728.1", "scaffold_alt1x"]
    assert alternative_contigs({"chr1": 1000} | dict.fromkeys(named + kept, 10)) == named
    assert alternative_contigs({"chr1_hap1": 1000, "chr1_hap2": 990, "chrM": 16}) == []


def test_the_command_lists_and_removes(tmp_path, capsys):
    project(tmp_path / "a", aligner="bwa")
    old, new = sorted(entries(), key=lambda one: one.content)
    listing = command(capsys, "cache")[1]
    assert "minibwa, of genome.fa" in listing and old.name in listing and "MB in" in listing
    for path in old.path.iterdir():
        os.utime(path, (time.time() - 40 * 86_400,) * 2)
    assert command(capsys, "cache", "--unused-days", 30)[0] == 0 and entries() == [new]
    status, said = command(capsys, "cache", "--remove", "../..")
    assert status == 1 and "no entry" in said and entries() == [new]
    assert command(capsys, "cache", "--remove", new.name)[0] == 0 and entries() == []
