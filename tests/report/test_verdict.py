import pytest
from made_results import motif_result, search_result
from projects import read_tsv

from chipmotif.formats.motifs.jaspar import jaspar_core
from chipmotif.known.identity import Factors, Identity
from chipmotif.results.enrichment import Enrichment
from chipmotif.results.study import Experiment
from chipmotif.results.verdict import assessment, verdict
from chipmotif.results.verdict_table import write_verdicts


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
        ([motif()], ["family"], {"frip": 0.002}, "Probably worked", "But only 0.20% of the reads"),
        ([motif(), motif()], ["other", "factor"], {}, "Probably worked", "Motif 2"),
        ([motif()], ["other"], {}, "Unclear", "check the antibody"),
        ([motif(**RARE)], ["other"], {}, "Unclear", "may be too weak"),
        ([motif(role="common")], ["other"], {}, "Unclear", "may be too weak"),
        ([motif(role="common")], ["unknown"], {}, "Unclear", "unrelated experiments"),
        (
            [motif(bound_share=0.3, auroc=0.57, **CENTRAL | {"centrality": 0.65})],
            ["factor"],
            {},
            "Probably worked",
            "modest",
        ),
        (
            [motif(), motif(bound_share=0.49, background_share=0.07, auroc=0.74)],
            ["other", "factor"],
            {},
            "Probably worked",
            "49%",
        ),
        ([motif(log10_p=-1)], ["factor"], {}, "Unclear", "No motif stands out"),
        ([], [], {"peaks": 12}, "Probably failed", "only 12 peaks"),
        ([], [], {"peaks": 0}, "Failed", "no peaks"),
        ([motif(centrality=0.5, centrality_p_value="1e-500")], ["unknown"], {}, "Probably worked", "at the summits"),
        ([motif(repeat="yes", auroc=0.9)], ["unknown"], {}, "Unclear", "is a repeat"),
        ([motif(**MODEST)], ["unknown"], {}, "Unclear", "weak"),
        ([motif(**RARE, **CENTRAL)], ["unknown"], {}, "Unclear", "Open chromatin"),
        ([motif(**RARE, **CENTRAL)], ["factor"], {}, "Unclear", "Open chromatin"),
        ([motif(**MODEST, **CENTRAL)], ["factor"], {}, "Probably worked", "in 35% of the bound"),
        ([motif(**MODEST), motif(log10_p=-12)], ["factor", "other"], {}, "Unclear", "Open chromatin"),
        ([motif(), motif(bound_share=0.38)], ["other", "factor"], {}, "Unclear", "bystander"),
        ([motif(bound_share=0.38)], ["factor"], {}, "Probably worked", "modest"),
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


def test_only_a_factor_without_a_known_motif_may_not_bind_a_sequence():
    assert "may not bind a sequence" in assessed("EP300").reason
    assert "although MAX has a known motif" in assessed("MAX").reason


@pytest.mark.parametrize(
    ("figures", "level", "parts"),
    [
        (RARE | CENTRAL, "Unclear", ["explains 11% of the peaks.", "score is 0.031", "clear from 0.07 on"]),
        ({"bound_share": 0.3098}, "Unclear", ["score is 0.069"]),
        ({}, "Worked", ["explains 56% of the peaks.", "an AUROC of 0.80", "score is 0.166"]),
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


def test_a_known_motif_that_fits_only_a_part_of_another_factors_is_not_the_factors():
    factors, core = Factors(jaspar_core()), jaspar_core()
    matrix = core.matrix(factors.own("TCF7L2")[0])
    matches = [{"similarity": 1.0, "family": "TCF-7-related factors"}]
    assert [factors.identity(name, matrix, matches).kind for name in ("TCF7L2", "ARID3A")] == ["factor", "other"]


def test_a_composite_matrix_does_not_prove_its_weaker_partner():
    gata = motif("CTGNNNNNNNNWGATAAG", family="C4-GATA-related", **CENTRAL)
    assert assessed("GATA2", gata).level == "Worked"
    judged = assessed("TAL1", gata)
    assert judged.level == "Unclear" and "the complex GATA1::TAL1" in judged.reason


@pytest.mark.parametrize(("grade", "level"), [("pass", "Worked"), ("fail", "Probably worked"), (None, "Worked")])
def test_the_table_names_the_factors_motif_and_the_grade_of_the_replicates(tmp_path, grade, level):
    search = search_result([motif("TGTTTAC", role="partner"), motif(id="motif2", role="primary")])
    experiment = Experiment("F", "", {".": search}, steps={"idr/F.json": {"level": grade}})
    rows = [assessment(experiment, factor, Factors(jaspar_core())) for factor in ("MAX", "CTCF")]
    write_verdicts(tmp_path / "verdicts.tsv", rows)
    own, other = read_tsv(tmp_path / "verdicts.tsv")
    assert list(own)[-3:] == ["reason", "factor_motif", "replicates"]
    assert (own["verdict"], own["factor_motif"], own["replicates"]) == (level, "motif2", grade or "NA")
    assert ("replicates fail" in own["reason"]) == (grade == "fail")
    assert other["factor_motif"] == "NA"


@pytest.mark.parametrize(
    ("factor", "share", "level", "said"),
    [("E2F1", 0.55, "Probably worked", True), ("E2F1", 0.15, "Unclear", True), ("CTCF", 0.55, "Unclear", False)],
)
def test_an_enriched_known_motif_speaks_where_the_search_found_nothing(factor, share, level, said):
    core = jaspar_core()
    index = core.names.tolist().index("TFDP1")
    key, shares = str(core.ids[index]), {"bound_share": share, "background_share": 0.1, "centrality": 0.1}
    row = {"motif": key, "name": "TFDP1", "status": "listed", "q_value": "6e-08", **shares}
    known = Enrichment("F", [row], {key: core.matrix(index).tolist()})
    judged = assessment(Experiment("F", factor, {".": search_result([])}, known=known), factor, Factors(core)).verdict
    assert (judged.level, "TFDP1" in judged.reason and "q = 6e-08" in judged.reason) == (level, said)
