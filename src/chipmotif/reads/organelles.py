"""Mitochondria and plastids. A cell has so many copies of them that their reads repeat without any PCR."""

import re
from dataclasses import replace

import numpy as np

from chipmotif.formats.genome.accessions import well_known
from chipmotif.model.axis import Axis
from chipmotif.reads.library import POSITION_SHIFT, Library

_PREFIX = re.compile(r"^(CHROMOSOME|CHROM|CHR)[_.]?(?=.)")
_NAMES = re.compile(r"MT|MTDNA|MITO|(DMEL_)?MITOCHONDRI(ON|A|AL)(_GENOME)?|PT|PLTD|PLASTID|CHLOROPLAST")


def organelles(axis: Axis) -> np.ndarray:
    """The indexes of the contigs that are named as organelles."""
    names = (known.name if (known := well_known(name)) else name for name in axis.contigs)
    keys = [_PREFIX.sub("", name.upper()) for name in names]
    # Where the chromosomes are lettered, as in Candida glabrata, C and M are two of them.
    letters = () if "B" in keys else ("C", "M")
    return np.flatnonzero([key in letters or bool(_NAMES.fullmatch(key)) for key in keys])


def contig_bounds(tags: np.ndarray, axis: Axis) -> np.ndarray:
    """The tags of contig i are `tags[bounds[i] : bounds[i + 1]]`."""
    return np.append(np.searchsorted(tags, axis.offsets.astype(np.uint64) << POSITION_SHIFT), len(tags))


def left_out_of_quality(bounds: np.ndarray, axis: Axis) -> list[int]:
    """The organelles, unless they hold all of the reads and so are the subject of the experiment."""
    indexes = organelles(axis)
    return indexes.tolist() if np.diff(bounds)[indexes].sum() < bounds[-1] else []


def without_contigs(tags: np.ndarray, axis: Axis, contigs: list[int]) -> np.ndarray:
    """The tags that lie on none of `contigs`, which are indexes in rising order."""
    bounds = contig_bounds(tags, axis)
    cuts = [bounds[contig + side] for contig in contigs if bounds[contig] < bounds[contig + 1] for side in (0, 1)]
    return np.concatenate(np.split(tags, cuts)[::2]) if cuts else tags


def nuclear(library: Library) -> Library:
    """The library without the reads of its organelles."""
    return replace(library, tags=without_contigs(library.tags, library.axis, organelles(library.axis).tolist()))


def has_nuclear_reads(library: Library) -> bool:
    return bool(np.diff(contig_bounds(library.tags, library.axis))[organelles(library.axis)].sum() < len(library))
