import gzip
import hashlib
import io
import tarfile
import zipfile
from pathlib import Path

import pytest
from projects import chipmotif

from chipmotif import messages
from chipmotif.errors import InputError
from chipmotif.formats import files
from chipmotif.remote.fetching import fetch
from chipmotif.remote.sources import recognise

RUN, FIRST, SECOND = "SRR000001", "ENCFF000AAA", "ENCFF000AAB"


def get(archive, text, role="reads", assembly=""):
    return [path.read_bytes() for path in fetch(recognise(text, role), archive.options, assembly)]


@pytest.mark.parametrize(
    ("parts", "expected", "warning"),
    [
        ({"": b"single"}, [b"single"], ""),
        ({"_1": b"single"}, [b"single"], ""),
        ({"_2": b"two", "_1": b"one"}, [b"one", b"two"], ""),
        ({"": b"few", "_1": b"one", "_2": b"two"}, [b"one", b"two"], "without a mate"),
        ({"": b"nearly all", "_1": b"one", "_2": b"two"}, [b"nearly all"], "pairs are left out"),
    ],
)
def test_the_layouts_of_a_run(archive, parts, expected, warning):
    archive.add_run(RUN, parts)
    archive.faults["/ena/filereport"] = [500, "drop"]
    assert get(archive, RUN.lower()) == expected
    archive.requests.clear()
    with messages.recorded() as record:
        assert get(archive, RUN) == expected
    assert archive.requests == []
    assert [warning in text for text in record.warnings] == [True] * bool(warning)


@pytest.mark.parametrize(
    ("parts", "fields", "fault", "message"),
    [
        (None, {}, None, "knows no public run"),
        (None, {}, 204, "knows no public run"),
        (None, {}, 400, "knows no public run"),
        (None, {}, 404, "The query to ENA failed"),
        ({}, {}, None, "lists no FASTQ"),
        ({"_1": b"a", "_2": b"b", "_3": b"c"}, {}, None, "neither single-end nor paired"),
        ({"": b"a"}, {"fastq_md5": "0" * 32}, None, "md5 checksum"),
        ({"": b"a"}, {"fastq_bytes": "2"}, None, "offers 1 bytes, and the archive lists 2"),
        ({"_1": b"a", "_2": b"b"}, {"fastq_bytes": "1"}, None, "not in ENA's format"),
    ],
)
def test_what_can_be_wrong_with_a_run(archive, parts, fields, fault, message):
    if parts is not None:
        archive.add_run(RUN, parts, **fields)
    archive.faults["/ena/filereport"] = [fault]
    with pytest.raises(InputError, match=message):
        get(archive, RUN)
    archive.add_run(RUN, {"": b"mended"})
    assert get(archive, RUN) == [b"mended"], "a failure must not be remembered"


def test_an_encode_fastq_brings_its_mate_unless_the_user_pairs_them(archive):
    archive.add_encode_pair(FIRST, SECOND, [b"one", b"two"])
    archive.faults[f"/bucket/{FIRST}"] = ["drop"]
    assert get(archive, FIRST) == get(archive, SECOND) == [b"one", b"two"]
    assert get(archive, SECOND, "mate") == [b"two"]
    assert archive.offsets(f"/bucket/{FIRST}") == [0, 1]


def test_an_archived_file_on_the_right_assembly_is_used_with_a_warning(archive):
    archive.add_encode(FIRST, "bed", b"peaks", status="archived", assembly="GRCh38")
    with messages.recorded() as record:
        assert get(archive, FIRST, "peaks", "hg38") == [b"peaks"]
    assert "archived" in record.warnings[0]
    with pytest.raises(InputError, match="on the assembly hg38, and the genome is hg19"):
        get(archive, FIRST, "peaks", "hg19")


@pytest.mark.parametrize(
    ("file_format", "fields", "message"),
    [
        ("bam", {"status": "revoked", "superseded_by": [f"/files/{SECOND}/"]}, f"as revoked. Use {SECOND}"),
        ("bam", {"restricted": True}, "does not offer it"),
        ("bam", {"md5sum": "0" * 32}, "md5 checksum"),
        ("bigWig", {}, "bigWig file, which cannot serve as reads"),
        ("fastq", {"paired_end": "1,2"}, "both mates"),
        ("fastq", {"paired_with": f"/files/{SECOND}/"}, f"{FIRST}'s mate {SECOND}: ENCODE has no file"),
    ],
)
def test_what_can_be_wrong_with_an_encode_file(archive, file_format, fields, message):
    archive.add_encode(FIRST, file_format, b"content", **fields)
    with pytest.raises(InputError, match=message):
        get(archive, FIRST)


def test_encodes_peaks_and_bedgraphs_serve_as_signal_and_its_methylation_does_not(archive):
    archive.add_encode(FIRST, "bed", b"rows", file_format_type="bedMethyl")
    with pytest.raises(InputError, match="methylation"):
        get(archive, FIRST, "signal")
    for accession, kind in ((FIRST, "broadPeak"), (SECOND, "bedGraph")):
        archive.add_encode(accession, "bed", b"rows", file_format_type=kind)
        assert get(archive, accession, "signal") == [b"rows"]


def test_a_page_in_place_of_a_service_is_noticed(archive):
    for path in (f"/files/{FIRST}/", "/goldenPath/hg38/bigZips/md5sum.txt"):
        archive.add(path, b"<html>Log in</html>")
    archive.report = lambda query: b"<html>Log in</html>"
    for text, role in ((FIRST, "reads"), ("hg38", "genome"), (RUN, "reads")):
        with pytest.raises(InputError, match=r"not in \w+'s format"):
            get(archive, text, role)


def packed(file, members):
    out = io.BytesIO()
    if file.endswith(".zip"):
        with zipfile.ZipFile(out, "w") as zipped:
            for name, content in members.items():
                zipped.writestr(name, content)
    elif file.endswith(".tar.gz"):
        with tarfile.open(fileobj=out, mode="w:gz") as tar:
            for name, content in members.items():
                entry = tarfile.TarInfo(name)
                entry.size = len(content)
                tar.addfile(entry, io.BytesIO(content))
    else:
        out.write(gzip.compress(b"\n".join(content for name, content in members.items() if name.endswith(".fa"))))
    return out.getvalue()


@pytest.mark.parametrize("file", ["sacCer3.fa.gz", "chromFa.tar.gz", "chromFa.zip"])
def test_an_assembly_becomes_one_fasta(archive, file):
    members = {"chrI.fa": b">chrI\nACGT", "README": b"text", "2/chrII.fa": b">chrII\nGG\n"}
    archive.add_assembly("sacCer3", file, packed(file, members))
    [path] = fetch(recognise("sacCer3", "genome"), archive.options)
    assert files.read_text(path).split() == [">chrI", "ACGT", ">chrII", "GG"]
    with pytest.raises(InputError, match="neither a file here nor an assembly"):
        get(archive, "sacCer9", "genome")


def test_the_analysis_set_is_taken_where_there_is_one(archive):
    whole, for_aligners = gzip.compress(b">chr1\nACGT\n>chr1_alt\nAC\n"), gzip.compress(b">chr1\nACGT\n")
    for name in ("hg19", "hg38"):
        archive.add_assembly(name, f"{name}.fa.gz", whole)
    folder, file = "/goldenPath/hg38/bigZips/analysisSet", "hg38.analysisSet.fa.gz"
    archive.add(f"{folder}/{file}", for_aligners)
    archive.add(f"{folder}/md5sum.txt", f"{hashlib.md5(for_aligners).hexdigest()}  {file}\n".encode())
    assert [get(archive, name, "genome") for name in ("hg38", "hg19")] == [[for_aligners], [whole]]


def test_a_local_file_wins_and_a_folder_does_not(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("mm10").mkdir()
    for name in ("hg38", RUN):
        Path(name).touch()
    assert recognise("hg38", "genome") is recognise(RUN, "reads") is recognise("genome.fa", "genome") is None
    assert recognise("mm10", "genome").kind == "assembly"
    assert recognise("mm10", "reads") is None


@pytest.mark.parametrize(
    ("text", "role", "message"),
    [
        ("s3://bucket/a.bam", "reads", "s3:// addresses cannot be downloaded"),
        ("http:///a.bam", "reads", "no valid server"),
        ("http://127.0.0.1:port/a.bam", "reads", "no valid server"),
        ("http://127.0.0.1/a.bam#md5=abc", "reads", "not a checksum"),
        ("GSE11431", "reads", "Give its runs"),
        ("ENCSR000AAA", "peaks", "Give its runs"),
        (RUN, "peaks", "under reads alone"),
        (RUN, "mate", "under reads alone"),
    ],
)
def test_mistakes_that_show_without_the_network(text, role, message):
    with pytest.raises(InputError, match=message):
        recognise(text, role)


def test_the_command_prints_a_line_of_paths_for_each_source(archive):
    archive.add_run(RUN, {"_1": b"one", "_2": b"two"})
    flags = [word for key, value in archive.settings().items() for word in ("--" + key.replace("_", "-"), value)]
    lines = chipmotif("download", RUN, archive.add("/a", b"a"), *flags).stdout.splitlines()
    assert [[Path(path).read_bytes() for path in line.split("\t")] for line in lines] == [[b"one", b"two"], [b"a"]]
    assert "names nothing to download" in chipmotif("download", "reads.bam", *flags, ok=False).said


@pytest.mark.parametrize("kind", ["bedMethyl", "bedGraph", "bedRnaElements"])
def test_a_bed_file_of_another_type_is_no_peak_file_even_when_cached(archive, kind):
    archive.add_encode(FIRST, "bed", b"rows", file_format_type=kind)
    for downloads in (0, 1):
        with pytest.raises(InputError, match=f"This {kind} file holds .*, not peaks"):
            get(archive, FIRST, "peaks")
        assert len(archive.offsets(f"/bucket/{FIRST}")) == downloads
        assert get(archive, FIRST, "any") == [b"rows"]


@pytest.mark.parametrize(("kind", "warnings"), [("narrowPeak", 0), ("bed3", 0), ("idr_ranked_peak", 1)])
def test_bed_files_of_peaks_are_used(archive, kind, warnings):
    archive.add_encode(FIRST, "bed", b"rows", file_format_type=kind)
    with messages.recorded() as record:
        assert get(archive, FIRST, "peaks") == [b"rows"]
    assert len(record.warnings) == warnings
