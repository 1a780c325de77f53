"""The sample sheets of nf-core's pipelines."""

from pathlib import Path

import pytest

from chipmotif import messages
from chipmotif.errors import InputError
from chipmotif.project.config.reading import Config
from chipmotif.project.plan.planning import make_plan

CHIPSEQ = "sample,fastq_1,fastq_2,replicate,antibody,control,control_replicate"
CUTANDRUN = "group,replicate,fastq_1,fastq_2,control"


@pytest.fixture(autouse=True)
def in_tmp_path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ["genome.fa", *"abcdefgh"]:
        Path(name).touch()


def planned(*lines, **config):
    """Each experiment's replicates and controls as their files, and all that was said."""
    Path("sheet.csv").write_text("\n".join(lines), encoding="utf-8")
    with messages.recorded() as record:
        plan = make_plan(Config({"genome": "genome.fa", "samples": "sheet.csv", **config}, None))

    def libraries(stems):
        return " ".join(
            "".join(plan.samples[stem].reads) + "".join(plan.samples[stem].reads2).upper() for stem in stems
        )

    design = {one.name: (libraries(one.replicates), libraries(one.controls)) for one in plan.experiments.values()}
    return design, " ".join(plan.notes + record.warnings + plan.warnings)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (  # chipseq 2.1, with mates and two lanes, and a control replicate that is not used
            [CHIPSEQ, "IP,a,b,1,GAF,IN,2", "IP,c,d,1,GAF,IN,2", "IP,e,,2,GAF,IN,2", "IN,f,,1,,,", "IN,g,,2,,,"],
            {"GAF": ("acBD e", "g")},
        ),
        (  # two columns renamed by hand
            [CHIPSEQ.replace("fastq_1", "reads").replace("antibody", "factor"), "IP,a,b,1,GAF,,", "IP,c,d,2,GAF,,"],
            {"GAF": ("aB cD", "")},
        ),
        (
            [CHIPSEQ, "WT_MAX_IP,a,,1,MAX,IN,1", "KO_MAX_IP,b,,1,MAX,IN,1", "IN,c,,1,,,"],
            {"MAX_WT": ("a", "c"), "MAX_KO": ("b", "c")},
        ),
        (
            [
                CHIPSEQ,
                "x,a,,\uff11,MAX,mock,1.0",
                "x,b,,1,MAX,mock,01",
                "mock,c,,1,IgG,,",
                "spare,d,,1,rabbit IgG,NA,NA",
            ],
            {"MAX": ("ab", "c")},
        ),
        (  # two clones, whose names look like replicates
            [CHIPSEQ, "c_R1,a,,rep1,S,,", "c_R1,b,,rep2,S,,", "c_R2,c,,1,S,,", "c_R2,d,,2,S,,"],
            {"S_c_R1": ("a b", ""), "S_c_R2": ("c d", "")},
        ),
        ([CHIPSEQ, "x,a,,1,caf\u00e9,,", "y,b,,1,cafe\u0301,,"], {"caf\u00e9_x": ("a", ""), "caf\u00e9_y": ("b", "")}),
        (  # chipseq 2.0
            [
                "sample,fastq_1,fastq_2,antibody,control",
                "T0_REP1,a,,S,IN_REP1",
                "T0_REP2,b,,S,IN_REP1",
                "T15_REP1,c,,S,IN_REP1",
                "IN_REP1,d,,,",
            ],
            {"S_T0": ("a b", "d"), "S_T15": ("c", "d")},
        ),
        (  # chipseq 1.x
            [
                "group,replicate,fastq_1,fastq_2,antibody,control",
                "IP,1,a,,S,IN",
                "IP,2,b,,S,IN",
                "IN,1,c,,,",
                "IN,2,d,,,",
            ],
            {"S": ("a b", "c d")},
        ),
        (  # atacseq, where a sample may be called CONTROL without being one
            ["sample,fastq_1,fastq_2,replicate", "CONTROL,a,b,1", "CONTROL,c,d,2", "TREATED,e,,1"],
            {"CONTROL": ("aB cD", ""), "TREATED": ("e", "")},
        ),
        (
            ["sample,fastq_1,fastq_2,replicate,control,control_replicate", "CONTROL,a,,1,,", "TREATED,b,,1,CONTROL,1"],
            {"TREATED": ("b", "a")},
        ),
        (
            [CUTANDRUN, "CTCF,1,a,b,igg_ctrl", "CTCF,2,c,d,igg_ctrl", "igg_ctrl,1,e,f,", "MAX,1,g,h,"],
            {"CTCF": ("aB cD", "eF"), "MAX": ("gH", "")},
        ),
        (  # cutandrun 1.x
            ["group,replicate,control_group,fastq_1,fastq_2", "CTCF,1,1,a,", "MAX,1,2,b,", "igg,1,1,c,", "igg,2,2,d,"],
            {"CTCF": ("a", "c"), "MAX": ("b", "d")},
        ),
    ],
)
def test_each_pipelines_sheet(lines, expected):
    assert planned(*lines)[0] == expected


def test_a_cutandrun_sheet_asks_for_its_assay():
    lines = [CUTANDRUN, "CTCF,1,a,b,", "IgG,1,c,d,"]
    design, said = planned(*lines)
    assert design == {"CTCF": ("aB", "")} and "`assay: cutandrun`" in said and "'IgG_REP1' has no factor" in said
    assert "assay" not in planned(*lines, assay="cutandtag")[1]
    assert "assay" not in planned(CHIPSEQ, "IP,a,,1,GAF,,")[1]


def test_a_mistyped_antibody_gets_a_warning():
    assert "line 3: the rows of 'IP' have the antibodies" in planned(CHIPSEQ, "IP,a,,1,GAF,,", "IP,b,,2,GAF.,,")[1]
    assert "two experiments" in planned("sample,factor,reads", "x,SP1,a", "y,SP\uff11,b")[1]


def test_ignored_columns_are_named():
    assert "ignored: 'lane', 'who'." in planned(CHIPSEQ + ",lane,who", "IP,a,,1,GAF,,,7,me")[1]


def test_our_own_sheet_keeps_its_meaning_beside_such_columns():
    header = "sample,factor,reads,replicate,group,antibody,fastq_1,fastq_2"
    design, said = planned(header, "x,GAF,a,1,wt,ab1,e,f", "x,GAF,b,2,wt,ab1,e,f", "y,GAF,c,1,ko,ab2,e,f")
    assert design == {"GAF": ("ab c", "")}
    assert "ignored: 'replicate', 'group', 'antibody', 'fastq_1', 'fastq_2'" in said and "count as one library" in said


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ([CHIPSEQ, "IP,a,,1,GAF,IN,3", "IN,b,,1,,,"], "line 2: The control 'IN' has no replicate 3"),
        ([CHIPSEQ, "IP,a,,1,GAF,INPT,1", "INPUT,b,,1,,,"], "line 2: The control 'INPT' names no row"),
        ([CHIPSEQ.replace("antibody", "antibdy"), "IP,a,,1,GAF,,"], "Did you mean 'antibody'"),
        ([CUTANDRUN.replace("replicate", "replicat"), "IP,1,a,,"], "Did you mean 'replicate'"),
    ],
)
def test_mistakes(lines, message):
    with pytest.raises(InputError, match=message):
        planned(*lines)
