"""The index that chipmotif writes is minibwa's own, byte for byte."""

import random
from importlib.metadata import version

import minibwa
import numpy as np
import pybwa
import pytest
from simulated_sequences import bases

from chipmotif._core.bwt import BwtBuilder
from chipmotif.alignment import bwa_index, minibwa_index
from chipmotif.alignment.index_files import BWA_SUFFIXES
from chipmotif.cache.genomes import temporary_genome


def repetitive(rng, length):
    """Random bases, runs, tandem repeats, and long copies of earlier stretches on either strand."""
    text = ""
    while len(text) < length:
        size, kind = rng.randint(1, max(length // 2, 1)), rng.randrange(4)
        copy = text[rng.randint(0, len(text)) :][:size]
        reverse = copy[::-1].translate(str.maketrans("ACGT", "TGCA"))
        text += [bases(rng, size), (bases(rng, rng.randint(1, 5)) * size)[:size], copy, reverse][kind]
    return text[:length]


@pytest.mark.parametrize("seed", range(60))
def test_the_transform_agrees_with_a_naive_sort(seed):
    rng = random.Random(seed)
    forward = "AT"[seed] * 700 if seed < 2 else repetitive(rng, rng.choice([1, 2, 31, 32, 33, 200, 900, 2500]))
    codes = np.array(["ACGT".index(base) for base in forward], np.uint8)
    text = bytes([*codes, *(3 - codes[::-1])])
    starts = sorted(range(len(text) + 1), key=lambda start: text[start:])
    settings = rng.randint(1, 5), rng.choice([1, 100, 10_000]), rng.randint(1, 3)
    builder, parts = BwtBuilder(minibwa_index._packed(codes), len(codes), *settings), []
    while not builder.done:
        parts.append(builder.next_part(4))
    before, sampled, rows = zip(*parts)
    assert np.concatenate(before).tolist() == [text[start - 1] for start in starts[1:] if start]
    assert np.concatenate(sampled).tolist() == starts[4::4]
    assert max(rows) == starts.index(0)


def test_the_installed_minibwa_is_one_that_the_files_are_proven_for():
    assert version("minibwa") in minibwa_index.PROVEN_FOR


@pytest.mark.parametrize("seed", range(80))
def test_the_files_are_those_of_minibwa(tmp_path, monkeypatch, seed):
    rng, records = random.Random(seed), []
    for number in range(rng.randint(1, 4)):
        letters = list(repetitive(rng, rng.choice([1, 32, 64, 96, rng.randint(1, 300), rng.randint(1, 30_000)])))
        for _ in range(rng.randrange(8)):
            start, size = rng.choice([0, rng.randrange(len(letters)), len(letters) - 1]), rng.randint(1, 200)
            change = rng.choice([str.lower, str.lower, lambda _: "N", lambda _: "n"])
            letters[start : start + size] = map(change, letters[start : start + size])
        if len(letters) > 300:
            letters[150] = "R"
        records.append(f">chr{number}{rng.choice(['', ' a description'])}\n{''.join(letters)}\n")
    (tmp_path / "genome.fa").write_text("".join(records))
    monkeypatch.setattr(minibwa_index, "_CHUNK", rng.choice([1000, 4099, 1 << 24]))
    monkeypatch.setattr(minibwa_index, "_SMALLEST_PART", rng.choice([1, 1 << 24]))
    with temporary_genome(tmp_path / "genome.fa") as genome:
        minibwa_index.write_index(genome, genome.contigs.lengths, tmp_path / "ours", rng.randint(1, 3))
    minibwa.Index.build(tmp_path / "genome.fa", tmp_path / "theirs")
    for suffix in (".l2b", ".mbw"):
        assert (tmp_path / f"ours{suffix}").read_bytes() == (tmp_path / f"theirs{suffix}").read_bytes()


@pytest.mark.parametrize("seed", range(25))
def test_the_files_for_bwa_are_its_own_where_no_base_is_unknown(tmp_path, monkeypatch, seed):
    rng = random.Random(seed)
    lengths = [rng.choice([64, rng.randint(1, 5000)]) for _ in range(rng.randint(1, 3))]
    (tmp_path / "genome.fa").write_text("".join(f">c{i}\n{repetitive(rng, one)}\n" for i, one in enumerate(lengths)))
    minibwa.Index.build(tmp_path / "genome.fa", tmp_path / "fast")
    monkeypatch.setattr(bwa_index, "_CHUNK", rng.choice([7, 1 << 20]))
    bwa_index.write_index(minibwa_index.Stored.read(tmp_path / "fast"), tmp_path / "ours")
    pybwa.set_bwa_verbosity(pybwa.BwaVerbosity.ERROR)
    pybwa.BwaIndex.index(tmp_path / "genome.fa", prefix=tmp_path / "theirs")
    for suffix in BWA_SUFFIXES:
        assert (tmp_path / f"ours{suffix}").read_bytes() == (tmp_path / f"theirs{suffix}").read_bytes(), suffix
