"""`evaluate_motifs`."""

import dataclasses
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from chipmotif import messages, settings
from chipmotif.api import arguments
from chipmotif.api.arguments import Paths
from chipmotif.cache.genomes import temporary_genome
from chipmotif.errors import InputError, PathLike, listed
from chipmotif.formats import files, tables
from chipmotif.formats.genome import fasta
from chipmotif.formats.motifs.motif_files import read_described_motifs
from chipmotif.formats.peaks.peak_files import PeakColumns
from chipmotif.formats.tracks.signal_tracks import check_track
from chipmotif.methods.most.learning import Learned, learn_weights
from chipmotif.methods.most.options import Options
from chipmotif.model.motif import Motif
from chipmotif.run_record import Destination
from chipmotif.sites.site_level import EvaluateOptions, Grades, grade_motifs, summit_bins


def evaluate_motifs(
    motifs: PathLike | Iterable[Motif],
    peaks: PathLike,
    output: PathLike,
    *,
    genome: PathLike | None = None,
    partial_genome: bool = False,
    signals: Paths = (),
    score_column: str | int | None = None,
    summit_column: str | int | None = None,
    threads: int | None = None,
    seed: int | None = None,
    **options: Any,
) -> dict[str, float]:
    """Grade `motifs` by how well they pinpoint the summits of `peaks`. Returns each one's mean AUROC, by its id.

    With `signals`, also learn the weights of MOST+ and write them as weights.json. `options` are keys of
    the config's sections `evaluate` and `most`.
    `score_column` and `summit_column` choose those columns of a peak file, by number, by name or as "none".
    """
    own, of_most = settings.split(options, ["evaluate", "most"])
    chosen, most = settings.load(EvaluateOptions, "evaluate", own), settings.load(Options, "most", of_most)
    threads, seed, tracks = arguments.thread_count(threads), arguments.checked_seed(seed), arguments.path_tuple(signals)
    if genome is None:
        raise InputError("The evaluation needs the sequence beside each peak.", "Give the genome with --genome FASTA.")
    if of_most and not tracks:
        raise InputError(f"Only the learning of weights uses {listed(of_most)}.", "Add --signal, or leave that out.")
    motif_file = motifs if isinstance(motifs, str | os.PathLike) else None
    read = [motif_file, peaks, genome, *tracks, most.signal_weights]
    arguments.require_files(read)
    with messages.recorded() as record:
        given, how_read = read_described_motifs(motifs) if isinstance(motifs, str | os.PathLike) else (list(motifs), "")
    if not given:
        raise InputError("There is no motif to grade.", "Give at least one matrix.", motif_file)

    paths = dict(zip(("motifs", "peaks", "genome"), (path and str(path) for path in read)))
    sections = {"evaluate": dataclasses.asdict(chosen), "most": dataclasses.asdict(most)}
    columns = {"score_column": score_column, "summit_column": summit_column}
    parameters = {**paths, "signals": list(map(str, tracks)), **columns, **sections}
    with (
        Destination(output, "evaluate", said=record).run(parameters, seed, read) as run,
        temporary_genome(genome, partial_genome) as opened,
    ):
        ids = fasta.unique_names([motif.id for motif in given], motif_file or "motifs")
        own_names = {str(track): check_track(track, opened.contigs) for track in tracks}
        bins = summit_bins(peaks, opened, chosen, seed, PeakColumns(score_column, summit_column))
        if how_read:
            messages.note(how_read)
        grades = grade_motifs([motif.matrix for motif in given], bins, threads)
        learned = learn_weights(bins, opened, tracks, own_names, most, seed, threads) if tracks else None
        _write_tables(run.folder, given, ids, grades, learned)
        if learned:
            files.write_json(run.folder / "weights.json", learned.weights.as_json(tracks, most))
            messages.note(
                f"Searches of the training peaks reach a test AUROC of {learned.with_signal.mean():.3f} with signal"
                f" and {learned.without_signal.mean():.3f} without."
            )
        run.results["peaks"] = len(bins.peaks)
    return dict(zip(ids, grades.aurocs.mean(1).tolist()))


def _write_tables(folder: Path, motifs: list[Motif], ids: list[str], grades: Grades, learned: Learned | None) -> None:
    by_motif = {
        "motif": ids,
        "consensus": [motif.consensus for motif in motifs],
        "auroc": grades.aurocs.mean(1).round(4),
        "auroc_sd": grades.aurocs.std(1, ddof=1).round(4),
    }
    by_fold: dict[str, Any] = {
        "fold": np.arange(len(grades.chosen)) + 1,
        "motif": [ids[index] for index in grades.chosen],
        "auroc": grades.of_chosen.round(4),
    }
    if learned:
        by_fold |= {"auroc_most": learned.without_signal.round(4), "auroc_most_plus": learned.with_signal.round(4)}
    rates = np.concatenate(grades.curves, axis=1).round(4)
    names = [name for name, (points, _) in zip(ids, grades.curves) for _ in points]
    tables.write_table(folder / "evaluation.tsv", by_motif)
    tables.write_table(folder / "folds.tsv", by_fold)
    tables.write_table(
        folder / "roc.tsv", {"motif": names, "false_positive_rate": rates[0], "true_positive_rate": rates[1]}
    )
