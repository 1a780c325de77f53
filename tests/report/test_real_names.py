"""Real peaks whose motif is best matched by a relative's, or by a complex's."""

import pytest

from chipmotif import find_motifs
from chipmotif.formats.files import read_text
from chipmotif.formats.motifs.jaspar import jaspar_core
from chipmotif.known.identity import Factors
from chipmotif.results.study import study_of_search
from chipmotif.results.verdict import assessment
from chipmotif.run_record import RunRecord

pytestmark = pytest.mark.xdist_group("chr20")


def assessed(peaks, factors, data, folder):
    """The ENCODE sets lie on two chromosomes, and the peaks of the other one are left out."""
    lines = read_text(data / peaks).splitlines(keepends=True)
    (folder / "peaks.narrowPeak").write_text("".join(line for line in lines if line.startswith("chr20\t")))
    genome, output = data / "human/chr20/hg19_chr20.fa.gz", folder / "out"
    find_motifs(folder / "peaks.narrowPeak", output, genome=genome, max_motifs=2, report=False)
    [experiment] = study_of_search(output, RunRecord.read(output)).experiments
    return [assessment(experiment, factor, Factors(jaspar_core())) for factor in factors]


@pytest.mark.parametrize(
    ("peaks", "factor"),
    [
        ("human/chr20/peaks/YY1", "YY1"),
        ("human/chr20/peaks/CREB1", "CREB1"),
        ("encode/USF1_K562", "USF1"),
        ("encode/YY1_HCT116", "YY1"),
    ],
)
def test_the_factors_motif_bears_its_name_and_the_best_match_stays_blind(data, tmp_path, peaks, factor):
    own, unnamed = assessed(f"{peaks}.narrowPeak.gz", [factor, ""], data, tmp_path)
    assert (own.top.name, own.factor_motif.id) == (factor, "motif1")
    assert own.top.best_match == unnamed.top.best_match == unnamed.top.matches[0]["match"]


def test_a_rare_motif_that_is_first_and_central_has_probably_worked(data, tmp_path):
    [srf] = assessed("human/chr20/peaks/SRF.narrowPeak.gz", ["SRF"], data, tmp_path)
    assert srf.top.auroc < 0.65 and srf.verdict.level == "Probably worked"


def test_the_peaks_of_gata2_do_not_pass_for_those_of_tal1(data, tmp_path):
    judged = assessed("encode/GATA2_K562.narrowPeak.gz", ["GATA2", "TAL1"], data, tmp_path)
    assert [one.verdict.level for one in judged] == ["Worked", "Unclear"]
