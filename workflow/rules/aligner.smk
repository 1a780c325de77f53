"""Which aligner the rules of alignment.smk use."""

from chipmotif.project.engine import failures, internals
from chipmotif.project.plan import aligner

ALIGNER = aligner.choose(staging)
IN_TWO_PASSES = ALIGNER == "auto"
FIRST_INDEX = aligner.index_files("minibwa" if IN_TWO_PASSES else ALIGNER)
SECOND_INDEX = aligner.index_files("bwa") if IN_TWO_PASSES else []
ALIGNER_ENVIRONMENT = aligner.conda_file_with(ALIGNER, ENVIRONMENT, WORKFLOW_ROOT) if USES_CONDA else ENVIRONMENT
# MB of memory and minutes for each MB of the genome. The times are about four times what one core takes.
INDEX_RATES = {"minibwa": (3.5, 0.02), "bwa": (3.5, 0.02), "bowtie2": (3, 0.1), "chromap": (12, 0.02)}

if not USES_CONDA and internals.may_run_jobs(workflow):
    with failures.one_message():
        aligner.require_program(ALIGNER, staging)
