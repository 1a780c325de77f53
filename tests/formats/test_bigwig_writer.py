import struct

import numpy as np
import pyBigWig
import pytest

from chipmotif.formats.tracks import bigwig_trees, bigwig_writer


def written(path, lengths, step):
    """Returns each contig's intervals. Some contigs have none."""
    rng = np.random.default_rng(step)
    pieces, expected = [], {}
    for name, length in lengths.items():
        starts = np.arange(0, length, step)
        starts = starts[rng.random(len(starts)) < 0.8]
        values = rng.integers(-8, 80, len(starts)) / 4
        pieces += [(name, s, v) for s, v in zip(np.array_split(starts, 2), np.array_split(values, 2)) if len(s)]
        expected[name] = [(s, min(s + step, length), v) for s, v in zip(starts.tolist(), values.tolist())]
    bigwig_writer.write_bigwig(path, lengths, step, pieces)
    return expected


@pytest.mark.parametrize(("step", "branches", "block"), [(1, 256, 1 << 15), (7, 3, 128), (40, 2, 64)])
def test_pybigwig_reads_the_intervals_the_totals_and_the_zoom_levels(tmp_path, monkeypatch, step, branches, block):
    monkeypatch.setattr(bigwig_trees, "_BRANCHES", branches)
    monkeypatch.setattr(bigwig_writer, "_BLOCK_BYTES", block)
    monkeypatch.setattr(bigwig_writer, "_BINS_AT_A_TIME", 1000)
    lengths = {"z": 30_011, **{f"scaffold{i}": 1 + i % 90 for i in range(300)}, "a": 25_000}
    expected = written(tmp_path / "a.bw", lengths, step)
    with pyBigWig.open(str(tmp_path / "a.bw")) as track:
        assert list(track.chroms().items()) == list(lengths.items())
        assert {name: list(track.intervals(name) or []) for name in lengths} == expected
        assert list(track.intervals("z", 20_000, 20_500)) == [
            r for r in expected["z"] if r[1] > 20_000 and r[0] < 20_500
        ]
        bases = np.array([value for rows in expected.values() for start, end, value in rows for _ in range(start, end)])
        totals = [len(bases), bases.min(), bases.max(), bases.sum(), (bases**2).sum()]
        names = ["nBasesCovered", "minVal", "maxVal", "sumData", "sumSquared"]
        assert [track.header()[name] for name in names] == pytest.approx(totals, rel=1e-6, abs=1)
        for name in ("z", "a"):
            for kind in ("mean", "min", "max", "coverage", "std"):
                assert track.stats(name, type=kind) == pytest.approx(track.stats(name, type=kind, exact=True), rel=1e-4)


def test_names_are_found_by_descending_the_tree(monkeypatch):
    """As genome browsers do; pyBigWig reads every leaf."""
    monkeypatch.setattr(bigwig_trees, "_BRANCHES", 3)
    lengths = {f"s{i}": 100 + i for i in range(40, 0, -1)}
    data = bytes(5) + bigwig_trees.name_tree(lengths, 5)
    for number, (name, length) in enumerate(lengths.items()):
        key, at, leaf = name.encode().ljust(3, b"\0"), 5 + 32, False
        while not leaf:
            leaf, count = struct.unpack_from("<BxH", data, at)
            found, at = [e for e in struct.iter_unpack("<3sQ", data[at + 4 : at + 4 + 11 * count]) if e[0] <= key][-1]
        assert (found, at) == (key, length << 32 | number)
