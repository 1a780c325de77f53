"""What `init --from` makes of titles, antibodies and the archives' tables."""

import csv
import gzip
import time

import pytest
from studies import add_experiment, add_library, soft_sample

from chipmotif.drafting.design import draft_of
from chipmotif.drafting.gathering import libraries_of
from chipmotif.errors import InputError
from chipmotif.project.config.reading import Config, read_config
from chipmotif.project.config.sheet import read_sheet
from chipmotif.project.example.starter import write_draft
from chipmotif.project.plan.planning import make_plan
from chipmotif.remote import retries

PEAKS = {"file_format": "bed", "file_format_type": "narrowPeak", "output_type": "IDR thresholded peaks"}


@pytest.fixture(autouse=True)
def waits(monkeypatch):
    asked = []
    monkeypatch.setattr(retries.time, "sleep", asked.append)
    return asked


def drafted(*sources, options=None, genome="", peaks=False):
    return draft_of(libraries_of(list(map(str, sources)), options), genome, peaks, "the study")


def of_titles(folder, *samples):
    """Each sample is a title, with its characteristics after bars."""
    text = "".join(soft_sample(number, *one.split("|")) for number, one in enumerate(samples, 1))
    (folder / "study.soft").write_text(text, encoding="utf-8")
    return drafted(folder / "study.soft")


def design(draft):
    """The controls of each ChIP that is used. A question mark follows the name of one that is doubted."""
    chips = (row for row in draft.used if row.role == "chip")
    return {row.name + "?" * bool(row.doubts): " ".join(one.name for one in row.controls) for row in chips}


@pytest.mark.parametrize(
    ("samples", "expected"),
    [
        (
            ["Sox2 rep1", "Sox2 rep2", "Input rep2", "Input rep1"],
            {"Sox2_rep1": "input_rep1", "Sox2_rep2": "input_rep2"},
        ),
        (["GATA1_1", "GATA1_2", "IgG", "WCE"], {"GATA1_rep1": "input", "GATA1_rep2": "input"}),
        (
            ["dox+ #1|antibody: Abc1", "B dox- #1|antibody: anti-Klf4 (sc-1)", "input dox- #1", "input dox+ #1"],
            {"Abc1_rep1?": "input_doxplus_rep1", "Klf4_rep1": "input_doxminus_rep1"},
        ),
        (
            [
                "a|chip antibody: CTCF|tissue: gut",
                "b|chip antibody: input|tissue: eye",
                "c|chip antibody: IgG|tissue: gut",
            ],
            {"CTCF": "mock"},
        ),
        (["CTCF|tissue: gut", "input|tissue: eye"], {"CTCF?": "input"}),
        (["CTCF", "input red", "input blue"], {"CTCF?": "input_red input_blue"}),
        (["CTCF|antibody: CTCF", "other|antibody: none"], {"CTCF?": "input"}),
        (["CTCF|cell line: K562", "input|cell line: HeLa"], {"CTCF?": ""}),
        (["CTCF|antibody: CTCF", "IgG|antibody: IgG", "other"], {"CTCF": "mock"}),
        (["x|antibody: anti-HA-agarose|genotype: UAS-ABC2-HA", "input"], {"ABC2?": "input"}),
        (
            ["a rep1A|antibody: ABC155", "a rep2|antibody: anti-C-terminal ABC155"],
            {"ABC155_rep1A?": "", "ABC155_rep2?": ""},
        ),
        (["CTCF"], {"CTCF?": ""}),
        (["CTCF, low input|antibody: CTCF", "input"], {"CTCF": "input"}),
        (["mock infected|antibody: rabbit IgG anti-STAT1", "input"], {"STAT1": "input"}),
        (["Sox2 KO Nanog", "Sox2 KO input"], {"Nanog": "input"}),
        (["Sox2|antibody: Nanog", "input"], {"Nanog?": "input"}),
        (["Abc1-3xFLAG IP|antibody: anti-FLAG M2", "untagged|antibody: anti-FLAG M2"], {"Abc1": "mock"}),
        (["ES_Sox2", "ES_c-Myc", "ES_p300", "ES_GFP"], {"Sox2?": "mock", "c-Myc?": "mock", "p300?": "mock"}),
        (["CTCF day 1", "CTCF day 2", "input"], {"CTCF_1?": "input", "CTCF_2?": "input"}),
        (["CTCF rep1 (tech rep 1)", "CTCF rep1 (tech rep 2)", "input"], {"CTCF_rep1": "input"}),
        (["CTCF rep1", "CTCF merged", "H3K27ac", "DHS-seq", "input"], {"CTCF_rep1": "input"}),
    ],
)
def test_the_design_is_read_and_guesses_are_marked(tmp_path, samples, expected):
    assert design(of_titles(tmp_path, *samples)) == expected


def test_rows_that_are_left_out_are_comments_that_work_without_their_mark(tmp_path):
    of_titles(tmp_path, "CTCF gut", "input gut", "H3K4me3 eye", "input eye")
    write_draft(tmp_path, [str(tmp_path / "study.soft")], "", False, {})
    sheet = tmp_path / "samples.tsv"
    assert list(read_sheet(sheet)[0]) == ["CTCF", "input_gut"]
    assert "It is a histone mark" in sheet.read_text()
    sheet.write_text(sheet.read_text().replace("#H3", "H3").replace("#input", "input"))
    samples, problems = read_sheet(sheet)
    assert (samples["H3K4me3"].controls, samples["H3K4me3"].reads, problems) == (("input_eye",), ("SRX000003",), [])


def test_a_title_is_only_text(tmp_path):
    hostile = ['=cmd|x,@SUM(1);+1 "$(touch x)" `id`\t../../{sample} <b>\x1b[31m\u2028', "-2+3 CTCF/..", "#input'"]
    text = "".join(soft_sample(n, title, "antibody: ../CTCF;$x" * (n < 2)) for n, title in enumerate(hostile))
    (tmp_path / "study.soft").write_text(text, encoding="utf-8")
    said = write_draft(tmp_path, [str(tmp_path / "study.soft")], "", False, {})
    assert all(line.isprintable() for line in said)
    samples, problems = read_sheet(tmp_path / "samples.tsv")
    assert (len(samples), problems) == (3, [])
    assert all((one.name + one.factor + one.condition).replace("_", "").isalnum() for one in samples.values())
    lines = (tmp_path / "samples.tsv").read_text().splitlines()[2:]
    for separator in "\t,;":
        assert not [cell for row in csv.reader(lines, delimiter=separator) for cell in row if cell[:1] in [*"=+-@"]]


def test_a_run_selector_table_needs_no_network_and_joins_runs(archive, tmp_path):
    (tmp_path / "SraRunTable.txt").write_text(
        "Run,Assay Type,BioProject,Bytes,chip_antibody,Experiment,Organism,treatment\n"
        'SRR000001,ChIP-Seq,PRJNA1,10,"GR (lot 1\\, x)",SRX000001,Homo sapiens,dex; 1 h\n'
        'SRR000002,ChIP-Seq,PRJNA1,20,"GR (lot 1\\, x)",SRX000001,Homo sapiens,dex; 1 h\n'
        "SRR000003,ChIP-Seq,PRJNA1,5,input,SRX000002,Homo sapiens,dex; 1 h\n"
        "SRR000004,RNA-Seq,PRJNA1,5,,SRX000003,Homo sapiens,dex; 1 h\n"
    )
    draft = drafted(tmp_path / "SraRunTable.txt")
    assert (design(draft), draft.genome, archive.requests) == ({"GR": "input"}, "hg38", [])
    assert (draft.used[0].library.reads, draft.used[0].library.size) == (("SRR000001", "SRR000002"), 30)


def test_encodes_table_gives_reads_with_their_linked_controls_or_else_peaks(tmp_path):
    header = "File accession|File format|Output type|File assembly|Experiment accession|Assay|Biosample organism"
    rows = [
        f"{header}|Experiment target|Biological replicate(s)|Paired end|Controlled by",
        "ENCFF001AAA|fastq|reads||ENCSR001AAA|TF ChIP-seq|Homo sapiens|NKX2-1-human|1|1|/files/ENCFF009AAA/",
        "ENCFF002AAA|fastq|reads||ENCSR001AAA|TF ChIP-seq|Homo sapiens|NKX2-1-human|1|2|/files/ENCFF008AAA/",
        "ENCFF003AAA|bed narrowPeak|IDR thresholded peaks|GRCh38|ENCSR002AAA|TF ChIP-seq|Homo sapiens|MAX-human|1||",
        "ENCFF004AAA|bed narrowPeak|IDR thresholded peaks|GRCh38|ENCSR002AAA|TF ChIP-seq|Homo sapiens|MAX-human|1, 2||",
    ]
    (tmp_path / "metadata.tsv").write_text("\n".join(rows).replace("|", "\t"))
    write_draft(tmp_path, [str(tmp_path / "metadata.tsv")], "", False, {})
    samples, _ = read_sheet(tmp_path / "samples.tsv")
    assert {name: (*one.reads, *one.peaks, *one.controls) for name, one in samples.items()} == {
        "NKX2-1_rep1": ("ENCFF001AAA", "input"),
        "MAX": ("ENCFF004AAA",),
        "input": ("ENCFF009AAA",),
    }


def test_a_study_at_ena_takes_its_antibodies_from_geo_and_counts_once(archive, waits):
    add_library(archive, 1, "first", "antibody: CTCF", runs=[b"a", b"b"])
    add_library(archive, 2, "second", "antibody: input")
    add_library(archive, 3, "third", "antibody: MAX", runs=[])
    for run in archive.runs.values():
        run["study_alias"] = "GSE1"
    for sources in (["PRJNA1"], ["gse1", "PRJNA1", "GSM1"], ["SRR000010", "SRR000011", "SRX000002"]):
        draft = drafted(*sources, options=archive.options)
        assert (design(draft), draft.used[0].library.reads) == ({"CTCF": "input"}, ("SRR000010", "SRR000011"))
    assert waits, "requests in quick succession keep to the services' rates"


def test_requests_are_spaced(waits, monkeypatch):
    monkeypatch.setattr(time, "monotonic", lambda: 100.0)
    for _ in range(2):
        retries.keep_pace("a service", 4)
    assert waits == [0.25]


def test_an_assembly_chooses_among_organisms(archive):
    add_library(archive, 1, "CTCF")
    add_library(archive, 2, "MAX", organism="Homo sapiens")
    add_library(archive, 3, "input", organism="Homo sapiens")
    with pytest.raises(InputError, match=r"2 organisms.*--genome"):
        drafted("GSE1", options=archive.options)
    with pytest.raises(InputError, match="dm6 is a genome of Drosophila"):
        drafted("GSE1", options=archive.options, genome="dm6")
    assert design(drafted("GSE1", options=archive.options, genome="mm9")) == {"CTCF?": ""}


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("GSE2", "GEO keeps this record private"),
        ("GSE3", "GEO has withdrawn this record"),
        ("GSE4", "GEO has no record of this name"),
        ("GSE5", "not in GEO's format"),
        ("GSE1", "There is no ChIP-seq here, only 'RNA-Seq'"),
        ("PRJNA2", "ENA knows no public runs"),
        ("ENCSR000AAA", "ENCODE has no experiment of this name"),
        ("ENCSR000AAB", "ENCODE marks this experiment as revoked"),
        ("ENCSR000AAC", "ENCODE denies access"),
        ("ENCSR000AAD", "failed 3 times: the server answers HTTP 503"),
        ("GES11431", "neither a file nor an accession"),
        (__file__, "lists no runs"),
    ],
)
def test_a_source_that_cannot_serve_gets_one_message_and_no_project(archive, tmp_path, source, message):
    add_library(archive, 1, "liver", strategy="RNA-Seq")
    archive.soft["GSE2"] = '<html>Accession "GSE2" is currently private and is scheduled to be released on</html>'
    archive.soft["GSE3"] = '<html>Accession "GSE3" was deleted by the GEO staff on</html>'
    archive.soft["GSE5"] = "<html>Log in</html>"
    add_experiment(archive, "ENCSR000AAB", {}, "CTCF", status="revoked")
    archive.faults |= {"/experiments/ENCSR000AAC/": [403], "/experiments/ENCSR000AAD/": [503] * 3}
    with pytest.raises(InputError, match=message):
        write_draft(tmp_path / "new", [source], "", False, archive.settings())
    assert not (tmp_path / "new").exists()


def test_encodes_peaks_are_offered_and_only_released_ones_are_taken(archive, tmp_path):
    files = {
        "ENCFF001AAA": (b"reads", {}),
        "ENCFF002AAA": (b"old", {**PEAKS, "assembly": "mm10", "preferred_default": True, "status": "archived"}),
        "ENCFF003AAA": (b"new", {**PEAKS, "assembly": "mm10"}),
    }
    add_experiment(archive, "ENCSR001AAA", files, "CTCF")
    assert "--peaks" in write_draft(tmp_path / "reads", ["ENCSR001AAA"], "", False, archive.settings())[-1]
    write_draft(tmp_path, ["ENCSR001AAA"], "", True, archive.settings())
    assert [one.peaks for one in read_sheet(tmp_path / "samples.tsv")[0].values()] == [("ENCFF003AAA",)]
    with pytest.raises(InputError, match="no peaks of it on mm9"):
        drafted("ENCSR001AAA", options=archive.options, genome="mm9", peaks=True)


def test_a_run_warns_of_doubted_rows(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    of_titles(tmp_path, "CTCF")
    write_draft(".", ["study.soft"], "", False, {})
    assert "the rows of 'CTCF' are guesses" in make_plan(Config(read_config("config.yaml"), None)).warnings[0]


def test_real_titles_agree_with_their_authors_labels(data):
    folder = data / "services"
    with gzip.open(folder / "studies/PRJNA471802_named.tsv.gz", "rt") as file:
        labels = {row["run_accession"]: row["custom_name"] for row in csv.DictReader(file, delimiter="\t")}
    draft = drafted(folder / "ena/filereport_PRJNA471802.tsv.gz", genome="sacCer3")
    chips = [row for row in draft.used if row.role == "chip" and row.library.accession in labels]
    assert [row.factor for row in chips] == ["Brn1"] * 8
    for row in chips:
        label = labels[row.library.accession]
        assert [labels[one.library.accession] for one in row.controls] == [label.replace("IP_", "in_")]


def test_a_real_experiment_of_encode(archive, data):
    record = gzip.decompress((data / "services/encode/ENCSR644VYX.json.gz").read_bytes())
    archive.add("/experiments/ENCSR644VYX/", record)
    add_experiment(archive, "ENCSR513BAE", {"ENCFF001AAA": (b"reads", {})})
    draft = drafted("ENCSR644VYX", options=archive.options)
    assert (design(draft), draft.genome) == ({"CTCF_rep1": "input_rep1", "CTCF_rep2": "input_rep1"}, "mm10")
    assert [len(row.library.reads) for row in draft.used] == [8, 8, 1]
    peaks = drafted("ENCSR644VYX", options=archive.options, peaks=True).used
    assert [row.peaks.accession for row in peaks] == ["ENCFF099QNE"]
