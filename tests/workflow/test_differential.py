"""Differential binding in the workflow, from reads to the report."""

import random

import pytest
from projects import rank_of, read_tsv, run_project
from searches import write_fasta, write_rows
from simulated_reads import fragments, write_bed
from simulated_sequences import bases, planted

pytestmark = pytest.mark.xdist_group("differential")

OWN, PARTNER, SPACING, SITES = "TGACCTAGC", "AGATAAGAT", 2000, 200
PAIR = "differential/F_drug_vs_F_plain"


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    """Every site has the factor's motif. Every fourth has a partner's too, and loses most reads with the drug."""
    folder, rng = tmp_path_factory.mktemp("differential"), random.Random(1)
    words = [(OWN, PARTNER if site % 4 == 0 else "N") for site in range(SITES)]
    middles = ["".join(planted(rng, bases(rng, 30), word) for word in pair) for pair in words]
    write_fasta(folder / "genome.fa", {"chr1": "".join(bases(rng, 970) + one + bases(rng, 970) for one in middles)})
    write_rows(folder / "genes.gtf", [("chr1", "x", "exon", 50, 90, ".", "+", ".", 'gene_id "g"; transcript_id "t";')])
    sites, lengths = [("chr1", SPACING * site + 1000) for site in range(SITES)], {"chr1": SPACING * SITES}
    rows = []
    for seed, condition in enumerate(["drug", "drug", "plain", "plain", "<alone>"]):
        lost = sites[::4] if condition == "drug" else []
        reads = fragments(seed, 6000, 60, sites=[one for one in sites if one not in lost], lengths=lengths)
        reads += fragments(seed + 10, 45 * len(lost), 15, sites=lost, lengths=lengths) if lost else []
        write_bed(folder / f"{seed}.bed", reads)
        rows.append({"sample": f"<i>{seed}", "factor": "F", "condition": condition, "reads": f"{seed}.bed"})
        rows[-1]["batch"] = f"day {seed % 2}"
    config = {"comparisons": [["F_drug", "F_plain"], ["F_drug", "F_<alone>"]], "search": {"max_motifs": 1}}
    targets = "results/report.html", f"results/figures/{PAIR}"
    run_project(folder, rows, *targets, genome="genome.fa", genes="genes.gtf", run_idr=False, **config)
    return folder / "results"


def test_the_partners_sites_are_lost_and_its_motif_explains_that(results):
    counts = read_tsv(results / "consensus/counts.tsv")
    assert list(counts[0]) == ["site", *(f"<i>{seed}" for seed in range(5))] and len(counts) >= SITES
    lost = [row for row in read_tsv(results / PAIR / "sites.tsv") if row["change"] == "down"]
    right = [row for row in lost if int(row["summit"]) // SPACING % 4 == 0 and float(row["log2_fold_change"]) < 0]
    assert len(right) >= 45 and len(lost) - len(right) <= 3
    bed = (results / PAIR / "down/regions.bed").read_text().splitlines()
    assert bed == [f"chr1\t{row['start']}\t{row['end']}\tg" for row in lost]
    assert rank_of(PARTNER, results / PAIR / "down") == 1 and read_tsv(results / PAIR / "up/motifs.tsv") == []
    assert read_tsv(results / "figures" / PAIR / "change_motifs.tsv")[0]["direction"] == "down"
    rows = [row for row in read_tsv(results / "figures" / PAIR / "signal.tsv") if row["group"].endswith("F_plain")]
    drug, plain = ([float(row["20"]) for row in rows if row["sample"] == name] for name in ("<i>0", "<i>2"))
    assert len(drug) == len(lost) and 2 * sum(drug) < sum(plain)


def test_only_a_test_replaces_the_overlap_on_the_page(results):
    page = (results / "report.html").read_text()
    assert "F_drug vs F_plain: which sites change?" in page and "F_drug vs F_plain, side by side" not in page
    assert "F_&lt;alone&gt; has 1 replicate" in page and "F_drug vs F_&lt;alone&gt;, side by side" in page
    assert "with the batch as a covariate" in page and "&lt;i&gt;4" in page and "<i>4" not in page
    assert "as evidence, by cERMIT" in page and "by auto" not in page
    (untested,) = (results / "differential").glob("*alone*/sites.tsv")
    assert {row["p_value"] for row in read_tsv(untested)} == {"NA"}
    sets = results / "comparisons/F_drug_vs_F_plain"
    listed = (sets / "shared/regions.bed").read_text().splitlines()
    assert len(listed) == int(read_tsv(sets / "sets.tsv")[-1]["sites"]) > 100 and listed[0].endswith("\tg")
