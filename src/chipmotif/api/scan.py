"""`scan_motifs`."""

import dataclasses
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from chipmotif import messages, settings
from chipmotif.api import arguments
from chipmotif.errors import InputError, PathLike, counted
from chipmotif.formats.genome import fasta
from chipmotif.formats.motifs.motif_files import read_described_motifs
from chipmotif.model.motif import Motif
from chipmotif.run_record import Destination
from chipmotif.sites.site_search import ScanOptions, SiteSearch


def scan_motifs(
    motifs: PathLike | Iterable[Motif],
    input: PathLike,
    output: PathLike,
    *,
    genome: PathLike | None = None,
    partial_genome: bool = False,
    rna: bool = False,
    threads: int | None = None,
    **options: Any,
) -> Path:
    """Find the sites of `motifs` in a FASTA, or in a peak file with its `genome`. Returns the path of sites.tsv.

    `options` are `p_value`, `base_frequencies` and `mask_lowercase`.
    """
    chosen = settings.load(ScanOptions, "scan", settings.split(options, ["scan"])[0])
    threads = arguments.thread_count(threads)
    motif_file = motifs if isinstance(motifs, str | os.PathLike) else None
    read = [motif_file, input, genome]
    arguments.require_files(read)
    with messages.recorded() as record:
        matrices, how_read = (
            read_described_motifs(motifs) if isinstance(motifs, str | os.PathLike) else (list(motifs), "")
        )
    if not matrices:
        raise InputError("There is no motif to scan with.", "Give at least one matrix.", motif_file)
    ids = fasta.unique_names([motif.id for motif in matrices], motif_file or "motifs")
    matrices = [dataclasses.replace(motif, id=name) for motif, name in zip(matrices, ids)]
    is_genome = genome is not None and Path(genome).samefile(input)
    paths = dict(zip(("motifs", "input", "genome"), (path and str(path) for path in read)))
    parameters = {**paths, "rna": rna, "scan": dataclasses.asdict(chosen)}

    with (
        Destination(output, "scan", said=record).run(parameters, None, read) as run,
        arguments.opened_genome(None if fasta.is_fasta(input) else genome, partial_genome) as opened,
    ):
        search = SiteSearch(matrices, input, opened, is_genome, chosen, rna)
        background = search.base_frequencies()
        counts = search.write(background, run.folder, threads)
        if how_read:
            messages.note(how_read)
        run.results |= {"base_frequencies": background.round(6).tolist(), "sites": counts}
    messages.status(f"{counted(sum(counts.values()), 'site')} of {counted(len(matrices), 'motif')}")
    return Path(output) / "sites.tsv"
