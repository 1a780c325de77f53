"""Writing ENCODE's narrowPeak."""

import numpy as np

from chipmotif.errors import PathLike
from chipmotif.formats import files
from chipmotif.model.intervals import Intervals


def write_narrowpeak(path: PathLike, peaks: Intervals, log_p: np.ndarray, log_q: np.ndarray) -> None:
    """`log_p` and `log_q` are -log10 values. The score column is 10 * log_q, capped at the format's 1,000."""
    scores = np.clip(10 * log_q, 0, 1000).astype(int)
    columns = peaks.contigs, peaks.starts, peaks.ends, scores, peaks.signal, log_p, log_q, peaks.summits - peaks.starts
    rows = zip(*(column.tolist() for column in columns))
    lines = (
        f"{contig}\t{start}\t{end}\tpeak_{number}\t{score}\t.\t{signal:.6g}\t{p:.4f}\t{q:.4f}\t{at}\n"
        for number, (contig, start, end, score, signal, p, q, at) in enumerate(rows, 1)
    )
    files.write_text(path, "".join(lines))
