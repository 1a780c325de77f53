"""What is listed and what is set aside, for every method."""

import math
import random

import numpy as np
import pytest
from projects import read_tsv
from searches import write_fasta
from simulated_sequences import bases, planted

from chipmotif import find_motifs
from chipmotif.discovery.site_model import SiteModel
from chipmotif.discovery.vetting import vet
from chipmotif.matrices.scanning import rescored
from chipmotif.matrices.words import WordIndex
from chipmotif.methods.interface import Discovery, Effort, Finding
from chipmotif.methods.options import METHODS
from chipmotif.model.motif import similarity, word_matrix
from chipmotif.model.sequences import Sequences, decode
from chipmotif.search_input import inputs

FACTOR, PARTNER = "TGACCTAGGC", "GATAAGAT"
QUICK = {"cermit": {"permutations": 8}, "motifcatcher": {"subsets": 16}}


def chains(rng, count, cpg, length=120):
    """Markov chains of order 1, each with its own rate of CpG, drawn from the range `cpg`."""
    codes, keeps = np.zeros((count, length), np.uint8), rng.uniform(*cpg, count)
    codes[:, 0] = rng.integers(4, size=count)
    for place in range(1, length):
        drawn = rng.integers(4, size=count)
        lost = (codes[:, place - 1] == 1) & (drawn == 2) & (rng.random(count) > keeps)
        codes[:, place] = np.where(lost, rng.choice([0, 1, 3], count), drawn)
    return [decode(row) for row in codes]


def search(folder, bound, others, method):
    paths = [
        write_fasta(folder / f"{n}.fa", {f"{n}{i}": t for i, t in enumerate(texts)})
        for n, texts in (("f", bound), ("b", others))
    ]
    return find_motifs(paths[0], folder / "out", background=paths[1], method=method, threads=1, **QUICK.get(method, {}))


@pytest.mark.parametrize("method", METHODS)
def test_cpg_content_is_no_motif_and_hides_none(tmp_path, method):
    rng, chooser = np.random.default_rng(1), random.Random(1)
    bound, others = chains(rng, 400, (0.4, 1)), chains(rng, 800, (0, 0.7))
    assert [motif.consensus for motif in search(tmp_path, bound, others, method) if motif.p_value <= 0.05] == []
    bound = [planted(chooser, text, FACTOR) for text in bound[:200]] + bound[200:]
    found = [motif for motif in search(tmp_path, bound, others, method) if motif.row.get("direction") != "depleted"]
    assert [similarity(motif.matrix, word_matrix(FACTOR)) > 0.85 for motif in found] == [True]


def two_sets(bound, others):
    sets = (
        inputs.Candidates.of(Sequences.from_strings(texts), np.full(len(texts), np.nan)) for texts in (bound, others)
    )
    return inputs.against_background(*sets, "given", inputs.Comparing(adjust=True, seed=1))


def vetted(data, *words, log_p=-30.0):
    index, findings = WordIndex(data.sequences, True, 1), []
    for word in words:
        matrix = 0.96 * word_matrix(word) + 0.01
        sites = rescored(index.occurrences(word), data.sequences, matrix, data.base_frequencies())
        findings.append(Finding(matrix, 1.0, log_p, sites))
    return vet(Discovery(findings), data, Effort(5, 1, 1))


def test_each_reason():
    rng, chooser = np.random.default_rng(2), random.Random(2)
    bound = [planted(chooser, text, FACTOR) if i % 2 else text for i, text in enumerate(chains(rng, 900, (0.4, 1)))]
    bound = [planted(chooser, text, PARTNER) if i % 3 == 0 else text for i, text in enumerate(bound)]
    element = bases(chooser, 56) + "ACTGGTCA" + bases(chooser, 56)
    bound[:100] = [
        "".join(chooser.choice("ACGT") if chooser.random() < 0.1 else b for b in element) for _ in range(100)
    ]
    data = two_sets(bound, chains(rng, 1800, (0, 0.7)))
    listed, aside = vetted(data, "CGNCG", FACTOR, FACTOR[2:], PARTNER, "ACTGGTCA")
    assert [one.index for one in listed] == [1, 3]
    assert [(one.reason, one.explained_by) for one in aside] == [
        ("composition", ""),
        ("earlier motif", "motif1"),
        ("repeat", ""),
    ]


def test_a_partner_in_the_same_sequences_is_listed():
    chooser = random.Random(3)
    bound = [bases(chooser, 30) + FACTOR + planted(chooser, bases(chooser, 60), PARTNER) for _ in range(200)]
    listed, aside = vetted(two_sets(bound, [bases(chooser, 100) for _ in range(600)]), FACTOR, PARTNER)
    assert (len(listed), aside) == (2, [])


def test_only_the_best_of_motifs_that_may_be_chance_is_listed():
    chooser = random.Random(4)
    data = two_sets(*([bases(chooser, 100) for _ in range(200)] for _ in range(2)))
    (lead,), (other,) = vetted(data, "ACGTAC", "TTGACA", log_p=-1.0)
    assert (lead.index, other.reason) == (0, "chance")
    assert lead.finding.log_p > math.log(0.05)


@pytest.mark.parametrize("seed", range(4))
def test_the_gain_agrees_with_statsmodels(seed):
    from statsmodels.genmod.families import Binomial
    from statsmodels.genmod.generalized_linear_model import GLM

    rng, count = np.random.default_rng(seed), 3000
    lengths, covariate = rng.integers(50, 400, count), rng.normal(size=count)
    evidence = covariate + rng.normal(size=count)
    sign = (-1) ** seed
    holds = rng.random(count) < 1 / (1 + np.exp(7 - np.log(lengths) - 0.5 * covariate - 0.4 * sign * evidence))
    design = np.column_stack([np.ones(count), covariate, evidence])
    full, null = (GLM(holds, x, Binomial(), offset=np.log(lengths)).fit().llf for x in (design, design[:, :2]))
    assert SiteModel(evidence, lengths, [covariate]).gain(holds) == pytest.approx(sign * (full - null), abs=0.5)


@pytest.mark.parametrize("method", ["auto", "motifrg", "most"])
def test_a_strong_motif_makes_no_second_one_through_the_shuffles(tmp_path, method):
    chooser = random.Random(5)
    path = write_fasta(
        tmp_path / "in.fa", {f"s{i}": planted(chooser, bases(chooser, 100), FACTOR) for i in range(3000)}
    )
    assert [similarity(one.matrix, word_matrix(FACTOR)) > 0.85 for one in find_motifs(path, method=method)] == [True]


def test_motifrg_reports_nothing_depleted_against_shuffles(tmp_path):
    chooser = random.Random(5)
    path = write_fasta(tmp_path / "in.fa", {f"s{i}": planted(chooser, bases(chooser, 40), FACTOR) for i in range(1500)})
    assert {motif.row["direction"] for motif in find_motifs(path, method="motifrg")} == {"enriched"}
    assert find_motifs(path, tmp_path / "out", method="motifrg", direction="depleted") == []
    assert {row["reason"] for row in read_tsv(tmp_path / "out/set_aside.tsv")} <= {"composition", "chance"}
