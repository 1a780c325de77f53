import json

import numpy as np
import pysam

from benchmarks.peaks import peaks_with, recovery
from benchmarks.simulated_bams import Experiment, simulate
from chipmotif import call_peaks
from chipmotif.run_record import checksums


def test_recovery_counts_each_site_once_and_ranks_by_p_value(tmp_path):
    rows = [("chr1", 490, 3), ("chr1", 530, 2), ("chr1", 601, 9), ("chr2", 100, 5)]
    (tmp_path / "a").write_text("".join(f"{c}\t{at - 7}\t{at + 9}\t.\t0\t.\t1\t{p}\t{p}\t7\n" for c, at, p in rows))
    experiment = Experiment(tmp_path, tmp_path, 1000, np.array([500, 1120, 3000]))
    assert recovery(tmp_path / "a", experiment) == (2, 1, 15)
    assert recovery(tmp_path / "a", experiment, best=2) == (1, 1, 20)
    assert recovery(tmp_path / "a", experiment, q_value=1e-4) == (1, 1, 20)
    assert [peaks_with(false, tmp_path / "a", experiment) for false in (0, 1)] == [0, 4]


def test_the_simulated_bams_are_valid_and_hold_their_sites(tmp_path):
    experiment = simulate(tmp_path, 30_000)
    pysam.index(str(experiment.chip))  # refuses records out of order
    assert int(pysam.view("-c", str(experiment.chip))) == 30_000
    found = recovery(call_peaks(experiment.chip, tmp_path / "o", control=experiment.control, threads=2), experiment)
    assert found.found > len(experiment.sites) / 2 and found.false <= 1
    assert json.loads((tmp_path / "o/run.json").read_text())["inputs"] == checksums(experiment[:2])
