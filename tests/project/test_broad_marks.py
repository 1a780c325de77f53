"""The plan warns of histone marks whose domains the peak caller cannot call."""

import pytest
import simulated_reads as sim
from projects import write_project

from chipmotif.project.config.reading import Config
from chipmotif.project.plan.broad_marks import is_broad
from chipmotif.project.plan.planning import make_plan

BROAD = """H3K27me3 h3k27me3 H3K27Me3 H3K27ME3 H3K27m3 H3_K27_me3 H3K27-me3 K27me3 anti-H3K27me3 aH3K27me3
H3K27me3_rep1 H3.3K27me3 H3K9me3 H3K9me2 H3K9me2/3 H3K36me3 H3K36me2 H3K79me2 H4K20me1 H4K20me3 H3K4me1 H2AK119ub
H2AK119Ub1 H2Aub uH2A H2BK120ub gH2AX γH2A.X gamma-H2AX macroH2A1 H3K27trimethyl trimethyl-H3K27 H3K27me3-human"""
NARROW = """H3K4me3 H3K4me2 H3K27ac H3K9ac H3K9K14ac H4K16ac H2A.Z H2AFZ H3K27M H3.3K27M H3K36M CTCF EZH2 KDM6A MEF2C
MECP2 MEIS1 ME3 K562 HNF4A HES1 H3 UBTF HUB1 YY1 CDK9 CDK9_mES CTCF_K9_mESC POLR2A"""


def test_the_usual_spellings_of_broad_marks_are_known_and_nothing_else():
    assert [name for name in [*BROAD.split(), "Histone H3 (tri methyl K27)"] if not is_broad(name)] == []
    assert [name for name in NARROW.split() if is_broad(name)] == []


@pytest.mark.parametrize(("factor", "warnings"), [("H3K27me3", 1), ("H3K4me3", 0)])
def test_the_plan_warns_once_for_a_mark(tmp_path, monkeypatch, factor, warnings):
    monkeypatch.chdir(tmp_path)
    rows = [
        {"sample": name, "factor": factor, "condition": name, "reads": sim.write_bed(tmp_path / f"{name}.bed", reads)}
        for name, reads in (("a", sim.fragments(1)), ("b", sim.fragments(2)))
    ]
    write_project(tmp_path, rows, genome=sim.write_fasta(tmp_path / "genome.fa"))
    assert sum("broad domains" in text for text in make_plan(Config.of_workflow({}, [])).warnings) == warnings
