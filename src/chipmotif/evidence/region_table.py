"""Each region's evidence in one ChIP-seq experiment, and the table that holds it."""

from dataclasses import dataclass, replace

import numpy as np

from chipmotif.errors import InputError, PathLike
from chipmotif.evidence import scales
from chipmotif.formats import tables
from chipmotif.formats.genome.indexed import Genome
from chipmotif.model.intervals import Intervals
from chipmotif.model.overlaps import strongest_overlap


@dataclass(frozen=True)
class RegionEvidence:
    regions: Intervals  # with the experiment's summits, and each region's highest density as its signal
    bound: np.ndarray  # a peak overlaps the region
    gc: np.ndarray
    log_ratio: np.ndarray
    graded: np.ndarray  # `peak_grade`, adjusted for length and composition unless the config says not to
    peak_grade: np.ndarray

    def write(self, path: PathLike) -> None:
        regions = self.regions
        places = {"chrom": regions.contigs, "start": regions.starts, "end": regions.ends, "summit": regions.summits}
        values = {"gc": self.gc, "density": regions.signal, "log_ratio": self.log_ratio, "graded": self.graded}
        values["peak_grade"] = self.peak_grade
        tables.write_table(path, {"region": regions.names, **places, "bound": self.bound.astype(int), **values})

    @classmethod
    def read(cls, path: PathLike) -> "RegionEvidence":
        table = tables.read_table(path)
        if table is None:
            raise InputError("The evidence table is empty.", "Delete it, so that it is made again.", path)

        def numbers(name: str) -> np.ndarray:
            return np.array([tables.number(cell) for cell in table.column(name)], float)

        contigs = [tables.unescaped(cell) for cell in table.column("chrom")]
        regions = Intervals.of(contigs, numbers("start"), numbers("end"), numbers("summit"), numbers("density"))
        bound = numbers("bound") > 0
        # Tables of format version 1 lack the column, and the density ranks peaks nearly as their signal does.
        grade = numbers("peak_grade") if table.index("peak_grade") else scales.graded(regions.signal, bound)
        return cls(regions, bound, numbers("gc"), numbers("log_ratio"), numbers("graded"), grade)


def region_evidence(
    regions: Intervals, peaks: Intervals, genome: Genome, track: PathLike | None, adjust: bool = True
) -> RegionEvidence:
    """Evidence from the experiment's density track, or from its peaks' signal where there is no track."""
    peaks = peaks.by_strength()
    strongest = strongest_overlap(regions, peaks)
    bound = strongest >= 0
    summits, density = regions.summits.copy(), np.zeros(len(regions))
    summits[bound] = np.clip(peaks.summits[strongest[bound]], regions.starts[bound], regions.ends[bound] - 1)
    density[bound] = np.nan_to_num(peaks.signal[strongest[bound]]) if peaks.scored else 1
    # Peaks grade the evidence even where there is a track, because only they allow for the control.
    grade = scales.graded(density, bound)
    if track is not None:
        density = highest_density(track, regions)
    sequences = genome.fetch(regions)
    graded = scales.adjusted(grade, sequences, summits - regions.starts) if adjust and len(regions) else grade
    located = replace(regions, summits=summits, signal=density)
    return RegionEvidence(located, bound, sequences.gc, scales.log_ratio(density), graded, grade)


def highest_density(track: PathLike, regions: Intervals) -> np.ndarray:
    import pyBigWig

    with pyBigWig.open(str(track)) as file:
        lengths = file.chroms()
        places = zip(regions.contigs, regions.starts.tolist(), regions.ends.tolist())
        highest = [
            file.stats(contig, start, min(end, lengths[contig]), type="max", exact=True)[0]
            if start < lengths.get(contig, 0)
            else None
            for contig, start, end in places
        ]
    return np.nan_to_num(np.array(highest, float))
