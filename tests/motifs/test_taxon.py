import json

import numpy as np
import pytest

from chipmotif import find_motifs
from chipmotif.formats.genome import fasta
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.known.taxon import from_assembly_name, from_contigs, from_sequences
from chipmotif.model.sequences import Sequences

YEAST = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII", "XIII", "XIV", "XV", "XVI"]


@pytest.mark.parametrize(
    ("path", "taxon"),
    [
        ("downloads/genome/hg38", "vertebrates"),
        ("Mus_musculus.GRCm39.dna.primary_assembly.fa.gz", "vertebrates"),
        ("GCA_000001405.15_GRCh38_no_alt_analysis_set.fna", "vertebrates"),
        ("hg38_mm10.fa", "vertebrates"),
        ("dm6.fa.gz", "insects"),
        ("TAIR10_chr_all.fas", "plants"),
        ("sacCer3.fa", "fungi"),
        ("ce11.fa", "nematodes"),
        ("hg38_dm6.fa", None),
        ("hg38/genome.fa", None),
        ("slice10_prdm6.fa", None),
    ],
)
def test_assembly_names(path, taxon):
    found = from_assembly_name(path)
    assert (found and found.name) == taxon


@pytest.mark.parametrize(
    ("lengths", "taxon"),
    [
        ({"chr1": 248_956_422}, "vertebrates"),
        ({"Chr1": 30_427_671}, "plants"),
        ({"scaffold7": 30_427_671}, None),
        ({"1": 248_956_422, "2L": 23_513_712, "2R": 25_000_000}, None),
        ({"chr2L": 1000, "chr2R": 1000}, "insects"),
        ({"chr2L": 1000, "chr2S": 1000, "chr3L": 1000}, None),
        (dict.fromkeys(YEAST, 700_000), "fungi"),
        (dict.fromkeys([*YEAST, "XVII", "XVIII"], 20_000_000), None),
        (dict.fromkeys([*YEAST[:5], "X"], 16_000_000), "nematodes"),
    ],
)
def test_contigs(lengths, taxon):
    found = from_contigs(Contigs(lengths, "genome.fa"))
    assert (found and found.name) == taxon


def simulated(count, depleted):
    """Random sequences with a planted E-box. In `depleted` ones, all other CpG has become AG or CT."""
    rng = np.random.default_rng(0)
    texts = ["".join(rng.choice(list("ACGT"), 100, p=[0.28, 0.22, 0.22, 0.28])) for _ in range(count)]
    if depleted:
        texts = [text[:50].replace("CG", "AG") + text[50:].replace("CG", "CT") for text in texts]
    return Sequences.from_strings([text[:45] + "GTCACGTGAC" + text[55:] for text in texts])


@pytest.mark.parametrize(
    ("count", "depleted", "taxon"), [(300, True, "vertebrates"), (20, True, "any"), (300, False, "any")]
)
def test_only_enough_depleted_sequence_shows_a_vertebrate(count, depleted, taxon):
    assert from_sequences(simulated(count, depleted), np.arange(count)).name == taxon


def test_real_sequences_show_a_vertebrate_only_if_they_are_from_one(data):
    def taxa(*patterns):
        sets = (fasta.read_fasta(path)[0] for pattern in patterns for path in data.glob(pattern))
        return {from_sequences(one, np.arange(len(one))).name for one in sets}

    assert taxa("chipseq/*_K562.fa.gz") == {"vertebrates"}
    assert taxa("other_species/*.fa.gz", "ecoli/*.fa.gz", "pbm/*.fa.gz", "yeast/*.fa.gz") == {"any"}


def test_the_taxon_is_recorded_and_changes_only_the_names(tmp_path):
    fasta.write_fasta(tmp_path / "peaks.fa", simulated(300, True))
    labels = {}
    for setting, taxon, source in (("auto", "vertebrates", "sequence"), ("plants", "plants", "setting")):
        folder = tmp_path / setting
        labels[taxon] = find_motifs(tmp_path / "peaks.fa", folder, taxon=setting, max_motifs=1)[0].row["match_label"]
        recorded = json.loads((folder / "details.json").read_text())["taxon"]
        assert (recorded["name"], recorded["source"]) == (taxon, source)
        assert any(recorded["reason"] in note for note in json.loads((folder / "run.json").read_text())["notes"])
        assert f"significant matches to the motifs of {taxon}" in (folder / "report.html").read_text()
    assert "bHLH" in labels["vertebrates"] and labels["plants"] != labels["vertebrates"]
    assert (tmp_path / "auto/motifs.meme").read_bytes() == (tmp_path / "plants/motifs.meme").read_bytes()
