"""The same 40 peaks, as other tools write them."""

import json

import numpy as np
import pybigtools
import pytest

from chipmotif import messages
from chipmotif.cli.main import main
from chipmotif.errors import InputError
from chipmotif.formats.peaks.peak_files import PeakColumns, load_peaks, read_peaks
from chipmotif.project.config.sheet import read_sheet


def made_peaks():
    rng = np.random.default_rng(3)
    for i in range(40):
        start, width = 200_000 + 9000 * i, int(rng.integers(200, 600))
        offset, fold = int(width * rng.uniform(0.3, 0.7)), round(rng.uniform(2, 30), 2)
        at, end = start + offset, start + width
        yield {
            "i": i + 1, "s": start, "s1": start + 1, "e": end, "w": width, "o": offset, "at": at, "at1": at + 1,
            "f": fold, "loss": -fold, "half": fold / 2, "p": 10**-fold, "n": int(rng.integers(30, 90)),
            "m": int(rng.integers(5, 60)), "k": int(rng.integers(1, 5)), "b": i % 2, "x": round(rng.uniform(2, 9), 3),
            "near": start - int(rng.integers(900)), "bin": 585 + (start >> 17), "lo": at - 9, "hi": at + 10,
        }  # fmt: skip


PEAKS = list(made_peaks())
BED3, BED6 = "chr1 {s} {e}", "chr1 {s} {e} p{i} {n} ."
NARROW, RANGES = BED6 + " {f} {x} {x} {o}", "chr1 {s1} {e} {w} *"
GRANGES = "seqnames start end width strand"
# The header, a row, the value that ranks the peaks, and whether the summit is known.
LAYOUTS = {
    "ReMap": ("", "chr1 {s} {e} a.b {f} . {at} {at1} 28,112,196", "f", True),
    "ChIP-Atlas": ("track name=x", BED3 + " ID=SRX1;Name=A%20(@%20B); {n} . {s} {e} 0,61,255", "n", False),
    "SEACR": ("", BED3 + " {x} {f} chr1:{lo}-{hi}", "f", True),
    "SICER": ("", BED3 + " {n} {m} {p} {f} {p}", "f", False),
    "SICER's scores": ("", BED3 + " {f}", "f", False),
    "epic2": (
        "#Chromosome Start End PValue Score Strand ChIPCount InputCount FDR log2FoldChange",
        BED3 + " {p} 1000.0 . {n} {m} {p} {f}", "f", False,
    ),
    "epic2, no header": ("", BED3 + " {p} 1000.0 . {n} {m} {p} {f}", "f", False),
    "epic2, no control": ("#Chromosome Start End ChIPCount Score Strand", BED3 + " {n} {f} .", "f", False),
    "IDR of three": ("", NARROW + " {x} {x}" + " {s} {e} {x} {o}" * 3, "f", True),
    "IDR by p-value": ("", BED6 + " -1 {f} -1 {o} {x} {x}" + " {s} {e} {x} {o}" * 2, "f", True),
    "IDR of broadPeak": ("", BED6 + " {f} -1 -1 5.00 5.00" + " {s} {e} {x}" * 2, "f", False),
    "IDR of BED": ("", BED6 + " {x} {x}" + " {s} {e} {x}" * 2, "n", False),
    "PePr": ("", BED6 + " {f} {p} {p}", "f", False),
    "raw p-values": ("", BED6 + " 0 {p} -1 {o}", "f", True),
    "p-values in BED": ("", BED3 + " p{i} {p}", "f", False),
    "gappedPeak": ("", BED6 + " 0 0 0 2 1,1 0,{o} {f} {x} {x}", "f", False),
    "BED12": ("", BED6 + " {s} {e} 0 1 {w}, 0,", "n", False),
    "narrowPeak, counted": ("", NARROW + " {k}", "f", True),
    "broadPeak, counted": ("", BED6 + " {f} {x} {x} {k}", "f", False),
    "BED6, counted": ("", BED6 + " {k}", "n", False),
    "BED6 and four samples": ("", BED6 + " {m} {n} {m} {m}", "n", False),
    "narrowPeak and BED5": ("", NARROW + " chr1 {near} {e} a {m}", "f", True),
    "BED3, closest": ("", BED3 + " chr1 {near} {e} gene {m} + {k}", None, False),
    "flags": ("", BED3 + " p{i} {k} {k} {b} 1 {b} {b}", "k", False),
    "a width": ("", BED3 + " p{i} {w}", None, False),
    "row numbers": ("", BED3 + " {i}", None, False),
    "a summit": ("", BED3 + " {at} {f}", "f", True),
    "collapsed": ("", BED3 + " a,b {x},{f}", None, False),
    "merged": ("", BED3 + " {s},{lo} {e},{e} a,b 9,9 .,. {half},{f} 3,3 2,2 1,9", "f", True),
    "nf-core": (
        "chr start end interval_id num_peaks num_samples a.fc b.fc a.start b.start a.summit b.summit",
        BED3 + " I{i} 2 1 NA {half};{f} NA {s};{lo} NA 1;9", "f", True,
    ),
    "merged SEACR": ("", BED3 + " {s},{s} {e},{e} 9,9 {half},{f} chr1:{s}-{lo},chr1:{lo}-{hi} a,b 2", "f", True),
    "numbers as names": ("", BED3 + " {i}{i} {f}", "f", False),
    "a column that numbers the peaks": ("chr start end peak score", BED3 + " {i} {f}", "f", False),
    "UCSC": ("", "{bin} " + NARROW, "f", True),
    "pandas": ("0 1 2 3 4 5 6 7 8 9", NARROW, "f", True),
    "MACS, no header": ("", "chr1 {s1} {e} {w} {at1} {n} {x} {f} {x} p{i}", "f", True),
    "HOMER": ("", "p{i} chr1 {s1} {e} {b}", None, False),
    "mergePeaks": ("#name chr start end strand Stat Parent_files", "M-{i} chr1 {s1} {e} + {f} a|b", "f", False),
    "SAF": ("GeneID Chr Start End Strand", "p{i} chr1 {s1} {e} .", None, False),
    "featureCounts": ("Geneid Chr Start End Strand Length a.bam", "p{i} chr1 {s1} {e} + {w} {n}", "n", False),
    "deepTools": ("#'chr' 'start' 'end' 'a.bam' 'b.bam'", BED3 + " {n} {m}", None, False),
    "DiffBind": ("Chr Start End Conc Fold p-value FDR", "chr1 {s1} {e} {x} {f} {p} {p}", "f", False),
    "DiffBind's losses": (GRANGES + " Conc Fold", RANGES + " {x} {loss}", "f", False),
    "ChIPseeker": (GRANGES + " V4 V5 V6 V7 V8 V9 V10 geneStart", RANGES + " . {n} . {f} -1 {x} {o} {near}", "f", True),
    "rtracklayer": (GRANGES + " score signalValue peak", RANGES + " {n} {f} {o}", "f", True),
    "csaw": (GRANGES + " num.tests PValue FDR best.pos", RANGES + " {k} {p} {p} {at1}", "f", True),
    "ArchR": ("seqnames idx start end Log2FC FDR", "chr1 {i} {s1} {e} {f} {p}", "f", False),
    "Signac": (GRANGES + " score fold_change relative_summit_position", RANGES + " {n} {f} {o}", "f", True),
    "FindMarkers": ("p_val avg_log2FC pct.1 pct.2 p_val_adj", "chr1-{s}-{e} 0.1 {f} 0.5 0.1 1", "f", False),
    "strings": ("", "chr1:{s}-{e}", None, False),
    "strings with commas": ("", "chr1:{s:,}-{e:,}", None, False),
    "strings with a header": ("peak", "chr1_{s}_{e}", None, False),
}  # fmt: skip


def written(folder, row, header=""):
    lines = [header] * bool(header) + [row.format(**peak) for peak in PEAKS]
    (folder / "peaks").write_text("".join(line.replace(" ", "\t") + "\n" for line in lines))
    return folder / "peaks"


def assert_peaks(peaks, score, has_summit):
    assert peaks.names == ["chr1:{s}-{e}".format(**peak) for peak in PEAKS]
    assert peaks.summits.tolist() == [peak["at"] if has_summit else (peak["s"] + peak["e"]) // 2 for peak in PEAKS]
    np.testing.assert_allclose(peaks.signal, [peak.get(score, np.nan) for peak in PEAKS])


@pytest.mark.parametrize("name", LAYOUTS)
def test_each_layout(tmp_path, name):
    header, row, *expected = LAYOUTS[name]
    with messages.recorded() as record:
        assert_peaks(load_peaks(written(tmp_path, row, header)).peaks, *expected)
    assert ("Score: none" in record.notes[0]) == (expected[0] is None)
    assert ("Summit: none" in record.notes[0]) != expected[1]


def test_gem_gives_single_bases(tmp_path):
    peaks = read_peaks(written(tmp_path, "1:{at1} {f} {x} {x}", "Position IP Control Fold"))
    assert peaks.summits.tolist() == [peak["at"] for peak in PEAKS]
    assert peaks.signal.tolist() == [peak["f"] for peak in PEAKS]


@pytest.mark.parametrize("row", [BED3 + " {n} {f} {o}", BED3 + " p{i} {n} {m} {o}"])
def test_ambiguity_stops_only_what_needs_a_score(tmp_path, row):
    path = written(tmp_path, row)
    with pytest.raises(InputError, match=r"line 1: The score could be .*column 5 or.*--score-column.*--summit-column"):
        load_peaks(path)
    assert_peaks(read_peaks(path), None, False)
    assert_peaks(load_peaks(path, None, PeakColumns("None")).peaks, None, False)


def test_columns_by_number_or_name(tmp_path):
    path = written(tmp_path, BED3 + " {n} {p} {o}", "chr start end reads my.p top")
    with messages.recorded() as record:
        assert_peaks(load_peaks(path).peaks, None, False)
    assert "column 4 (reads)" in record.warnings[0]
    assert_peaks(load_peaks(path, None, PeakColumns(4, "TOP")).peaks, "n", True)
    assert_peaks(load_peaks(path, None, PeakColumns("my.p", "6")).peaks, "f", True)
    assert_peaks(load_peaks(written(tmp_path, NARROW), None, PeakColumns(summit="none")).peaks, "f", False)


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        (PeakColumns(12), "no column '12'.*from 1 to 11"),
        (PeakColumns("signal"), "has no header"),
        (PeakColumns(4), "holds no numbers, such as 'p1'"),
        (PeakColumns(summit=3), "positions outside 40"),
        (PeakColumns(summit=11), "only 0 and 1"),
    ],
)
def test_a_wrong_choice(tmp_path, columns, message):
    with pytest.raises(InputError, match=message):
        load_peaks(written(tmp_path, NARROW + " {b}"), None, columns)


def test_the_sheet_chooses_for_each_file(tmp_path):
    (tmp_path / "s.csv").write_text("sample,factor,peaks,score_column,summit_column\na,A,x;y,5,\na,A,z,,none\n")
    assert read_sheet(tmp_path / "s.csv")[0]["a"].peak_columns == (("5", None), ("5", None), (None, "none"))


@pytest.mark.parametrize(
    ("row", "fields"),
    [(NARROW, ""), (LAYOUTS["ReMap"][1], ""), (BED3 + " p{i} {o} {f}", "chrom chromStart chromEnd name summit signal")],
)
def test_bigbed(tmp_path, row, fields):
    path, rows = tmp_path / "peaks.bb", [row.format(**peak).split(" ", 3) for peak in PEAKS]
    declared = "".join(f'string {name}; "a; b"\n' for name in fields.split())
    records = ((contig, int(start), int(end), rest.replace(" ", "\t")) for contig, start, end, rest in rows)
    extra = {"autosql": f'table t\n"Peaks"\n(\n{declared})'} if fields else {}
    pybigtools.open(str(path), "w").write({"chr1": 900_000}, records, **extra)
    assert_peaks(load_peaks(path).peaks, "f", True)
    path.write_bytes(path.read_bytes()[:-40])
    with pytest.raises(InputError, match="cut short"):
        load_peaks(path)


def test_rna_peaks_are_read_along_their_strand(tmp_path):
    word, antisense = "TACTAACGGA", "TCCGTTAGTA"
    bases, planted, lines = np.random.default_rng(1).choice(list("ACGT"), 200_000), set(), []
    for index, start in enumerate(range(2000, 190_000, 3000)):
        strand, at = "+-"[index % 2], start + 20 + index % 50
        bases[at : at + 10] = list(word if strand == "+" else antisense)
        planted.add((at, strand))
        lines.append(f"c\t{start}\t{start + 101}\t.\t0\t{strand}\n")
    lines.append("c\t2000\t2101\t.\t0\t-\n")  # the antisense of the first peak is another RNA
    peaks, genome, motif = (tmp_path / name for name in ("p.bed", "g.fa", "m.jaspar"))
    peaks.write_text("".join(lines))
    genome.write_text(f">c\n{''.join(bases)}\n")
    motif.write_text(">m\n" + "".join(f"{b} [{' '.join(str(20 * (b == w)) for w in word)}]\n" for b in "ACGT"))
    common = [str(peaks), "--genome", str(genome), "--rna", "--threads", "1", "-o"]

    def sites(folder):
        rows = [line.split("\t") for line in (tmp_path / folder / "sites.bed").read_text().splitlines()]
        return [(int(row[1]), row[5]) for row in rows if row[3] == rows[0][3]]

    assert not main(["scan", str(motif), *common, str(tmp_path / "scan"), "--p-value", "2e-6"])
    assert set(sites("scan")) == planted
    assert not main(["find", *common, str(tmp_path / "find"), "--max-motifs", "1"])
    assert all(any(abs(at - start) < 4 and strand == sign for start, sign in sites("find")) for at, strand in planted)
    assert "ACUAACGG" in (tmp_path / "find/motifs.tsv").read_text()
    notes = json.loads((tmp_path / "find/run.json").read_text())["notes"]
    assert "read as BED6. Score: none." in notes[0] and "32 of 64 peaks are read on the minus" in notes[1]
    assert "read as BED6" in (tmp_path / "find/report.html").read_text()
