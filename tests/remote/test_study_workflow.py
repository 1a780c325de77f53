"""From a study's accession to its report, and the downloads that only an archive can name."""

import gzip

import pytest
from archives import md5
from projects import chipmotif, rank_of, read_tsv, write_project
from studies import FASTA, GENOME, PEAKS, WORD, add_experiment, add_library, flags, fragments, jobs_in, mates

from chipmotif.errors import InputError
from chipmotif.formats import files
from chipmotif.formats.genome.chrom_alias import read_other_names
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.project.config.reading import Config
from chipmotif.project.plan.planning import make_plan
from chipmotif.project.plan.staging import Staging
from chipmotif.remote.ledger import write_ledger

# Only chromAlias tells that the genes and the blacklist, which say `first`, mean chr1.
GENES = b'first\tx\texon\t5001\t7000\t.\t+\t.\tgene_id "Abc1"; transcript_id "t1"; gene_name "Abc1";\n'
QUICK = ("--config", "figures=false", "enrich=false", "run_idr=false", "methods=[cermit]")


def control_reads():
    reads = (f"@c{n}\n{GENOME[start : start + 40]}\n+\n{'I' * 40}\n" for n, (start, _) in enumerate(fragments(9, 0)))
    return gzip.compress("".join(reads).encode(), mtime=0)


@pytest.mark.parametrize("accession", ["GSE1", "PRJNA1", "ENCSR001AAA"])
def test_from_an_accession_to_the_report(archive, tmp_path, accession):
    archive.add_assembly("mm10", "mm10.fa.gz", gzip.compress(FASTA))
    archive.add("/goldenPath/mm10/bigZips/mm10.chromAlias.txt", b"# ucsc\tassembly\nchr1\tfirst\n")
    archive.add("/goldenPath/mm10/bigZips/genes/mm10.refGene.gtf.gz", gzip.compress(GENES))
    archive.add("/lists/mm10-blacklist.v2.bed.gz", gzip.compress(b"first\t900\t1100\tHigh Signal Region\n"))
    chip, control = b"".join(mates(seed)[0] for seed in range(4)), control_reads()
    add_library(archive, 1, "CTCF <script>alert(1)</script> $(id)", "antibody: CTCF", runs=[chip])
    add_library(archive, 2, "input", runs=[control])
    add_library(archive, 3, "liver", strategy="RNA-Seq")
    add_experiment(archive, "ENCSR001AAA", {"ENCFF001AAA": (chip, {})}, "CTCF", ["ENCSR002AAA"])
    add_experiment(archive, "ENCSR002AAA", {"ENCFF002AAA": (control, {})})

    said = chipmotif("init", tmp_path / "study", "--from", accession, *flags(archive)).said
    assert "CTCF: 1 replicate, against input" in said and "The download is about" in said
    chipmotif("run", "--cores", "2", *QUICK, cwd=tmp_path / "study")

    results = tmp_path / "study/results"
    assert rank_of(WORD, results / "motifs/CTCF/cermit") == 1
    assert len([*(results / "reads").glob("input*.json")]) == 1
    (reads,) = (results / "reads").glob("CTCF*.json")
    assert files.read_json(reads)["removed"]["blacklisted"] > 0
    assert "Abc1" in (results / "annotation/CTCF/peaks.tsv").read_text()
    sources = read_tsv(results / "sources.tsv")
    assert len(sources) == 6
    assert {(f"md5={md5(one)}", str(len(one))) for one in (chip, control)} < {
        (r["checksum"], r["size"]) for r in sources
    }
    page = (results / "report.html").read_text()
    assert f"Public data came from {accession}" in page and "alert(1)" not in page


def test_a_sheets_samples_and_experiments_stand_for_their_runs(archive, tmp_path):
    add_library(archive, 1, "a", runs=[b"a", b"b"])
    add_library(archive, 2, "b")
    add_experiment(archive, "ENCSR001AAA", {"ENCFF001AAA": (b"c", {}), "ENCFF002AAA": (b"d", {"status": "revoked"})})
    rows = [{"sample": name, "factor": "F", "reads": name} for name in ("GSM1", "SRX000002", "ENCSR001AAA")]
    write_project(tmp_path, rows, genome="mm10", downloads=archive.settings())
    assert jobs_in(chipmotif("run", "-n", cwd=tmp_path)).count("align_reads") == 3
    assert archive.requests == []
    plan = make_plan(
        Config({"genome": "mm10", "samples": tmp_path / "samples.tsv", "downloads": archive.settings()}, None)
    )
    wholes = {"SRR000010": "GSM1", "SRR000011": "GSM1", "SRR000020": "SRX000002", "ENCFF001AAA": "ENCSR001AAA"}
    assert Staging(plan, dry_run=False).wholes == wholes
    archive.requests.clear()
    assert [len(one.reads) for one in Staging(plan, dry_run=True).plan.samples.values()] == [2, 1, 1]
    assert archive.requests == []
    assert len(chipmotif("download", "GSM1", *flags(archive)).stdout.splitlines()) == 2


def test_open_chromatin_may_be_a_sample_too(archive, tmp_path):
    add_library(archive, 1, "DNase", runs=[b"a", b"b"])
    write_project(tmp_path, [{"sample": "a", "factor": "F", "peaks": "ENCFF001AAA"}])
    given = {"genome": "mm10", "samples": tmp_path / "samples.tsv", "regions": {"dhs_reads": ["GSM1"]}}
    staging = Staging(make_plan(Config({**given, "downloads": archive.settings()}, None)), dry_run=False)
    assert staging.remote_texts() == {"MM10", "ENCFF001AAA", "SRR000010", "SRR000011"}


def test_auto_needs_an_assembly_and_a_missing_blacklist_is_said(tmp_path):
    (tmp_path / "a.bed").write_bytes(PEAKS)
    (tmp_path / "g.fa").write_bytes(FASTA)
    write_project(tmp_path, [{"sample": "a", "factor": "F", "peaks": tmp_path / "a.bed"}])
    given = {"samples": tmp_path / "samples.tsv", "blacklist": "auto", "genes": "auto"}
    with pytest.raises(InputError, match=r"(?s)2 problems.*`blacklist: auto` needs an assembly"):
        make_plan(Config({**given, "genome": tmp_path / "g.fa"}, None))
    plan = make_plan(Config({**given, "genome": "sacCer3"}, None))
    assert plan.warnings == ["ENCODE has made no blacklist of sacCer3, so none is used."]
    assert sorted(source.kind for source in Staging(plan).sources.values()) == ["assembly", "genes"]


def test_a_changed_archive_is_noticed(tmp_path):
    def listed(checksum, name, earlier=None):
        entry = {"accession": "SRR000001", "address": "a.fastq.gz", "size": 1, "checksum": checksum}
        files.write_json(tmp_path / "record.json", [entry])
        write_ledger(tmp_path / name, [tmp_path / "record.json"], {"SRR000001": "GSM1"}, earlier)
        return read_tsv(tmp_path / name)

    assert listed("md5=1", "then.tsv")[0]["part_of"] == "GSM1"
    assert listed("md5=1", "same.tsv", tmp_path / "then.tsv") == read_tsv(tmp_path / "then.tsv")
    with pytest.raises(InputError, match=r"have changed.*a\.fastq\.gz"):
        listed("md5=2", "now.tsv", tmp_path / "then.tsv")
    assert not (tmp_path / "now.tsv").exists()


def test_the_plastid_has_several_names():
    assert Contigs({"1": 9, "Pt": 9, "Mt": 9}, "").aliases(["ChrC", "ChrM"]) == {"ChrC": "Pt", "ChrM": "Mt"}


@pytest.mark.parametrize(
    ("file", "mitochondrion"),
    [("hg19.chromAlias", "chrMT"), ("hg38.chromAlias", "chrM"), ("hg38.chromAlias.named_columns", "chrM")],
)
def test_ucscs_aliases_override_the_spelling(data, file, mitochondrion):
    lengths = dict.fromkeys(["chr1", "chrM", mitochondrion], 9)
    contigs = Contigs(lengths, "", other_names=read_other_names(data / f"services/ucsc/{file}.txt.gz", lengths))
    assert contigs.aliases(["1", "MT", "chrM"]) == {"1": "chr1", "MT": mitochondrion, "chrM": "chrM"}
