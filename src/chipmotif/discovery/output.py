"""The data files of one search."""

from dataclasses import replace

import numpy as np

from chipmotif.discovery.description import MATCH_COLUMNS, Described
from chipmotif.formats.motifs import motif_export
from chipmotif.formats.tables import table_of
from chipmotif.matrices import site_tables
from chipmotif.matrices.scanning import UNIFORM, ScoreDistribution, ScoreMatrix
from chipmotif.model.search_input import SearchInput
from chipmotif.results.model import FIRST_COLUMNS, LAST_COLUMNS


def _homer_threshold(entry: Described, data: SearchInput) -> float:
    """The lowest score that HOMER would give to nearly all of the motif's sites."""
    sites = entry.vetted.finding.sites
    odds = np.log(motif_export.homer_matrix(entry.motif.matrix) / 0.25)
    scores = odds[np.arange(sites.width), data.sequences.windows(sites.positions, sites.reverse, sites.width)].sum(1)
    return float(np.percentile(scores, 1)) if len(scores) else float(odds.max(1).sum())


def data_files(
    entries: list[Described], data: SearchInput | None, experiment: str, rna: bool, located: bool
) -> dict[str, str]:
    """Each file's name and text. `data` is None where there was nothing to search."""
    background = UNIFORM if data is None else data.base_frequencies()
    rows = [entry.result.row for entry in entries]
    motifs = [replace(entry.motif, name=motif_export.exported_name(experiment, entry.motif.name)) for entry in entries]
    thresholds, sites, bed = [], [site_tables.HEADER], []
    for entry in entries:
        assert data is not None, "motifs come from data"
        thresholds.append(_homer_threshold(entry, data))
        distribution = ScoreDistribution(ScoreMatrix.of(entry.motif.matrix, background), background)
        sites.append(
            site_tables.site_rows(entry.motif.id, entry.sites, data.sequences, distribution, rna, data.cut_off)
        )
        if data.locations is not None:
            bed.append(site_tables.bed_rows(entry.motif.id, entry.sites, data.sequences, data.locations))
    log_p = [np.nan_to_num(entry.vetted.finding.log_p) for entry in entries]
    texts = {
        "motifs.meme": motif_export.meme_text(motifs, [row["p_value"] or "1" for row in rows], background, rna),
        "motifs.jaspar": motif_export.jaspar_text(motifs),
        "motifs.homer": motif_export.homer_text(motifs, thresholds, log_p),
        "motifs.transfac": motif_export.transfac_text(motifs),
        "motifs.tsv": table_of(rows[0] if rows else FIRST_COLUMNS + LAST_COLUMNS, rows),
        "matches.tsv": table_of(MATCH_COLUMNS, [match for entry in entries for match in entry.result.matches]),
        "sites.tsv": "".join(sites),
    }
    return {**texts, "sites.bed": "".join(bed)} if located else texts
