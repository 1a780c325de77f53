"""From a study's libraries to the rows of its sheet."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from chipmotif.drafting import factors
from chipmotif.drafting.controls import choose_controls
from chipmotif.drafting.experiments import grouped, leave_out_merged, name_rows
from chipmotif.drafting.genomes import choose_genome
from chipmotif.drafting.library import Library, PeakFile, Row
from chipmotif.drafting.roles import rows_of
from chipmotif.errors import InputError, listed
from chipmotif.remote.sources import is_assembly

HISTONE_MARK = "It is a histone mark, which has no motif of its own."


@dataclass(frozen=True)
class Draft:
    rows: list[Row]
    genome: str
    assay: str

    @property
    def used(self) -> list[Row]:
        return [row for row in self.rows if not row.left_out]


def draft_of(libraries: Sequence[Library], genome: str, peaks: bool, source: str) -> Draft:
    """`genome` may be empty. With `peaks`, ENCODE's peaks replace its reads. Messages name `source`."""
    rows = [
        row
        for study in grouped(map(Row, libraries), lambda row: row.library.study)
        for row in rows_of([one.library for one in study])
    ]
    chosen = [row for row in rows if not row.left_out]
    if not any(row.role == "chip" for row in chosen):
        kinds = dict.fromkeys(row.library.strategy for row in rows)
        cause = "There are only controls here." if chosen else f"There is no ChIP-seq here, only {listed(kinds)}."
        raise InputError(cause, "If the study is part of a larger one, give that, or its part with ChIP-seq.", source)
    if peaks and not any(map(peak_files, chosen)):
        raise InputError("The records list no processed peaks; only ENCODE's do.", "Leave out --peaks.", source)
    is_given, genome = bool(genome), choose_genome(chosen, genome, source)
    chosen = [row for row in chosen if not row.left_out]
    as_peaks = [row for row in chosen if peak_files(row) and (peaks or not row.library.reads)]
    offered = Counter(file.assembly for row in as_peaks for file in peak_files(row))
    if offered and not is_given and genome not in offered:
        genome = offered.most_common(1)[0][0]
    _take_peaks(as_peaks, genome)
    assay = _leave_out_unusable(chosen)
    if not any(row.role == "chip" and row.left_out in ("", HISTONE_MARK) for row in chosen):
        reasons = " ".join(dict.fromkeys(row.left_out for row in chosen if row.role == "chip"))
        raise InputError(f"No ChIP library can be used. {reasons}", "Check the study's page at its archive.", source)
    choose_controls([row for row in chosen if row not in as_peaks])
    name_rows(chosen)
    needed = {control for row in chosen if not row.left_out for control in row.controls}
    for row in chosen:
        if row.role != "chip" and row not in needed:
            row.left_out = row.left_out or "It is the control of no row that is used."
    return Draft(rows, genome, assay)


def peak_files(row: Row) -> tuple[PeakFile, ...]:
    return row.library.stated.peaks if row.library.stated and row.role == "chip" else ()


def _take_peaks(rows: list[Row], genome: str) -> None:
    for first, *others in grouped(rows, lambda row: row.library.study):
        fitting = (file for file in peak_files(first) if file.assembly == genome or not is_assembly(genome))
        first.peaks, first.replicate = next(fitting, None), ""
        if not first.peaks:
            first.left_out = f"ENCODE has no peaks of it on {genome}."
        elif not is_assembly(genome):
            first.doubts.append("Check that its peaks are on the assembly of the FASTA.")
        for row in others:
            row.left_out = "Its experiment's peaks are listed in its place."


def _leave_out_unusable(rows: list[Row]) -> str:
    """Returns the project's assay, which is that of most of its ChIPs."""
    for row in rows:
        if not (row.library.reads or row.peaks):
            row.left_out = row.left_out or "The archive offers no FASTQ files of it."
        elif factors.HISTONE.fullmatch(row.factor):
            row.left_out = row.left_out or HISTONE_MARK
    leave_out_merged([row for row in rows if row.library.reads and not row.library.stated])
    assays = Counter(row.assay for row in rows if row.role == "chip" and not row.left_out)
    assay = max(assays, key=assays.__getitem__, default="chip")
    for row in rows:
        if row.role == "chip" and row.assay != assay:
            row.left_out = row.left_out or f"It needs a project of its own, with `assay: {row.assay}`."
    return assay
