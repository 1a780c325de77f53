import gzip
from pathlib import Path

import numpy as np
import pytest
from saved_forms import TABLE_FORMS, save
from simulated_reads import write_lines

from chipmotif import find_motifs, messages
from chipmotif.errors import InputError
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.formats.genome.indexed import Genome
from chipmotif.formats.peaks.peak_files import read_peaks
from chipmotif.formats.reads.read_files import ReadFile, check_reads

MIDDLES, SUMMITS, SIGNAL, NONE = [1500, 13750], [1030, 13040], [5.5, 7.25], [np.nan] * 2
NARROWPEAK = "chr1\t1000\t2000\ta\t9\t.\t5.5\t3\t2\t30\nchr2\t13000\t14500\tb\t8\t.\t7.25\t4\t3\t40\n"
DIALECTS = {
    "BED3": ("track name=x\n# it's \"a\nchr1 1000 2000\nchr2  13000  14500\n", MIDDLES, NONE),
    "BED6": ("chr1\t1e+03\t2000.0\ta\t5.5\t+\nchr2\t1.3e4\t14,500\tb\t7.25\t-\n", MIDDLES, SIGNAL),
    "narrowPeak": (NARROWPEAK, SUMMITS, SIGNAL),
    "no summit": (NARROWPEAK.replace("\t40", "\t-1"), [1030, 13750], SIGNAL),
    "broadPeak": (NARROWPEAK.replace("\t30\n", "\n").replace("\t40", ""), MIDDLES, SIGNAL),
    "IDR": (NARROWPEAK.replace("\n", "\t1" * 10 + "\n"), SUMMITS, SIGNAL),
    "decimal commas": (NARROWPEAK.replace("\t", ";").replace(".5", ",5").replace(".25", ",25"), SUMMITS, SIGNAL),
    "MACS": (
        "# d = 200\n\nchr\tstart\tend\tlength\tabs_summit\tpileup\tfold_enrichment\n"
        "chr1\t1001\t2000\t1000\t1031\t20\t5.5\nchr2\t13001\t14500\t1500\t13041\t30\t7.25\n",
        SUMMITS,
        SIGNAL,
    ),
    "HOMER": (
        "# HOMER Peaks\n#PeakID\tchr\tstart\tend\tstrand\tfindPeaks Score\n"
        "1-1\tchr1\t1001\t2000\t+\t5.5\n2-1\tchr2\t13001\t14500\t+\t7.25\n",
        MIDDLES,
        SIGNAL,
    ),
    "CSV": ('Score,END,Start,Chrom\n5.5,"2,000","1,000",chr1\n7.25,"14,500","13,000",chr2\n', MIDDLES, SIGNAL),
    "R": ('"chr" "start" "end"\n"1" "chr1" 1000 2000\n"2" "chr2" 13000 14500\n', MIDDLES, NONE),
    "GFF": (
        "##gff-version 3\nchr1\tx\tpeak\t1001\t2000\t5.5\t.\t.\tID=a;b=c\n"
        'chr2\tx\tpeak\t13001\t14500\t7.25\t+\t.\tgene_id "b";\n##FASTA\n>chr1\nACGT\n',
        MIDDLES,
        SIGNAL,
    ),
    "interval list": (
        "@HD\tVN:1.6\n@SQ\tSN:chr1\tLN:54321\nchr1\t1001\t2000\t+\t1\nchr2\t13001\t14500\t+\t2\n",
        MIDDLES,
        NONE,
    ),
}


def assert_read(path, summits, signal):
    peaks = read_peaks(path)
    assert peaks.names == ["chr1:1000-2000", "chr2:13000-14500"]
    assert peaks.summits.tolist() == summits
    np.testing.assert_array_equal(peaks.signal, signal)


def genome(partial=False, **lengths):
    return Genome(Path("unread"), Contigs(lengths, "genome.fa", partial))


@pytest.mark.parametrize("dialect", DIALECTS)
def test_each_dialect(tmp_path, dialect):
    text, *expected = DIALECTS[dialect]
    assert_read(save(tmp_path / "a", text), *expected)


@pytest.mark.parametrize("form", TABLE_FORMS)
def test_each_saved_form(tmp_path, form):
    assert_read(save(tmp_path / "a", NARROWPEAK, form), SUMMITS, SIGNAL)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"chr1\t1\t9\nchr1\t1.5\t9\n", "line 2: '1.5' is not a coordinate"),
        (b"chr1\t9\t1\n", "line 1: The end, 1, is before"),
        (b"chr1\t1\t9\nchr1\t5\n", "line 2: The row lacks"),
        (b"##fileformat=VCFv4.2\nchr1\t5\t.\tA\tC\t9\tPASS\t.\n", "line 2: This is not a peak file"),
        (b"@read\nACGT\n+\nIIII\n", "This is FASTQ"),
        (b"\xeb\xf2\x89\x87" + bytes(60), "bigBed file is damaged"),
        (b"\x26\xfc\x8f\x88" + bytes(60), "bigWig"),
        (gzip.compress(b"BAM\x01" + bytes(8)), "aligned reads"),
        (b"\xd0\xcf\x11\xe0" + bytes(60), "old Excel"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_peak_file(tmp_path, content, message):
    (tmp_path / "a").write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_peaks(tmp_path / "a")


def test_a_signal_that_is_no_number_is_counted(tmp_path):
    with messages.recorded() as record:
        peaks = read_peaks(write_lines(tmp_path / "a", [("c", 1, 9, "p", s) for s in (2, "high", "1,234.5")]))
    assert peaks.signal.tolist() == [2, 2, 1234.5]
    assert "line 2: 1 peaks have no number" in record.warnings[0]


def test_strays_are_clipped_and_counted(tmp_path):
    rows = [("1", -5, 50), ("1", 54_300, 54_400), ("1", 60_000, 60_100), ("other", 1, 9)]
    with messages.recorded() as record:
        assert read_peaks(write_lines(tmp_path / "a", rows), genome(chr1=54_321)).names == [
            "chr1:0-50",
            "chr1:54300-54321",
        ]
    said = " ".join(record.notes + record.warnings)
    assert "clipped 2 peaks" in said and "left out 1 of 4" in said and "1 peak on chromosomes" in said


def test_another_assembly_stops_and_a_cut_genome_goes_on(tmp_path):
    path = write_lines(tmp_path / "a", [("chr1", at, at + 200) for at in range(0, 1_000_000, 1000)])
    with pytest.raises(InputError, match=r"chr1 reaches 999,200 bp here but has 976,543 bp.*partial_genome"):
        read_peaks(path, genome(chr1=976_543))
    assert len(read_peaks(path, genome(chr1=976_543, partial=True))) == 977
    assert len(read_peaks(path, genome(chr1=900_000))) == 900
    assert len(read_peaks(path, genome(chr1=123_456))) == 124


def test_one_peak_beyond_each_of_many_chromosomes_is_another_assembly(tmp_path):
    path = write_lines(tmp_path / "a", [(name, at, at + 9) for name in "abcde" for at in (5, 60_000)])
    with pytest.raises(InputError, match="assemblies differ"):
        read_peaks(path, genome(**dict.fromkeys("abcde", 54_321)))


def test_an_interval_list_declares_its_assembly(tmp_path):
    with pytest.raises(InputError, match="54,321 bp here but 55,555 bp"):
        read_peaks(save(tmp_path / "a", DIALECTS["interval list"][0]), genome(chr1=55_555, chr2=20_000))


@pytest.mark.parametrize("width", [1, 10_000])
def test_twenty_summits_or_wide_peaks_run_with_a_warning(tmp_path, width):
    bases = np.random.default_rng(1).choice(list("ACGT"), 460_000)
    sites = range(10_000, 450_000, 22_000)
    for site in sites:
        bases[site : site + 12] = list("TGACGTCATCGA")
    peaks = write_lines(tmp_path / "a", [("c", at - width // 2, at - width // 2 + width) for at in [*sites, sites[0]]])
    fasta = save(tmp_path / "g", f">c\n{''.join(bases)}\n")
    with messages.recorded() as record:
        find_motifs(peaks, tmp_path / "out", genome=fasta, report=False, threads=1)
    assert any("Only 20 sequences" in warning for warning in record.warnings)
    rows = [line.split("\t") for line in (tmp_path / "out/sites.bed").read_text().splitlines()]
    starts = [int(row[1]) for row in rows if row[3] == rows[0][3]]
    assert [sum(abs(start - site) < 8 for start in starts) for site in sites] == [1] * 20


def test_peaks_given_as_reads(tmp_path):
    with pytest.raises(InputError, match="narrowPeak file, not reads"):
        check_reads(save(tmp_path / "a", NARROWPEAK), None)


@pytest.mark.parametrize("form", ["byte-order mark", "UTF-16", "CR", "no final newline", "xz", "quotes and blanks"])
def test_bed_reads_in_saved_forms(tmp_path, form):
    file = ReadFile.open(save(tmp_path / "a", "chr1\t10\t46\tr\t0\t+\nchr2\t50\t86\tr\t0\t-\n", form))
    rows = [row for block in file.blocks() for row in zip(*block[:4])]
    assert (rows, file.names) == ([(0, 10, 46, 0), (1, 50, 86, 16)], ["chr1", "chr2"])
