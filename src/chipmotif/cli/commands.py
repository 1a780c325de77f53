"""What each command does with its parsed flags. Each imports only what it needs."""

from collections.abc import Sequence
from typing import Any

import chipmotif
from chipmotif import messages
from chipmotif.errors import InputError, counted


def init(
    folder: str,
    example: bool = False,
    preset: str | None = None,
    sources: Sequence[str] = (),
    genome: str = "",
    peaks: bool = False,
    **downloads: Any,
) -> None:
    from chipmotif.project.example.starter import write_draft, write_example_project, write_preset, write_starter

    if sources:
        for line in write_draft(folder, sources, genome, peaks, downloads):
            messages.status(line)
        messages.status(f"Check samples.tsv in {folder}, then run 'chipmotif run' there.")
    elif genome or peaks or downloads:
        raise InputError("--genome, --peaks and the options of downloads go with --from.", "Add it, or leave them out.")
    elif example:
        write_example_project(folder)
        messages.status(f"Wrote the simulated example. Run 'chipmotif run' in {folder}.")
    elif preset is not None:
        write_preset(folder, preset)
        messages.status(f"Wrote the preset {preset}. Read its config.yaml, then run 'chipmotif run' in {folder}.")
    else:
        write_starter(folder)
        messages.status(f"Fill in config.yaml and samples.tsv in {folder}, then run 'chipmotif run' there.")


def download(sources: list[str], **given: Any) -> None:
    from chipmotif import settings
    from chipmotif.remote.fetching import fetch
    from chipmotif.remote.members import members_of
    from chipmotif.remote.options import DownloadOptions
    from chipmotif.remote.sources import require_source

    options = settings.load(DownloadOptions, "downloads", given)
    for source in [require_source(text) for text in sources]:
        members = map(require_source, members_of(source.text, options)) if source.kind == "library" else [source]
        for one in members:
            print(*fetch(one, options), sep="\t", flush=True)


def cache(remove: Sequence[str] = (), unused_days: float | None = None) -> None:
    from chipmotif.cli.cache import show_or_remove

    show_or_remove(remove, unused_days)


def peaks(**flags: Any) -> None:
    messages.status(f"Wrote {chipmotif.call_peaks(**flags)}")


def idr(**flags: Any) -> None:
    messages.status(f"Wrote {chipmotif.reproducible_peaks(**flags)}")


def scan(**flags: Any) -> None:
    messages.status(f"Wrote {chipmotif.scan_motifs(**flags)}")


def annotate(**flags: Any) -> None:
    messages.status(f"Wrote {chipmotif.annotate_peaks(**flags)}")


def evaluate(**flags: Any) -> None:
    aurocs = chipmotif.evaluate_motifs(**flags)
    best = max(aurocs, key=aurocs.__getitem__)
    messages.status(f"The best motif is {best}, with an AUROC of {aurocs[best]:.3f}. Wrote {flags['output']}")


def find(**flags: Any) -> None:
    for motif in chipmotif.find_motifs(**flags):
        resembles = f", like {motif.row['match_label']}" if motif.best_match else ""
        messages.status(
            f"{motif.id}  {motif.name}  p = {motif.row['p_value'] or 'NA'}, {counted(motif.n_sites, 'site')}{resembles}"
        )
    messages.status(f"Wrote {flags['output']}")


def enrich(**flags: Any) -> None:
    motifs = chipmotif.enrich_motifs(**flags)
    for motif in motifs:
        explains = f", explains {counted(len(motif.explains), 'other')}" if motif.explains else ""
        fold = 2 ** motif.row["log2_enrichment"]
        messages.status(f"{motif.id}  {motif.name}  p = {motif.row['adjusted_p_value']}, {fold:.1f}-fold{explains}")
    messages.status(f"{'' if motifs else 'No known motif is listed. '}Wrote {flags['output']}")


def compare(**flags: Any) -> None:
    for folder, motifs in chipmotif.compare_peaks(**flags).items():
        for motif in motifs:
            resembles = f", like {motif.row['match_label']}" if motif.best_match else ""
            depleted = ", depleted" * (motif.row["bound_share"] < motif.row["background_share"])
            messages.status(
                f"{folder}  {motif.id}  {motif.name}  p = {motif.row['p_value'] or 'NA'}{depleted}{resembles}"
            )
    messages.status(f"Wrote {flags['output']}")


def figures(**flags: Any) -> None:
    from chipmotif.render.print.sets import draw_folder

    messages.status(f"Wrote {draw_folder(**flags)}")
