"""Names or deletes the results that the config no longer asks for. It comes last, since it asks all the rules."""

import os

from chipmotif.project import leftovers

NOTED = set()


def tidy():
    # That one target refuses a config without comparisons, and `figures` asks for its files too.
    asked = [rule for rule in workflow.rules if not rule.name.endswith(f"figure_{COMPARING.name}")]
    left = leftovers.find(asked, rules.all.input) - NOTED
    NOTED.update(left)
    if left and os.environ.get(leftovers.ASKED) and not EARLIER_LOCKS:  # a run that is under way may need them
        logger.warning(f"note: {leftovers.prune(left, internals.is_dry_run(workflow))}")
    elif left:
        logger.warning(f"note: {leftovers.note(left)}")


if workflow.is_main_process:
    tidy()


onsuccess:
    tidy()  # the jobs may have outdated the results of a named target
