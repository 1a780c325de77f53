"""Simulated ChIP-seq reads of a genome with repeats, which are what an aligner finds hard."""

import gzip
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

import numpy as np
from isal import igzip

_FRAGMENT, _FRAGMENT_SPREAD = 200, 30
_ERROR_RATE = 0.01  # per base, for sequencing errors and variants together
_IN_PEAKS = 0.1
_BATCH = 500_000  # fragments
_NAME_DIGITS = 10
LETTERS = np.frombuffer(b"ACGTN", np.uint8)
# Qualities of 30 to 40 vary enough to give the files a real size, and trimming leaves such reads whole.
_QUALITIES = np.frombuffer(b"?ABCDEFGHI" + b"I" * 22, np.uint8)


def base_codes(fasta: Path) -> np.ndarray:
    """The only contig of a gzipped FASTA, with 0 to 3 for A, C, G and T, and 4 for any other letter."""
    codes = np.full(256, 4, np.uint8)
    codes[list(b"ACGTacgt")] = [0, 1, 2, 3] * 2
    return codes[np.frombuffer(gzip.decompress(fasta.read_bytes()).partition(b"\n")[2].replace(b"\n", b""), np.uint8)]


def _read_letters(
    genome: np.ndarray, starts: np.ndarray, reverse: np.ndarray, length: int, random: np.random.Generator
) -> np.ndarray:
    reads = np.lib.stride_tricks.sliding_window_view(genome, length)[starts]
    unknown = reads == 4
    reads[reverse], unknown[reverse] = 3 - reads[reverse, ::-1], unknown[reverse, ::-1]
    wrong = random.random(reads.shape, np.float32) < _ERROR_RATE
    reads[wrong] += random.integers(1, 4, wrong.sum(), np.uint8)
    return LETTERS[np.where(unknown, 4, reads % 4)]


def _records(numbers: np.ndarray, origins: np.ndarray, letters: np.ndarray, random: np.random.Generator) -> bytes:
    def text(constant: bytes) -> np.ndarray:
        return np.tile(np.frombuffer(constant, np.uint8), (len(letters), 1))

    def digits(values: np.ndarray) -> np.ndarray:
        return (values[:, None] // 10 ** np.arange(_NAME_DIGITS)[::-1] % 10 + ord("0")).astype(np.uint8)

    qualities = _QUALITIES[random.integers(len(_QUALITIES), size=letters.shape, dtype=np.uint8)]
    name = [text(b"@"), digits(numbers), text(b"_"), digits(origins), text(b"\n")]
    return np.hstack([*name, letters, text(b"\n+\n"), qualities, text(b"\n")]).tobytes()


def write_reads(
    paths: Sequence[Path], genome: np.ndarray, count: int, length: int, seed: int, summits: np.ndarray | None = None
) -> None:
    """Write `count` fragments, as pairs if there are two paths. A name ends with the first read's true start."""
    random = np.random.default_rng(seed)
    drawn = random.integers(1000, len(genome) - 1000, 2 * count)
    centres = drawn[genome[drawn] < 4][:count]
    if summits is not None:
        heights, bound = random.lognormal(0, 1, len(summits)), random.random(count) < _IN_PEAKS
        centres[bound] = random.choice(summits, bound.sum(), p=heights / heights.sum())
        centres[bound] += random.integers(-_FRAGMENT // 4, _FRAGMENT // 4, bound.sum())
    halves = np.maximum(random.normal(_FRAGMENT, _FRAGMENT_SPREAD, count), length).astype(int) // 2
    reverse = random.random(count) < 0.5
    starts = [np.where(strand, centres + halves - length, centres - halves) for strand in (reverse, ~reverse)]
    with ExitStack() as stack:
        files = [stack.enter_context(igzip.open(path, "wb")) for path in paths]
        for first in range(0, count, _BATCH):
            batch = np.arange(first, min(first + _BATCH, count))
            for file, start, strand in zip(files, starts, (reverse, ~reverse)):
                letters = _read_letters(genome, start[batch], strand[batch], length, random)
                file.write(_records(batch, starts[0][batch], letters, random))
