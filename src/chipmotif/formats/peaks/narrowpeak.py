"""Writing ENCODE's narrowPeak."""

from collections.abc import Sequence

import numpy as np

from chipmotif.errors import PathLike
from chipmotif.formats import files
from chipmotif.model.intervals import Intervals


def write_narrowpeak(
    path: PathLike, peaks: Intervals, log_p: np.ndarray, log_q: np.ndarray, names: Sequence[str] = ()
) -> None:
    """`log_p` and `log_q` are -log10 values. The score column is 10 * log_q, capped at the format's 1,000.

    Peaks that come with `names` are another program's, so their signals keep every digit too.
    """
    labels = ["_".join(name.split()) for name in names] or [""] * len(peaks)
    labels = [name if name not in ("", ".") else f"peak_{number}" for number, name in enumerate(labels, 1)]
    digits = 15 if names else 6
    scores = np.clip(10 * log_q, 0, 1000).astype(int)
    columns = peaks.contigs, peaks.starts, peaks.ends, scores, peaks.signal, log_p, log_q, peaks.summits - peaks.starts
    rows = zip(*(column.tolist() for column in columns))
    lines = (
        f"{contig}\t{start}\t{end}\t{name}\t{score}\t.\t{signal:.{digits}g}\t{p:.4f}\t{q:.4f}\t{at}\n"
        for (contig, start, end, score, signal, p, q, at), name in zip(rows, labels)
    )
    files.write_text(path, "".join(lines))
