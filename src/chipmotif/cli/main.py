"""The `chipmotif` program: parses, calls one command, and turns expected failures into one message."""

import logging
import os
import signal
import sys
from collections.abc import Sequence

from chipmotif import garbage, messages
from chipmotif.cli.parser import build_parser
from chipmotif.errors import InputError, explained


def main(arguments: Sequence[str] | None = None) -> int:
    # The C++ kernels have their own threads. An idle BLAS thread pool would waste every core of a shared node.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    garbage.collect_seldom()
    words = list(sys.argv[1:] if arguments is None else arguments)
    if words[:1] == ["find"]:
        garbage.reuse_freed_memory()
    try:
        if words[:1] == ["run"] and words[1:] not in (["-h"], ["--help"]):
            from chipmotif.cli.run import run_workflow

            return run_workflow(words[1:])
        values = vars(build_parser(words).parse_args(words))
        messages.log_to(sys.stderr, logging.WARNING if values.pop("quiet", False) else logging.INFO)
        # Schedulers end jobs with SIGTERM. Raising it as an exception lets partial output be cleaned up.
        signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
        values.pop("action")(**values)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (InputError, OSError, MemoryError) as error:
        print(explained(error), file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0
