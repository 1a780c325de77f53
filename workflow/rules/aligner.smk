"""Which aligner the rules of alignment.smk use."""

from chipmotif.alignment.index_files import OWN_SUFFIXES
from chipmotif.project.plan import aligner

ALIGNER = aligner.choose(staging)
IN_TWO_PASSES = ALIGNER == "auto"
FIRST_INDEX = aligner.index_files("minibwa" if IN_TWO_PASSES else ALIGNER)
SECOND_INDEX = aligner.index_files("bwa") if IN_TWO_PASSES else []
