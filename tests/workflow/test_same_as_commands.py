"""In flanks mode, the workflow writes the tables of the commands, byte for byte."""

import json

import numpy as np
import pytest
from projects import chipmotif, contents, read_tsv, run_project
from searches import genome_with_sites, write_rows

from chipmotif import annotate_peaks, compare_peaks, find_motifs
from chipmotif.methods.options import METHODS

pytestmark = pytest.mark.xdist_group("same_as_commands")

QUICK = {"cermit": {"permutations": 5}, "motifcatcher": {"subsets": 6, "max_width": 16}}
LENGTHS = {"min_length": 120, "max_length": 300}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """Named, overlapping peaks in no order, with summits off their middles and signals that differ in late digits."""
    folder, rng = tmp_path_factory.mktemp("same"), np.random.default_rng(1)
    _, _, places = genome_with_sites(folder)
    for name, own in (("A", places[:130]), ("B", places[90:])):
        summits = rng.permutation([*own, *(at + 70 for at in own[::4])])
        rows = []
        for number, at in enumerate(summits.tolist()):
            left, right = rng.integers(20, 250, 2).tolist()
            signal = f"{1000 + rng.random() / 1000:.7f}"
            rows.append(("chr1", at - left, at + right, f"{name}-{number}", 0, ".", signal, -1, -1, left))
        write_rows(folder / f"{name}.narrowPeak", [*rows, ("chrNone", 100, 200, "lost", 0, ".", 1, -1, -1, 50)])
    write_rows(folder / "blacklist.bed", [("chr1", places[10] - 5, places[14] + 5)])
    write_rows(
        folder / "genes.gtf", [("chr1", "x", "exon", 5000, 9000, ".", "+", ".", 'gene_id "g"; transcript_id "t";')]
    )
    config = {"genome": "genome.fa", "blacklist": "blacklist.bed", "genes": "genes.gtf", "comparisons": [["A", "B"]]}
    config |= {"methods": list(METHODS), "regions": {"mode": "flanks", **LENGTHS}, "enrich": True, **QUICK}
    targets = [f"motifs/A/{method}/motifs.tsv" for method in METHODS]
    targets += ["enrichment/A/enrichment.tsv", "annotation/A/peaks.tsv", "comparisons/A_vs_B/sets.tsv"]
    rows = [{"sample": name, "factor": name, "peaks": f"{name}.narrowPeak"} for name in "AB"]
    run_project(folder, rows, "comparisons", *(f"results/{target}" for target in targets), **config)
    return folder


@pytest.fixture
def given(project, monkeypatch):
    monkeypatch.chdir(project)
    return {"genome": "genome.fa", "blacklist": "blacklist.bed", "report": False}


def differing(command, workflow):
    """Only the records may differ, since they say who ran the analysis."""
    ours, theirs = (
        {name: text for name, text in contents(one).items() if "run.json" not in name} for one in (command, workflow)
    )
    assert len(ours) >= 3
    return [name for name in ours if ours[name] != theirs.get(name)]


@pytest.mark.parametrize("method", METHODS)
def test_find(project, given, tmp_path, method):
    assert find_motifs("A.narrowPeak", tmp_path, method=method, **given, **LENGTHS, **QUICK.get(method, {}))
    assert differing(tmp_path, project / "results/motifs/A" / method) == []


def test_enrich(project, tmp_path):
    flags = "--genome genome.fa --blacklist blacklist.bed --min-length 120 --max-length 300 --no-report"
    chipmotif("enrich", "A.narrowPeak", *flags.split(), "-o", tmp_path, cwd=project)
    assert differing(tmp_path, project / "results/enrichment/A") == []


def test_annotate(project, given, tmp_path):
    annotate_peaks("results/motifs/A/auto/motifs.meme", "A.narrowPeak", tmp_path, genes="genes.gtf", **given)
    assert differing(tmp_path, project / "results/annotation/A") == []
    names = {row["name"] for row in read_tsv(tmp_path / "peaks.tsv")}
    assert {"A-0", "lost"} <= names and len(names) < len((project / "A.narrowPeak").read_text().splitlines())


def test_compare(project, given, tmp_path):
    compare_peaks(["A.narrowPeak", "B.narrowPeak"], tmp_path, genes="genes.gtf", **given, **LENGTHS)
    assert differing(tmp_path, project / "results/comparisons/A_vs_B") == []


def test_a_pair_is_searched_on_the_specific_sites_of_its_sets(project):
    folder = project / "results/comparisons/A_vs_B"
    searched = json.loads((folder / "details.json").read_text())["searched"]
    assert [searched["bound"], searched["unbound"]] == [int(row["sites"]) for row in read_tsv(folder / "sets.tsv")[:2]]


def test_the_evidence_table_lists_what_was_searched(project):
    rows = read_tsv(project / "results/evidence/A.tsv")
    searched = json.loads((project / "results/motifs/A/most/details.json").read_text())["searched"]
    assert [sum(row["bound"] == flag for row in rows) for flag in "10"] == [searched["bound"], searched["unbound"]]
    given = [line.split("\t") for line in (project / "A.narrowPeak").read_text().splitlines()]
    assert {int(row["summit"]) for row in rows if row["bound"] == "1"} <= {int(row[1]) + int(row[9]) for row in given}


def test_imported_peaks_keep_their_names_and_signals(project):
    given, kept = (
        {row[3]: float(row[6]) for row in map(str.split, (project / path).read_text().splitlines())}
        for path in ("A.narrowPeak", "results/peaks/A.narrowPeak")
    )
    assert len(kept) > 100 and kept.items() < given.items()
