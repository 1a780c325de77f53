#!/usr/bin/env bash
# Installs chipmotif into the conda environment, with the exact versions of constraints.txt.
# The workflow sets both variables: see src/chipmotif/project/engine/environment.py.
set -euo pipefail
"$CONDA_PREFIX/bin/python" -m pip install --constraint "${CHIPMOTIF_CONSTRAINTS:-constraints.txt}" "${CHIPMOTIF_SOURCE:-.}"
# A job must unpack its description with the Snakemake that packed it, which it finds if the environment has none.
"$CONDA_PREFIX/bin/python" -m pip uninstall --yes snakemake
