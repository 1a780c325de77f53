import io

import numpy as np
import pytest
from Bio import motifs as biopython
from pymemesuite.common import MotifFile

from chipmotif import InputError, Motif, read_motifs
from chipmotif.formats.motifs import motif_export

RNG = np.random.default_rng(1)
MOTIFS = [Motif(f"motif{width}", RNG.dirichlet([0.5] * 4, width), f"name{width}", 1000) for width in (4, 13, 30)]
BACKGROUND = np.array([0.3, 0.2, 0.2, 0.3])


def meme(motifs, rna=False):
    return motif_export.meme_text(motifs, ["1.5e-400", "0.03", "1"], BACKGROUND, rna)


TEXTS = {
    "minimal": meme(MOTIFS),
    "jaspar": motif_export.jaspar_text(MOTIFS),
    "transfac": motif_export.transfac_text(MOTIFS),
    "homer": motif_export.homer_text(MOTIFS, [5, 6, 7], [-9, -8, -7]),
}


def assert_same(matrices, motifs):
    assert len(matrices) == len(motifs)
    for matrix, motif in zip(matrices, motifs):
        np.testing.assert_allclose(matrix, motif.matrix, atol=0.004)


def in_biopython(text, kind, letters="ACGT"):
    return [np.array([m.pwm[letter] for letter in letters]).T for m in biopython.parse(io.StringIO(text), kind)]


@pytest.mark.parametrize("rna", [False, True])
@pytest.mark.parametrize("motifs", [MOTIFS, []], ids=["three", "none"])
def test_meme_opens_in_biopython_and_the_meme_suite(tmp_path, motifs, rna):
    path = tmp_path / "motifs.meme"
    path.write_text(meme(motifs, rna))
    assert_same(in_biopython(path.read_text(), "minimal", "ACGU" if rna else "ACGT"), motifs)
    with MotifFile(str(path)) as file:
        assert_same([np.array([list(m.frequencies[i])[:4] for i in range(m.width)]) for m in file], motifs)
    assert_same([motif.matrix for motif in read_motifs(path)], motifs)


@pytest.mark.parametrize("kind", ["jaspar", "transfac"])
def test_exports_open_in_biopython(kind):
    assert_same(in_biopython(TEXTS[kind], kind), MOTIFS)


@pytest.mark.parametrize("kind", TEXTS)
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_round_trip_without_a_final_newline(tmp_path, kind, newline):
    (tmp_path / "m").write_text(TEXTS[kind].rstrip(), newline=newline)
    read = read_motifs(tmp_path / "m")
    assert [motif.id for motif in read] == [motif.id for motif in MOTIFS]
    assert_same([motif.matrix for motif in read], MOTIFS)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no motif in a known format"),
        (">s1\nACGTACGT\n", "line 2: 'ACGTACGT' is not a count"),
        (TEXTS["minimal"].rstrip().rsplit("\n", 1)[0], "should have 30 rows but has 29"),
        (">m\nA [1 2]\nC [1 2]\nG [1 2]\nT [1]\n", "do not form a matrix"),
        (">m\nA [1]\nC [-1]\nG [1]\nT [1]\n", "line 3: '-1' is not a count"),
        ("ID a\nP0 A C G T\n01 1 2 3 4\n//\n>b\n1 2 3 4\n", "line 5: The file mixes TRANSFAC"),
    ],
)
def test_damaged_files(tmp_path, text, message):
    (tmp_path / "m").write_text(text)
    with pytest.raises(InputError, match=message):
        read_motifs(tmp_path / "m")
