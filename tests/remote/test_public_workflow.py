"""The workflow on accessions, URLs, and paths with braces."""

import gzip
import os
import shutil
import time

import pytest
import yaml
from archives import md5, serving
from projects import chipmotif, contents, rank_of, write_project
from studies import FASTA, PEAKS, SITES, WORD, fragments, jobs_in, mates

from chipmotif.errors import InputError
from chipmotif.formats import files
from chipmotif.project import preflight
from chipmotif.project.config.inputs import with_local_tables
from chipmotif.project.config.reading import Config
from chipmotif.project.plan.alignments import aligned_files, fastq_runs
from chipmotif.project.plan.planning import make_plan
from chipmotif.project.plan.staging import Staging

IDLE = "Nothing to be done"


def tag_align(seed):
    reads = (f"chr1\t{start}\t{start + 40}\tN\t1000\t{'+-'[start % 2]}\n" for start, _ in fragments(seed, bound=0))
    return "".join(reads).encode()


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    with serving() as archive:
        archive.add_assembly("simTes1", "simTes1.fa.gz", gzip.compress(FASTA))
        archive.add_run("SRR000001", {"": mates(1)[0]})
        archive.add_run("ERR000002", dict(zip(["_1", "_2"], mates(2))))
        archive.add_encode_pair("ENCFF000AAA", "ENCFF000AAB", mates(3))
        archive.add_encode("ENCFF000AAC", "tagAlign", tag_align(4), assembly="simTes1")
        archive.faults["/vol1/SRR000001.fastq.gz"] = ["drop", 503, "corrupt"]
        archive.faults["/bucket/ENCFF000AAB"] = ["drop"]
        folder = tmp_path_factory.mktemp("published")
        rows = [
            {"sample": "runs", "factor": "F", "reads": "SRR000001;ERR000002", "control": "input"},
            {"sample": "encode", "factor": "F", "reads": "ENCFF000AAA;ENCFF000AAB", "control": "input"},
            {"sample": "input", "reads": "ENCFF000AAC"},
        ]
        write_project(folder, rows, genome="simTes1", methods=["cermit"], downloads=archive.settings())
        environment = archive.environment(tmp_path_factory.mktemp("cache"))

        def run(*options):
            return chipmotif("run", "--cores", "2", *options, cwd=folder, env=environment)

        assert "download_run" in jobs_in(run("-n"))
        assert archive.requests == [], "a dry run needs no network"
        run()
        yield archive, folder, run, environment["CHIPMOTIF_CACHE"]


@pytest.mark.xdist_group("published")
def test_a_sheet_of_accessions_runs_from_download_to_motif(published):
    import pysam

    _, folder, _, _ = published
    assert rank_of(WORD, folder / "results/motifs/F/cermit") == 1
    layouts = {}
    for path in (folder / "results/alignments").glob("*.bam"):
        with pysam.AlignmentFile(path) as bam:
            paired = [read.is_paired for read in bam if not read.is_secondary and not read.is_supplementary]
        layouts[path.stem] = (paired.count(False), paired.count(True))
    count = len(fragments(1))
    assert layouts == {"runs": (count, 2 * count), "encode": (0, 2 * count)}


@pytest.mark.xdist_group("published")
def test_a_second_run_does_nothing_even_with_more_patience(published):
    archive, folder, run, _ = published
    archive.requests.clear()
    config = yaml.safe_load((folder / "config.yaml").read_text())
    config["downloads"]["attempts"] = 9
    (folder / "config.yaml").write_text(yaml.safe_dump(config))
    assert IDLE in run().said
    assert archive.requests == []


@pytest.mark.xdist_group("published")
def test_downloads_return_after_the_cache_is_emptied(published):
    _, folder, run, cache = published
    shutil.rmtree(cache)
    link = "results/inputs/files/genome/simTes1"
    assert jobs_in(run(link, "--verbose")) == ["download"]
    assert gzip.decompress((folder / link).read_bytes()) == FASTA


def test_downloads_keep_to_their_limit_and_a_wrong_checksum_stops_the_run(archive, tmp_path):
    running, most = [], []

    def slowly():
        running.append(1)
        most.append(len(running))
        time.sleep(0.7)
        running.pop()

    archive.faults["/genome.fa"], archive.faults["/peaks.bed"] = [slowly], [slowly]
    rows = [{"sample": "a", "factor": "F", "peaks": f"{archive.add('/peaks.bed', PEAKS)}#md5={md5(b'other')}"}]
    write_project(
        tmp_path, rows, genome=archive.add("/genome.fa", FASTA), downloads={**archive.settings(), "at_once": 1}
    )
    said = chipmotif("run", "--cores", "4", "--keep-going", "downloads", cwd=tmp_path, ok=False).said
    assert f"error: {archive.url}/peaks.bed: The file's md5 checksum is {md5(PEAKS)}" in said
    assert most == [1, 1]
    assert list(contents(tmp_path / "results/inputs/files").values()) == [FASTA]


def test_paths_with_braces_are_linked_and_watched(archive, tmp_path):
    (tmp_path / "{x}").mkdir()
    (tmp_path / "{x}/genome.fa").write_bytes(FASTA)
    peaks = tmp_path / "peaks {sample}.bed"
    peaks.write_bytes(PEAKS)
    write_project(tmp_path, [{"sample": "a", "factor": "F", "peaks": peaks.name}], genome="{x}/genome.fa")

    def count_peaks():
        done = chipmotif("run", "--cores", "2", "peaks", "--verbose", cwd=tmp_path)
        return len(files.read_text(tmp_path / "results/peaks/F.narrowPeak").splitlines()), sorted(jobs_in(done))

    assert count_peaks()[0] == len(SITES)
    assert count_peaks() == (len(SITES), [])
    peaks.write_bytes(b"".join(PEAKS.splitlines(True)[:30]))
    os.utime(peaks, (0, 0))  # as after restoring an older copy
    assert count_peaks() == (30, ["import_peaks", "peaks"])


def test_a_sheet_at_a_url_is_fetched_by_a_real_run_only(archive):
    sheet = archive.add("/sheet.tsv", b"sample\tfactor\treads\na\tF\tSRR000001\n")
    config = Config({"genome": "hg38", "samples": sheet, "downloads": archive.settings()}, None)
    with pytest.raises(InputError, match="chipmotif download"):
        with_local_tables(config, dry_run=True)
    assert archive.requests == []
    for dry_run in (False, True):
        assert list(make_plan(with_local_tables(config, dry_run)).experiments) == ["F"]
    assert len(archive.requests) == 1


def test_every_file_of_a_config_gets_a_link_of_the_right_kind(archive, tmp_path):
    url, local = archive.url, tmp_path / "{lane}.txt"
    local.write_bytes(mates(1)[0])
    rows = [
        {"sample": "a", "factor": "F", "reads": f"{url}/a.fq.gz?id=1;{url}/a.fq.gz?id=2;{url}/a.bam;{local}"},
        {"sample": "b", "factor": "F", "reads": f"{url}/first", "reads2": "ENCFF000AAB"},
    ]
    write_project(tmp_path, rows)
    given = {"genome": f"{url}/g.fa", "samples": str(tmp_path / "samples.tsv"), "blacklist": "ENCFF000AAD"}
    given |= {"methods": ["most"], "signals": [f"{url}/cuts.bw"], "search": {"known_motifs": f"{url}/known.meme"}}
    given |= {"regions": {"dhs": f"{url}/dnase.bam"}, "alignment": {"index": f"{url}/bwa/g.fa"}}
    staging = Staging(make_plan(Config(given, None)))
    preflight.check_data(staging.given, staging.remote_texts())
    samples = staging.plan.samples
    shapes = {stem: (list(map(len, fastq_runs(one))), len(aligned_files(one))) for stem, one in samples.items()}
    assert shapes == {"a": ([1, 1, 1], 1), "b": ([2], 0), "@dhs": ([], 1)}
    assert len(set(samples["a"].reads)) == 4
    assert len({link.rpartition(".")[0] for link in staging.index}) == 1 < len(staging.index)
    assert url not in repr([samples, {**staging.plan.config, "alignment": None}])
    assert archive.requests == []


def test_bad_sources_are_reported_together_with_their_lines(tmp_path):
    rows = [{"sample": "a", "factor": "F", "reads": "GSE000001"}, {"sample": "b", "factor": "G", "peaks": "SRR000001"}]
    write_project(tmp_path, rows)
    with pytest.raises(InputError, match=r"(?s)3 problems.*genome: s3://.*line 2: GSE000001.*line 3: SRR000001"):
        make_plan(Config({"genome": "s3://bucket/genome.fa", "samples": str(tmp_path / "samples.tsv")}, None))


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("chen2008", {"download": 1, "download_run": 55, "align_reads": 13, "ensemble_regions": 1, "call_peaks": 12}),
        ("encode-k562", {"download": 5, "dhs_regions": 1, "import_peaks": 3}),
    ],
)
def test_presets_dry_run_without_the_network(archive, tmp_path, name, expected):
    chipmotif("init", tmp_path, "--preset", name)
    jobs = jobs_in(chipmotif("run", "-n", cwd=tmp_path))
    assert {rule: jobs.count(rule) for rule in expected} == expected
    assert archive.requests == []
