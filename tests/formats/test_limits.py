"""Past each limit there is one message. The limits are lowered where a real file would be large."""

import pybigtools
import pytest
from projects import ROOT
from saved_forms import save

from chipmotif import find_motifs
from chipmotif.errors import InputError
from chipmotif.formats import limits, tables
from chipmotif.formats.evidence_tables import read_evidence_table
from chipmotif.formats.genome import fasta
from chipmotif.formats.genome.fasta import read_fasta
from chipmotif.formats.genome.indexed import contig_lengths, prepare_genome
from chipmotif.formats.motifs.motif_files import read_motifs
from chipmotif.formats.peaks.bigbed import read_bigbed
from chipmotif.formats.peaks.peak_files import read_peaks

FASTA = ">a\nACGT\n>b\nACGTAC\n>c\nAC\n"


def prepared(path):
    prepare_genome(path, path.with_name("genome.fa"))


@pytest.mark.parametrize(
    ("limit", "size", "read", "text", "form"),
    [
        ("SEQUENCES", 3, read_fasta, FASTA, "clean"),
        ("SEQUENCES", 3, prepared, FASTA, "clean"),
        ("SEQUENCES", 3, read_peaks, "c\t1\t9\n" * 3, "clean"),
        ("CONTIG_LENGTH", 6, prepared, FASTA, "clean"),
        ("CONTIG_LENGTH", 6, contig_lengths, FASTA, "gzip"),
        ("SEARCHED_BASES", 500, read_fasta, ">a\n" + "A" * 500, "gzip"),
        ("TEXT_BYTES", 400, read_evidence_table, "a\t1\n" * 100, "gzip"),
    ],
    ids=lambda value: str(getattr(value, "__name__", value))[:14],
)
def test_at_and_past_a_limit(tmp_path, monkeypatch, limit, size, read, text, form):
    path = save(tmp_path / "a", text, form)
    monkeypatch.setattr(limits, limit, size)
    read(path)
    monkeypatch.setattr(limits, limit, size - 1)
    with pytest.raises(InputError, match=f"more than {size - 1} "):
        read(path)


@pytest.mark.parametrize("read", [read_fasta, prepared])
def test_many_records_are_counted_before_they_are_parsed(tmp_path, monkeypatch, read):
    monkeypatch.setattr(fasta, "_MANY_RECORDS", 2)
    monkeypatch.setattr(limits, "SEQUENCES", 6)
    path = save(tmp_path / "a", FASTA + ">d\nAC!\n" + FASTA * 2, "clean")
    with pytest.raises(InputError, match="more than 6 sequences"):
        read(path)
    monkeypatch.setattr(limits, "SEQUENCES", 10)
    with pytest.raises(InputError, match="'!' is not"):
        read(path)


@pytest.mark.parametrize(("read", "limit"), [(read_fasta, limits.SEARCHED_BASES), (read_peaks, limits.TEXT_BYTES)])
def test_a_huge_file_is_refused_by_its_size_alone(tmp_path, read, limit):
    with (tmp_path / "a").open("wb") as file:
        file.truncate(3_000_000_000)  # sparse, and no text: reading it would give another message
    with pytest.raises(InputError, match=f"more than {limit:,}"):
        read(tmp_path / "a")


@pytest.mark.parametrize("form", ["clean", "gzip"])
@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("", "1\t100\t900"),
        ("track name=a\nbrowser position c:1-9\n", "c 100 900"),
        ("Table 2\nchrom,start,end,V4\n", '"c",100,900,1'),
        ("0,1,2\n", "c,100,900"),
        ("@SQ\tSN:c\tLN:999\n", "c\t100\t900\t+\ta"),
        ("##gff-version 3\n", "c\t.\tpeak\t100\t900\t.\t+\t.\tID=a"),
        ("", "c:100-900"),
    ],
)
def test_too_many_peaks_are_refused_before_they_are_split(tmp_path, monkeypatch, header, row, form):
    path = save(tmp_path / "a", header + f"{row}\n\n#c\t1\t9\n  \n" * 3, form)
    monkeypatch.setattr(limits, "SEQUENCES", 3)
    assert len(read_peaks(path)) == 3
    monkeypatch.setattr(limits, "SEQUENCES", 2)
    monkeypatch.delattr(tables, "_delimiter")
    with pytest.raises(InputError, match="more than 2 peaks"):
        read_peaks(path)


def test_a_bigbed_is_refused_by_the_count_that_it_states(tmp_path, monkeypatch):
    pybigtools.open(str(path := tmp_path / "a.bb"), "w").write({"c": 99}, iter([("c", 1, 9, "a")] * 3))
    monkeypatch.setattr(limits, "SEQUENCES", 3)
    assert len(read_peaks(path)) == 3
    monkeypatch.setattr(limits, "SEQUENCES", 2)
    with pytest.raises(InputError, match="more than 2 peaks"):
        read_bigbed(path)


def test_a_workbook_counts_by_its_inflated_size(tmp_path, monkeypatch):
    path = save(tmp_path / "a", "a\t1\n" * 100, "workbook")
    monkeypatch.setattr(limits, "TEXT_BYTES", path.stat().st_size)
    with pytest.raises(InputError, match="the limit"):
        read_evidence_table(path)


def test_peaks_that_cover_too_many_bases(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "SEARCHED_BASES", 199)
    genome = save(tmp_path / "g", ">c\n" + "ACGT" * 100)
    with pytest.raises(InputError, match="more than 199 bases to search"):
        find_motifs(save(tmp_path / "a", "c\t0\t200\n"), tmp_path / "out", genome=genome)


def test_the_widest_motif(tmp_path):
    text = ">m\n" + "1 0 0 0\n" * limits.MOTIF_WIDTH
    assert read_motifs(save(tmp_path / "a", text))[0].width == limits.MOTIF_WIDTH
    with pytest.raises(InputError, match="wider than"):
        read_motifs(save(tmp_path / "a", text + "1 0 0 0\n"))


def test_the_manual_states_each_limit():
    page = (ROOT / "docs/inputs.md").read_text(encoding="utf-8")
    assert [name for name, value in vars(limits).items() if name.isupper() and f"| {value:,} " not in page] == []
