"""BWA's index, made from minibwa's in a small part of the time that BWA's own builder takes.

Both hold the same transform. BWA puts the first base in the highest bits, and keeps half as many suffixes.
"""

import struct
from pathlib import Path

import numpy as np

from chipmotif.alignment.minibwa_index import BLOCK, Stored
from chipmotif.formats import files

DISK_PER_BASE = 1.8  # bytes
_SAMPLE_BITS, _SEED = 5, 11
_CHUNK = 1 << 20
_TURNED = np.array([sum((byte >> 2 * at & 3) << 6 - 2 * at for at in range(4)) for byte in range(256)], np.uint8)


def _write_contigs(stored: Stored, prefix: Path) -> None:
    names, lengths = zip(*stored.contigs)
    edges = np.cumsum([0, *lengths])
    head = f"{edges[-1]} {len(names)}"
    counts = np.diff(np.searchsorted(stored.gaps[:, 0], edges))
    rows = (
        f"0 {name} (null)\n{start} {length} {count}\n"
        for name, start, length, count in zip(names, edges, lengths, counts)
    )
    files.write_text(f"{prefix}.ann", f"{head} {_SEED}\n{''.join(rows)}")
    gaps = "".join(f"{start} {end - start} N\n" for start, end in stored.gaps.tolist())
    files.write_text(f"{prefix}.amb", f"{head} {len(stored.gaps)}\n{gaps}")


def write_index(stored: Stored, prefix: Path) -> None:
    rows = stored.totals[-1]
    head = struct.pack("<5Q", stored.whole_text_row, *stored.totals)
    with Path(f"{prefix}.bwt").open("wb") as file:
        file.write(head)
        for first in range(0, len(stored.blocks), _CHUNK):
            blocks = np.array(stored.blocks[first : first + _CHUNK])
            blocks[:, :4] &= np.uint64((1 << 56) - 1)
            blocks[:, 4:] = _TURNED[blocks[:, 4:].copy().view(np.uint8)].view("<u4").byteswap().view("<u8")
            file.write(blocks.data)
        file.seek(-4 * (-rows % BLOCK // 16), 1)  # the last block has only the words of 16 bases that it needs
        file.write(np.diff([0, *stored.totals]).astype("<u8").data)
    with Path(f"{prefix}.sa").open("wb") as file:
        bits = max(_SAMPLE_BITS, stored.sample_bits)
        file.write(head + struct.pack("<2Q", 1 << bits, rows))
        samples = stored.samples[:: 1 << bits - stored.sample_bits]
        file.writelines(samples[first : first + _CHUNK].tobytes() for first in range(1, len(samples), _CHUNK))
    with Path(f"{prefix}.pac").open("wb") as file:
        length = rows // 2
        packed = stored.packed[: -(-length // 4)]
        file.writelines(_TURNED[packed[first : first + _CHUNK]].tobytes() for first in range(0, len(packed), _CHUNK))
        file.write(bytes([0] * (length % 4 == 0) + [length % 4]))
    _write_contigs(stored, prefix)
