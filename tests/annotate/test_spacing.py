from contextlib import closing

import numpy as np
import pytest

from chipmotif.annotate.spacing import find_spacings
from chipmotif.formats.genome.indexed import Genome
from chipmotif.matrices.scanning import UNIFORM
from chipmotif.model.intervals import Intervals
from chipmotif.model.motif import Motif, reverse_word, word_matrix

A, B, PALINDROME, OTHER_PALINDROME = "AGATAAGC", "CCACACCT", "CCAGCTGG", "TGACGTCA"
LENGTH = 300


def dna(rng, length):
    return "".join(rng.choice(list("ACGT"), length))


def window(rng, *placed):
    """Random DNA on a random strand, with each text at its offset."""
    bases = dna(rng, LENGTH)
    for offset, text in placed:
        bases = bases[:offset] + text + bases[offset + len(text) :]
    return reverse_word(bases[:LENGTH]) if rng.random() < 0.5 else bases[:LENGTH]


def mutated(rng, text, share):
    return "".join(dna(rng, 1) if rng.random() < share else base for base in text)


@pytest.fixture
def spacings(tmp_path):
    def find(windows, *words, copies=1):
        (tmp_path / "g.fa").write_text(f">c\n{''.join(windows)}\n")
        total = LENGTH * len(windows)
        (tmp_path / "g.fa.fai").write_text(f"c\t{total}\t3\t{total}\t{total + 1}\n")
        starts = np.tile(np.arange(len(windows)) * LENGTH, copies)
        peaks = Intervals.of(["c"] * len(starts), starts, starts + LENGTH)
        motifs = [Motif(word, 0.92 * word_matrix(word) + 0.02) for word in words]
        with closing(Genome.open(tmp_path / "g.fa")) as genome:
            return find_spacings(motifs, peaks, genome, UNIFORM, 100, 1)

    return find


@pytest.mark.parametrize(
    ("left", "right", "gap", "words", "arrangement"),
    [
        (A, B, 7, (A, B), ("same", "downstream")),
        (B, A, 0, (A, B), ("same", "upstream")),
        (A, reverse_word(B), 100, (A, B), ("opposite", "downstream")),
        (reverse_word(B), A, 23, (A, B), ("opposite", "upstream")),
        (A, A, 4, (A,), ("same", "downstream")),
        (reverse_word(A), A, 3, (A,), ("opposite", "upstream")),
        (PALINDROME, A, 9, (A, PALINDROME), ("any", "upstream")),
        (PALINDROME, A, 9, (PALINDROME, A), ("any", "downstream")),
        (PALINDROME, OTHER_PALINDROME, 12, (PALINDROME, OTHER_PALINDROME), ("any", "either")),
        (PALINDROME, PALINDROME, 5, (PALINDROME,), ("any", "either")),
    ],
)
def test_a_planted_gap_is_found_exactly(spacings, left, right, gap, words, arrangement):
    rng = np.random.default_rng(gap)
    windows = [window(rng, (rng.integers(40, 140), left + dna(rng, gap) + right)) for _ in range(40)]
    [found] = spacings(windows + [window(rng) for _ in range(100)], *words, copies=2)
    assert (found.first.id, found.second.id) == (words[0], words[-1])
    assert (found.gap, found.orientation, found.side) == (gap, *arrangement)
    assert 37 <= found.n_pairs <= 41


def test_a_pair_that_always_lies_at_the_summit_is_found(spacings):
    rng = np.random.default_rng(1)
    assert [one.gap for one in spacings([window(rng, (140, A), (154, B)) for _ in range(60)], A, B)] == [6]


@pytest.mark.parametrize("spread", [4, 15, 40])
def test_a_common_pull_to_the_summit_is_no_spacing(spacings, spread):
    rng = np.random.default_rng(spread)
    places = rng.normal(146, spread, (3000, 2)).clip(0, 290).astype(int).tolist()
    assert spacings([window(rng, (a, A), (b, B)) for a, b in places], A, B) == []


def test_overlapping_matches_of_similar_motifs_are_no_spacing(spacings):
    rng = np.random.default_rng(2)
    windows = [
        window(rng, (rng.integers(20, 120), f"TT{A}CA"), (rng.integers(140, 280), PALINDROME)) for _ in range(300)
    ]
    assert spacings(windows, "TT" + A[:6], PALINDROME) == []
    assert spacings(windows, A, "TT" + A[:6], A[2:] + "CA", reverse_word(A), PALINDROME, PALINDROME[1:]) == []


def test_tandem_repeats_are_no_spacing(spacings):
    rng = np.random.default_rng(3)
    units = [A + dna(rng, 5) + B + dna(rng, 9) for _ in range(60)]
    windows = [window(rng, (rng.integers(20, 100), unit * 4)) for unit in units]
    windows += [window(rng, (rng.integers(20, 100), "CA" * rng.integers(8, 30))) for _ in range(60)]
    assert spacings(windows, A, B, "CACACACA") == []


@pytest.mark.parametrize(
    ("divergence", "words"), [(0, (A, B)), (0.2, (A, B)), (0.45, (A, B)), (0.7, (A, B)), (0.1, (PALINDROME,) * 2)]
)
def test_copies_of_a_transposon_are_no_spacing(spacings, divergence, words):
    rng = np.random.default_rng(4)
    parts = dna(rng, 70), dna(rng, 11), dna(rng, 70)
    copies = [
        "{}{a}{}{b}{}".format(*(mutated(rng, p, divergence) for p in parts), a=words[0], b=words[1]) for _ in range(60)
    ]
    assert spacings([window(rng, (rng.integers(0, 120), copy)) for copy in copies], *dict.fromkeys(words)) == []


def test_random_gaps_are_seldom_significant(spacings):
    rng = np.random.default_rng(5)
    pool = [window(rng, (rng.integers(0, 290), A), (rng.integers(0, 290), B)) for _ in range(3000)]
    runs = [spacings([pool[i] for i in rng.choice(len(pool), 500, replace=False)], A, B) for _ in range(60)]
    assert sum(map(bool, runs)) <= 3
