"""A job with several threads imports this before NumPy, whose BLAS would start as many threads that spin while idle."""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # Snakemake has set it to the job's threads
