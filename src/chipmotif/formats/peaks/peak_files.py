"""Reading peak files of any layout. `load_peaks` is the entry point, and `layouts.py` lists the layouts."""

import re
from dataclasses import dataclass, replace

import numpy as np

from chipmotif import messages
from chipmotif.errors import InputError, PathLike, suggestion
from chipmotif.formats import files, limits, tables
from chipmotif.formats.genome.indexed import Genome
from chipmotif.formats.peaks import bigbed, frames, scores, summits
from chipmotif.formats.peaks.content import sample_columns
from chipmotif.formats.peaks.placement import on_genome
from chipmotif.formats.peaks.recognition import Recognised, recognise
from chipmotif.model.intervals import Intervals

_FASTQ = re.compile(rb"@.*\n[A-Za-z.]+\r?\n\+")


@dataclass(frozen=True)
class PeakColumns:
    """The user's choices. Each is a column's number from 1, its name, or "none". None leaves it to the layout."""

    score: str | int | None = None
    summit: str | int | None = None


@dataclass(frozen=True)
class PeakFile:
    peaks: Intervals  # in the file's order
    names: np.ndarray  # each peak's name in the file, or an empty one
    stood_in: np.ndarray  # marks the peaks whose signal only ranks them, since the file gives no number

    def __getitem__(self, chosen: np.ndarray) -> "PeakFile":
        return PeakFile(self.peaks[chosen], self.names[chosen], self.stood_in[chosen])


def load_peaks(
    path: PathLike,
    genome: Genome | None = None,
    columns: PeakColumns | None = None,
    *,
    ranked: bool = True,
    stranded: bool = False,
    announce: bool = True,
) -> PeakFile:
    """Read a user's peak file, and note its layout and the columns that gave the score and the summit.

    With a genome, the peaks take its contig names and are clipped to its contigs. If several columns could be the
    score, that is an error, unless `ranked` is false because the caller needs no scores. With `stranded`, the peaks
    keep their strands, so that `Genome.fetch` reads each along its own.
    """
    found, peaks, lengths = _read_table(path)
    if found is None:
        return PeakFile(peaks, np.array([], object), np.zeros(0, bool))
    score, summit = _score_and_summit(found, peaks, columns or PeakColumns(), path)
    if score.candidates and ranked:
        cause = f"The score could be {scores.described(found, score.candidates)}, and no header says which."
        raise InputError(cause, scores.HOW_TO_CHOOSE, path, found.frame.rows[0][0])
    peaks = replace(peaks, summits=summit.values, signal=peaks.signal if score.values is None else score.values)
    if announce:
        layout = found.layout.name + ", with starts that count from 1" * found.layout.one_based
        messages.note(f"{path}: read as {layout}. Score: {score.source}. Summit: {summit.source}.")
    if ranked or score.values is not None:
        for warning in score.warnings + summit.warnings * announce:
            messages.warn(warning)
    if stranded:
        peaks = replace(peaks, reverse=_on_minus_strand(found, path))
    names = np.array(_cells(found, found.layout.label), object)
    file = PeakFile(peaks, names, np.zeros(len(peaks), bool) if score.stood_in is None else score.stood_in)
    if genome:
        peaks, kept = on_genome(peaks, genome, path, lengths)
        return replace(file[kept], peaks=peaks)
    return file


def read_peaks(path: PathLike, genome: Genome | None = None) -> Intervals:
    """The intervals of a file that chipmotif wrote, or of one whose scores do not matter, such as a blacklist."""
    return load_peaks(path, genome, ranked=False, announce=False).peaks


def load_heights(path: PathLike) -> tuple[Intervals, str, str]:
    """The peaks of a signal track, with their heights as signal; the layout's name; and where the heights came from."""
    found, peaks, _ = _read_table(path)
    if found is None:
        return peaks, "", ""
    score = _score_and_summit(found, peaks, PeakColumns(summit="none"), path)[0]
    if score.candidates:
        cause = f"The track's height could be {scores.described(found, score.candidates)}, and no header says which."
        raise InputError(cause, "Keep the coordinates and that column, as a bedGraph.", path, found.frame.rows[0][0])
    if score.values is None:
        return replace(peaks, signal=np.ones(len(peaks))), found.layout.name, "1, since no column ranks the peaks"
    return replace(peaks, signal=score.values), found.layout.name, score.source


def _read_table(path: PathLike) -> tuple[Recognised | None, Intervals, dict[str, int]]:
    """The layout, or None if there is no peak; the 0-based intervals; and the contig lengths that the file declares."""
    frame, lengths = _read_frame(path)
    limits.check(len(frame.rows), limits.SEQUENCES, "peaks", path)
    typed = frames.typed_intervals(frame, path)
    if not len(typed):
        return None, typed, lengths
    found = recognise(frame, sample_columns(frame, typed))
    starts = typed.starts - found.layout.one_based
    return found, Intervals.of(typed.contigs, starts, np.maximum(typed.ends, starts + 1)), lengths


def _read_frame(path: PathLike) -> tuple[frames.Frame, dict[str, int]]:
    if bigbed.is_bigbed(path):
        rows, lengths = bigbed.read_bigbed(path)
        return frames.find_frame(path, rows)[0], lengths
    if _FASTQ.match(files.peek(path)):
        raise InputError("This is FASTQ, not peaks or FASTA.", "Reads go in the sample sheet's reads column.", path)
    rows = tables.read_rows(path, spaces=True, vet=lambda text: frames.refuse_too_many(text, path))
    return frames.find_frame(path, rows)


def _score_and_summit(
    found: Recognised, peaks: Intervals, asked: PeakColumns, path: PathLike
) -> tuple[scores.Scores, summits.Summits]:
    score, summit = scores.Scores(None, "none"), summits.Summits(peaks.summits, summits.MIDPOINTS)
    members = found.layout.members and summits.strongest_members(found, found.layout.members, peaks)
    if asked.summit is None:
        summit = members[1] if members else summits.find_summits(found, peaks, path)
    elif (index := _index(found, asked.summit, path)) is not None:
        summit = summits.chosen_summits(found, index, peaks, path)
        found = replace(found, numbered={number: at for number, at in found.numbered.items() if at != index})
    if asked.score is None:
        score = members[0] if members else scores.find_scores(found, path)
    elif (index := _index(found, asked.score, path)) is not None:
        score = scores.chosen_scores(found, index, path)
    return score, summit


def _index(found: Recognised, asked: str | int, path: PathLike) -> int | None:
    """The column that the user means, or None for "none"."""
    text, header, count = str(asked).strip(), found.frame.header, len(found.columns)
    if text.casefold() == "none":
        return None
    if re.fullmatch(r"[0-9]{1,9}(\.0)?", text) and 1 <= float(text) <= count:
        return int(float(text)) - 1
    keys = [frames.key(name) for name in header]
    if text in header or (frames.key(text) and frames.key(text) in keys):
        return header.index(text) if text in header else keys.index(frames.key(text))
    remedy = f"Give a number from 1 to {count}, or none."
    remedy = f"{suggestion(text, header)} {remedy}" if header else f"The file has no header. {remedy}"
    raise InputError(f"There is no column {text!r}.", remedy, path)


def _cells(found: Recognised, wanted: str | int | None) -> list[str]:
    """The first column that a layout's number or pattern stands for, or empty cells if there is none."""
    for index in found.indices(wanted):
        return [cells[index] if index < len(cells) else "" for _, cells in found.frame.rows]
    return [""] * len(found.frame.rows)


def _on_minus_strand(found: Recognised, path: PathLike) -> np.ndarray:
    frame, signs = found.frame, {"+": "+", "-": "-", "\u2212": "-"}
    cells = _cells(found, found.layout.strand)
    if frame.kind == "regions" and not any(cells):
        cells = [frames.region_parts(row[frame.contig])[3] for _, row in frame.rows]
    elif not frame.header and not signs.keys() & set(cells):  # BED cut down to the coordinates and the strand
        others = [at for at in (4, 5) for index in found.indices(at) if signs.keys() & set(found.columns[index].texts)]
        cells = _cells(found, others[0]) if others else cells
    if frame.header or frame.kind == "HOMER":  # Ensembl writes 1 and -1, and HOMER 0 and 1
        signs |= {"1": "+", "-1": "-"} if "HOMER" not in found.layout.name else {"0": "+", "1": "-"}
    strands = np.array([signs.get(cell, ".") for cell in cells])
    if unknown := int((strands == ".").sum()):
        messages.warn(
            f"{path}: {unknown:,} of {len(cells):,} peaks have no strand, so they are read on the plus strand, which"
            " may be their antisense. Give BED with + or - in column 6."
        )
    if unknown < len(cells):
        messages.note(f"{path}: {(strands == '-').sum():,} of {len(cells):,} peaks are read on the minus strand.")
    return np.asarray(strands == "-")


def write_regions(path: PathLike, regions: Intervals) -> None:
    """BED4, with each region's name."""
    rows = zip(regions.contigs, regions.starts.tolist(), regions.ends.tolist(), regions.names)
    files.write_text(path, "".join(f"{contig}\t{start}\t{end}\t{name}\n" for contig, start, end, name in rows))
