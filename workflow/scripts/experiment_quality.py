"""Measure the quality of one experiment and its samples."""

from typing import TYPE_CHECKING

from chipmotif.formats import files
from chipmotif.formats.peaks.peak_files import read_peaks
from chipmotif.project import jobs
from chipmotif.qc.experiments import Member, experiment_quality
from chipmotif.run_record import FORMAT_VERSION

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]):
    alignments = map(files.read_json, snakemake.input.alignments)
    members = [
        Member(name, role, library, next(alignments) if aligned_here else None)
        for (name, role, aligned_here), library in zip(snakemake.params.members, snakemake.input.libraries)
    ]
    peaks, calling = read_peaks(snakemake.input.peaks), files.read_json(snakemake.input.calling)
    quality = experiment_quality(snakemake.params.name, peaks, calling, members, {})
    files.write_json(snakemake.output[0], {"format_version": FORMAT_VERSION, **quality}, indent=None)
