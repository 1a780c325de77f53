"""Base quality and adapter content along the reads of an experiment's FASTQ files."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from chipmotif.render.print.output import pages
from chipmotif.render.print.sheet import Sheet
from chipmotif.render.print.style import GREY, SERIES, SINGLE, colour

_COLUMNS = ("experiment", "sample", "file", "mate", "position", "mean_quality", "low_quality", "adapter_share")
_LEAST_ADAPTER_AXIS = 5  # per cent, so that a few reads do not look like a problem


def position_figures(name: str, alignments: Mapping[str, Mapping[str, Any]]) -> Iterator[Sheet]:
    """`alignments` are the summaries of the samples that came as FASTQ, by their names."""
    curves = [
        (sample, Path(run["paths"][min(mate, len(run["paths"]) - 1)]).name, mate + 1, values)
        for sample, summary in alignments.items()
        for run in summary["runs"]
        for mate, values in enumerate(run.get("by_position", []))
    ]
    for figure, shown in pages("bases", curves, len(SERIES)):
        sheet = Sheet(figure, SINGLE, f"{name}: reads before trimming", _COLUMNS)
        quality = sheet.plot("Position in the read", "Base quality (Phred)", 32)
        adapter = sheet.plot("Position in the read", "Reads in an adapter (%)", 32)
        for index, (sample, file, mate, values) in enumerate(shown):
            positions = range(1, len(values["mean"]) + 1)
            quality.plot(positions, values["mean"], color=colour(index))
            quality.plot(positions, values["low"], color=colour(index), linestyle=":", linewidth=0.8)
            adapter.plot(positions, np.multiply(values["adapter"], 100), color=colour(index), clip_on=False)
            sheet.key(f"{sample}, read {mate}: {file}", color=colour(index))
            sheet.rows += [[name, sample, file, mate, *row] for row in zip(positions, *values.values())]
        sheet.key("A tenth of the bases are no better than this. Solid lines are means.", color=GREY, linestyle=":")
        quality.set_ylim(0, 1.1 * quality.dataLim.ymax + 1)
        adapter.set_ylim(0, max(_LEAST_ADAPTER_AXIS, 1.1 * adapter.dataLim.ymax))
        yield sheet
