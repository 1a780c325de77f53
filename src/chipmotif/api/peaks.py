"""`call_peaks`."""

import dataclasses
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from pathlib import Path
from typing import Any

from chipmotif import messages, run_record, settings
from chipmotif.api import arguments
from chipmotif.api.arguments import Paths
from chipmotif.errors import InputError, PathLike
from chipmotif.formats import files
from chipmotif.formats.reads.read_files import check_reads
from chipmotif.peaks import calling
from chipmotif.reads.blacklist import Blacklist
from chipmotif.reads.filtering import ReadOptions, filter_reads
from chipmotif.run_record import Destination


def _checksums(paths: Sequence[PathLike | None], threads: int) -> Callable[[], dict[str, str]]:
    """With a second thread, hashing starts now. It is a daemon, so that an error elsewhere need not wait for it."""
    if threads == 1:
        return lambda: run_record.checksums(paths)
    future: Future[dict[str, str]] = Future()

    def work() -> None:
        try:
            future.set_result(run_record.checksums(paths))
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=work, daemon=True).start()
    return future.result


def _checked_assay(assay: str | None) -> str:
    rule = settings.section_schema("assay")
    if assay is not None and assay not in rule["enum"]:
        raise InputError(f"assay cannot be {assay!r}.", f"It must be {settings.allowed(rule)}.")
    return assay or rule["default"]


def call_peaks(
    reads: Paths,
    output: PathLike,
    *,
    control: Paths = (),
    genome: PathLike | None = None,
    partial_genome: bool = False,
    blacklist: PathLike | None = None,
    track: bool = False,
    assay: str | None = None,
    threads: int | None = None,
    **options: Any,
) -> Path:
    """Call peaks on aligned reads, one file a replicate, and return the path of peaks.narrowPeak.

    With `track`, also write the density as density.bw. `options` are keys of the config's sections
    `reads` and `peaks`, such as `q_value=0.01`. `assay` is chip, chipexo, cutandrun or cutandtag, and chooses their
    defaults.
    """
    for_reads, for_peaks = settings.split(options, ["reads", "peaks"])
    assay = _checked_assay(assay)
    if isinstance(names := for_reads.get("spike_in"), str | tuple):
        for_reads["spike_in"] = [names] if isinstance(names, str) else list(names)
    read_options = settings.load(ReadOptions, "reads", for_reads, assay=assay)
    peak_options = settings.load(calling.PeakOptions, "peaks", for_peaks, assay=assay)
    if peak_options.track_scale == "spike_in" and not read_options.spike_in:
        raise InputError("The track cannot be scaled by a spike-in that has no name.", "Give its contigs (--spike-in).")
    threads = arguments.thread_count(threads)
    chip, controls = arguments.path_tuple(reads), arguments.path_tuple(control)
    if not chip:
        raise InputError("There are no reads.", "Give at least one file of aligned reads.")
    read = [*chip, *controls, genome, blacklist]
    arguments.require_files(read)
    if not any(files.peek(path).strip() for path in chip):
        raise InputError("The file is empty.", "Check the step that made it.", chip[0])

    parameters = {
        "chip": list(map(str, chip)),
        "control": list(map(str, controls)),
        "genome": genome and str(genome),
        "blacklist": blacklist and str(blacklist),
        "assay": assay,
        "reads": dataclasses.asdict(read_options),
        "peaks": dataclasses.asdict(peak_options),
    }
    with (
        Destination(output, "peaks").run(parameters, None, read) as run,
        arguments.opened_genome(genome, partial_genome) as opened,
    ):
        with messages.silenced():  # filtering says the same again
            for path in (*chip, *controls):
                check_reads(path, opened.contigs if opened else None, read_options.spike_in)
        unwanted = Blacklist.read(blacklist)
        checksums = _checksums(read, threads)
        own, others = (
            [filter_reads([path], opened, read_options, threads, unwanted, assay) for path in paths]
            for paths in (chip, controls)
        )
        if not any(map(len, own)):
            raise InputError(f"No read is usable: {own[0].summary['empty_because']}.", path=chip[0])
        filtered = [library.summary for library in own + others]
        destinations = run.folder / "peaks.narrowPeak", run.folder / "density.bw" if track else None
        summary = calling.call_peaks(own, others, peak_options, *destinations, threads, run.folder / "artefacts.tsv")
        run.checksums |= checksums()
        run.results |= {"peaks": summary, "libraries": filtered}
    messages.status(f"{summary['peaks']:,} peaks hold {summary['frip']:.1%} of {summary['reads']:,} reads")
    return Path(output) / "peaks.narrowPeak"
