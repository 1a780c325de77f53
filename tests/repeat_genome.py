"""The genome that both aligners are tested on, and fragments from its unique and its repeated parts."""

import simulated_reads as sim
from simulated_fastq import random_genome

from chipmotif import settings
from chipmotif.alignment.trimming import TrimOptions

GENOME = random_genome()
COMMON, TWICE = GENOME["chr1"][:300], GENOME["chr1"][300:600]
GENOME["repeats"] = "NNNN".join([COMMON] * 9 + [TWICE])
ROWS = [row for row in sim.fragments(background=300, depth=0) if row[1] > 600]
REPEATED = [("chr1", start, start + 150, False) for start in (*range(0, 100, 5), *range(300, 400, 10))]
TRIMMING = settings.load(TrimOptions, "trimming", {"min_overlap": 10})  # so that no read is cut by chance
