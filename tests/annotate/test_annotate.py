import numpy as np
import openpyxl
import pytest
from projects import chipmotif, read_tsv, write_project

from chipmotif import InputError, Motif, annotate_peaks
from chipmotif.model.motif import reverse_word, word_matrix

A, B = "AGATAAGC", "CCACACCT"
NAMES = ["SEPT2", "MARCH1", "1e5", "=x", "<b>&", "007"]
MOTIFS = [Motif(name, 0.92 * word_matrix(word) + 0.02) for name, word in (("a", A), ("<i>b", B))]
COUNT = 120


@pytest.fixture
def folder(tmp_path):
    """Peak i covers 1000 i + 100 to 300, and holds A, a gap of 5 and B, on the minus strand if i is odd."""
    rng = np.random.default_rng(1)
    bases = rng.choice(list("ACGT"), 1000 * COUNT)
    for i in range(COUNT):
        pair = A + "".join(rng.choice(list("ACGT"), 5)) + B
        at = 1000 * i + 150 + i % 60
        bases[at : at + 21] = list(reverse_word(pair) if i % 2 else pair)
    (tmp_path / "genome.fa").write_text(f">chr1\n{''.join(bases)}\n")
    rows = [f"1\t{1000 * i + 100}\t{1000 * i + 300}\tp{i}\t0\t.\t{i + 1}\t-1\t-1\t90\n" for i in range(COUNT)][::-1]
    rows.insert(1, "2\t100\t300\tabsent\t0\t.\t1\t-1\t-1\t90\n")
    rows.insert(3, "1\t500000\t500200\tbeyond\t0\t.\t1\t-1\t-1\t90\n")
    (tmp_path / "peaks.narrowPeak").write_text("".join(rows))
    genes = [("chr1", 1000 * i + 201, name) for i, name in enumerate(NAMES)] + [("chr2", 5001, "far")]
    exon = '{0}\tx\texon\t{1}\t{1}\t.\t+\t.\tgene_id "{2}"; transcript_id "t{2}";\n'
    (tmp_path / "genes.gtf").write_text("".join(exon.format(*gene) for gene in genes))
    return tmp_path


def run(folder, output="out", **more):
    inputs = {"genome": folder / "genome.fa", "genes": folder / "genes.gtf", "report": False}
    return annotate_peaks(MOTIFS, folder / "peaks.narrowPeak", folder / output, **inputs | more)


def test_every_peak_keeps_its_row_and_gets_its_sites(folder):
    rows = read_tsv(run(folder, report=True))
    given = [line.split("\t") for line in (folder / "peaks.narrowPeak").read_text().splitlines()]
    assert [[row[key] for key in ("chrom", "start", "end", "name")] for row in rows] == [row[:4] for row in given]
    by_name = {row["name"]: row for row in rows}
    for i in range(COUNT):
        row, start = by_name[f"p{i}"], 1000 * i + 150 + i % 60 + 13 * (i % 2)
        assert (row["a_site"], int(row["a_start"]), row["a_strand"]) == (A, start, "+-"[i % 2])
        assert int(row["a_distance"]) == start + 4 - int(row["summit"])
        assert float(row["a_score"]) == pytest.approx(8 * np.log2(0.94 * 4), abs=0.3)
    assert [by_name["absent"][key] for key in ("a_site", "gene", "tss_distance")] == ["NA", "far", "-4810"]
    assert by_name["beyond"]["a_score"] == "NA"
    [spacing] = read_tsv(folder / "out/spacing.tsv")
    assert [spacing[key] for key in ("first", "second", "orientation", "gap")] == ["a", "<i>b", "same", "5"]
    page = (folder / "out/report.html").read_text()
    assert "&lt;i&gt;b (CCACACCT) lies 5 bp downstream of a (AGATAAGC), on the same strand" in page
    assert {path.stem for path in (folder / "out/figures").glob("*.pdf")} == {"features", "spacing"}


def test_names_stay_text_in_a_spreadsheet(folder):
    rows = read_tsv(run(folder))
    assert [row["gene"] for row in rows[::-1][:6]] == [name.replace("=", "'=") for name in NAMES]
    header, *cells = openpyxl.load_workbook(folder / "out/peaks.xlsx").active.iter_rows()
    header = [cell.value for cell in header]
    assert header == list(rows[0])
    genes = [row[header.index("gene")] for row in cells[::-1][:6]]
    assert [(cell.value, cell.data_type) for cell in genes] == [(name, "s") for name in NAMES]
    scores = [row[header.index("a_score")].value for row in cells]
    assert scores == [None if row["a_score"] == "NA" else float(row["a_score"]) for row in rows]


def test_threads_and_batches_change_no_byte(folder, monkeypatch):
    run(folder, "one", threads=1)
    monkeypatch.setattr("chipmotif.annotate.peak_table._CELLS_PER_BATCH", 1)
    run(folder, "two", threads=2)
    one, two = ({path.name: path.read_bytes() for path in (folder / name).glob("*.[tj]s*")} for name in ("one", "two"))
    assert one == two and len(one) == 4


def test_a_damaged_gtf_leaves_nothing(folder):
    (folder / "genes.gtf").write_text("chr1\tx\texon\n")
    with pytest.raises(InputError, match="line 1"):
        run(folder)
    assert not (folder / "out").exists()


def test_the_workflow_checks_the_genes_first_and_then_annotates(folder):
    rows = [{"sample": "s", "factor": "F", "peaks": "peaks.narrowPeak"}]
    (folder / "bad.gtf").write_text("chr1\tx\texon\n")
    write_project(folder, rows, genome="genome.fa", genes="bad.gtf")
    assert "bad.gtf, line 1" in chipmotif("run", "--cores", "1", cwd=folder, ok=False).said
    assert not (folder / "results").exists()
    write_project(folder, rows, genome="genome.fa", genes="genes.gtf", figures=True)
    chipmotif("run", "--cores", "1", cwd=folder)
    peaks = read_tsv(folder / "results/annotation/F/peaks.tsv")
    assert len(peaks) == COUNT + 2  # as with the command, the peaks that the genome lacks keep their rows
    assert {row["gene"] for row in peaks if row["tss_distance"] == "-10"} >= {"SEPT2", "MARCH1"}
    assert any(column.endswith("_score") for column in peaks[0])
    assert 'href="annotation/F/peaks.xlsx"' in (folder / "results/report.html").read_text()
    assert (folder / "results/figures/experiments/F/features.pdf").exists()


def test_a_peak_without_a_signal_gets_none(folder, tmp_path):
    signals = ["5.5", "NA", "2.5", "9.5", "."]
    rows = [f"chr1\t{1000 * i}\t{1000 * i + 200}\tp{i}\t0\t.\t{one}\t-1\t-1\t100\n" for i, one in enumerate(signals, 1)]
    (tmp_path / "peaks").write_text("".join(rows))
    table = annotate_peaks(
        [], tmp_path / "peaks", tmp_path / "out", genome=folder / "genome.fa", genes=folder / "genes.gtf", report=False
    )
    assert [row["signal"] for row in read_tsv(table)] == ["5.5", "NA", "2.5", "9.5", "NA"]
