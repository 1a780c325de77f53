import pytest
from made_results import motif_result, search_result

from chipmotif.formats.motifs.jaspar import jaspar_core
from chipmotif.known.identity import Factors, Identity
from chipmotif.results.study import Experiment
from chipmotif.results.verdict import assessment, verdict


def motif(word="CACGTG", log10_p=-20, family=None, **row):
    return motif_result(word, log10_p, [{"similarity": 0.9, "family": family}], best_match="X", **row)


RARE = {"bound_share": 0.12, "background_share": 0.01, "auroc": 0.58}
MODEST = {"bound_share": 0.35, "auroc": 0.66}
CENTRAL = {"centrality": 0.4, "centrality_p_value": "1e-50"}


@pytest.mark.parametrize(
    ("factor", "found", "kind"),
    [
        ("c-Myc", motif(), "factor"),
        ("MAX-GFP", motif(), "factor"),
        ("NF-κB", motif("GGGAMTTTCC"), "factor"),
        ("pha-4", motif("TGTTTRC"), "factor"),
        ("CTCF", motif(), "other"),
        ("MAX", motif("TCACCCCAC", family="bHLH-ZIP"), "family"),
        ("YY1", motif("CCASYAGRKGGC", family="More than 3 adjacent zinc fingers"), "other"),
        ("EP300", motif(), "unknown"),
        ("", motif(), "unknown"),
    ],
)
def test_identity(factor, found, kind):
    assert Factors(jaspar_core()).identity(factor, found.matrix, found.matches).kind == kind


def test_a_factor_in_a_files_name():
    factors = Factors(jaspar_core())
    assert [factors.named_in(name) for name in ("K562_CTCF.bed", "ABF1_YPD", "peaks_max.fa")] == ["CTCF", "ABF1", ""]


@pytest.mark.parametrize(
    ("motifs", "kinds", "quality", "level", "reason"),
    [
        ([motif()], ["factor"], {}, "Worked", "in 60% of the bound"),
        ([motif()], ["family"], {"frip": 0.002}, "Worked", "But only 0.20% of the reads"),
        ([motif(), motif()], ["other", "factor"], {}, "Probably worked", "Motif 2"),
        ([motif()], ["other"], {}, "Unclear", "check the antibody"),
        ([motif(**RARE)], ["other"], {}, "Unclear", "That motif is weak"),
        ([motif(log10_p=-1)], ["factor"], {}, "Unclear", "No motif stands out"),
        ([], [], {"peaks": 12}, "Probably failed", "only 12 peaks"),
        ([], [], {"peaks": 0}, "Failed", "no peaks"),
        ([motif(centrality=0.5, centrality_p_value="1e-500")], ["unknown"], {}, "Probably worked", "at the summits"),
        ([motif(repeat="yes", auroc=0.9)], ["unknown"], {}, "Unclear", "is a repeat"),
        ([motif(**MODEST)], ["unknown"], {}, "Unclear", "weak"),
        ([motif(**RARE, **CENTRAL)], ["unknown"], {}, "Unclear", "Open chromatin"),
        ([motif(**RARE, **CENTRAL)], ["factor"], {}, "Unclear", "Open chromatin"),
        ([motif(**MODEST, **CENTRAL)], ["factor"], {}, "Worked", "in 35% of the bound"),
        ([motif(**MODEST)], ["factor"], {}, "Probably worked", "no other motif comes near"),
        ([motif(**MODEST), motif(log10_p=-12)], ["factor", "other"], {}, "Unclear", "Open chromatin"),
        ([motif(), motif(**MODEST)], ["other", "factor"], {}, "Unclear", "Motif 2"),
    ],
)
def test_verdicts(motifs, kinds, quality, level, reason):
    experiment = Experiment("F", "F", {".": search_result(motifs)}, {"peaks": 500, "frip": 0.2, **quality})
    judged = verdict(experiment, "F", [Identity(kind) for kind in kinds])
    assert judged.level == level
    assert reason in judged.reason


def assessed(factor, *motifs):
    experiment = Experiment("F", factor, {".": search_result(list(motifs))}, {"peaks": 500, "frip": 0.2})
    return assessment(experiment, factor, Factors(jaspar_core())).verdict


@pytest.mark.parametrize(
    ("label", "family", "said"),
    [("X", None, True), ("X, MAX or Y", None, False), ("X or Max (vertebrates)", None, False), ("X, Y", "bHLH", False)],
)
def test_the_reason_explains_a_name_that_is_another_factors(label, family, said):
    reason = assessed("MAX", motif(match_label=label, match_family=family)).reason
    assert reason.endswith("It is named after a look-alike, X.") == said


def test_only_a_factor_without_a_known_motif_may_not_bind_a_sequence():
    assert "may not bind a sequence" in assessed("EP300").reason
    assert "although MAX has a known motif" in assessed("MAX").reason


@pytest.mark.parametrize(
    ("figures", "level", "parts"),
    [
        (RARE | CENTRAL, "Unclear", ["explains 11% of the peaks.", "needs 25% to"]),
        ({"bound_share": 0.3249} | CENTRAL, "Unclear", ["explains 24% of the peaks."]),
        ({}, "Worked", ["explains 55% of the peaks, and its AUROC is 0.800", "needs 45% and 0.75"]),
    ],
)
def test_the_grounds_set_the_figures_beside_their_limits(figures, level, parts):
    judged = assessed("MAX", motif(**figures), motif("TGTTTAC"))
    assert judged.level == level
    assert all(part in judged.grounds for part in parts)


def test_a_reason_reads_well_with_a_tiny_share_and_a_long_label():
    partner = motif("TGTTTAC", match_label="FOX family: A, B, C, ...", match_family="FOX")
    reason = assessed("MAX", partner, motif(background_share=0.002)).reason
    assert "and under 1% of the others" in reason and reason.endswith("like those of the FOX family.")
