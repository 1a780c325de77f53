"""Repeated FASTA records, the column of identifiers, and numbers in full-width digits."""

from pathlib import Path

import numpy as np
import pytest

from chipmotif import messages, settings
from chipmotif.discovery.search import SearchSettings
from chipmotif.errors import InputError
from chipmotif.evidence.measurements import Measurements, evidence_for
from chipmotif.formats import tables
from chipmotif.formats.peaks.peak_files import read_peaks
from chipmotif.model.sequences import decode
from chipmotif.project.config.reading import Config
from chipmotif.project.plan.planning import make_plan
from chipmotif.search_input.copies import read_distinct
from chipmotif.search_input.sources import Sources, read_input

A, B, C = (decode(codes) for codes in np.random.default_rng(1).integers(0, 4, (3, 40)))


@pytest.fixture(autouse=True)
def in_tmp_path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(name, text):
    Path(name).write_text(text, encoding="utf-8")
    return name


def fasta(name, *records):
    return saved(name, "".join(f">{header}\n{bases}\n" for header, bases in records))


def wide(text):
    return "".join("\u3000" if c == " " else c if c in "\t\n" else chr(ord(c) + 0xFEE0) for c in text)


def searched(sources):
    return read_input(sources, None, SearchSettings.of("auto", {}, 1).preparation, 1)


def test_copies_of_a_peak_keep_its_place_and_its_highest_score():
    with messages.recorded() as record:
        data = searched(Sources(fasta("in", ("c:0-40 2", A), ("c:0-40 9", A.lower()), ("c:50-90 3", B))))
    assert data.locations.starts.tolist() == [0, 50] and data.locations.names == ["c:0-40", "c:50-90"]
    assert read_distinct("in").scores.tolist() == [9, 3]
    assert "left out 1 repeated record" in record.notes[0] and not record.warnings


def test_replicate_probes_get_their_mean_and_short_words_stay():
    records = [("p1 1", A), ("p2 5", A), ("p3", A), ("p1 7", B), ("w1", "ACGTAC"), ("w2", "ACGTAC"), ("w2", "ACGTAC")]
    distinct = read_distinct(fasta("in", *records))
    assert distinct.sequences.names == ["p1", "p1.2", "w1", "w2"] and distinct.scores[:2].tolist() == [3, 7]


def test_evidence_and_orthologs_of_a_copy_go_to_the_record_that_is_kept():
    probes = fasta("in", ("a", A), ("a2", A), ("b", B), ("b2", B), ("c", C))
    evidence = saved("table", "a\t1\na2\t3\nb2\t8\nc\t0\n")
    orthologs = fasta("mouse", ("a", C), ("a2", C), ("b2", C))
    data = searched(Sources(probes, evidence=evidence, orthologs=(orthologs,)))
    assert (data.sequences.names, data.strength.tolist()) == (["a", "b", "c"], [2, 8, 0])
    assert data.orthologs.owners.tolist() == [0, 1]


def test_copies_in_a_background_count_once():
    data = searched(Sources(fasta("in", ("a", A)), background=fasta("other", ("b", B), ("b", B), ("c", C))))
    assert data.sequences.names == ["a", "b", "c"]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("score,probe\n5,a\n2,b\n7,c", "abc"),
        ("5\ta\n2\tb\n7\tc", "abc"),
        ("score,probe\nNA,x\nNA,y\n5.0,a\n2.0,b\n7.0,c", "abc"),
        ("symbol,probe,score\nMYC,a,5\nMAX,b,2\nJUN,c,7", "abc"),
        ("symbol,score,probe\nMYC,5,a\nMAX,2,b\nJUN,7,c", "abc"),
        ("rank,probe,score\n1,c,7\n2,a,5\n3,b,2", "abc"),
        ("count,entrez\n5,11\n2,12\n7,13", ["11", "12", "13"]),
        ("score,id\n5,1\n2,2\n7,3", "123"),
        ("probe,score\n1,5\n2,2\n3,7", "123"),
        (f"probe\tscore\na\t{wide(' +5.0')}\nb\t{wide('20e-1')}\nc\t{wide('7')}\nd\t{wide('NA')}", "abc"),
        (f"a{wide(' 5')}\nb{wide(' 2')}\nc{wide(' 7')}", "abc"),
    ],
)
def test_identifiers_in_any_column(text, names):
    assert evidence_for([list(names)], Measurements(saved("table", text), None, "score")).tolist() == [5, 2, 7]


def test_a_mistyped_first_value_is_no_header():
    with pytest.raises(InputError, match="line 2: 'about 5' in column 'score' is not a number"):
        evidence_for([list("abc")], Measurements(saved("table", "score,probe\nabout 5,a\n2,b\n7,c"), None, "score"))


def test_the_plan_tells_numeric_identifiers_from_counts():
    table = saved("table", "first,entrez,second\n5,11,1\n2,12,3\n")
    config = {"sequences": fasta("in", ("11", A), ("12", B)), "evidence": {"table": table}}
    assert list(make_plan(Config(config, None)).experiments) == ["first", "second"]


def test_full_width_numbers():
    typed = [wide("-1.5"), wide("1,500"), wide("1e-3"), "\u30fc\uff12\u3002\uff15", "10\u00b2"]
    assert [tables.number(text) for text in typed] == [-1.5, 1500, 0.001, -2.5, None]
    assert settings.as_number(wide("0.05")) == 0.05
    peaks = read_peaks(saved("peaks", f"chr1\t{wide('1,000')}\t{wide('1200')}\tp\t{wide('2.5')}\nchr1\t5\t9\tq\t1\n"))
    assert (peaks.starts[0], peaks.ends[0], peaks.signal[0]) == (1000, 1200, 2.5)
    saved("config.yaml", f"genome: a\u3000\uff11.fa\nseed{wide(':7')}\npeaks:\n\u3000q_value:{wide(' 0.01')}\n")
    assert Config.of_workflow({}, []).given == {"genome": "a\u3000\uff11.fa", "seed": 7, "peaks": {"q_value": 0.01}}
