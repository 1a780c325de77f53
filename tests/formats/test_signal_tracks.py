"""bedGraph and peak files as signal tracks, against a bigWig with the same values."""

import gzip
import random

import numpy as np
import pytest
from searches import write_rows

from chipmotif import InputError, messages
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.formats.tracks import bedgraph
from chipmotif.formats.tracks.bigwig_writer import write_bigwig
from chipmotif.formats.tracks.signal_tracks import check_track, read_track
from chipmotif.model.intervals import Intervals

LENGTH = 20_123
GENOME = Contigs({"chr1": LENGTH, "chr2": LENGTH, "chr3": LENGTH}, "genome.fa")
LAYOUTS = {
    "bedGraph": ("bedGraph track. Height: column 4", lambda height: [height]),
    "narrowPeak": ("(narrowPeak). Height: column 7", lambda height: [".", 7, ".", height, -1, -1, -1]),
    "broadPeak": ("(broadPeak). Height: column 7", lambda height: [".", 500, ".", height, 3.5, -1]),
    "BED3": ("(BED3). Height: 1, since no column", lambda height: []),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_unsorted_overlapping_rows_under_aliases_equal_a_bigwig_of_their_highest(tmp_path, monkeypatch, layout):
    monkeypatch.setattr(bedgraph, "_BLOCK_BYTES", 1000)
    rng, rows, dense = random.Random(1), [], {name: np.zeros(LENGTH) for name in "12"}
    said, columns = LAYOUTS[layout]
    for _ in range(600):
        name, start, height = rng.choice("12"), rng.randrange(LENGTH - 400), rng.randrange(1, 400) / 8
        end = start + rng.choice([1, 5, 16, 17, 90, 400])
        rows.append([name, start, end, *columns(height)])
        dense[name][start:end] = np.maximum(dense[name][start:end], height if layout != "BED3" else 1)
    text = write_rows(tmp_path / "rows", [["track name=x"], ["# a comment"], *rows]).read_bytes()
    path = tmp_path / "track.bw"  # The name must not decide.
    path.write_bytes(gzip.compress(text.replace(b"\n", b"\r\n")))
    pieces = [(name, np.arange(LENGTH), values) for name, values in dense.items()]
    write_bigwig(tmp_path / "equal", dict.fromkeys(dense, LENGTH), 1, pieces)

    with messages.recorded() as record:
        names = check_track(path, GENOME)
    assert names == {"chr1": "1", "chr2": "2"}
    assert said in record.notes[0] and "the highest counts" in record.notes[0]
    starts = np.array([0, LENGTH - 150, *(rng.randrange(LENGTH - 150) for _ in range(80))])
    regions = Intervals.of([rng.choice(list(GENOME.lengths)) for _ in starts], starts, starts + 150)
    expected = np.nan_to_num(read_track(tmp_path / "equal", regions, 60))
    assert 0.2 < (expected > 0).mean() < 0.8
    for known in (names, None):
        assert np.array_equal(np.nan_to_num(read_track(path, regions, 60, known)), expected)


def test_a_bedgraph_keeps_constant_negative_and_missing_values(tmp_path):
    (tmp_path / "track").write_text("chr1 0 2 -1.5\nchr1 2 3 -1.5\n" * 6 + "chr1\t3\t4\tNA\n\nchr1\t5\t6\t1e2")
    values = read_track(tmp_path / "track", Intervals.of(["chr1"], [1], [6]), 0)
    assert np.array_equal(values, [-1.5, -1.5, np.nan, np.nan, 100], equal_nan=True)


GOOD = "".join(f"chr1\t{start}\t{start + 10}\t2\n" for start in range(0, 3000, 10))
UNDECIDED = "".join(f"chr1\t{9000 + 50 * i}\t{9020 + 50 * i}\t{i * 7 % 11}.5\t{i * 5 % 13}.25\n" for i in range(30))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no rows"),
        ("track type=bedGraph\n", "no rows"),
        ("# c\n" + GOOD + "chr1\t5\t9\thigh\n" + GOOD, "line 302.*not a chromosome, a start"),
        (GOOD + "chr1\t9\t5\t1\n", "line 301"),
        (GOOD + "chr1\t9", "line 301"),
        (GOOD + "chr1\t25000\t25010\t1\n", "assemblies differ"),
        (GOOD.replace("chr1", "scaffold9"), "None of its chromosome names"),
        ("fixedStep chrom=chr1 start=1 step=1\n1\n2\n", "wigToBigWig"),
        (UNDECIDED, "height could be column 4 or column 5"),
    ],
    ids=lambda value: value[-20:],
)
def test_a_faulty_track_is_refused(tmp_path, monkeypatch, text, message):
    monkeypatch.setattr(bedgraph, "_BLOCK_BYTES", 1000)
    (tmp_path / "track").write_text(text)
    with pytest.raises(InputError, match=message):
        check_track(tmp_path / "track", GENOME)
